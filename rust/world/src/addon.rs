//! What the Godot addon needs to draw and collide. It changes with the addon's shaders and scripts,
//! and is no part of the crate's API.

pub use crate::ground::Author;
pub use crate::horizon::{Horizon, drop_at};
pub use crate::local::batch::Batch;
pub use crate::local::collision::{CollisionChunk, CollisionLayer, Piece};
pub use crate::local::ground::patches::{PATCH_STEPS, Patch, RANGE_IN_PATCHES, select_patches};
pub use crate::local::ground::stand_in::{select_stand_ins, stand_in};
pub use crate::local::ground::{GroundKey, MARK_PLANES};
pub use crate::local::plants::{PlantBatch, PlantChunk, PlantLayers, TrunkChunk};
pub use crate::local::towns::{LaneVertex, TownLayer};
pub use crate::local::water::{WaterChunk, WaterLayer, WaterVertex};
pub use crate::waves::SeaBed;
