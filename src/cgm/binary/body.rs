//! The abstract parameter types (clause 7), written at the precisions in force.
//!
//! Writing never fails. A value that its precision cannot hold becomes the nearest that it can, and
//! the [`Fit`] says so.

use kurbo::Point;

use super::{
    form::{Form, Plain},
    framing::push_chunks,
};
use crate::{
    base::Budget,
    cgm::element::{
        ColourSpecifier, DirectColour, RealFormat, Size, Syntax, VdcType, ViewportMode,
    },
};

/// What has a precision of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Integer,
    Index,
    Name,
    Colour,
    ColourIndex,
    Vdc,
    Real,
}

/// What has become of the worst of some reals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rounding {
    #[default]
    Exact,
    /// It is the 32-bit float that is written with the same digits, as 0.1 is.
    KeepsDigits,
    Lossy,
}

/// How well the precisions in force hold an element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fit {
    /// The first quantity that was out of range.
    pub overflow: Option<Quantity>,
    /// Why no precision would hold it.
    pub invalid: Option<&'static str>,
    pub real: Rounding,
    pub vdc: Rounding,
    /// That of a scale factor or a viewport coordinate, which no other precision would improve.
    pub other: Rounding,
    /// Whether a colour component is above 255, where the default value extent ends.
    pub has_wide_component: bool,
    /// Whether a direct colour other than all zeros has none such.
    pub has_narrow_colour: bool,
}

/// The parameters of one element, so far.
pub(super) struct Body<'s> {
    out: &'s mut Vec<u8>,
    pub syntax: &'s Syntax,
    budget: &'s Budget,
    pub fit: Fit,
    /// How many points the last list had.
    pub point_count: usize,
    /// The width of a directory's offsets.
    pub location_bits: u8,
}

impl<'s> Body<'s> {
    /// If `budget` runs out, lists are cut short, and the budget's next tick fails.
    pub fn new(out: &'s mut Vec<u8>, syntax: &'s Syntax, budget: &'s Budget) -> Self {
        Self { out, syntax, budget, fit: Fit::default(), point_count: 0, location_bits: 32 }
    }

    /// Writes a value in the plain form of its type.
    pub fn put<'a, T>(&mut self, value: &T)
    where
        Plain: Form<'a, T>,
    {
        Plain::write(value, self);
    }

    #[inline]
    pub fn each<T>(&mut self, items: &[T], mut write: impl FnMut(&T, &mut Self)) {
        let budget = self.budget;
        for batch in items.chunks(1 << 12).take_while(|batch| budget.allows(batch.len())) {
            batch.iter().for_each(|item| write(item, self));
        }
    }

    pub fn require(&mut self, holds: bool, otherwise: &'static str) {
        self.fit.invalid = self.fit.invalid.or((!holds).then_some(otherwise));
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.out.extend_from_slice(bytes);
    }

    /// Writes an integer of `bits` bits, and says whether it was in range.
    #[inline]
    fn whole(&mut self, value: i64, bits: u8, is_signed: bool) -> bool {
        let least = if is_signed { -1 << (bits - 1) } else { 0 };
        let kept = value.clamp(least, least + ((1 << bits) - 1));
        match bits {
            16 => self.bytes(&(kept as u16).to_be_bytes()),
            _ => self.bytes(&kept.to_be_bytes()[8 - usize::from(bits / 8)..]),
        }
        kept == value
    }

    #[inline]
    fn quantity(&mut self, quantity: Quantity, value: i64, bits: u8) {
        let is_signed = !matches!(quantity, Quantity::Colour | Quantity::ColourIndex);
        if !self.whole(value, bits, is_signed) {
            self.fit.overflow.get_or_insert(quantity);
        }
    }

    /// An integer whose width no precision changes.
    pub fn fixed_width(&mut self, value: i64, bits: u8, is_signed: bool) {
        let fits = self.whole(value, bits, is_signed);
        self.require(fits, "an integer is out of the range of its type");
    }

    pub fn integer(&mut self, value: i64) {
        self.quantity(Quantity::Integer, value, self.syntax.integer_bits);
    }

    pub fn count(&mut self, count: usize) {
        self.integer(i64::try_from(count).unwrap_or(i64::MAX));
    }

    pub fn index(&mut self, value: i64) {
        self.quantity(Quantity::Index, value, self.syntax.index_bits);
    }

    pub fn name(&mut self, value: i64) {
        self.quantity(Quantity::Name, value, self.syntax.name_bits);
    }

    pub fn code(&mut self, code: i16) {
        self.bytes(&code.to_be_bytes());
    }

    pub fn location(&mut self, offset: u32) {
        self.fixed_width(offset.into(), self.location_bits, false);
    }

    pub fn colour_index(&mut self, value: i64) {
        self.quantity(Quantity::ColourIndex, value, self.syntax.colour_index_bits);
    }

    pub fn component(&mut self, value: i64) {
        self.fit.has_wide_component |= value > 255;
        self.quantity(Quantity::Colour, value, self.syntax.colour_bits);
    }

    pub fn direct_colour(&mut self, colour: &DirectColour) {
        let components = &colour[..self.syntax.components().into()];
        components.iter().for_each(|&component| self.component(component.into()));
        self.fit.has_narrow_colour |= matches!(components.iter().max(), Some(1..=255));
    }

