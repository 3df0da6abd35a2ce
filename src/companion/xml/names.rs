//! The syntax of names (XML 1.0, fifth edition, 2.3).

/// The production `Name`, in which a colon may stand anywhere.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|c| c == ':' || starts_name(c)) && leading_name(text).len() == text.len()
}

/// A name with at most one colon, which is inside it.
pub(crate) fn is_qualified_name(text: &str) -> bool {
    text.splitn(2, ':').all(|part| is_name(part) && !part.contains(':'))
}

/// The name characters that `text` starts with.
pub(crate) fn leading_name(text: &str) -> &str {
    text.split(|c| c != ':' && !continues_name(c)).next().unwrap_or_default()
}

/// XML 1.0, production 4, without the colon.
fn starts_name(c: char) -> bool {
    matches!(c, 'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
        | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
        | '\u{200c}'..='\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
        | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

/// XML 1.0, production 4a, without the colon.
fn continues_name(c: char) -> bool {
    starts_name(c)
        || matches!(c, '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}'..='\u{2040}')
}
