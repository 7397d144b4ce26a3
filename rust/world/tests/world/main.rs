//! The crate's tests, as one program so that they share worlds and link once.

mod charts;
mod climate;
mod determinism;
mod exports;
mod guarantees;
mod heightmaps;
mod languages;
mod patches;
mod planet;
mod plants;
mod ports;
mod sailing;
mod support;
mod towns;
mod water;
mod waves;
