//! Waves on a map: they feel its sea bed and its ice. `waves.gdshaderinc` does the same on the GPU.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use portolan_layers::Point;

use super::{Hull, Immersion, Orbits, POINT, Surface, Waves};
use crate::math::curve::smoothstep;
use crate::math::grid::bilinear;
use crate::terrain::{CELL_SAMPLES, Heights, sample_at};
use crate::{Map, Terrain};

/// The ground is kept in squares of this many steps, and forgotten when there are this many.
const TILE_STEPS: i32 = 32;
const MOST_TILES: usize = 512;
/// Waves begin to die at this cover of ice.
const LOOSE_ICE: f32 = 0.2;
/// Metres. Keeps the shallows of a flat calm from dividing by zero.
const LEAST_HEIGHT: f32 = 0.01;

/// The sea of a map. Times are in seconds, and they and positions must be finite.
pub struct Sea {
    map: Arc<Map>,
    tiles: HashMap<IVec2, Heights>,
}

/// A square of the ground's heights, for a shader.
#[non_exhaustive]
pub struct SeaBed {
    /// The world position of the first height.
    pub corner: Point,
    /// Metres between heights.
    pub spacing: f64,
    /// Row by row.
    pub heights: Vec<f32>,
}

impl SeaBed {
    /// Heights along a side.
    pub const SIDE: usize = CELL_SAMPLES as usize + 1;

    /// The ground around `middle` at a level of detail, of which 7 is the coarsest.
    pub fn around(terrain: &Terrain, middle: Point, lod: u32) -> Self {
        let lod = lod.min(CELL_SAMPLES.ilog2());
        let first = (sample_at(terrain.space().wrap(middle), terrain) >> lod) - CELL_SAMPLES / 2;
        Self {
            corner: terrain.sample_position(first << lod),
            spacing: terrain.spacing() * f64::from(1 << lod),
            heights: terrain.samples(first, Self::SIDE, lod).into_values(),
        }
    }
}

impl Sea {
    /// It keeps the ground that it was last asked about, so its queries take `&mut self`.
    pub fn new(map: Arc<Map>) -> Self {
        Self { map, tiles: HashMap::new() }
    }

    /// The map that it lies on.
    pub fn map(&self) -> &Arc<Map> {
        &self.map
    }

    /// How far the water that rests at `position` has moved.
    pub fn displacement(&mut self, waves: &Waves, position: Point, time: f64) -> [f32; 3] {
        waves.motion(position, time, self.orbits(waves, position), POINT).displacement.to_array()
    }

    /// The water that is over `position` now. Under land it is level.
    pub fn surface(&mut self, waves: &Waves, position: Point, time: f64) -> Surface {
        waves.surface_over(position, time, POINT, |rest| self.orbits(waves, rest))
    }

    /// How a box lies in the sea, or in a lake or a river.
    pub fn immersion(&mut self, waves: &Waves, hull: &Hull, time: f64) -> Immersion {
        let footprint = hull.edges.map(|edge| Vec3::from(edge).xz());
        let orbits = self.orbits(waves, hull.position);
        let mut surface = waves.surface_over(hull.position, time, footprint, |_| orbits);
        if self.ground(hull.position) > 0.0 {
            surface.height = self.map.terrain().water_level_at(hull.position).unwrap_or(0.0);
        }
        hull.immersion(surface)
    }

    /// In shallows the orbits first grow wide and a little higher, then shrink to nothing.
    fn orbits(&mut self, waves: &Waves, position: Point) -> Orbits {
        let depth = (-self.ground(position)).max(0.0) / waves.height.max(LEAST_HEIGHT);
        let ice =
            smoothstep(LOOSE_ICE, self.map.solid_ice_cover(), self.map.winter_ice_at(position));
        let left = libm::tanhf(0.45 * depth) * (1.0 - ice);
        let shoaling = 1.0 - libm::tanhf(0.25 * depth);
        Orbits { width: left * (1.0 + 0.7 * shoaling), height: left * (1.0 + 0.35 * shoaling) }
    }

    fn ground(&mut self, position: Point) -> f32 {
        if self.tiles.len() >= MOST_TILES {
            self.tiles.clear();
        }
        let terrain = self.map.terrain();
        let Point { x, z } = terrain.in_samples(position);
        let first = IVec2::new(x.floor() as i32, z.floor() as i32) & -TILE_STEPS;
        let tile = self.tiles.entry(first);
        let tile = tile.or_insert_with(|| terrain.samples(first, TILE_STEPS as usize + 1, 0));
        let within = Vec2::new((x - f64::from(first.x)) as f32, (z - f64::from(first.y)) as f32);
        bilinear(within, |sample| tile.at(sample.min(IVec2::splat(TILE_STEPS))))
    }
}
