//! ISO 8632 itself: from the bytes of a file to a stream of elements, and back.
//!
//! [`input`] takes a metafile out of its wrappers, [`binary`] or [`cleartext`] decodes it, and each
//! [`element`] goes to a sink. No later stage knows about bytes.

pub(crate) mod binary;
pub(crate) mod bits;
pub(crate) mod cleartext;
pub(crate) mod colour_list;
pub(crate) mod convert;
pub(crate) mod dump;
pub(crate) mod element;
mod grammar;
pub(crate) mod input;
mod window;
