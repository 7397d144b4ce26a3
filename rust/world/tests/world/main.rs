//! The crate's tests, as one program so that they share worlds and link once.

mod charts;
mod climate;
mod determinism;
mod edits;
mod exports;
mod files;
mod globes;
mod guarantees;
mod heightmaps;
mod languages;
mod layers;
mod noise;
mod patches;
mod planet;
mod plants;
mod ports;
mod promises;
mod sailing;
mod sprites;
mod support;
mod towns;
mod volumes;
mod water;
mod waves;
