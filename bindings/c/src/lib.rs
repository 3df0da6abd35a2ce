//! The C library. cbindgen makes `include/webcgm.h` from it, and `cbindgen.toml` has the rules that
//! a caller must keep.
//!
//! A pointer that C may leave null is an `Option` of a reference or of a `Box`, which has the same
//! representation. So only strings, arrays and returned memory need unsafe code. Handles are only
//! ever borrowed shared, and have their own locks.
//!
//! Each `no_mangle` is sound because every name starts with `webcgm_`, which no other library uses.

mod arguments;
mod document;
mod draw;
mod edit;
mod geometry;
mod input;
mod metafile;
mod options;
mod parcel;
mod settings;
mod status;
mod text;
mod tree;
mod viewer;

use std::ffi::c_char;

/// The version of the library that is running, such as "0.1.0". The string is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
