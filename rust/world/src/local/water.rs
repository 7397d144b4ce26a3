use glam::{IVec2, Vec2};
use portolan_layers::{
    ChunkError, Context, Interest, Layer, LayerGraph, LayerId, LayerSpec, Rect, SetupError,
};

use super::View;
use crate::Terrain;
use crate::terrain::{CELL_SAMPLES, LAKE_SQUARE, Station};

const CHUNK_CELLS: i32 = 8;

/// A corner of the water's triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WaterVertex {
    /// Metres east of the chunk's corner, up from sea level, and south of the corner.
    pub position: [f32; 3],
    /// Eastward and southward, from a river's middle to this edge of it, in metres. Zero on a lake.
    pub outward: [f32; 2],
    /// The way that a river runs, as long as it is steep. Zero on a lake.
    pub flow: [f32; 2],
    /// 1 on a lake, and on a river that has banks; toward 0 as a river merges into still water.
    pub opacity: f32,
}

/// The surfaces of the lakes and rivers in a square of 8 cells. They reach under their banks.
#[derive(Clone)]
#[non_exhaustive]
pub struct WaterChunk {
    /// Its area in world positions. Rivers that start in it stick out by up to two cells.
    pub bounds: Rect,
    /// Empty if it has no water.
    pub vertices: Vec<WaterVertex>,
    /// Three for each triangle, clockwise from above.
    pub indices: Vec<i32>,
}

impl WaterChunk {
    fn generate(terrain: &Terrain, first: IVec2, bounds: Rect) -> Self {
        let mut chunk = Self { bounds, vertices: Vec::new(), indices: Vec::new() };
        let width = ((bounds.max.x - bounds.min.x) / terrain.cell_size()).round() as i32;
        for step in (0..CHUNK_CELLS).flat_map(|y| (0..width).map(move |x| IVec2::new(x, y))) {
            let corner = (step * CELL_SAMPLES).as_vec2();
            chunk.add_lake(terrain, first + step, corner);
            chunk.add_river(terrain.waters().reach(first + step), corner, terrain.spacing() as f32);
        }
        chunk
    }

    /// One quad for each run of squares along a row.
    fn add_lake(&mut self, terrain: &Terrain, cell: IVec2, corner: Vec2) {
        let Some(lake) = terrain.waters().lake_in(cell) else { return };
        let (squares, spacing) = (CELL_SAMPLES / LAKE_SQUARE, terrain.spacing() as f32);
        let place = |x: i32, y: i32| (IVec2::new(x, y) * LAKE_SQUARE).as_vec2();
        for y in 0..squares {
            let is_wet: Vec<_> = (0..squares).map(|x| lake.covers(IVec2::new(x, y))).collect();
            let mut west = 0;
            for run in is_wet.chunk_by(|a, b| a == b) {
                let east = west + run.len() as i32;
                if run[0] {
                    self.add_strip(
                        [[(west, y), (west, y + 1)], [(east, y), (east, y + 1)]].into_iter().map(
                            |edge| {
                                edge.map(|(x, y)| {
                                    let at = (corner + place(x, y)) * spacing;
                                    WaterVertex {
                                        position: [at.x, lake.level, at.y],
                                        outward: [0.0; 2],
                                        flow: [0.0; 2],
                                        opacity: 1.0,
                                    }
                                })
                            },
                        ),
                    );
                }
                west = east;
            }
        }
    }

    fn add_river(&mut self, reach: &[Station], corner: Vec2, spacing: f32) {
        self.add_strip(reach.iter().enumerate().map(|(index, station)| {
            let (before, after) =
                (&reach[index.saturating_sub(1)], &reach[(index + 1).min(reach.len() - 1)]);
            let steepness =
                (before.level - after.level) / (before.place.distance(after.place) * spacing);
            [-1.0, 1.0].map(|side| {
                let outward = station.to_edge(side) * spacing;
                let at = (corner + station.place) * spacing + outward;
                WaterVertex {
                    position: [at.x, station.level, at.y],
                    outward: outward.to_array(),
                    flow: (station.heading * steepness.max(0.001)).to_array(),
                    opacity: station.banked,
                }
            })
        }));
    }

    /// Joins pairs of a left and a right vertex, as seen along the strip.
    fn add_strip(&mut self, pairs: impl Iterator<Item = [WaterVertex; 2]>) {
        let first = self.vertices.len() as i32;
        self.vertices.extend(pairs.flatten());
        for left in (first..self.vertices.len() as i32 - 2).step_by(2) {
            self.indices.extend([0, 2, 1, 1, 2, 3].map(|vertex| left + vertex));
        }
    }
}

/// The layer of [`WaterChunk`]s.
#[non_exhaustive]
pub struct WaterLayer {
    /// Its id in the graph.
    pub id: LayerId<WaterChunk>,
    terrain: Terrain,
}

struct Surfaces(Terrain);

impl Layer for Surfaces {
    type Chunk = WaterChunk;
    fn generate(&self, context: &Context<WaterChunk>) -> Result<WaterChunk, ChunkError> {
        let first = IVec2::new(context.coord().x as i32, Terrain::clamp_row(context.coord().z, 0))
            * CHUNK_CELLS;
        Ok(WaterChunk::generate(&self.0, first, context.bounds()))
    }

    fn bytes(&self, chunk: &WaterChunk) -> usize {
        size_of_val(&*chunk.vertices) + size_of_val(&*chunk.indices)
    }
}

impl WaterLayer {
    /// Adds the layer to a graph whose space is the terrain's.
    pub fn add_to(graph: &mut LayerGraph, terrain: &Terrain) -> Result<Self, SetupError> {
        let spec = LayerSpec::new("water", f64::from(CHUNK_CELLS) * terrain.cell_size());
        Ok(Self { id: graph.add(spec, Surfaces(terrain.clone()))?, terrain: terrain.clone() })
    }

    /// What a viewer needs.
    pub fn interest(&self, view: View) -> Interest {
        Interest::new(self.id, view.position, view.reach(&self.terrain))
    }
}
