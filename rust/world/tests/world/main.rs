//! The crate's tests, as one program so that they share worlds and link once.

mod climate;
mod determinism;
mod guarantees;
mod heightmaps;
mod patches;
mod planet;
mod ports;
mod sailing;
mod support;
mod water;
