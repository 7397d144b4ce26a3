//! The world node, and the parts that do its work.
//!
//! ```text
//! Generation ─ map ─► Delivery ─ chunks ─► layer nodes
//!                        ▲
//!           Viewers ─────┴───── Origin
//! ```
//!
//! Each part owns its state. `frame` and `shift` say in which order they run.

// godot-rust checks `init` with a macro that it defines beside the class.
#[macro_use]
mod node;

mod census;
mod delivery;
mod footing;
mod frame;
mod generation;
mod ground;
mod lifecycle;
mod order;
mod places;
mod shaping;
mod shift;
mod sight;
mod streaming;
mod ticker;
