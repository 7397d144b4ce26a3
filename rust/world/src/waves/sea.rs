//! Waves on a map: they feel its sea bed and its ice. `waves.gdshaderinc` does the same on the GPU.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use portolan_layers::Point;

use super::{Hull, Immersion, Orbits, POINT, Surface, Waves};
use crate::ground::Window;
use crate::math::curve::smoothstep;
use crate::math::grid::bilinear;
use crate::terrain::{Area, CELL_SAMPLES, CORNER_LOD};
use crate::{Ground, Map};

/// The ground is kept in squares of this many steps, and forgotten when there are this many.
const TILE_STEPS: i32 = 32;
const MOST_TILES: usize = 512;
/// Waves begin to die at this cover of ice.
const LOOSE_ICE: f32 = 0.2;
/// Metres. Keeps the shallows of a flat calm from dividing by zero.
const LEAST_HEIGHT: f32 = 0.01;
/// Metres above the sea from which the ground makes no difference to it.
const DRY: f32 = 50.0;

/// The sea of a map. Times are in seconds, and they and positions must be finite.
pub struct Sea {
    ground: Arc<Ground>,
    /// Each with whether an edit touched it.
    tiles: HashMap<IVec2, (Vec<f32>, bool)>,
    /// That of the ground when the tiles were made.
    revision: u64,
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
    /// For each height, whether it is land that an edit has lowered. Empty if no edit is there.
    pub dug: Vec<bool>,
    window: Window,
}

impl SeaBed {
    /// Heights along a side.
    pub const SIDE: usize = CELL_SAMPLES as usize + 1;

    /// The ground around `middle` at a level of detail, of which 7 is the coarsest.
    pub fn around(ground: &Ground, middle: Point, lod: i32) -> Self {
        let (lattice, space) = (ground.lattice, ground.map().terrain().space());
        let level = lattice.terrain_level.saturating_add_signed(lod.min(CORNER_LOD as i32));
        let first = (lattice.split(space.wrap(middle)).0 >> level) - CELL_SAMPLES / 2;
        Self::of(
            ground,
            Window { area: Area { min: first, max: first + Self::SIDE as i32 }, level },
        )
    }

    /// The same square as it is now. `None` if it differs only high above the sea.
    pub fn successor(&self, ground: &Ground) -> Option<Self> {
        let is_same = |(new, old): (&f32, &f32)| new.min(DRY) == old.min(DRY);
        Some(Self::of(ground, self.window))
            .filter(|new| !new.heights.iter().zip(&self.heights).all(is_same))
    }

    fn of(ground: &Ground, window: Window) -> Self {
        let (corner, heights) =
            (ground.lattice.bounds_of(window.span()).min, ground.heights(window));
        let is_dug = |(before, &height): (f32, &f32)| before > 0.0 && height < before.min(DRY);
        let generated = ground.touches(window).then(|| ground.generate(window));
        let dug = generated.into_iter().flatten().zip(&heights).map(is_dug).collect();
        Self {
            corner,
            spacing: ground.spacing() * f64::from(1 << window.level),
            heights,
            dug,
            window,
        }
    }
}

impl Sea {
    /// It keeps the ground that it was last asked about, so its queries take `&mut self`.
    pub fn new(map: Arc<Map>) -> Self {
        Self::over(Arc::new(Ground::new(map)))
    }

    /// A sea that follows the edits of its ground.
    pub fn over(ground: Arc<Ground>) -> Self {
        Self { ground, tiles: HashMap::new(), revision: 0 }
    }

    /// The map that it lies on.
    pub fn map(&self) -> &Arc<Map> {
        self.ground.map()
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
        if self.bed(hull.position) > 0.0 {
            surface.height = self.ground.water_level_at(hull.position).unwrap_or(0.0);
        }
        hull.immersion(surface)
    }

    /// In shallows the orbits first grow wide and a little higher, then shrink to nothing.
    fn orbits(&mut self, waves: &Waves, position: Point) -> Orbits {
        let depth = (-self.bed(position)).max(0.0) / waves.height.max(LEAST_HEIGHT);
        let ice = smoothstep(
            LOOSE_ICE,
            self.ground.map().solid_ice_cover(),
            self.ground.map().winter_ice_at(position),
        );
        let left = libm::tanhf(0.45 * depth) * (1.0 - ice);
        let shoaling = 1.0 - libm::tanhf(0.25 * depth);
        Orbits { width: left * (1.0 + 0.7 * shoaling), height: left * (1.0 + 0.35 * shoaling) }
    }

    fn bed(&mut self, position: Point) -> f32 {
        let (ground, level) = (&*self.ground, self.ground.lattice.terrain_level);
        let window =
            |first| Window { area: Area { min: first, max: first + TILE_STEPS }.closed(), level };
        if self.tiles.len() >= MOST_TILES {
            self.tiles.clear();
        }
        if std::mem::replace(&mut self.revision, ground.revision()) != self.revision {
            self.tiles
                .retain(|&first, (_, is_edited)| !*is_edited && !ground.touches(window(first)));
        }
        let Point { x, z } = ground.map().terrain().in_samples(position);
        let first = IVec2::new(x.floor() as i32, z.floor() as i32) & -TILE_STEPS;
        let (window, area) = (window(first), window(first).area);
        let (tile, _) = self
            .tiles
            .entry(first)
            .or_insert_with(|| (ground.heights(window), ground.touches(window)));
        let within = Vec2::new((x - f64::from(first.x)) as f32, (z - f64::from(first.y)) as f32);
        bilinear(within, |sample| tile[area.index(first + sample.min(IVec2::splat(TILE_STEPS)))])
    }
}
