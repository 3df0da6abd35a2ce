//! The forms of parameters (ISO 8632-4, 6.3): how a value of each type is read and written.

use kurbo::{Point, Vec2};

use super::{
    line::Line,
    parameters::{Parameters, Parsed},
};
use crate::cgm::element::{
    Bytes, ColourSelectionMode, ColourSpecifier, DirectColour, FaultKind, Modes, Size,
    SpecificationMode,
};

/// One way to spell values of type `T`, which may borrow for `'e`.
pub(super) trait Form<'e, T> {
    fn read(input: &mut Parameters<'_, 'e>) -> Parsed<T>;
    fn write(value: &T, line: &mut Line<'_>);
}

/// The form that a type has unless the grammar names another.
pub(super) struct Plain;
/// A real in VDC.
pub(super) struct Vdc;
/// A scale factor. No precision bears on it, and producers leave it out where it is not used.
pub(super) struct Factor;
/// A string that is drawn.
pub(super) struct Graphical;
/// Hexadecimal digits.
pub(super) struct Bitstream;
/// A direct colour, of as many components as the colour model has.
pub(super) struct Direct;
/// The bytes of a record, which only the binary encoding has.
pub(super) struct Unparsed;
/// Sizes, each in the specification mode of its name.
pub(super) struct LineSize;
pub(super) struct MarkerSize;
pub(super) struct EdgeSize;
pub(super) struct InteriorSize;
/// Values in the form `F`, up to the end of the element.
pub(super) struct Rest<F>(F);
/// An array of values in the form `F`.
pub(super) struct Each<F>(F);

/// States a form as `Form for Type: |input| reading, |value, line| writing;`.
macro_rules! forms {
    ($($form:ident for $type:ty:
        |$input:pat_param| $read:expr, |$value:pat_param, $line:pat_param| $write:expr;)*
    ) => {$(
        impl<'e> Form<'e, $type> for $form {
            fn read($input: &mut Parameters<'_, 'e>) -> Parsed<$type> {
                $read
            }

            fn write($value: &$type, $line: &mut Line<'_>) {
                $write
            }
        }
    )*};
}

forms! {
    Plain for i32: |input| input.integer(), |&value, line| line.integer(value);
    Plain for u32: |input| input.integer(), |&value, line| line.integer(value);
    Plain for f64:
        |input| input.number(input.context.has_single_reals()),
        |value, line| line.number(*value, line.context.has_single_reals());
    Vdc for f64: |input| input.vdc(), |value, line| line.vdc(*value);
    Factor for f64:
        |input| if input.has_more() {
            input.number(false)
        } else {
            input.remark(FaultKind::Harmless, "its scale factor is missing");
            Ok(0.0)
        },
        |value, line| line.number(*value, false);
    Plain for Point: |input| input.point(), |value, line| line.points(&[*value]);
    Plain for &'e [Point]:
        |input| input.point_list(usize::MAX),
        |points, line| line.points(points);
    // Not every vector may have parentheses (7.5, 7.6).
    Plain for Vec2:
        |input| Ok(Vec2::new(input.vdc()?, input.vdc()?)),
        |value, line| [value.x, value.y].into_iter().for_each(|it| line.vdc(it));
    Plain for Bytes<'e>:
        |input| Ok(input.string(false)?.into()), |value, line| line.string(value, false);
    Graphical for Bytes<'e>:
        |input| Ok(input.string(true)?.into()), |value, line| line.string(value, true);
    Bitstream for Bytes<'e>:
        |input| Ok(input.bitstream()?.into()), |value, line| line.bitstream(value);
    Unparsed for Vec<u8>: |_| Ok(Vec::new()), |_, _| ();
    Direct for DirectColour:
        |input| read_components(input, input.context.syntax.components()),
        |value, line| write_components(value, line.context.syntax.components(), line);
    Plain for ColourSpecifier:
        |input| match input.context.syntax.modes.colour_selection {
            ColourSelectionMode::Indexed => input.get().map(ColourSpecifier::Indexed),
            ColourSelectionMode::Direct => Direct::read(input).map(ColourSpecifier::Direct),
        },
        |value, line| match value {
            ColourSpecifier::Indexed(index) => line.put(index),
            ColourSpecifier::Direct(colour) => Direct::write(colour, line),
        };
    LineSize for Size:
        |input| read_size(input, |modes| modes.line_width), |value, line| write_size(value, line);
    MarkerSize for Size:
        |input| read_size(input, |modes| modes.marker_size), |value, line| write_size(value, line);
    EdgeSize for Size:
        |input| read_size(input, |modes| modes.edge_width), |value, line| write_size(value, line);
    InteriorSize for Size:
        |input| read_size(input, |modes| modes.interior_style),
        |value, line| write_size(value, line);
}

pub(super) fn read_components(input: &mut Parameters<'_, '_>, count: u8) -> Parsed<DirectColour> {
    let mut colour = [0; 4];
    for component in &mut colour[..count.into()] {
        *component = input.integer()?;
    }
    Ok(colour)
}

fn write_components(colour: &DirectColour, count: u8, line: &mut Line<'_>) {
    colour.iter().take(count.into()).for_each(|&component| line.integer(component));
}

fn read_size(
    input: &mut Parameters<'_, '_>,
    mode: fn(&Modes) -> SpecificationMode,
) -> Parsed<Size> {
    match mode(&input.context.syntax.modes) {
        SpecificationMode::Absolute => input.vdc().map(Size::Vdc),
        _ => input.get().map(Size::Real),
    }
}

fn write_size(size: &Size, line: &mut Line<'_>) {
    match size {
        Size::Vdc(value) => line.vdc(*value),
        Size::Real(value) => line.put(value),
    }
}

impl<'e, T, F: Form<'e, T>> Form<'e, Vec<T>> for Rest<F> {
    fn read(input: &mut Parameters<'_, 'e>) -> Parsed<Vec<T>> {
        std::iter::from_fn(|| input.has_more().then(|| F::read(input))).collect()
    }

    fn write(values: &Vec<T>, line: &mut Line<'_>) {
        values.iter().for_each(|value| F::write(value, line));
    }
}

impl<'e, T: Copy, F: Form<'e, T>, const N: usize> Form<'e, [T; N]> for Each<F> {
    fn read(input: &mut Parameters<'_, 'e>) -> Parsed<[T; N]> {
        let mut values = [F::read(input)?; N];
        for value in &mut values[1..] {
            *value = F::read(input)?;
        }
        Ok(values)
    }

    fn write(values: &[T; N], line: &mut Line<'_>) {
        values.iter().for_each(|value| F::write(value, line));
    }
}

/// Gives a tuple the form of its members in turn.
macro_rules! tuples {
    ($(($($member:ident: $type:ident),+))*) => {$(
        impl<'e, $($type),+> Form<'e, ($($type),+)> for Members where $(Plain: Form<'e, $type>),+ {
            fn read(input: &mut Parameters<'_, 'e>) -> Parsed<($($type),+)> {
                Ok(($(input.get::<$type>()?),+))
            }

            fn write(($($member),+): &($($type),+), line: &mut Line<'_>) {
                $(line.put::<$type>($member);)+
            }
        }
    )*};
}

/// A tuple of values in their plain forms.
pub(super) struct Members;

tuples! { (a: A, b: B) (a: A, b: B, c: C) }

pub(super) use forms;
