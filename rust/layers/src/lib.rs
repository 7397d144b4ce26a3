//! Generates chunks of layered procedural data around viewers, on worker threads.
//!
//! A [`Layer`] makes one kind of data, a square chunk at a time. It may read other layers, its
//! providers, up to a declared padding past its own bounds. The [`Scheduler`] makes providers first,
//! so a chunk's content never depends on the order in which chunks are asked for. The idea is that
//! of Rune Skovbo Johansen's LayerProcGen. Beyond that, a layer's data can
//! [change in an area](Scheduler::invalidate), and [the graph can change](Scheduler::edit), while
//! streaming.
//!
//! ```
//! use portolan_layers::*;
//!
//! struct Treasure;
//! impl Layer for Treasure {
//!     type Chunk = i64;
//!     fn generate(&self, context: &Context<i64>) -> Result<i64, ChunkError> {
//!         Ok((context.coord().x ^ context.coord().z) & 1)
//!     }
//! }
//!
//! /// Counts the treasure within 100 m of each chunk.
//! struct Rumours(LayerId<i64>);
//! impl Layer for Rumours {
//!     type Chunk = i64;
//!     fn generate(&self, context: &Context<i64>) -> Result<i64, ChunkError> {
//!         let near = context.chunks(self.0, context.bounds().grown(100.0))?;
//!         Ok(near.map(|chunk| chunk.value).sum())
//!     }
//! }
//!
//! let mut graph = LayerGraph::new(Space::ENDLESS);
//! let treasure = graph.add(LayerSpec::new("treasure", 100.0), Treasure)?;
//! let rumours = graph.add(LayerSpec::new("rumours", 200.0), Rumours(treasure))?;
//! graph.add_provider(rumours, treasure, 100.0)?;
//!
//! let mut scheduler = Scheduler::new(graph, 2)?;
//! scheduler.set_interests(&[Interest::new(rumours, Point::new(0.0, 0.0), 500.0)])?;
//! while let Some(event) = scheduler.wait_for_event() {
//!     println!("{event:?}");
//! }
//! assert_eq!(scheduler.chunk(rumours, Coord::new(0, 0)).as_deref(), Some(&8));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod change;
mod chunks;
mod context;
mod error;
mod event;
mod geometry;
mod graph;
mod id;
mod inbox;
mod interest;
mod job;
mod layer;
mod planner;
mod queue;
mod report;
mod scheduler;
mod shared;
mod space;
mod spec;
mod stage;
mod task;
mod workers;

pub use context::{Context, Found, Item};
pub use error::{ChunkError, SetupError};
pub use event::{Event, Failure};
pub use geometry::{Point, Rect};
pub use graph::LayerGraph;
pub use id::{ChunkKey, LayerId};
pub use interest::Interest;
pub use layer::Layer;
pub use report::{ChunkState, LayerReport, Timing};
pub use scheduler::Scheduler;
pub use space::{Axis, Coord, Space, Tiling};
pub use spec::LayerSpec;
pub use task::Task;
pub use workers::{Interrupt, Workers, catch_panic, checkpoint};
