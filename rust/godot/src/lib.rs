//! Portolan's classes for Godot. They convert and forward; the algorithms are in `portolan-world`.
//!
//! To stream a layer of your own Rust in a `PortolanWorld`, depend on this crate from a `cdylib`,
//! implement [`Source`], and name it in [`register_layer!`]. Your library then takes the place of
//! the addon's. `rust/reefs` in the repository is a complete example.

mod charts;
mod collision;
mod curve;
#[cfg(feature = "editor")]
mod editor;
mod edits;
mod entry;
mod flora;
mod globe;
mod kinds;
mod layers;
mod map;
mod map_viewer;
mod ocean;
mod origin;
mod physics;
mod plants;
mod scripts;
mod sprites;
mod support;
mod terrain;
mod towns;
mod viewers;
mod volumes;
mod water;
mod world;

#[doc(hidden)]
pub use inventory;
pub use layers::{
    Aim, Arrival, Callback, Finding, LayerKind, Place, Provider, Setup, Source, Started,
};
pub use viewers::Viewpoint;
