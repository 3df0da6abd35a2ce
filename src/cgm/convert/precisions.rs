//! Chooses the binary precisions for clear text, whose ranges say little of what it holds.
//!
//! A range that is spelled as [`dump`](crate::cgm::dump) spells a binary precision stands for that
//! one. Any other gets the least that WebCGM allows. Either is raised, for the whole file, when a
//! value does not fit:
//!
//! | Quantity | Steps |
//! |---|---|
//! | Integers, indexes, names and colours | 8, 16, 32 bits |
//! | Integer VDC | 16 bits, 32 bits, real VDC |
//! | Reals and real VDC | Fixed point while that is exact, 32-bit float, 64-bit float |
//!
//! WebCGM has no 64-bit reals. They are taken only where the file declares and uses more digits
//! than 32 bits hold, or where its picture lies so far from the origin that rounding would show.

use kurbo::{Point, Rect};

use crate::{
    base::{Origin, WarningKind, Warnings},
    cgm::{
        binary::{Fit, Quantity, Rounding},
        cleartext::spelled_format,
        element::{
            ColourValueExtent, Control, Delimiter, Descriptor, Element, IntegerPrecision,
            PictureDescriptor, RealFormat, RealPrecision, Syntax, VdcType,
        },
    },
};

pub(super) const QUANTITIES: [Quantity; 7] = {
    use Quantity::*;
    [Integer, Real, Index, Name, Colour, ColourIndex, Vdc]
};

/// The most digits that a 32-bit float is taken to hold (T.16.5).
const SINGLE_DIGITS: i32 = 8;

/// A picture is far from the origin at this many times its size. A 32-bit float then errs by up to
/// 100 · 2⁻²⁴ of that size, which is a hundredth of a pixel in 1,600.
const FAR: f64 = 100.0;
/// The details of a picture with a shorter side would be too small for a 32-bit float.
const TINY: f64 = 1e-30;

/// What the values of a file have been found to need.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Needs {
    /// The fewest bits of each quantity, where it is an integer.
    bits: [u8; QUANTITIES.len()],
    /// The form of each quantity, where it is a real, once the declared one has failed.
    formats: [Option<RealFormat>; QUANTITIES.len()],
    /// Whether a value lies outside a range that is spelled as a binary form.
    outgrows: [bool; QUANTITIES.len()],
    real_vdc: bool,
    value_extent: bool,
}

/// What clear text has said of the precision of reals.
#[derive(Clone, Copy, Default)]
enum Declared {
    #[default]
    Nothing,
    Digits(i32),
    Format(RealFormat),
}

/// What the clear text of the current metafile has declared.
#[derive(Default)]
pub(super) struct Precisions {
    real: Declared,
    vdc: Declared,
    default_vdc: Declared,
    /// Whether the picture is too far from the origin, or too small, for 32-bit floats.
    needs_doubles: bool,
    /// That of COLOUR PRECISION.
    largest_component: u32,
    has_value_extent: bool,
    /// Whether it has been given an extent beyond the default one.
    pub has_stretched_extent: bool,
    has_vdc_extent: bool,
}

impl Needs {
    /// Tells the user if they go beyond the reals that WebCGM allows.
    pub fn warn(&self, warnings: &mut Warnings) {
        if self.formats.contains(&Some(RealFormat::Float64)) {
            let message = "its numbers need reals of 64 bits, which WebCGM does not allow";
            warnings.push(WarningKind::Unsupported, Origin::default(), message);
        }
    }

    /// What is left of `declared`. A binary form that is too narrow stands for all digits.
    fn amended(&self, quantity: Quantity, declared: Declared) -> Declared {
        match declared {
            Declared::Format(_) if self.outgrows[quantity as usize] => Declared::Digits(i32::MAX),
            _ => declared,
        }
    }

    fn format(&self, quantity: Quantity, declared: Declared) -> RealFormat {
        match (self.amended(quantity, declared), self.formats[quantity as usize]) {
            (Declared::Format(format), _) | (_, Some(format)) => format,
            (Declared::Digits(_), None) => RealFormat::Float32,
            (Declared::Nothing, None) => RealFormat::Fixed32,
        }
    }

    fn bits(&self, quantity: Quantity, declared: IntegerPrecision) -> u8 {
        let IntegerPrecision::Range { min, max } = declared else { return declared.bits() };
        let is_signed = !matches!(quantity, Quantity::Colour | Quantity::ColourIndex);
        let range = |bits: u8| match is_signed {
            true => (-1 << (bits - 1), (1 << (bits - 1)) - 1),
            false => (0, (1 << bits) - 1),
        };
        let allowed: &[u8] = match quantity {
            Quantity::Index | Quantity::Name => &[16],
            Quantity::Colour | Quantity::ColourIndex => &[8, 16],
            _ => &[16, 32],
        };
        let spelled = [8, 16, 24, 32].into_iter().find(|&bits| range(bits) == (min, max));
        let holds = |&bits: &u8| range(bits).0 <= min && max <= range(bits).1;
        let least = allowed.iter().copied().find(holds).or(allowed.last().copied());
        spelled.or(least).unwrap_or(32).max(self.bits[quantity as usize])
    }
}

