//! The WebAssembly binding. Only the package's own TypeScript calls it.
//!
//! Nodes cross the boundary as numbers, and rectangles and matrices as arrays of numbers.

mod edit;
mod exception;
mod export;
mod geometry;
mod iri;
mod modules;
mod node;
mod objects;
mod session;
mod text;
mod traced;
mod view;
