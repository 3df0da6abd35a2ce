//! Recognises a binary metafile that was copied as text, by FTP, version control or an editor.
//!
//! Such a copy no longer divides into elements, and its bytes show what was done to it.

use super::{is_utf_8, pieces};
use crate::{
    base::{Budget, Result},
    cgm::{binary::Framing, element::Encoding},
};

/// With this many of one line-end byte and none of the other, chance is no likely explanation.
const TELLING_COUNT: usize = 8;

pub(super) struct Damage {
    /// Names the likely cause.
    pub message: String,
    /// The bytes with the conversion undone, if they frame better so.
    pub restored: Option<Vec<u8>>,
}

pub(super) fn diagnose(
    bytes: &[u8],
    encoding: Encoding,
    budget: &Budget,
) -> Result<Option<Damage>> {
    if encoding != Encoding::Binary {
        return Ok(None);
    }
    // Each test stops within the first bytes of almost any sound file.
    let all = || pieces(bytes, budget).flatten().copied();
    let count = |wanted: u8| all().filter(|&byte| byte == wanted).take(TELLING_COUNT).count();
    let has_only = |one, other| count(other) == 0 && count(one) == TELLING_COUNT;
    let mut previous = b'\r';
    let has_crlf_only = bytes.contains(&b'\n')
        && all().all(|byte| std::mem::replace(&mut previous, byte) == b'\r' || byte != b'\n');
    let change = if has_crlf_only {
        "its line ends were converted to CR LF"
    } else if is_utf_8(bytes, budget) && !bytes.is_ascii() {
        "it was converted to UTF-8"
    } else if has_only(b'\r', b'\n') || has_only(b'\n', b'\r') {
        "its line ends were converted"
    } else {
        return Ok(None);
    };
    let framing = Framing::of(bytes, budget);
    if framing.is_sound() {
        return Ok(None);
    }
    let restored = has_crlf_only.then(|| without_carriage_returns(bytes, budget)).transpose()?;
    let restored = restored.map(|bytes| (Framing::of(&bytes, budget), bytes));
    let restored =
        restored.filter(|(undone, _)| undone.is_better_than(framing) && !undone.loses_to(framing));
    let outcome = match &restored {
        Some((undone, _)) if undone.is_sound() => "that is undone here, but",
        None if !framing.has_lost_its_place() => return Ok(None),
        _ => "to read all of it,",
    };
    let message = format!(
        "the file seems to have been copied as text: {change}; {outcome} copy it again as binary"
    );
    Ok(Some(Damage { message, restored: restored.map(|(_, bytes)| bytes) }))
}

fn without_carriage_returns(bytes: &[u8], budget: &Budget) -> Result<Vec<u8>> {
    budget.afford(bytes.len())?;
    let mut kept = Vec::with_capacity(bytes.len());
    for &byte in pieces(bytes, budget).flatten() {
        kept.pop_if(|last| (*last, byte) == (b'\r', b'\n'));
        kept.push(byte);
    }
    Ok(kept)
}
