//! Layers that scripts define. They are manual layers of the world's graph: the scheduler says which
//! chunk is due, and its script runs on the main thread or on one of the `threads`.

mod chunk;
mod declaration;
mod making;
mod plan;
mod providers;
mod publishing;
mod receipt;
mod source;
mod threads;
mod watches;

use crate::layers::LayerKind;
pub use watches::uninstall as uninstall_watches;

pub const KIND: LayerKind = LayerKind::new(declaration::KIND_NAME, source::start);
