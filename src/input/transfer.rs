//! Recognises a binary metafile that was copied as text, by FTP, version control or an editor.
//!
//! Such a copy no longer divides into elements, and its bytes show what was done to it.

use crate::binary::Framing;
use crate::element::Encoding;

/// With this many of one line-end byte and none of the other, chance is no likely explanation.
const TELLING_COUNT: usize = 8;

pub(super) struct Damage {
    /// Names the likely cause.
    pub message: String,
    /// The bytes with the conversion undone, if they frame better so.
    pub restored: Option<Vec<u8>>,
}

pub(super) fn diagnose(bytes: &[u8], encoding: Encoding) -> Option<Damage> {
    if encoding != Encoding::Binary {
        return None;
    }
    // Each test stops within the first bytes of almost any sound file.
    let count =
        |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).take(TELLING_COUNT).count();
    let has_only = |one, other| count(other) == 0 && count(one) == TELLING_COUNT;
    let has_crlf_only =
        bytes.contains(&b'\n') && bytes.windows(2).all(|it| it[1] != b'\n' || it[0] == b'\r');
    let change = if has_crlf_only {
        "its line ends were converted to CR LF"
    } else if str::from_utf8(bytes).is_ok() && !bytes.is_ascii() {
        "it was converted to UTF-8"
    } else if has_only(b'\r', b'\n') || has_only(b'\n', b'\r') {
        "its line ends were converted"
    } else {
        return None;
    };
    let framing = Framing::of(bytes);
    if framing.is_sound() {
        return None;
    }
    let restored = has_crlf_only.then(|| without_carriage_returns(bytes));
    let restored = restored.map(|bytes| (Framing::of(&bytes), bytes));
    let restored = restored.filter(|(undone, _)| {
        undone.is_better_than(framing) && !undone.has_more_unknown_than(framing)
    });
    let outcome = match &restored {
        Some((undone, _)) if undone.is_sound() => "that is undone here, but",
        None if !framing.has_lost_its_place() => return None,
        _ => "to read all of it,",
    };
    let message = format!(
        "the file seems to have been copied as text: {change}; {outcome} copy it again as binary"
    );
    Some(Damage { message, restored: restored.map(|(_, bytes)| bytes) })
}

fn without_carriage_returns(bytes: &[u8]) -> Vec<u8> {
    let kept = (0..bytes.len()).filter(|&index| !bytes[index..].starts_with(b"\r\n"));
    kept.map(|index| bytes[index]).collect()
}
