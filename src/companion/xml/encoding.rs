//! Finds and undoes the character encoding of an XML file (XML 1.0, appendix F).

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{locate, malformed};
use crate::base::{self, Result};

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark_length) = match (Encoding::for_bom(bytes), bytes) {
        (Some(marked), _) => marked,
        (None, [0, 1..=0x7F, ..]) => (UTF_16BE, 0),
        (None, [1..=0x7F, 0, ..]) => (UTF_16LE, 0),
        (None, _) => (declared(bytes)?, 0),
    };
    let (text, damaged) = base::decode(encoding, &bytes[mark_length..]);
    if damaged {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let reason = format!("not valid {}; declare the file's encoding", encoding.name());
        return Err(malformed(&reason, locate(&text, offset)));
    }
    Ok(text)
}

/// The encoding of a file whose declaration, if it has one, can be read as ASCII.
fn declared(bytes: &[u8]) -> Result<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]);
    let Some(label) = label(&head) else { return Ok(UTF_8) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // Writers that build a UTF-16 string and then save it as UTF-8 leave this label behind.
        Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => Ok(UTF_8),
        Some(encoding) => Ok(encoding),
        None => Err(malformed(&format!("unknown encoding '{label}'"), locate(&head, 0))),
    }
}

fn label(head: &str) -> Option<&str> {
    let (declaration, _) = head.strip_prefix("<?xml")?.split_once("?>")?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
