//! JSON that is safe to print on a terminal, and the description of a document in it.

mod fields;
mod info;
mod writer;

pub use info::Info;
pub(crate) use writer::pretty;
