//! Generates a planet that can be sailed around, from a seed or a heightmap.
//!
//! A [`Map`] is global and immutable. Its [`Terrain`] gives the ground at any place in fine
//! detail, and [`local`] has its chunks, plants and towns. A [`Ground`] is the terrain after [`edits`].
//!
//! ```
//! use portolan_world::{Map, Settings};
//!
//! let mut settings = Settings::default();
//! settings.seed = 7;
//! let map = Map::generate(&settings)?;
//!
//! let [from, to, ..] = map.ports() else { panic!("this world has ports") };
//! assert!(map.terrain().height_at(from.position) > 0.0);
//! assert!(map.terrain().height_at(from.berth) <= -settings.channel_depth);
//! assert!(map.find_sea_route(from, to).is_some());
//! # Ok::<(), portolan_world::Error>(())
//! ```

#![warn(missing_docs)]

#[doc(hidden)]
pub mod addon;
mod biome_table;
mod chart;
mod container;
pub mod edits;
mod error;
mod flora;
mod globe;
mod ground;
mod heightmap;
mod horizon;
mod language;
pub mod local;
mod map;
mod math;
mod palette;
mod planting;
mod progress;
mod raster;
mod settings;
mod sprite;
mod stages;
mod terrain;
pub mod volume;
mod waves;

pub use chart::{Chart, ChartSettings, ChartTown, Rhumb};
pub use error::Error;
pub use flora::{Cover, Flora, Species};
pub use globe::{Globe, GlobeMesh, River, Tiles};
pub use ground::{Change, Ground};
pub use heightmap::Heightmap;
pub use language::Language;
pub use map::{Generation, GenerationEvent, Map, Port};
pub use palette::BIOME_COLORS;
pub use portolan_layers::{Interrupt, Point};
pub use raster::{Raster, RasterFormat};
pub use settings::{GlobeSettings, Settings, TilingKind};
pub use sprite::{Sprite, SpriteSettings};
pub use stages::{Field, Weather};
pub use terrain::Terrain;
pub use waves::{HeightModel, Hull, Immersion, Sea, SeaState, Surface, Waves, pierson_moskowitz};
