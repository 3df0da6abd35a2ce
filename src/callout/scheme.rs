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
            None => item_number_in(text)?.into(),
        };
        (!name.is_empty()).then(|| Number { name, word: word.clone() })
    };
    let joined = |words: &[Word]| {
        words.iter().cloned().reduce(|all, it| all.joined(" ", &it, phrase.picture))
    };
    let found = if pattern.is_none() {
        let is_listed = |word: &&Word| {
            word.text
                .as_deref()
                .is_some_and(|it| matches!(it, "," | "&") || item_number_in(it).is_some())
        };
        let (list, rest) = words.split_at(words.iter().take_while(is_listed).count());
        // Any other word makes the numbers a part of a sentence, a date or a dimension.
        let stands_alone =
            joined(rest).is_none_or(|rest| rest.text.as_deref().is_some_and(is_remark));
        list.iter().filter(|_| stands_alone).filter_map(named).collect()
    } else if let Some(number) = joined(words).filter(|_| words.len() > 1).as_ref().and_then(named)
    {
        vec![number]
    } else {
        // What follows the start of a control number is more of it.
        let is_before = |word: &&Word| {
            !word.text.as_deref().is_some_and(|it| is_control_number(it, metafile_id))
        };
        words.iter().take_while(is_before).filter_map(named).collect()
    };
    budget.tick(0).map(|()| found)
}

/// The item number that `text` is, or that it has before a remark.
fn item_number_in(text: &str) -> Option<&str> {
    let (number, rest) = text.split_at(text.find([' ', '(']).unwrap_or(text.len()));
    (is_item_number(number) && (rest.is_empty() || is_remark(rest.trim_start()))).then_some(number)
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

/// What may follow an item number: a count such as `2x` or `(4 places)`, `(REF)` or `(TYP)`.
fn is_remark(text: &str) -> bool {
    const COUNTS: [&str; 3] = ["x", "×", "off"];
    const IN_BRACKETS: [&str; 7] = ["", "pl", "places", "locations", "qty", "ref", "typ"];
    let inside = text.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let whole = inside.unwrap_or(text);
    let word =
        whole.trim_matches(|c: char| c.is_ascii_digit() || c == ' ' || c == '.').to_lowercase();
    COUNTS.contains(&&*word) && word.len() < whole.len()
        || inside.is_some_and(|it| !it.contains('.') || !word.is_empty())
            && IN_BRACKETS.contains(&&*word)
}

/// Whether it is an ICN, or the metafile's id. A short id may be an item number by chance.
fn is_control_number(text: &str, metafile_id: &str) -> bool {
    text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("ICN-"))
        || text.len() > 4 && text.eq_ignore_ascii_case(metafile_id.trim())
}
