//! Rewrites a document so that it says in its tags what its internal subset declares.
//!
//! What is taken out is replaced by spaces, and what is put in is noted, so that a place in the new
//! text can be traced to the file.

use super::{
    is_name, leading_name,
    subset::{self, aside_length, find_unquoted, tokens},
};
use crate::base::{Budget, Limit, Result};

pub(super) struct Rewritten {
    pub text: String,
    /// For each insertion, the offset of its end in `text`, and of its place in the original.
    insertions: Vec<(usize, usize)>,
}

impl Rewritten {
    /// The offset in the original of a byte of the text. What was put in stands at its place.
    pub fn original_offset(&self, offset: usize) -> usize {
        let next = self.insertions.partition_point(|&(end, _)| end <= offset);
        let (end, place) = next.checked_sub(1).map_or((0, 0), |last| self.insertions[last]);
        (place + offset - end).min(self.insertions.get(next).map_or(usize::MAX, |it| it.1))
    }

    fn insert(&mut self, place: usize, addition: &str) {
        if !addition.is_empty() {
            self.text.push_str(addition);
            self.insertions.push((self.text.len(), place));
        }
    }
}

/// `None` if the parser can take `text` as it is.
pub(super) fn apply(text: &str, budget: &Budget) -> Result<Option<Rewritten>> {
    let Some(subset) = subset::read(text, budget)?.filter(|it| !it.consumed.is_empty()) else {
        return Ok(None);
    };
    let mut out = Rewritten { text: String::with_capacity(text.len()), insertions: Vec::new() };
    for range in &subset.consumed {
        out.text.push_str(&text[out.text.len()..range.start]);
        out.text.extend(range.clone().map(|_| ' '));
    }
    out.text.push_str(&text[out.text.len()..subset.end]);
    out.insert(subset.end, &subset.general_entities);

    let (mut copied, mut next, mut comparisons) = (subset.end, subset.end, 0);
    while let Some(start) = text[next..].find('<').map(|found| next + found) {
        budget.tick(16)?;
        if let Some(length) = aside_length(&text[start..]) {
            next = start + length;
            continue;
        }
        let Some(length) = find_unquoted(&text[start..], b">") else { break };
        next = start + length;
        let name = leading_name(&text[start + 1..next]);
        let Some(declared) = subset.attributes.get(name) else { continue };
        let place = start + 1 + name.len();
        let given: Vec<_> = tokens(&text[place..next]).collect();
        comparisons += (declared.len() as u64).saturating_mul(given.len() as u64 + 1);
        budget.check(Limit::XmlBytes, comparisons.max(out.text.len() as u64))?;
        budget.tick(declared.len().saturating_mul(given.len() + 8))?;
        budget.afford(2 * out.text.len())?;
        let lacking =
            declared.iter().filter(|(name, _)| is_name(name) && !given.contains(&&**name));
        let defaults =
            lacking.filter_map(|(name, default)| Some(format!(" {name}={}", default.as_ref()?)));
        out.text.push_str(&text[copied..place]);
        out.insert(place, &defaults.collect::<String>());
        copied = place;
    }
    out.text.push_str(&text[copied..]);
    budget.check(Limit::XmlBytes, out.text.len() as u64)?;
    Ok(Some(out))
}
