//! The `webcgm` command as a library, built from the program's own source.
//!
//! A wheel that held the program as well would have two copies of the engine.

include!("../../../../src/bin/webcgm/main.rs");
