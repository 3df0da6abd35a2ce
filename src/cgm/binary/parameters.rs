//! The abstract parameter types (clause 7), read at the precisions in force.

use kurbo::{Point, Vec2};
use nom::{
    Parser,
    number::complete::{be_f32, be_i16, be_i32},
};

use super::{
    framing::continued_length,
    number::{self, Parsed},
};
use crate::{
    base::Budget,
    cgm::element::{
        Bytes, ColourSelectionMode, ColourSpecifier, DirectColour, Enumerated, FaultKind,
        IntegerPrecision, RealFormat, RealPrecision, Size, SpecificationMode, Syntax, VdcType,
        ViewportMode,
    },
};

pub(super) type Decoded<T> = Result<T, Problem>;

/// Why an element cannot be decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
    UnknownElement,
    TooShort,
    TooLong,
    NotFinite,
    /// Names the parameter.
    OutOfRange(&'static str),
}

impl Problem {
    pub fn describe(self, (class, id): (u8, u8)) -> String {
        match self {
            Self::UnknownElement => format!("unknown element of class {class}, id {id}; skipped"),
            Self::TooShort => "too short for its parameters; skipped".into(),
            Self::TooLong => "far longer than any such element needs to be; skipped".into(),
            Self::NotFinite => "a real is infinite or not a number; skipped".into(),
            Self::OutOfRange(what) => format!("{what} is out of range; skipped"),
        }
    }
}

/// What is wrong with an element that could be decoded all the same.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flaw {
    pub kind: FaultKind,
    pub message: &'static str,
}

/// The unread parameters of one element.
pub(super) struct Parameters<'a, 's> {
    rest: &'a [u8],
    pub syntax: &'s Syntax,
    flaw: Option<Flaw>,
    /// It is charged for long lists. Parameters of a bounded length need none.
    budget: Option<&'s Budget>,
    /// Storage that the element's one list of points borrows.
    buffer: Option<&'a mut Vec<Point>>,
    /// How many points that list has.
    pub point_count: usize,
    /// The width of a directory's offsets.
    pub location_bits: u8,
}

/// A list is read in batches of this many items, between which the budget can end it.
const BATCH: usize = 1 << 16;

impl<'a, 's> Parameters<'a, 's> {
    pub fn new(bytes: &'a [u8], syntax: &'s Syntax) -> Self {
        let (flaw, budget, buffer) = (None, None, None);
        Self { rest: bytes, syntax, flaw, budget, buffer, point_count: 0, location_bits: 32 }
    }

    /// The same parameters, to look at without reading them.
    pub fn ahead(&self) -> Self {
        Self::new(self.rest, self.syntax)
    }

    /// For the parameters of a whole element, whose points go into `buffer`. If `budget` runs out,
    /// a long list fails, and so does the budget's next tick.
    pub fn within(self, budget: &'s Budget, buffer: &'a mut Vec<Point>) -> Self {
        Self { budget: Some(budget), buffer: Some(buffer), ..self }
    }

    fn end_batch(&self) -> Decoded<()> {
        self.budget.is_none_or(|budget| budget.allows(BATCH)).then_some(()).ok_or(Problem::TooLong)
    }

    pub fn remaining(&self) -> usize {
        self.rest.len()
    }

