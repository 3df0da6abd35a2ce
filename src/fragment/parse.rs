//! The fragment grammar (3.1.1.2).
//!
//! Terms are found first and unescaped afterwards, so an escaped `.`, `,`, `(` or `)` is never
//! syntax. An unescaped one may stand in an id or a name too (3.1.1.3): a term ends at its last
//! parenthesis, and its behavior follows its last comma.

use std::str::FromStr;

use super::{
    Fragment, Highlight, Navigation, ObjectSelector, PictureBehavior, PictureSelector,
    iri::unescape,
};
use crate::base::{Error, ErrorKind, Result};

// The standard's own examples write `picseqno` and `objid`.
const SEQUENCE: &[&str] = &["pictseqno", "picseqno"];
const PICTURE_ID: &[&str] = &["pictid", "picid"];
const OBJECT_ID: &[&str] = &["id", "objid"];
const OBJECT_NAME: &[&str] = &["name", "objname"];

const EMPTY: &str = "a term is empty";

type Parsed<T> = Result<T, String>;

impl FromStr for Fragment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let body = text.trim();
        fragment(body.strip_prefix('#').unwrap_or(body)).map_err(|reason| {
            Error::new(ErrorKind::Malformed, format!("'{text}' is not a WebCGM fragment: {reason}"))
        })
    }
}

fn fragment(text: &str) -> Parsed<Fragment> {
    if text.is_empty() {
        return Ok(Fragment::default());
    }
    if !text.contains(['(', ')']) {
        // Some hosts escape a fragment whole, its syntax included.
        let plain = unescape(text);
        let is_term = |keywords| opened(&plain, keywords).is_some() && plain.ends_with(')');
        let escaped_whole =
            [SEQUENCE, PICTURE_ID, OBJECT_ID, OBJECT_NAME, &["xcf"]].into_iter().any(is_term);
        return if escaped_whole { terms(&plain.replace('%', "%25")) } else { short_form(text) };
    }
    terms(text)
}

fn terms(text: &str) -> Parsed<Fragment> {
    if let Some(rest) = opened(text, &["xcf"]) {
        let companion = not_empty(closed(rest)?)?.to_owned();
        return Ok(Fragment { companion: Some(companion), ..Fragment::default() });
    }
    let (by_sequence, rest) = match (opened(text, SEQUENCE), opened(text, PICTURE_ID)) {
        (Some(rest), _) => (true, rest),
        (_, Some(rest)) => (false, rest),
        _ => return object_term(text),
    };
    let divide = |(at, _)| (&rest[..at], rest[at + 2..].trim_start());
    let is_object_term = |text| opened(text, OBJECT_ID).or(opened(text, OBJECT_NAME)).is_some();
    let divided = rest.match_indices(").").map(divide).find(|(_, tail)| is_object_term(tail));
    let (arguments, fragment) = match divided {
        Some((arguments, tail)) => (arguments, object_term(tail)?),
        None => (closed(rest)?, Fragment::default()),
    };
    let (value, behavior) = arguments.rsplit_once(',').unwrap_or((arguments, ""));
    let value = term(value)?;
    let picture = if by_sequence { sequence(&value)? } else { PictureSelector::Id(value) };
    let picture_behavior = PictureBehavior::parse(&unescape(behavior));
    Ok(Fragment { picture: Some(picture), picture_behavior, ..fragment })
}

/// `objid` or `picid.objid`.
fn short_form(text: &str) -> Parsed<Fragment> {
    let object = |id| Ok(Fragment::new(ObjectSelector::Id(term(id)?)));
    match text.split_once('.') {
        Some((picture, id)) if !picture.is_empty() && !id.is_empty() => {
            let picture = Some(PictureSelector::Id(term(picture)?));
            object(id).map(|fragment| Fragment { picture, dotted: true, ..fragment })
        }
        _ => object(text),
    }
}

fn sequence(digits: &str) -> Parsed<PictureSelector> {
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) || digits.bytes().all(|byte| byte == b'0')
    {
        return Err(format!("the picture number '{digits}' is not an integer from 1"));
    }
    // 3.1.2.1: any number beyond the last picture means the last.
    Ok(PictureSelector::Sequence(digits.parse().unwrap_or(usize::MAX)))
}

fn object_term(text: &str) -> Parsed<Fragment> {
    let (by_id, rest) = match (opened(text, OBJECT_ID), opened(text, OBJECT_NAME)) {
        (Some(rest), _) => (true, rest),
        (_, Some(rest)) => (false, rest),
        _ => return Err("expected id(…), name(…), pictid(…), pictseqno(…) or xcf(…)".into()),
    };
    let arguments = closed(rest)?;
    let (value, behavior) = arguments.rsplit_once(',').unwrap_or((arguments, "view_context"));
    let behavior = unescape(behavior);
    let clears = behavior.trim().eq_ignore_ascii_case("clearHighlight");
    if by_id && clears && term(value)? == "*" {
        return Ok(Fragment::new(ObjectSelector::ClearHighlight));
    }
    if clears || value.trim() == "*" {
        return Err("'*' and clearHighlight stand only in id(*,clearHighlight)".into());
    }
    let (navigation, highlight) = object_behavior(behavior.trim())?;
    let selector = if by_id { ObjectSelector::Id } else { ObjectSelector::Name };
    Ok(Fragment::new(selector(term(value)?)).with_behavior(navigation, highlight))
}

fn object_behavior(text: &str) -> Parsed<(Option<Navigation>, Option<Highlight>)> {
    // 3.1.2.4.1: the behaviors of WebCGM 1.0.
    match text.to_ascii_lowercase().as_str() {
        "view_context" => return Ok((Some(Navigation::Zoom), Some(Highlight::New))),
        "highlight" | "highlight_all" => return Ok((Some(Navigation::Full), Some(Highlight::New))),
        _ => {}
    }
    // The test suite writes the two terms in either order, and a query string turns + to a space.
    let (mut navigation, mut highlight) = (None, None);
    for word in text.split(['+', ' ']).filter(|word| !word.is_empty()) {
        let moves = Navigation::ALL.into_iter().find(|it| it.keyword().eq_ignore_ascii_case(word));
        let marks = Highlight::ALL.into_iter().find(|it| it.keyword().eq_ignore_ascii_case(word));
        match (moves, marks) {
            (Some(_), _) if navigation.is_none() => navigation = moves,
            (_, Some(_)) if highlight.is_none() => highlight = marks,
            _ => {
                return Err(format!(
                    "'{text}' is not full, zoom or move, newHighlight or addHighlight, \
                     or one of each joined by +"
                ));
            }
        }
    }
    Ok((navigation, highlight))
}

/// What follows one of `keywords` and its opening parenthesis.
fn opened<'a>(text: &'a str, keywords: &[&str]) -> Option<&'a str> {
    keywords.iter().find_map(|keyword| {
        let (head, rest) = text.split_at_checked(keyword.len())?;
        head.eq_ignore_ascii_case(keyword).then_some(rest)?.strip_prefix('(')
    })
}

fn closed(text: &str) -> Parsed<&str> {
    text.strip_suffix(')').ok_or_else(|| "it does not end in a closing parenthesis".into())
}

fn not_empty(text: &str) -> Parsed<&str> {
    Some(text.trim()).filter(|text| !text.is_empty()).ok_or_else(|| EMPTY.into())
}

fn term(text: &str) -> Parsed<String> {
    // Unescaping drops byte order marks, which may be all that there is.
    let term = unescape(not_empty(text)?);
    if term.is_empty() { Err(EMPTY.into()) } else { Ok(term) }
}
