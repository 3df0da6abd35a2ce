//! Structured data records, which are clear text within a string (ISO 8632-4, 6.3.7).

use super::{
    form::{Direct, Form, Plain, Rest, forms},
    line::Line,
    parameters::{Parameters, Parsed},
};
use crate::cgm::element::{
    DEEPEST_RECORD, DataType, Enumerated, Escape, FaultKind, Member, Record, Values,
};

/// The parameters of a tile's compression method, whose faults do not cost the tile.
pub(super) struct Method;

forms! {
    Plain for Record: |input| read_leniently(input, FaultKind::Lost), |it, line| write(it, line);
    Method for Record:
        |input| read_leniently(input, FaultKind::Surplus), |it, line| write(it, line);
    Plain for Escape<'e>:
        |input| {
            let id = input.get()?;
            let data = input.string(false)?;
            let record = (id > 0).then(|| read_all(&mut input.within(&data), 0).ok()).flatten();
            Ok(Escape { id, data: data.into(), record })
        },
        |escape, line| {
            line.integer(escape.id);
            match &escape.record {
                Some(record) => write(record, line),
                None => line.string(&escape.data, false),
            }
        };
}

/// Keeps the members before the first fault.
fn read_leniently(input: &mut Parameters<'_, '_>, severity: FaultKind) -> Parsed<Record> {
    let text = input.raw_string()?;
    let mut members = input.within(&text);
    let mut record = Record::new();
    while members.peek().is_some() {
        let Ok(member) = read_member(&mut members, 0) else {
            input.remark(severity, "the end of a data record is not a well-formed member");
            break;
        };
        record.push(member);
    }
    Ok(record)
}

fn read_all(input: &mut Parameters<'_, '_>, depth: usize) -> Parsed<Record> {
    std::iter::from_fn(|| input.peek().map(|_| read_member(input, depth))).collect()
}

fn read_member(input: &mut Parameters<'_, '_>, depth: usize) -> Parsed<Member> {
    let unknown = || String::from("a member has no standard type");
    let data_type = DataType::from_code(input.integer()?).ok_or_else(unknown)?;
    let count = input.integer()?;
    let values = match data_type {
        DataType::Unassigned0 | DataType::Unassigned7 => return Err(unknown()),
        DataType::Record if depth >= DEEPEST_RECORD => return Err("records nest too deep".into()),
        DataType::Record => Values::Records(input.repeat(count, |input| {
            let text = input.raw_string()?;
            read_all(&mut input.within(&text), depth + 1)
        })?),
        DataType::Real => Values::Reals(input.repeat(count, Plain::read)?),
        DataType::Vdc => Values::Reals(input.repeat(count, Parameters::vdc)?),
        DataType::ViewportCoordinate => {
            Values::Reals(input.repeat(count, |input| input.number(false))?)
        }
        DataType::String | DataType::StringFixed => {
            let graphical = data_type == DataType::String;
            Values::Strings(input.repeat(count, |input| input.string(graphical))?)
        }
        DataType::DirectColour => Values::DirectColours(input.repeat(count, Direct::read)?),
        DataType::ColourList => Values::ColourList(input.repeat(count, Plain::read)?),
        DataType::Bitstream => Values::Bitstream(input.bitstream()?),
        _ => Values::Integers(input.repeat(count, Parameters::integer)?),
    };
    Ok(Member { data_type, values })
}

fn write(record: &Record, line: &mut Line<'_>) {
    line.nested(|line| record.iter().for_each(|member| write_member(member, line)));
}

fn write_member(member: &Member, line: &mut Line<'_>) {
    line.integer(member.data_type as u8);
    line.integer(member.values.count());
    match &member.values {
        Values::Integers(values) => values.iter().for_each(|&value| line.integer(value)),
        Values::Reals(values) => values.iter().for_each(|&value| match member.data_type {
            DataType::Real => line.put(&value),
            DataType::Vdc => line.vdc(value),
            _ => line.number(value, false),
        }),
        Values::Strings(values) => {
            let graphical = member.data_type == DataType::String;
            values.iter().for_each(|value| line.string(value, graphical));
        }
        Values::DirectColours(values) => Rest::<Direct>::write(values, line),
        Values::ColourList(values) => Rest::<Plain>::write(values, line),
        Values::Bitstream(bytes) => line.bitstream(bytes),
        Values::Records(records) => records.iter().for_each(|record| write(record, line)),
    }
}
