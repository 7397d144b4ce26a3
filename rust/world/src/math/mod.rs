//! Tools that know nothing of planets' parts. All give the same bits on every CPU.

pub mod bodies;
pub mod curve;
pub mod distance;
pub mod filter;
pub mod frontier;
pub mod grid;
pub mod lanes;
pub mod noise;
mod perlin;
pub mod random;
pub mod sphere;
