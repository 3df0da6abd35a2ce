//! The character entities of ISO 8879, such as `&deg;`.
//!
//! S1000D up to issue 3.0 takes them from an external DTD, which is never fetched, so a reference
//! to an entity that the file does not declare is replaced before the text is parsed.

use std::collections::HashSet;

use super::{leading_name, subset::aside_length};
use crate::base::{Budget, Origin, Result, WarningKind, Warnings};

const PREDEFINED: [&str; 5] = ["amp", "apos", "gt", "lt", "quot"];

/// The names of U+00A0 to U+00FF.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";

/// The others that titles and descriptions of parts are likely to have.
#[rustfmt::skip]
const OTHERS: [(&str, char); 20] = [
    ("ndash", '–'), ("mdash", '—'), ("lsquo", '‘'), ("rsquo", '’'), ("ldquo", '“'),
    ("rdquo", '”'), ("bull", '•'), ("hellip", '…'), ("trade", '™'), ("ohm", 'Ω'),
    ("Omega", 'Ω'), ("mu", 'μ'), ("minus", '−'), ("le", '≤'), ("ge", '≥'), ("half", '½'),
    ("prime", '′'), ("Prime", '″'), ("ensp", ' '), ("emsp", ' '),
];

/// `text` without references to undeclared entities, or `None` if it has none. Lines keep their
/// numbers. An unknown entity becomes its name in square brackets.
pub(super) fn replace(
    text: &str,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Option<String>> {
    let declarations = text.split("<!ENTITY").skip(1).take_while(|_| budget.allows(16));
    let declared: HashSet<_> =
        declarations.map(|rest| leading_name(rest.trim_start())).chain(PREDEFINED).collect();
    let (mut out, mut copied, mut next) = (String::new(), 0, 0);
    while let Some(start) = text[next..].find(['&', '<']).map(|found| next + found) {
        budget.tick(8)?;
        let name = leading_name(&text[start + 1..]);
        next = start + aside_length(&text[start..]).unwrap_or(1 + name.len());
        let is_reference = text[start..].starts_with('&') && text[next..].starts_with(';');
        if !is_reference || name.is_empty() || declared.contains(name) {
            continue;
        }
        budget.tick(256)?;
        out.push_str(&text[copied..start]);
        copied = next + 1;
        match character(name) {
            Some(character) => out.push(character),
            None => {
                out.extend(["[", name, "]"]);
                let message =
                    format!("the entity '{name}' is not declared, and stands as its name");
                warnings.push(WarningKind::BadValue, Origin::default(), message);
            }
        }
    }
    Ok((copied > 0).then(|| out + &text[copied..]))
}

fn character(name: &str) -> Option<char> {
    let mut all = LATIN_1.split(' ').zip('\u{a0}'..).chain(OTHERS);
    all.find(|&(known, _)| known == name).map(|(_, character)| character)
}