    /// Hears that cells follow, with components or an index of `bits` bits. 0 stands for the
    /// metafile's own precision.
    pub fn expect_cells(&mut self, bits: i32) {
        let (components, own) = self.syntax.cell_format();
        self.fit.has_wide_component |= components > 1 && (bits > 8 || bits == 0 && own > 8);
    }

    pub fn colour(&mut self, colour: &ColourSpecifier) {
        match colour {
            ColourSpecifier::Indexed(index) => self.colour_index((*index).into()),
            ColourSpecifier::Direct(colour) => self.direct_colour(colour),
        }
    }

    #[inline]
    fn real_as(&mut self, value: f64, format: RealFormat, quantity: Quantity) -> Rounding {
        let kept = format.nearest(value);
        match format {
            RealFormat::Float32 => self.bytes(&(kept as f32).to_be_bytes()),
            RealFormat::Float64 => self.bytes(&kept.to_be_bytes()),
            RealFormat::Fixed32 => self.bytes(&((kept * 65_536.0) as i32).to_be_bytes()),
            RealFormat::Fixed64 => self.bytes(&((kept * 4_294_967_296.0) as i64).to_be_bytes()),
        }
        if kept == value {
            return Rounding::Exact;
        } else if !format.has_room_for(value) {
            self.fit.overflow.get_or_insert(quantity);
        }
        match format == RealFormat::Float32 && keeps_digits(value) {
            true => Rounding::KeepsDigits,
            false => Rounding::Lossy,
        }
    }

    pub fn real(&mut self, value: f64) {
        self.fit.real = self.real_as(value, self.syntax.real, Quantity::Real).max(self.fit.real);
    }

    /// Table 1, note 10: it has 64 bits where reals are floats of that size, and otherwise 32 if
    /// those have the range.
    pub fn factor(&mut self, value: f64) {
        let format = match self.syntax.real {
            RealFormat::Float64 => RealFormat::Float64,
            _ if RealFormat::Float32.has_room_for(value) => RealFormat::Float32,
            _ => RealFormat::Float64,
        };
        self.fit.other = self.real_as(value, format, Quantity::Real).max(self.fit.other);
    }

    #[inline]
    pub fn vdc(&mut self, value: f64) {
        let rounding = match self.syntax.vdc_type {
            VdcType::Real => self.real_as(value, self.syntax.modes.vdc_real, Quantity::Vdc),
            VdcType::Integer => {
                let (whole, rounding) = nearest_integer(value);
                self.quantity(Quantity::Vdc, whole, self.syntax.modes.vdc_integer_bits);
                rounding
            }
        };
        self.fit.vdc = rounding.max(self.fit.vdc);
    }

    pub fn points(&mut self, points: &[Point]) {
        self.point_count = points.len();
        self.each(points, |point, body| {
            body.vdc(point.x);
            body.vdc(point.y);
        });
    }

    pub fn viewport_coordinate(&mut self, value: f64) {
        if self.syntax.modes.viewport == ViewportMode::Fraction {
            return self.real(value);
        }
        let (whole, rounding) = nearest_integer(value);
        self.integer(whole);
        self.fit.other = rounding.max(self.fit.other);
    }

    pub fn size(&mut self, size: Size) {
        match size {
            Size::Vdc(value) => self.vdc(value),
            Size::Real(value) => self.real(value),
        }
    }

    /// A string or a data record (table 1, note 6).
    pub fn string(&mut self, bytes: &[u8]) {
        match u8::try_from(bytes.len()) {
            Ok(length) if length < 255 => {
                self.out.push(length);
                self.bytes(bytes);
            }
            _ => {
                self.out.push(255);
                push_chunks(bytes, self.out);
            }
        }
    }

    /// Writes a string that holds the parameters which `content` writes.
    pub fn nested(&mut self, content: impl FnOnce(&mut Self)) {
        let start = self.out.len();
        content(self);
        let inner = self.out.split_off(start);
        self.string(&inner);
    }

    pub fn real_precision(&mut self, format: RealFormat) {
        let (is_fixed, widths) = match format {
            RealFormat::Float32 => (false, [9, 23]),
            RealFormat::Float64 => (false, [12, 52]),
            RealFormat::Fixed32 => (true, [16, 16]),
            RealFormat::Fixed64 => (true, [32, 32]),
        };
        self.put(&is_fixed);
        widths.into_iter().for_each(|width| self.integer(width));
    }
}

#[inline]
fn nearest_integer(value: f64) -> (i64, Rounding) {
    match value as i64 {
        whole if whole as f64 == value => (whole, Rounding::Exact),
        _ => (value.round() as i64, Rounding::Lossy),
    }
}

/// Whether the 32-bit float nearest to `value` is written with the digits of `value`.
fn keeps_digits(value: f64) -> bool {
    // Any six digits come back, so most numbers are settled by finding that they have no more. The
    // powers of ten here are exact, so the quotient is the double nearest to those digits.
    let scales = [(1e0, 1e6), (1e1, 1e5), (1e2, 1e4), (1e3, 1e3), (1e4, 1e2), (1e5, 1e1)];
    let has_six = |&(_, scale): &(f64, f64)| {
        (value * scale + 0.5f64.copysign(value)) as i32 as f64 / scale == value
    };
    scales.iter().find(|(end, _)| value.abs() < *end).is_some_and(has_six)
        || zmij::Buffer::new().format(value as f32).parse() == Ok(value)
}
