//! The browser package's small module, which leaves out what few figures need.
//!
//! With the feature `lean-wasm`, a WebAssembly build has one font face, and no code for
//! shaping, JPEG and PNG tiles, clear text, segments, NITF or NCAR. It asks its host for the other
//! faces, and tells it when a figure needs the complete module. The browser decodes text, reads
//! colours and writes PNG for it.
//!
//! Elsewhere the feature does nothing. The choice is a constant, so that every build checks both
//! branches, and the linker drops the one that is not taken.

use super::{Error, ErrorKind};

pub(crate) const IS_LEAN: bool = cfg!(all(feature = "lean-wasm", target_family = "wasm"));

/// `web/lib/engine/host.ts` implements these.
#[cfg(feature = "lean-wasm")]
mod host {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(raw_module = "#host")]
    extern "C" {
        pub fn face(name: &str) -> Option<Vec<u8>>;
        pub fn decode(label: &str, bytes: &[u8], fatal: bool) -> Option<String>;
        pub fn colour(css: &str) -> Option<u32>;
        pub fn png(rgba: &[u8], width: usize, height: usize) -> Option<Vec<u8>>;
        pub fn lacks();
    }
}

#[cfg(not(feature = "lean-wasm"))]
mod host {
    pub fn face(_: &str) -> Option<Vec<u8>> {
        None
    }

    pub fn decode(_: &str, _: &[u8], _: bool) -> Option<String> {
        None
    }

    pub fn colour(_: &str) -> Option<u32> {
        None
    }

    pub fn png(_: &[u8], _: usize, _: usize) -> Option<Vec<u8>> {
        None
    }

    pub fn lacks() {}
}

pub(crate) use host::{colour, decode, face, png};

/// Whether this build lacks the code that is about to be needed. If so, the host is told.
#[inline]
pub(crate) fn lacks() -> bool {
    if IS_LEAN {
        host::lacks();
    }
    IS_LEAN
}

/// The error that stops the work once [`lacks`] has said that this build cannot read `what`.
pub(crate) fn refusal(what: &str) -> Error {
    Error::new(ErrorKind::InvalidArgument, format!("{what} needs the complete WebAssembly module"))
}
