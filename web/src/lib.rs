//! The WebAssembly binding. Only the package's own TypeScript calls it.
//!
//! Nodes cross the boundary as numbers, and rectangles and matrices as arrays of numbers.

mod edit;
mod exception;
mod geometry;
mod iri;
mod node;
mod objects;
mod session;
mod view;
