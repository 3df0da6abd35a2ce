//! Text: [`fonts`] chooses faces and shapes strings into glyphs, and [`layout`] places them.

pub(crate) mod fonts;
pub(crate) mod layout;
