//! Structured data records (table 1, note 17).

use super::{
    body::Body,
    form::{Direct, Form, Plain, Rest, forms},
    parameters::{Decoded, Parameters, Problem},
};
use crate::cgm::element::{
    DEEPEST_RECORD, DataType, Enumerated, FaultKind, LONGEST_LIST, Member, Record, Syntax, Values,
};

forms! {
    Plain for Record:
        |p| p.record(),
        |record, body| body.nested(|body| {
            let is_bitstream = |member: &Member| member.data_type == DataType::Bitstream;
            let is_last = !record.iter().rev().skip(1).any(is_bitstream);
            body.require(is_last, "a bitstream is not the last member of its record");
            body.each(record, write_member);
        });
}

/// The record in `bytes`, if all of them are one.
pub(super) fn well_formed(bytes: &[u8], syntax: &Syntax) -> Option<Record> {
    let mut p = Parameters::new(Some(bytes).filter(|it| it.len() <= LONGEST_LIST)?, syntax);
    let record = members(&mut p, 0);
    p.finish().is_none().then_some(record)
}

impl Parameters<'_, '_> {
    /// A record, up to its first member that cannot be read.
    pub fn record(&mut self) -> Decoded<Record> {
        self.nested_record(0)
    }

    fn nested_record(&mut self, depth: usize) -> Decoded<Record> {
        if depth > DEEPEST_RECORD {
            return Err(Problem::OutOfRange("the depth of a record"));
        }
        let bytes = self.string()?;
        let mut inner = Parameters::new(&bytes, self.syntax);
        let record = members(&mut inner, depth);
        if let Some(flaw) = inner.finish() {
            self.note(flaw.kind, flaw.message);
        }
        Ok(record)
    }
}

fn members(p: &mut Parameters<'_, '_>, depth: usize) -> Record {
    let mut record = Record::new();
    while p.remaining() > 0 {
        let Some((data_type, count)) = heading(p) else {
            p.note(FaultKind::Harmless, "stray bytes end its data record");
            break;
        };
        let mut list = List { p, count, complete: true };
        let values = list.values(data_type, depth);
        let complete = list.complete;
        record.push(Member { data_type, values });
        if !complete {
            p.note(FaultKind::Lost, "a member of its data record is incomplete");
            break;
        }
    }
    record
}

fn heading(p: &mut Parameters<'_, '_>) -> Option<(DataType, usize)> {
    let data_type = DataType::from_code(p.index().ok()?.try_into().ok()?)?;
    let assigned = !matches!(data_type, DataType::Unassigned0 | DataType::Unassigned7);
    Some((data_type, p.count().ok().filter(|_| assigned)?))
}

/// The values of one member.
struct List<'p, 'a, 's> {
    p: &'p mut Parameters<'a, 's>,
    count: usize,
    complete: bool,
}

impl<'a, 's> List<'_, 'a, 's> {
    fn values(&mut self, data_type: DataType, depth: usize) -> Values {
        let syntax = self.p.syntax;
        match data_type {
            DataType::Record => Values::Records(self.read(|p| p.nested_record(depth + 1))),
            DataType::ColourIndex => self.unsigned(syntax.colour_index_bits),
            DataType::ColourComponent => self.unsigned(syntax.colour_bits),
            DataType::Unsigned8 => self.unsigned(8),
            DataType::Unsigned16 => self.unsigned(16),
            DataType::Unsigned32 => self.unsigned(32),
            DataType::Name => self.signed(syntax.name_bits),
            DataType::Integer => self.signed(syntax.integer_bits),
            DataType::Index => self.signed(syntax.index_bits),
            DataType::Signed8 => self.signed(8),
            DataType::Enumerated | DataType::Signed16 => self.signed(16),
            DataType::Signed32 => self.signed(32),
            DataType::Real => Values::Reals(self.read(Parameters::real)),
            DataType::Vdc => Values::Reals(self.read(Parameters::vdc)),
            DataType::ViewportCoordinate => {
                Values::Reals(self.read(Parameters::viewport_coordinate))
            }
            DataType::String | DataType::StringFixed => {
                Values::Strings(self.read(|p| Ok(p.string()?.into_owned())))
            }
            DataType::DirectColour => Values::DirectColours(self.read(Parameters::direct_colour)),
            DataType::ColourList => Values::ColourList(self.read(Parameters::colour)),
            // A bitstream has no length of its own.
            DataType::Bitstream | DataType::Unassigned0 | DataType::Unassigned7 => {
                Values::Bitstream(self.p.take_rest().to_vec())
            }
        }
    }

    fn signed(&mut self, bits: u8) -> Values {
        Values::Integers(self.read(|p| p.signed(bits).map(i64::from)))
    }

    fn unsigned(&mut self, bits: u8) -> Values {
        Values::Integers(self.read(|p| p.unsigned(bits).map(i64::from)))
    }

    fn read<T>(&mut self, mut value: impl FnMut(&mut Parameters<'a, 's>) -> Decoded<T>) -> Vec<T> {
        let values: Vec<T> = (0..self.count).map_while(|_| value(self.p).ok()).collect();
        self.complete = values.len() == self.count;
        values
    }
}

fn write_member(member: &Member, body: &mut Body<'_>) {
    let data_type = member.data_type;
    body.index(data_type.code().into());
    body.count(member.values.count());
    match &member.values {
        Values::Integers(values) => body.each(values, |&value, body| match data_type {
            DataType::ColourIndex => body.colour_index(value),
            DataType::ColourComponent => body.component(value),
            DataType::Name => body.name(value),
            DataType::Index => body.index(value),
            DataType::Unsigned8 => body.fixed_width(value, 8, false),
            DataType::Unsigned16 => body.fixed_width(value, 16, false),
            DataType::Unsigned32 => body.fixed_width(value, 32, false),
            DataType::Signed8 => body.fixed_width(value, 8, true),
            DataType::Enumerated | DataType::Signed16 => body.fixed_width(value, 16, true),
            DataType::Signed32 => body.fixed_width(value, 32, true),
            _ => body.integer(value),
        }),
        Values::Reals(values) => body.each(values, |&value, body| match data_type {
            DataType::Vdc => body.vdc(value),
            DataType::ViewportCoordinate => body.viewport_coordinate(value),
            _ => body.real(value),
        }),
        Values::Strings(values) => body.each(values, |value, body| body.string(value)),
        Values::DirectColours(values) => Rest::<Direct>::write(values, body),
        Values::ColourList(values) => Rest::<Plain>::write(values, body),
        Values::Bitstream(bytes) => body.bytes(bytes),
        Values::Records(records) => Rest::<Plain>::write(records, body),
    }
}
