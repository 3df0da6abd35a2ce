//! What clear text cannot say of a binary metafile. It stands in comments that start with
//! `webcgm:`, which other readers skip. They are stored data, so each must stay as it is.

use super::job::Job;
use crate::cgm::{
    binary,
    cleartext::{from_hex, push_hex, without_unspelled},
    element::{Descriptor, Element, Syntax},
};

const PREFIX: &str = "webcgm:";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Note {
    /// The next element is a specification mode that the binary metafile does without.
    Implied,
    /// The next element is a cell array, which is packed or in runs.
    Packed,
    Runs,
    /// The parameters of the next element. They hold only while they say what its text says.
    Bytes(Vec<u8>),
    /// The class, the id and the parameters of an element that has no clear text.
    Element((u8, u8), Vec<u8>),
}

impl Note {
    pub fn parse(comment: &str) -> Option<Self> {
        let mut words = comment.trim_start().strip_prefix(PREFIX)?.split_ascii_whitespace();
        Some(match words.next()? {
            "implied" => Self::Implied,
            "packed" => Self::Packed,
            "runs" => Self::Runs,
            "bytes" => Self::Bytes(from_hex(words.flat_map(str::bytes))?),
            "element" => {
                let mut below = |end: u8| words.next()?.parse().ok().filter(|&code| code < end);
                let code = (below(16)?, below(128)?);
                Self::Element(code, from_hex(words.flat_map(str::bytes))?)
            }
            _ => return None,
        })
    }

    pub fn to_comment(&self) -> String {
        const BYTES_PER_WORD: usize = 8;
        const WORDS_PER_LINE: usize = 4;
        let (mut text, bytes): (_, &[u8]) = match self {
            Self::Implied => (format!("{PREFIX} implied"), &[]),
            Self::Packed => (format!("{PREFIX} packed"), &[]),
            Self::Runs => (format!("{PREFIX} runs"), &[]),
            Self::Bytes(bytes) => (format!("{PREFIX} bytes"), bytes),
            Self::Element((class, id), bytes) => (format!("{PREFIX} element {class} {id}"), bytes),
        };
        text.reserve(2 * bytes.len() + bytes.len().div_ceil(BYTES_PER_WORD));
        for (index, word) in bytes.chunks(BYTES_PER_WORD).enumerate() {
            text.push(if index > 0 && index % WORDS_PER_LINE == 0 { '\n' } else { ' ' });
            push_hex(&mut text, word);
        }
        text
    }
}

/// Whether the parameters `noted` say what the text of `element` says, under `syntax`. `body` is
/// the encoding of that text.
pub(super) fn bytes_hold(
    noted: &[u8],
    element: &Element<'_>,
    body: &[u8],
    syntax: &Syntax,
    job: &Job<'_, '_>,
) -> bool {
    let (kind, mut points, mut again) = (element.kind(), Vec::new(), Vec::new());
    let decoded =
        binary::decode_alone((kind.class, kind.id), noted, syntax, &mut points, job.budget);
    let Some((decoded, _held)) = decoded else { return false };
    let decoded = without_unspelled(&decoded).unwrap_or(decoded);
    match (&decoded, element) {
        // The text's list goes on with the precisions and modes that only the text has.
        (
            Element::Descriptor(Descriptor::MetafileElementList(own)),
            Element::Descriptor(Descriptor::MetafileElementList(all)),
        ) => {
            let is_implied = |entry: &_| matches!(entry, (1, 4..=6 | 8 | 12) | (2, 3..=5) | (3, 2));
            job.plan.added.is_empty()
                && all.strip_prefix(&own[..]).is_some_and(|rest| rest.iter().all(is_implied))
        }
        (Element::Escape(own), Element::Escape(text))
            if (own.id, &own.data) == (text.id, &text.data) =>
        {
            true
        }
        _ => {
            binary::encode(&decoded, syntax, job.budget, &mut again);
            again == body
        }
    }
}
