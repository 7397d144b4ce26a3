//! What every feature's bindings need.

pub mod convert;
pub mod engine;
pub mod files;
pub mod reals;
pub mod resources;
pub mod task;
