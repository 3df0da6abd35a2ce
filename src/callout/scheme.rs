//! Which words read as item numbers.

use super::{
    Pattern,
    words::{Phrase, Word},
};
use crate::base::{Budget, Result};

/// The work that a host's pattern is taken to do on a word.
const PATTERN_STEPS: usize = 1 << 12;

/// A word that may become a callout.
pub(super) struct Number {
    pub name: String,
    pub word: Word,
}

/// The numbers of a phrase. A `pattern` is tried on the whole of it, and then on each word.
pub(super) fn numbers(
    phrase: &Phrase<'_>,
    pattern: Option<&Pattern>,
    metafile_id: &str,
    budget: &Budget,
) -> Result<Vec<Number>> {
    let words = &phrase.words;
    budget.tick(64 * words.len())?;
    let named = |word: &Word| {
        let text = word.text.as_deref().filter(|text| !is_control_number(text, metafile_id))?;
        let name = match pattern {
            Some(pattern) => budget.allows(PATTERN_STEPS).then(|| pattern(text)).flatten()?,
            None => is_item_number(text).then(|| text.into())?,
        };
        (!name.is_empty()).then(|| Number { name, word: word.clone() })
    };
    let whole = || words.iter().cloned().reduce(|all, it| all.joined(" ", &it, phrase.picture));
    // Any other word makes the numbers a part of a sentence, a date or a dimension.
    let is_list =
        |word: &Word| word.text.as_deref().is_some_and(|it| is_item_number(it) || is_remark(it));
    let found = match pattern {
        None if !words.iter().all(is_list) => Vec::new(),
        Some(_) if words.len() > 1 => match whole().as_ref().and_then(named) {
            Some(number) => vec![number],
            None => words.iter().filter_map(named).collect(),
        },
        _ => words.iter().filter_map(named).collect(),
    };
    budget.tick(0).map(|()| found)
}

/// Up to three digits, and perhaps a variant letter. S1000D and ATA use neither I nor O for that,
/// and N, V, W, X and the small letters after f are more likely units or counts.
fn is_item_number(text: &str) -> bool {
    let is_variant = |c| matches!(c, 'A'..='H' | 'J'..='M' | 'P'..='U' | 'Y' | 'Z' | 'a'..='f');
    is_digits(text.strip_suffix(is_variant).unwrap_or(text))
}

fn is_digits(text: &str) -> bool {
    (1..=3).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// What may stand beside an item number: a comma, a count such as `2x`, or anything in brackets.
fn is_remark(text: &str) -> bool {
    const TIMES: [char; 3] = ['x', 'X', '×'];
    matches!(text, "," | "&")
        || text.starts_with('(') && text.ends_with(')')
        || text.strip_suffix(TIMES).or(text.strip_prefix(TIMES)).is_some_and(is_digits)
}

/// Whether it is an ICN, or the metafile's id. A short id may be an item number by chance.
fn is_control_number(text: &str, metafile_id: &str) -> bool {
    text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("ICN-"))
        || text.len() > 4 && text.eq_ignore_ascii_case(metafile_id.trim())
}
