//! The forms in which item numbers and the names of figures are compared.

/// An item number or a name in capitals and without leading zeros, so that `005a` is `5A`.
pub(crate) fn item_key(name: &str) -> String {
    let mut rest = name.trim();
    while let [b'0', b'0'..=b'9', ..] = rest.as_bytes() {
        rest = &rest[1..];
    }
    rest.to_ascii_uppercase()
}

/// The callouts that may stand for an item, the better first: its own, and that of the item of
/// which it is a variant.
pub(crate) fn item_keys(number: &str) -> impl Iterator<Item = String> {
    let base = number.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let base = Some(base).filter(|base| !base.is_empty() && base.len() < number.len());
    [number].into_iter().chain(base).map(item_key)
}

/// The last part of a path or an address, in capitals.
pub(crate) fn file_key(path: &str) -> String {
    path.trim().rsplit(['/', '\\', ':']).next().unwrap_or_default().to_ascii_uppercase()
}

/// An information control number (ICN), or the name of its file, as the ICN without `ICN-`.
pub(crate) fn icn_key(name: &str) -> String {
    let name = file_key(name);
    let name = name.strip_suffix(".GZ").unwrap_or(&name);
    let is_extension =
        |it: &str| it.len() <= 4 && it.starts_with(|c: char| c.is_ascii_alphabetic());
    let stem = name.rsplit_once('.').filter(|it| is_extension(it.1)).map_or(name, |it| it.0);
    stem.strip_prefix("ICN-").unwrap_or(stem).into()
}

pub(crate) fn is_icn(name: &str) -> bool {
    file_key(name).starts_with("ICN-")
}
