//! Reads and writes every element by its row in the grammar (ISO 8632-4, clause 7).

use super::{
    compound::Transformation,
    form::{
        Bitstream, Direct, Each, EdgeSize, Factor, Form, Graphical, InteriorSize, LineSize,
        MarkerSize, Members, Plain, Rest, Unparsed, Vdc,
    },
    keywords::{Action, Aspects, ElementNames, Filter, Finality, Highlighting, Isotropy, YesOrNo},
    line::Line,
    parameters::{Parameters, Parsed},
    precision::{LocalPrecision, Signed, Unsigned},
    record::Method,
};
use crate::cgm::{
    element::*,
    grammar::{elements, form_or_plain},
};

type Array = Each<Plain>;
type List = Rest<Plain>;

// Only the binary encoding tells these forms apart.
type Index = Plain;
type Name = Plain;
type Counted = Plain;
type Locations = Plain;
type Private = Plain;
type ViewportPoint = Plain;
type Weights = List;
type Lone<F> = F;

macro_rules! grammar {
    ($($class:literal => $wrapper:ident($type:ident) {
        $($id:literal $name:ident $(($($field:ident $(: $form:ty)?),+))? =>
            $variant:ident $(($($tuple:tt)*))? $({$($named:tt)*})?;)*
    })*) => {
        /// The class and the id of the element with this name.
        pub(super) fn code(name: &str) -> Option<(u8, u8)> {
            match name {
                $($(stringify!($name) => Some(($class, $id)),)*)*
                _ => UNCLASSED.iter().find(|row| row.0 == name).map(|row| row.1),
            }
        }

        pub(super) fn name(class: u8, id: u8) -> Option<&'static str> {
            match (class, id) {
                $($(($class, $id) => Some(stringify!($name)),)*)*
                code => UNCLASSED.iter().find(|row| row.1 == code).map(|row| row.0),
            }
        }

        pub(super) fn read<'e>(kind: Kind, input: &mut Parameters<'_, 'e>) -> Parsed<Element<'e>> {
            Ok(match (kind.class, kind.id) {
                $($(($class, $id) => {
                    $($(let $field = <form_or_plain!($($form)?)>::read(input)?;)+)?
                    Element::$wrapper($type::$variant $(($($tuple)*))? $({$($named)*})?)
                })*)*
                ESCAPE => Element::Escape(input.get()?),
                APSATTR => Element::StructureAttribute(StructureAttribute {
                    name: input.get()?,
                    record: input.get()?,
                }),
                _ => return Err("clear text has no such element".into()),
            })
        }

        pub(super) fn write_parameters(element: &Element<'_>, line: &mut Line<'_>) {
            match element {
                $($(Element::$wrapper($type::$variant $(($($tuple)*))? $({$($named)*})?) => {
                    $($(<form_or_plain!($($form)?)>::write($field, line);)+)?
                })*)*
                Element::Escape(escape) => line.put(escape),
                Element::StructureAttribute(attribute) => {
                    line.put(&attribute.name);
                    line.put(&attribute.record);
                }
                Element::Delimiter(Delimiter::NoOp) | Element::EndDefaults => {}
            }
        }
    };
}

const ESCAPE: (u8, u8) = (6, 1);
const APSATTR: (u8, u8) = (9, 1);
/// The elements that are alone in their class.
const UNCLASSED: [(&str, (u8, u8)); 2] = [("ESCAPE", ESCAPE), ("APSATTR", APSATTR)];

elements!(grammar);
