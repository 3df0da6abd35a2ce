//! What the Python and C bindings share: a document that any thread may call, where each call is a
//! job with a deadline of its own.

mod shared;
mod terms;

pub use shared::{Cancel, Shared};
pub use terms::Terms;