/// The bits that `quantity` has in `syntax`, or `None` if it is a real.
fn bits_in(syntax: &Syntax, quantity: Quantity) -> Option<u8> {
    match quantity {
        Quantity::Integer => Some(syntax.integer_bits),
        Quantity::Index => Some(syntax.index_bits),
        Quantity::Name => Some(syntax.name_bits),
        Quantity::Colour => Some(syntax.colour_bits),
        Quantity::ColourIndex => Some(syntax.colour_index_bits),
        Quantity::Vdc => {
            (syntax.vdc_type == VdcType::Integer).then_some(syntax.modes.vdc_integer_bits)
        }
        Quantity::Real => None,
    }
}

fn format_in(syntax: &Syntax, quantity: Quantity) -> RealFormat {
    if quantity == Quantity::Vdc { syntax.modes.vdc_real } else { syntax.real }
}

/// The parameter of an element that sets a precision.
enum Setting<'e> {
    Integer(&'e mut IntegerPrecision),
    Real(&'e mut RealPrecision),
}

#[inline]
fn setting<'e>(element: &'e mut Element<'_>) -> Option<(Quantity, Setting<'e>)> {
    use Setting::{Integer, Real};
    Some(match element {
        Element::Descriptor(descriptor) => match descriptor {
            Descriptor::IntegerPrecision(it) => (Quantity::Integer, Integer(it)),
            Descriptor::IndexPrecision(it) => (Quantity::Index, Integer(it)),
            Descriptor::NamePrecision(it) => (Quantity::Name, Integer(it)),
            Descriptor::ColourPrecision(it) => (Quantity::Colour, Integer(it)),
            Descriptor::ColourIndexPrecision(it) => (Quantity::ColourIndex, Integer(it)),
            Descriptor::RealPrecision(it) => (Quantity::Real, Real(it)),
            _ => return None,
        },
        Element::Control(Control::VdcIntegerPrecision(it)) => (Quantity::Vdc, Integer(it)),
        Element::Control(Control::VdcRealPrecision(it)) => (Quantity::Vdc, Real(it)),
        _ => return None,
    })
}

impl Precisions {
    /// Hears of each element that is written.
    #[inline]
    pub fn observe(&mut self, element: &Element<'_>) {
        match element {
            Element::Delimiter(Delimiter::BeginPicture(_))
            | Element::Descriptor(Descriptor::MetafileDefaultsReplacement) => {
                self.vdc = self.default_vdc;
            }
            Element::EndDefaults => self.default_vdc = self.vdc,
            _ => {}
        }
    }

    /// Gives an element of clear text the precision or the VDC type that the output is to have. If
    /// it sets a precision, it says whether `syntax` has that one already.
    #[inline]
    pub fn translate(
        &mut self,
        element: &mut Element<'_>,
        syntax: &Syntax,
        needs: &Needs,
    ) -> Option<bool> {
        match element {
            Element::Descriptor(Descriptor::VdcType(kind)) if needs.real_vdc => {
                *kind = VdcType::Real
            }
            Element::Descriptor(Descriptor::ColourValueExtent(_)) => self.has_value_extent = true,
            Element::Picture(PictureDescriptor::VdcExtent([one, other])) => {
                let extent = Rect::from_points(*one, *other);
                let distance = extent.center().to_vec2().hypot();
                let side = extent.size().max_side();
                self.needs_doubles = distance > FAR * side || (0.0 < side && side < TINY);
            }
            _ => {}
        }
        Some(match setting(element)? {
            (quantity, Setting::Integer(precision)) => {
                if quantity == Quantity::Colour {
                    self.largest_component = precision.largest();
                }
                *precision = IntegerPrecision::Bits(needs.bits(quantity, *precision));
                bits_in(syntax, quantity) == Some(precision.bits())
            }
            (quantity, Setting::Real(precision)) => {
                let declared = match (spelled_format(*precision), *precision) {
                    (Some(format), _) | (_, RealPrecision::Binary(format)) => {
                        Declared::Format(format)
                    }
                    (_, RealPrecision::Range { digits, .. }) => Declared::Digits(digits),
                };
                *if quantity == Quantity::Vdc { &mut self.vdc } else { &mut self.real } = declared;
                *precision = RealPrecision::Binary(needs.format(quantity, declared));
                format_in(syntax, quantity) == precision.format()
            }
        })
    }

    fn declared(&self, quantity: Quantity, needs: &Needs) -> Declared {
        needs.amended(quantity, if quantity == Quantity::Vdc { self.vdc } else { self.real })
    }

    /// The quantity that needs more than `syntax` gives it, for an element that fitted so.
    pub fn falls_short(&self, fit: Fit, syntax: &Syntax, needs: &Needs) -> Option<Quantity> {
        let is_short = |&(quantity, rounding): &(Quantity, Rounding)| {
            let is_demanding = quantity == Quantity::Vdc && self.needs_doubles;
            match (self.declared(quantity, needs), format_in(syntax, quantity), rounding) {
                (_, _, Rounding::Exact) => false,
                _ if bits_in(syntax, quantity).is_some() => true,
                (Declared::Format(_), ..) => false,
                (_, RealFormat::Fixed32, _) => true,
                (Declared::Digits(digits), _, Rounding::Lossy) => {
                    is_demanding || digits > SINGLE_DIGITS
                }
                _ => is_demanding,
            }
        };
        let reals = [(Quantity::Real, fit.real), (Quantity::Vdc, fit.vdc)];
        fit.overflow.or_else(|| reals.into_iter().find(is_short).map(|it| it.0))
    }

