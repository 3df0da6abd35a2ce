//! The forms of parameters (clause 7): how a value of each type is decoded and encoded.

use kurbo::{Point, Vec2};

use super::{
    body::Body,
    parameters::{Decoded, Parameters},
};
use crate::cgm::element::{
    Aspect, AspectSource, Bytes, ColourSpecifier, DirectColour, EdgeFlag, Enumerated, FaultKind,
    IntegerPrecision, LocationType, Modes, RealFormat, RealPrecision, Size, SpecificationMode,
};

/// One way to encode values of type `T`, which may borrow for `'a`.
pub(super) trait Form<'a, T> {
    fn read(p: &mut Parameters<'a, '_>) -> Decoded<T>;
    fn write(value: &T, body: &mut Body<'_>);
}

/// The form that a type has unless the grammar names another. That of `u32` is a colour index.
pub(super) struct Plain;
pub(super) struct Index;
pub(super) struct Name;
pub(super) struct Vdc;
pub(super) struct ViewportPoint;
/// A scale factor, which is always floating point (table 1, note 10).
pub(super) struct Factor;
/// A direct colour, of as many components as the colour model has.
pub(super) struct Direct;
/// A data record that has no bearing on the picture, so that no fault in it loses anything.
pub(super) struct Private;
/// Points after their number.
pub(super) struct Counted;
/// A real for each of the element's points.
pub(super) struct Weights;
/// The width of the offsets that follow it in a directory.
pub(super) struct Locations;
/// Sizes, each in the specification mode of its name.
pub(super) struct LineSize;
pub(super) struct MarkerSize;
pub(super) struct EdgeSize;
pub(super) struct InteriorSize;
/// A size in the form `F` that is its element's only parameter.
pub(super) struct Lone<F>(F);
/// The members of a tuple in turn.
pub(super) struct Members;
/// Values in the form `F`, up to the end of the element.
pub(super) struct Rest<F>(F);
/// An array of values in the form `F`.
pub(super) struct Each<F>(F);

/// States a form as `Form for Type: |p| decoding, |value, body| encoding;`.
macro_rules! forms {
    ($($form:ident for $type:ty:
        |$p:pat_param| $read:expr, |$value:pat_param, $body:pat_param| $write:expr;)*
    ) => {$(
        impl<'a> Form<'a, $type> for $form {
            #[inline]
            fn read($p: &mut Parameters<'a, '_>) -> Decoded<$type> {
                $read
            }

            fn write($value: &$type, $body: &mut Body<'_>) {
                $write
            }
        }
    )*};
}

