//! The command as a process. `place/readers` has other programs read what it writes.

mod arml;
mod content;
mod fixture;
mod package;
mod poml;
mod refusals;
mod surface;