    /// Adds to `needs` what an element has shown that fitted so, with `short` falling short. Says
    /// whether that is news.
    pub fn learn(
        &self,
        short: Option<Quantity>,
        fit: Fit,
        syntax: &Syntax,
        needs: &mut Needs,
    ) -> bool {
        let Some(quantity) = short else {
            let is_needed = fit.has_wide_component && self.lacks_value_extent(syntax);
            return is_needed && !std::mem::replace(&mut needs.value_extent, true);
        };
        let (before, place) = (needs.clone(), quantity as usize);
        match (bits_in(syntax, quantity), self.declared(quantity, needs)) {
            (Some(bits), _)
                if quantity == Quantity::Vdc && (bits == 32 || fit.vdc > Rounding::Exact) =>
            {
                // Fixed point might not hold the integers before this one.
                (needs.real_vdc, needs.outgrows[place]) = (true, true);
                needs.formats[place].get_or_insert(RealFormat::Float32);
            }
            (Some(bits), _) => {
                needs.bits[place] = needs.bits[place].max(if bits == 8 { 16 } else { 32 })
            }
            (None, Declared::Format(_)) => needs.outgrows[place] = true,
            (None, _) if format_in(syntax, quantity) == RealFormat::Fixed32 => {
                needs.formats[place].get_or_insert(RealFormat::Float32);
            }
            (None, _) => needs.formats[place] = Some(RealFormat::Float64),
        }
        *needs != before
    }

    /// The next element that `syntax` lacks for `quantity` to have what it needs. With
    /// `by_default`, that is the syntax that pictures start with.
    pub fn missing(
        &self,
        quantity: Quantity,
        by_default: bool,
        syntax: &Syntax,
        needs: &Needs,
    ) -> Option<Element<'static>> {
        let Some(bits) = bits_in(syntax, quantity) else {
            let is_default = by_default && quantity == Quantity::Vdc;
            let declared =
                if is_default { self.default_vdc } else { self.declared(quantity, needs) };
            let format = needs.format(quantity, declared);
            let precision = RealPrecision::Binary(format);
            return (format != format_in(syntax, quantity)).then_some(match quantity {
                Quantity::Vdc => Element::Control(Control::VdcRealPrecision(precision)),
                _ => Element::Descriptor(Descriptor::RealPrecision(precision)),
            });
        };
        let needed = needs.bits[quantity as usize];
        let precision = IntegerPrecision::Bits(needed);
        Some(Element::Descriptor(match quantity {
            Quantity::Vdc if needs.real_vdc => Descriptor::VdcType(VdcType::Real),
            _ if bits >= needed => return None,
            Quantity::Vdc => {
                return Some(Element::Control(Control::VdcIntegerPrecision(precision)));
            }
            Quantity::Index => Descriptor::IndexPrecision(precision),
            Quantity::Name => Descriptor::NamePrecision(precision),
            Quantity::Colour => Descriptor::ColourPrecision(precision),
            Quantity::ColourIndex => Descriptor::ColourIndexPrecision(precision),
            Quantity::Integer | Quantity::Real => Descriptor::IntegerPrecision(precision),
        }))
    }

    /// Without an extent, colours span their precision, so a new precision would change them.
    fn lacks_value_extent(&self, syntax: &Syntax) -> bool {
        let largest = IntegerPrecision::Bits(syntax.colour_bits).largest();
        !self.has_value_extent && !syntax.has_scaled_colours() && self.white() != largest
    }

    fn white(&self) -> u32 {
        self.largest_component.max(255)
    }

    /// The COLOUR VALUE EXTENT that keeps the text's colours, if one must now be written.
    pub fn missing_value_extent(
        &mut self,
        syntax: &Syntax,
        needs: &Needs,
    ) -> Option<Element<'static>> {
        (needs.value_extent && self.lacks_value_extent(syntax)).then(|| {
            (self.has_value_extent, self.has_stretched_extent) = (true, self.white() > 255);
            let extent = ColourValueExtent::Range { min: [0; 4], max: [self.white(); 4] };
            Element::Descriptor(Descriptor::ColourValueExtent(extent))
        })
    }

    /// The default VDC EXTENT of integer VDC, if they have just become real.
    pub fn missing_vdc_extent(
        &mut self,
        input: &Syntax,
        output: &Syntax,
    ) -> Option<Element<'static>> {
        let extent = PictureDescriptor::VdcExtent([Point::ZERO, Point::new(32_767.0, 32_767.0)]);
        let is_missing =
            input.vdc_type != output.vdc_type && !std::mem::replace(&mut self.has_vdc_extent, true);
        is_missing.then_some(Element::Picture(extent))
    }
}
