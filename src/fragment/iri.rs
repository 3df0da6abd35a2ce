//! IRIs and their mapping to URIs (3.1.1.4, 3.1.1.5).

use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};

use crate::base::{Error, ErrorKind, Result};

/// The ASCII characters that RFC 3986 allows nowhere in a URI.
const NOT_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// What could be taken for syntax in an id or a name.
const NOT_IN_TERM: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');

/// Divides an IRI into the resource and the fragment, without the `#` between them.
///
/// ```
/// assert_eq!(webcgm::fragment::split("engine.cgm#fan"), ("engine.cgm", Some("fan")));
/// ```
pub fn split(iri: &str) -> (&str, Option<&str>) {
    iri.split_once('#').map_or((iri, None), |(resource, fragment)| (resource, Some(fragment)))
}

/// Escapes an IRI for a URI resolver. A `%HH` that is there already stays as it is (3.1.1.4).
///
/// ```
/// assert_eq!(webcgm::fragment::to_uri("100% my%20WebCGM.cgm"), "100%25%20my%20WebCGM.cgm");
/// ```
pub fn to_uri(iri: &str) -> String {
    let mut uri = String::with_capacity(iri.len());
    for (index, piece) in iri.split('%').enumerate() {
        if index > 0 {
            let digits = piece.as_bytes().get(..2);
            let is_escape = digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit));
            uri.push_str(if is_escape { "%" } else { "%25" });
        }
        uri.extend(utf8_percent_encode(piece, NOT_IN_URI));
    }
    uri
}

/// The URI that `reference` names when it stands in the resource at the absolute IRI `base`.
///
/// # Errors
///
/// If `base` is not absolute, or the result is not a URI.
///
/// ```
/// let uri = webcgm::fragment::resolve("http://example.org/art/pump.cgm", "meta/pump 1.xml")?;
/// assert_eq!(uri, "http://example.org/art/meta/pump%201.xml");
/// # Ok::<(), webcgm::Error>(())
/// ```
pub fn resolve(base: &str, reference: &str) -> Result<String> {
    url::Url::parse(&to_uri(base))
        .and_then(|base| base.join(&to_uri(reference)))
        .map(String::from)
        .map_err(|reason| {
            let message = format!("cannot resolve '{reference}' against '{base}': {reason}");
            Error::new(ErrorKind::InvalidArgument, message)
        })
}

pub(super) fn escape(term: &str) -> impl std::fmt::Display {
    utf8_percent_encode(term, NOT_IN_TERM)
}

pub(crate) fn unescape(term: &str) -> String {
    let decoded = percent_decode_str(term);
    // Escapes that are not UTF-8 come from tools that wrote Latin-1.
    let text = match decoded.clone().decode_utf8() {
        Ok(text) => text.into_owned(),
        Err(_) => decoded.map(char::from).collect(),
    };
    // The table of 3.1.1.4 puts a byte order mark before escaped characters.
    text.replace('\u{feff}', "")
}
