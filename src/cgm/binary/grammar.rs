//! Decodes and encodes every element by its row in the grammar (clause 8).

use super::{
    body::Body,
    compound::{ElementNames, Filter, Transformation},
    form::{
        Counted, Direct, Each, EdgeSize, Factor, Form, Index, InteriorSize, LineSize, Locations,
        Lone, MarkerSize, Members, Name, Plain, Private, Rest, Vdc, ViewportPoint, Weights,
    },
    parameters::{Decoded, Parameters, Problem},
    raster::{Bitstream, LocalPrecision, Method, Unparsed},
};
use crate::cgm::{
    element::*,
    grammar::{elements, form_or_plain},
};

type Array = Each<Plain>;
type List = Rest<Plain>;

// Only clear text tells these forms apart.
type Action = Plain;
type Finality = Plain;
type Graphical = Plain;
type Highlighting = Plain;
type Isotropy = Plain;
type Signed = Plain;
type Unsigned = Plain;
type YesOrNo = Plain;
type Aspects = Rest<Members>;

macro_rules! grammar {
    ($($class:literal => $wrapper:ident($type:ident) {
        $($id:literal $name:ident $(($($field:ident $(: $form:ty)?),+))? =>
            $variant:ident $(($($tuple:tt)*))? $({$($named:tt)*})?;)*
    })*) => {
        pub(super) fn read<'a>(code: (u8, u8), p: &mut Parameters<'a, '_>) -> Decoded<Element<'a>> {
            Ok(match code {
                $($(($class, $id) => {
                    $($(let $field = <form_or_plain!($($form)?)>::read(p)?;)+)?
                    Element::$wrapper($type::$variant $(($($tuple)*))? $({$($named)*})?)
                })*)*
                (0, 0) => {
                    p.take_rest();
                    Element::Delimiter(Delimiter::NoOp)
                }
                (6, 1) => Element::Escape(Plain::read(p)?),
                (9, 1) => Element::StructureAttribute(StructureAttribute {
                    name: p.string()?,
                    record: p.record()?,
                }),
                _ => return Err(Problem::UnknownElement),
            })
        }

        pub(super) fn write(element: &Element<'_>, body: &mut Body<'_>) {
            match element {
                $($(Element::$wrapper($type::$variant $(($($tuple)*))? $({$($named)*})?) => {
                    $($(<form_or_plain!($($form)?)>::write($field, body);)+)?
                })*)*
                Element::Escape(escape) => body.put(escape),
                Element::StructureAttribute(attribute) => {
                    body.put(&attribute.name);
                    body.put(&attribute.record);
                }
                Element::Delimiter(Delimiter::NoOp) | Element::EndDefaults => {}
            }
        }
    };
}

elements!(grammar);