    pub fn take_rest(&mut self) -> &'a [u8] {
        std::mem::take(&mut self.rest)
    }

    pub fn note(&mut self, kind: FaultKind, message: &'static str) {
        if kind == FaultKind::Lost || self.flaw.is_none() {
            self.flaw = Some(Flaw { kind, message });
        }
    }

    /// The worst flaw, counting bytes left unread.
    pub fn finish(mut self) -> Option<Flaw> {
        if !self.rest.is_empty() {
            self.note(FaultKind::Harmless, "longer than its parameters");
        }
        self.flaw
    }

    #[inline]
    fn parse<T>(&mut self, parser: impl FnOnce(&'a [u8]) -> Parsed<'a, T>) -> Decoded<T> {
        let (rest, value) = parser(self.rest).map_err(|_| Problem::TooShort)?;
        self.rest = rest;
        Ok(value)
    }

    pub fn signed(&mut self, bits: u8) -> Decoded<i32> {
        self.parse(|input| number::signed(input, bits))
    }

    pub fn unsigned(&mut self, bits: u8) -> Decoded<u32> {
        self.parse(|input| number::unsigned(input, bits))
    }

    pub fn integer(&mut self) -> Decoded<i32> {
        self.signed(self.syntax.integer_bits)
    }

    /// An integer that says how many items follow.
    pub fn count(&mut self) -> Decoded<usize> {
        usize::try_from(self.integer()?).map_err(|_| Problem::OutOfRange("a count"))
    }

    pub fn index(&mut self) -> Decoded<i32> {
        self.signed(self.syntax.index_bits)
    }

    pub fn name(&mut self) -> Decoded<i32> {
        self.signed(self.syntax.name_bits)
    }

    pub fn code(&mut self) -> Decoded<i16> {
        self.parse(be_i16)
    }

    pub fn enumerated<T: Enumerated>(&mut self) -> Decoded<T> {
        T::from_code(self.code()?).ok_or(Problem::OutOfRange("an enumerated value"))
    }

    #[inline]
    pub fn real_as(&mut self, format: RealFormat) -> Decoded<f64> {
        let value = self.parse(|input| number::real(input, format))?;
        if value.is_finite() { Ok(value) } else { Err(Problem::NotFinite) }
    }

    pub fn real(&mut self) -> Decoded<f64> {
        self.real_as(self.syntax.real)
    }

    #[inline]
    pub fn vdc(&mut self) -> Decoded<f64> {
        match self.syntax.vdc_type {
            VdcType::Integer => self.signed(self.syntax.modes.vdc_integer_bits).map(f64::from),
            VdcType::Real => self.real_as(self.syntax.modes.vdc_real),
        }
    }

    pub fn viewport_coordinate(&mut self) -> Decoded<f64> {
        match self.syntax.modes.viewport {
            ViewportMode::Fraction => self.real(),
            ViewportMode::Millimetres | ViewportMode::Physical => self.integer().map(f64::from),
        }
    }

    #[inline]
    pub fn point(&mut self) -> Decoded<Point> {
        Ok(Point::new(self.vdc()?, self.vdc()?))
    }

    pub fn vector(&mut self) -> Decoded<Vec2> {
        self.point().map(Point::to_vec2)
    }

    pub fn points(&mut self, count: usize) -> Decoded<&'a [Point]> {
        let has_all = count <= self.rest.len() / (2 * number::vdc_bytes(self.syntax));
        let buffer = self.buffer.take().filter(|_| has_all).ok_or(Problem::TooShort)?;
        self.point_count = count;
        buffer.clear();
        buffer.reserve(count);
        while count - buffer.len() > BATCH {
            self.append_points(BATCH, buffer)?;
            self.end_batch()?;
        }
        self.append_points(count - buffer.len(), buffer)?;
        Ok(buffer)
    }

    #[inline]
    fn append_points(&mut self, count: usize, buffer: &mut Vec<Point>) -> Decoded<()> {
        // Most of a file is points, so their form is looked up once for the list.
        let modes = &self.syntax.modes;
        match (self.syntax.vdc_type, modes.vdc_integer_bits, modes.vdc_real) {
            (VdcType::Integer, 16, _) => self.pairs(count, buffer, be_i16.map(f64::from))?,
            (VdcType::Integer, 32, _) => self.pairs(count, buffer, be_i32.map(f64::from))?,
            (VdcType::Real, _, RealFormat::Float32) => {
                self.pairs(count, buffer, be_f32.map(f64::from))?;
            }
            _ => (0..count).try_for_each(|_| self.point().map(|point| buffer.push(point)))?,
        }
        Ok(())
    }

    #[inline]
    fn pairs(
        &mut self,
        count: usize,
        buffer: &mut Vec<Point>,
        mut vdc: impl Parser<&'a [u8], Output = f64, Error = ()>,
    ) -> Decoded<()> {
        let points = self.parse(|mut input| {
            for _ in 0..count {
                let (rest, x) = vdc.parse(input)?;
                let (rest, y) = vdc.parse(rest)?;
                buffer.push(Point::new(x, y));
                input = rest;
            }
            Ok((input, &buffer[buffer.len() - count..]))
        })?;
        if points.iter().all(|point| point.is_finite()) { Ok(()) } else { Err(Problem::NotFinite) }
    }

    /// Reads points up to the end of the element.
    pub fn remaining_points(&mut self) -> Decoded<&'a [Point]> {
        let points = self.points(self.rest.len() / (2 * number::vdc_bytes(self.syntax)))?;
        if self.rest.len() > 1 {
            self.note(FaultKind::Lost, "its last point is incomplete");
        }
        Ok(points)
    }

    pub fn size(&mut self, mode: SpecificationMode) -> Decoded<Size> {
        match mode {
            SpecificationMode::Absolute => self.vdc().map(Size::Vdc),
            _ => self.real().map(Size::Real),
        }
    }

    /// A size that is its element's only parameter. Some producers write an absolute size and
    /// leave out the specification mode, which shows when the size is too short for a real.
    pub fn lone_size(&mut self, mode: SpecificationMode) -> Decoded<Size> {
        if mode != SpecificationMode::Absolute
            && self.rest.len() == number::vdc_bytes(self.syntax)
            && number::is_vdc_shorter_than_real(self.syntax)
        {
            self.note(FaultKind::Harmless, "an absolute size, but the specification mode is not");
            return self.size(SpecificationMode::Absolute);
        }
        self.size(mode)
    }

    pub fn colour_index(&mut self) -> Decoded<u32> {
        self.unsigned(self.syntax.colour_index_bits)
    }

    pub fn component(&mut self) -> Decoded<u32> {
        self.unsigned(self.syntax.colour_bits)
    }

    pub fn direct_colour(&mut self) -> Decoded<DirectColour> {
        let mut colour = [0; 4];
        for component in &mut colour[..self.syntax.components().into()] {
            *component = self.component()?;
        }
        Ok(colour)
    }

    pub fn colour(&mut self) -> Decoded<ColourSpecifier> {
        match self.syntax.modes.colour_selection {
            ColourSelectionMode::Indexed => self.colour_index().map(ColourSpecifier::Indexed),
            ColourSelectionMode::Direct => self.direct_colour().map(ColourSpecifier::Direct),
        }
    }

    /// A string or a data record, with its chunks joined (table 1, note 6).
    pub fn string(&mut self) -> Decoded<Bytes<'a>> {
        let length = self.unsigned(8)? as usize;
        if length < 255 {
            return Ok(self.chunk(length).into());
        }
        let (length, mut continued) = self.parse(continued_length)?;
        let mut string = Bytes::from(self.chunk(length));
        while continued && !self.rest.is_empty() {
            let length;
            (length, continued) = self.parse(continued_length)?;
            string.to_mut().extend_from_slice(self.chunk(length));
        }
        Ok(string)
    }

    /// A string that producers leave out when it is empty.
    pub fn optional_string(&mut self) -> Decoded<Bytes<'a>> {
        if self.rest.is_empty() {
            self.note(FaultKind::Harmless, "its string is missing");
            return Ok(Bytes::default());
        }
        self.string()
    }

    fn chunk(&mut self, length: usize) -> &'a [u8] {
        self.parse(nom::bytes::complete::take(length)).unwrap_or_else(|_| {
            self.note(FaultKind::Lost, "a string is longer than the element");
            self.take_rest()
        })
    }

    pub fn integer_precision(&mut self) -> Decoded<IntegerPrecision> {
        match self.integer()? {
            bits @ (8 | 16 | 24 | 32) => Ok(IntegerPrecision::Bits(bits as u8)),
            _ => Err(Problem::OutOfRange("the precision")),
        }
    }

    pub fn real_precision(&mut self) -> Decoded<RealPrecision> {
        let fixed = self.enumerated()?;
        // The sum is what matters: producers disagree on which field counts the sign bit.
        let bits = self.integer()?.saturating_add(self.integer()?);
        Ok(RealPrecision::Binary(match (fixed, bits) {
            (false, 31..=33) => RealFormat::Float32,
            (false, 63..=65) => RealFormat::Float64,
            (true, 32) => RealFormat::Fixed32,
            (true, 64) => RealFormat::Fixed64,
            _ => return Err(Problem::OutOfRange("the precision")),
        }))
    }

    pub fn array<T: Copy, const N: usize>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Decoded<T>,
    ) -> Decoded<[T; N]> {
        let mut items = [item(self)?; N];
        for slot in &mut items[1..] {
            *slot = item(self)?;
        }
        Ok(items)
    }

    /// Exactly `count` items. Each consumes input, so a false count allocates nothing.
    pub fn several<T>(
        &mut self,
        count: usize,
        mut item: impl FnMut(&mut Self) -> Decoded<T>,
    ) -> Decoded<Vec<T>> {
        (0..count).map(|_| item(self)).collect()
    }

    /// Items up to the end of the element, without a last one that is incomplete.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Decoded<T>) -> Decoded<Vec<T>> {
        let mut items = Vec::new();
        while let before @ [_, ..] = self.rest {
            match item(self) {
                Ok(item) => items.push(item),
                Err(Problem::TooShort) => {
                    // One byte is padding that the producer counted in the length.
                    if before.len() > 1 {
                        self.note(FaultKind::Lost, "the last item of its list is incomplete");
                    }
                    self.rest = before;
                    break;
                }
                Err(problem) => return Err(problem),
            }
            if items.len().is_multiple_of(BATCH) {
                self.end_batch()?;
            }
        }
        Ok(items)
    }
}
