//! Non-graphical strings and data records (T.14.5, T.14.6).

use super::findings::{Clause, Clause::T, Findings};
use crate::cgm::element::*;

const STRINGS: Clause = T(14, 5);
const LONGEST_RECORD: u64 = 32_767;

pub(super) fn check(element: &Element<'_>, syntax: &Syntax, findings: &mut Findings) {
    let longest = findings.raised(254, 508);
    let mut fixed = |bytes: &[u8]| check_string(bytes, longest, syntax.strings, findings);
    match element {
        Element::Delimiter(Delimiter::BeginMetafile(id)) => {
            check_metafile_id(id, longest, findings)
        }
        Element::Delimiter(Delimiter::BeginPicture(text))
        | Element::Descriptor(Descriptor::MetafileDescription(text)) => fixed(text),
        Element::Delimiter(Delimiter::BeginStructure { id, kind, .. }) => {
            fixed(id);
            fixed(kind);
        }
        Element::Descriptor(Descriptor::FontList(names)) => names.iter().for_each(|it| fixed(it)),
        Element::Descriptor(Descriptor::FontProperties(properties)) => {
            properties.iter().for_each(|it| check_record(&it.value, syntax, findings));
        }
        Element::StructureAttribute(attribute) => {
            fixed(&attribute.name);
            check_record(&attribute.record, syntax, findings);
        }
        _ => {}
    }
}

fn check_metafile_id(id: &[u8], longest: u64, findings: &mut Findings) {
    let (encoding, name) = StringEncoding::from_metafile_id(id);
    let switch = &id[..id.len() - name.len()];
    match switch {
        b"" | b"\x1b%/I" | b"\x1b%/L" => {}
        b"\x1b%I" | b"\x1b%L" => findings.retired(STRINGS, "a switch to Unicode without its 2/15"),
        _ => findings.error(STRINGS, "the switch to Unicode is not ESC 2/5 2/15 4/9 or 4/12"),
    }
    check_string(name, longest - switch.len() as u64, encoding, findings);
}

fn check_string(bytes: &[u8], longest: u64, encoding: StringEncoding, findings: &mut Findings) {
    findings.at_most(STRINGS, "bytes in a string", bytes.len() as u64, longest);
    let is_format_effector = |c| matches!(c, '\0' | '\x08'..='\r');
    let prohibited = |c| c < ' ' && !is_format_effector(c);
    check_characters(bytes, encoding, prohibited, STRINGS, findings);
}

/// Checks that `bytes` are sound in their encoding, and hold no prohibited control character.
pub(super) fn check_characters(
    bytes: &[u8],
    encoding: StringEncoding,
    prohibited: impl Fn(char) -> bool,
    clause: Clause,
    findings: &mut Findings,
) {
    let text: Option<String> = match (encoding, bytes.as_chunks()) {
        (StringEncoding::Latin1, _) => Some(bytes.iter().copied().map(char::from).collect()),
        (StringEncoding::Utf8, _) => String::from_utf8(bytes.into()).ok(),
        (StringEncoding::Utf16, (units, [])) => {
            let units = units.iter().copied().map(u16::from_be_bytes);
            char::decode_utf16(units).map(Result::ok).collect()
        }
        (StringEncoding::Utf16, _) => None,
    };
    match text.map(|text| text.chars().find(|&c| prohibited(c))) {
        Some(None) => {}
        Some(Some(c)) => {
            let code = u32::from(c);
            findings.error(clause, format!("a string holds the control character {code}"));
        }
        None => {
            let name = if encoding == StringEncoding::Utf8 { "UTF-8" } else { "UTF-16" };
            findings.error(clause, format!("a string is not valid {name}"));
        }
    }
}

fn check_record(record: &Record, syntax: &Syntax, findings: &mut Findings) {
    let longest = findings.raised(1024, 2048);
    for string in record.iter().flat_map(Member::strings) {
        check_string(string, longest, syntax.strings, findings);
    }
    let length = record.iter().map(|member| encoded_length(member, syntax) as u64).sum();
    findings.at_most(T(14, 6), "bytes in a data record", length, LONGEST_RECORD);
}

/// The bytes of a member in the binary encoding, for the types that the profile's records have.
fn encoded_length(member: &Member, syntax: &Syntax) -> usize {
    let bytes = |bits: u8| usize::from(bits / 8);
    let real = match (member.data_type, syntax.vdc_type) {
        (DataType::Vdc, VdcType::Integer) => bytes(syntax.modes.vdc_integer_bits),
        _ => 4,
    };
    let strings = member.strings().iter().map(|it| it.len() + if it.len() < 255 { 1 } else { 3 });
    let index = bytes(syntax.index_bits);
    let values = member.integers().len() * index + member.reals().len() * real;
    index + bytes(syntax.integer_bits) + values + strings.sum::<usize>()
}
