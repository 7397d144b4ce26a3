//! Waves, and what floats on them.

mod surface;
mod waves;
