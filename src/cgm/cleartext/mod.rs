//! The clear-text encoding (ISO 8632-4), in both directions.
//!
//! `grammar` states each element's name and parameters once. The reader and the writer both run
//! from it, through the [`form::Form`] of each parameter.

mod cells;
mod compound;
mod context;
mod form;
mod grammar;
mod keywords;
mod lexer;
mod names;
mod number;
mod parameters;
mod precision;
mod reader;
mod record;
mod string;
mod writer;

pub(crate) use reader::{is_clear_text, read};
pub(crate) use writer::Writer;
