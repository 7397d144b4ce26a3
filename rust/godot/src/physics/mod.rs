//! What the world does in the physics server.

mod bodies;
pub mod holding;
mod shape;

pub use bodies::{Bodies, BodyKey, Surface};
pub use shape::{Part, Shape, Solid};
