//! Streams one graph of layers to the layer nodes under a world. It knows no kind of layer: each
//! feature brings its own as a [`Source`].

mod edit_feed;
mod node;
mod notice;
mod provider;
mod report;
mod roster;
pub mod script_gate;
mod source;
mod stream;

pub use node::{Host, PortolanLayer};
pub use notice::Notice;
pub use provider::{Finding, Place, Provider};
pub use report::PortolanLayerReport;
pub use roster::{Member, Roster};
pub use source::{Aim, Arrival, Callback, LayerKind, Setup, Source, Started};
pub use stream::Stream;
