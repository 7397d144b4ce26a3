use std::sync::Arc;

use portolan_layers::{
    ChunkKey, Interest, LayerGraph, LayerId, LayerSpec, Point, Rect, SetupError,
};

use super::chunk::{levels_seen, range_on};
use super::plant::in_area;
use super::{Plant, PlantChunk, scatter};
use crate::local::View;
use crate::local::land::Land;
use crate::local::land_layer::{Weighed, add_land_layer};
use crate::planting::tiers::TIER_COUNT;
use crate::terrain::Area;
use crate::{Change, Ground, Terrain};

/// The side of each kind of chunk, in tiles of about 256 m. Smaller ones would cost draw calls, and
/// larger ones triangles and time on the main thread.
const MESH_TILES: f64 = 0.5;
const IMPOSTOR_TILES: [f64; TIER_COUNT as usize] = [1.0, 1.0, 2.0, 2.0, 4.0, 8.0];
const TRUNK_TILES: f64 = 0.25;
/// Beyond this many metres, the bodies would run into the physics engines' limits.
const MAX_TRUNK_DISTANCE: f64 = 512.0;

/// The plants in a small square that have trunks.
#[derive(PartialEq)]
#[non_exhaustive]
pub struct TrunkChunk {
    /// Its area in world positions.
    pub bounds: Rect,
    /// Positions count from its corner.
    pub plants: Vec<Plant>,
}

impl Weighed for TrunkChunk {
    fn bytes(&self) -> usize {
        self.plants.bytes()
    }
}

impl Weighed for Vec<Plant> {
    fn bytes(&self) -> usize {
        size_of_val(self.as_slice())
    }
}

impl Weighed for PlantChunk {
    fn bytes(&self) -> usize {
        self.batches.iter().map(|it| size_of_val(&*it.batch.buffer)).sum()
    }
}

/// The layers of plants: meshes near a viewer, impostors out to the distance, and trunks.
#[non_exhaustive]
pub struct PlantLayers {
    /// The id of the layer of trunks.
    pub trunks: LayerId<TrunkChunk>,
    /// That of every plant in each cell, for other layers to read.
    pub cells: LayerId<Vec<Plant>>,
    /// Each with its range in metres.
    drawn: Vec<(LayerId<PlantChunk>, f64)>,
}

impl PlantLayers {
    /// Metres from a viewer within which every plant is in a batch of meshes.
    pub const MESH_RANGE: f64 = 200.0;

    /// Adds the layers to a graph that has the terrain's.
    pub fn add_to(graph: &mut LayerGraph, ground: &Arc<Ground>) -> Result<Self, SetupError> {
        let (map, terrain) = (ground.map(), ground.map().terrain());
        let tile = f64::from(map.planting().tile_side) * terrain.spacing();
        let trunks = add(graph, ground, "trunks", TRUNK_TILES * tile, trunks_in)?;
        let seen = levels_seen(terrain, Self::MESH_RANGE);
        let make = move |land: &Land, ground: &_, bounds| {
            PlantChunk::of_meshes(land, ground, bounds, seen)
        };
        let mut drawn =
            vec![(add(graph, ground, "plant meshes", MESH_TILES * tile, make)?, Self::MESH_RANGE)];
        for (tier, tiles) in (0..).zip(IMPOSTOR_TILES) {
            let range = range_on(terrain, tier).into();
            let seen = levels_seen(terrain, range);
            let make = move |land: &Land, ground: &_, bounds| {
                PlantChunk::of_impostors(land, ground, bounds, tier, seen)
            };
            drawn.push((
                add(graph, ground, &format!("impostors {tier}"), tiles * tile, make)?,
                range,
            ));
        }
        let cells = add(graph, ground, "plants", terrain.cell_size(), plants_in)?;
        Ok(Self { trunks, cells, drawn })
    }

    /// What to invalidate after a change. Plants read a far wider area of the terrain than an edit
    /// can reach them from, so following their providers would make too many again.
    pub fn outdated_by(
        &self,
        change: Change,
        terrain: &Terrain,
    ) -> impl Iterator<Item = (LayerId<()>, Rect)> {
        let drawn = self.drawn.iter().map(move |&(layer, range)| {
            let quads = (1..=levels_seen(terrain, range))
                .map(|level| terrain.spacing() * f64::from(1 << level));
            let moved = quads.filter(|&side| change.is_of_ground && change.has_sample(side));
            (layer.untyped(), change.area.grown(moved.fold(0.0, f64::max)))
        });
        [self.trunks.untyped(), self.cells.untyped()]
            .map(|it| (it, change.area))
            .into_iter()
            .chain(drawn)
    }

    /// What a viewer needs in order to see plants.
    pub fn interests(&self, view: View) -> impl Iterator<Item = Interest> {
        let interest = move |&(layer, range): &(_, f64)| {
            Interest::new(layer, view.position, range.min(view.distance))
        };
        self.drawn.iter().map(interest)
    }

    /// What a viewer needs in order to bump into them. More than 512 m counts as 512 m.
    pub fn trunk_interest(&self, position: Point, distance: f64) -> Interest {
        Interest::new(self.trunks, position, distance.min(MAX_TRUNK_DISTANCE))
    }

    /// The layer of a scheduler's chunk, if it is a [`PlantChunk`].
    pub fn identify(&self, key: ChunkKey) -> Option<LayerId<PlantChunk>> {
        self.drawn.iter().map(|layer| layer.0).find(|&layer| key.is_of(layer))
    }
}

fn add<T: Weighed + Send + Sync + 'static>(
    graph: &mut LayerGraph,
    ground: &Arc<Ground>,
    name: &str,
    chunk_size: f64,
    make: impl Fn(&Land, &Ground, Rect) -> T + Send + Sync + 'static,
) -> Result<LayerId<T>, SetupError> {
    let (spec, map, ground) =
        (LayerSpec::new(name, chunk_size).pointwise(), ground.map(), ground.clone());
    let make = move |land: &Land, bounds| make(land, &ground, bounds);
    add_land_layer(graph, map, spec, scatter::reading(map), make)
}

fn plants_in(land: &Land, ground: &Ground, bounds: Rect) -> Vec<Plant> {
    in_area((land, Some(ground)), Area::of(bounds, land.map.terrain()))
}

fn trunks_in(land: &Land, ground: &Ground, bounds: Rect) -> TrunkChunk {
    let mut plants = plants_in(land, ground, bounds);
    plants.retain(|plant| land.map.flora().species[plant.species].trunk_radius > 0.0);
    TrunkChunk { bounds, plants }
}
