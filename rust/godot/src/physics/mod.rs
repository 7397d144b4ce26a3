//! What the world does in the physics server.

mod bodies;
mod extent;
pub mod holding;
mod shape;
pub mod tracking;
pub mod tunnelling;

pub use bodies::{Bodies, BodyKey, Surface};
pub use extent::bounds_of;
pub use shape::{Part, Shape, Solid};
