//! The clear-text encoding (ISO 8632-4), in both directions.
//!
//! The reader and the writer both run from [`super::grammar`], through the [`form::Form`] of each
//! parameter.

mod cells;
mod compound;
mod context;
mod digits;
mod form;
mod grammar;
mod keywords;
mod lexer;
mod line;
mod names;
mod number;
mod page;
mod parameters;
mod precision;
mod reader;
mod reals;
mod record;
mod rows;
mod singles;
mod string;
mod writer;

pub(crate) use reader::{is_clear_text, read};
pub(crate) use string::{from_hex, push_hex};
pub(crate) use writer::Writer;
pub(crate) use {keywords::without_unspelled, precision::spelled_format};
