//! Text for HTML.

use std::fmt::Display;

use crate::console::Printable;

/// `text` on one line, as the content of an element or of an attribute in double quotes.
pub fn escaped(text: impl Display) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.iter().fold(Printable(text).to_string(), |text, (c, entity)| text.replace(*c, entity))
}