forms! {
    Plain for i32: |p| p.integer(), |&value, body| body.integer(value.into());
    Index for i32: |p| p.index(), |&value, body| body.index(value.into());
    Name for i32: |p| p.name(), |&value, body| body.name(value.into());
    Plain for u32: |p| p.colour_index(), |&value, body| body.colour_index(value.into());
    Plain for f64: |p| p.real(), |&value, body| body.real(value);
    Vdc for f64: |p| p.vdc(), |&value, body| body.vdc(value);
    Factor for f64:
        |p| p.real_as(if p.remaining() >= 8 { RealFormat::Float64 } else { RealFormat::Float32 }),
        |&value, body| body.factor(value);
    Plain for Point: |p| p.point(), |&point, body| body.points(&[point]);
    Plain for Vec2: |p| p.vector(), |vector, body| body.points(&[vector.to_point()]);
    ViewportPoint for Point:
        |p| Ok(Point::new(p.viewport_coordinate()?, p.viewport_coordinate()?)),
        |point, body| [point.x, point.y].into_iter().for_each(|it| body.viewport_coordinate(it));
    Plain for &'a [Point]: |p| p.remaining_points(), |points, body| body.points(points);
    Counted for &'a [Point]:
        |p| p.count().and_then(|count| p.points(count)),
        |points, body| {
            body.count(points.len());
            body.points(points);
        };
    Weights for Vec<f64>:
        |p| p.several(p.point_count, Parameters::real),
        |weights, body| {
            body.require(weights.len() == body.point_count, "it lacks a weight for each point");
            Rest::<Plain>::write(weights, body);
        };
    Plain for Bytes<'a>: |p| p.optional_string(), |bytes, body| body.string(bytes);
    Private for Bytes<'a>: |p| Ok(private_data(p)), |bytes, body| body.string(bytes);
    Direct for DirectColour: |p| p.direct_colour(), |colour, body| body.direct_colour(colour);
    Plain for ColourSpecifier: |p| p.colour(), |colour, body| body.colour(colour);
    Plain for IntegerPrecision:
        |p| p.integer_precision(), |precision, body| body.integer(precision.bits().into());
    Plain for RealPrecision:
        |p| p.real_precision(), |precision, body| body.real_precision(precision.format());
    Locations for LocationType:
        |p| p.enumerated().inspect(|&kind: &LocationType| p.location_bits = kind.bits()),
        |kind, body| {
            body.put(kind);
            body.location_bits = kind.bits();
        };
    Members for (Bytes<'a>, u32):
        |p| Ok((p.string()?, p.unsigned(p.location_bits)?)),
        |(id, location), body| {
            body.string(id);
            body.location(*location);
        };
    Members for (Bytes<'a>, u32, u32):
        |p| Ok((p.string()?, p.unsigned(p.location_bits)?, p.unsigned(p.location_bits)?)),
        |(id, picture, directory), body| {
            body.string(id);
            body.location(*picture);
            body.location(*directory);
        };
}

/// Gives a pair the forms of its members.
macro_rules! pairs {
    ($($type:ty: $first:ident, $second:ident;)*) => {forms! {$(
        Members for $type:
            |p| Ok(($first::read(p)?, $second::read(p)?)),
            |pair, body| {
                $first::write(&pair.0, body);
                $second::write(&pair.1, body);
            };
    )*}};
}

pairs! {
    (Point, EdgeFlag): Plain, Plain;
    (Aspect, AspectSource): Plain, Plain;
    (i32, bool): Index, Plain;
}

impl<T: Enumerated> Form<'_, T> for Plain {
    fn read(p: &mut Parameters<'_, '_>) -> Decoded<T> {
        p.enumerated()
    }

    fn write(value: &T, body: &mut Body<'_>) {
        body.code(value.code());
    }
}

fn private_data<'a>(p: &mut Parameters<'a, '_>) -> Bytes<'a> {
    let bytes = p.take_rest();
    let mut inner = Parameters::new(bytes, p.syntax);
    match (inner.string(), inner.finish()) {
        (Ok(data), None) => data,
        _ => {
            p.note(FaultKind::Harmless, "its data record is not written as a string");
            bytes.into()
        }
    }
}

/// The form of a size, which one of the specification modes governs.
pub(super) trait Modal {
    fn mode(modes: &Modes) -> SpecificationMode;
}

macro_rules! sizes {
    ($($form:ident: $mode:ident;)*) => {$(
        impl Modal for $form {
            fn mode(modes: &Modes) -> SpecificationMode {
                modes.$mode
            }
        }

        forms! {
            $form for Size: |p| p.size(p.syntax.modes.$mode), |&size, body| body.size(size);
        }
    )*};
}

sizes! {
    LineSize: line_width;
    MarkerSize: marker_size;
    EdgeSize: edge_width;
    InteriorSize: interior_style;
}

impl<F: Modal> Form<'_, Size> for Lone<F> {
    fn read(p: &mut Parameters<'_, '_>) -> Decoded<Size> {
        p.lone_size(F::mode(&p.syntax.modes))
    }

    fn write(size: &Size, body: &mut Body<'_>) {
        body.size(*size);
    }
}

impl<'a, T, F: Form<'a, T>> Form<'a, Vec<T>> for Rest<F> {
    fn read(p: &mut Parameters<'a, '_>) -> Decoded<Vec<T>> {
        p.list(F::read)
    }

    fn write(values: &Vec<T>, body: &mut Body<'_>) {
        body.each(values, F::write);
    }
}

impl<'a, T: Copy, F: Form<'a, T>, const N: usize> Form<'a, [T; N]> for Each<F> {
    fn read(p: &mut Parameters<'a, '_>) -> Decoded<[T; N]> {
        p.array(F::read)
    }

    fn write(values: &[T; N], body: &mut Body<'_>) {
        values.iter().for_each(|value| F::write(value, body));
    }
}

pub(super) use forms;
