//! The links that no output passes on.

use percent_encoding::percent_decode_str;

/// Schemes whose addresses hold a script or a document, or wrap an address that may.
const ACTIVE_SCHEMES: [&str; 11] = [
    "blob",
    "data",
    "ecmascript",
    "filesystem",
    "jar",
    "javascript",
    "jscript",
    "livescript",
    "mocha",
    "vbscript",
    "viewsource",
];

/// Whether following `iri` could run a script.
///
/// It compares letters alone, since browsers ignore case and various characters in a scheme.
pub(super) fn is_active(iri: &str) -> bool {
    let iri = percent_decode_str(iri).decode_utf8_lossy();
    let Some((scheme, _)) = iri.split_once(':').filter(|(head, _)| !head.contains(['/', '?', '#']))
    else {
        return false;
    };
    let letters: String = scheme.chars().filter(char::is_ascii_alphabetic).collect();
    ACTIVE_SCHEMES.iter().any(|active| active.eq_ignore_ascii_case(&letters))
}
