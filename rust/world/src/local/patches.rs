//! Chooses the squares of ground to draw: a quadtree of equal meshes, after Filip Strugar's CDLOD.
//!
//! A patch of level `n` has a vertex on every `2^n`-th full-detail sample. Levels 0 to 2 read chunks
//! of full detail, and each higher level the next coarser chunks, so that far normals are four times
//! as fine as the mesh.

use std::collections::BTreeMap;

use portolan_layers::{Coord, Point, Rect};

use super::terrain::CELL_SAMPLES;
use super::terrain_layers::tiling;
use super::{TerrainKey, View};
use crate::Terrain;

/// Quads along a patch's side.
pub const PATCH_STEPS: u32 = 16;
/// A level is drawn out to this many of its own patches from a viewer. Its patches touch finer ones
/// only within 68% of that, so a shader has the rest in which to morph them into the next level.
pub const RANGE_IN_PATCHES: u32 = 8;
/// The level at which four patches cover a chunk of full detail.
const WHOLE_CHUNK_LEVEL: u32 = 2;

/// A square of a chunk to draw.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Patch {
    /// Its north-west corner, in metres from that of its chunk.
    pub corner: Point,
    /// Metres to add to its x, on a world so small that a chunk can be seen more than once.
    pub lap_offset: f64,
    /// Its level.
    pub level: u32,
}

/// Covers the views with patches, each as fine as its distance asks and the loaded chunks allow.
/// A chunk is taken to stand on the lap where its corner is nearest to `origin`.
pub fn select_patches(
    terrain: &Terrain,
    views: &[View],
    origin: Point,
    is_loaded: impl Fn(TerrainKey) -> bool,
) -> BTreeMap<TerrainKey, Vec<Patch>> {
    let tiling = tiling(terrain, TerrainKey::MAX_LOD);
    let near = views
        .iter()
        .flat_map(|view| tiling.overlapping(Rect::around(view.position, view.reach(terrain))));
    let mut roots: Vec<_> = near.collect();
    roots.sort_unstable();
    roots.dedup();

    let mut selection =
        Selection { terrain, views, origin, is_loaded: &is_loaded, patches: BTreeMap::new() };
    for root in roots {
        let (coord, lap) = tiling.wrap(root);
        let side = i64::from(CELL_SAMPLES << TerrainKey::MAX_LOD);
        let node = Node {
            x: coord.x * side,
            z: coord.z * side,
            level: TerrainKey::MAX_LOD + WHOLE_CHUNK_LEVEL,
            lap: lap.x,
        };
        if is_loaded(node.key()) {
            selection.cover(node);
        }
    }
    selection.patches
}

/// How far from a viewer chunks of `lod` are drawn.
pub(super) fn chunk_range(terrain: &Terrain, lod: u32) -> f64 {
    if lod == TerrainKey::MAX_LOD { f64::INFINITY } else { range(terrain, lod + WHOLE_CHUNK_LEVEL) }
}

fn range(terrain: &Terrain, level: u32) -> f64 {
    f64::from(RANGE_IN_PATCHES * (PATCH_STEPS << level)) * terrain.spacing()
}

/// Two by two patches. `x` and `z` count full-detail samples on the first lap.
#[derive(Clone, Copy)]
struct Node {
    x: i64,
    z: i64,
    level: u32,
    lap: f64,
}

impl Node {
    fn key(self) -> TerrainKey {
        let lod = self.level.saturating_sub(WHOLE_CHUNK_LEVEL);
        let side = i64::from(CELL_SAMPLES << lod);
        TerrainKey::new(lod, Coord::new(self.x / side, self.z.div_euclid(side)))
    }
}

struct Selection<'a> {
    terrain: &'a Terrain,
    views: &'a [View],
    origin: Point,
    is_loaded: &'a dyn Fn(TerrainKey) -> bool,
    patches: BTreeMap<TerrainKey, Vec<Patch>>,
}

impl Selection<'_> {
    fn cover(&mut self, node: Node) {
        let (terrain, side) = (self.terrain, i64::from(PATCH_STEPS << node.level));
        let position = |x: i64, z: i64| {
            Point::new(x.min(terrain.lap_samples().into()) as f64, z as f64) * terrain.spacing()
        };
        for (x, z) in
            [(0, 0), (side, 0), (0, side), (side, side)].map(|(x, z)| (node.x + x, node.z + z))
        {
            let area = Rect::new(position(x, z), position(x + side, z + side));
            let seen = area.moved(Point::new(node.lap, 0.0));
            let distances = self
                .views
                .iter()
                .map(|view| (seen.distance_to(view.position), view.reach(terrain)));
            let distance = distances
                .filter(|(distance, reach)| distance <= reach)
                .map(|pair| pair.0)
                .reduce(f64::min);
            let Some(distance) = distance.filter(|_| area.min.x < area.max.x) else { continue };

            let finer = node.level.checked_sub(1).map(|level| Node { x, z, level, ..node });
            match finer.filter(|finer| {
                distance <= range(terrain, finer.level) && (self.is_loaded)(finer.key())
            }) {
                Some(finer) => self.cover(finer),
                None => self.draw(node, area.min),
            }
        }
    }

    fn draw(&mut self, node: Node, corner: Point) {
        let (key, lap) = (node.key(), self.terrain.circumference());
        let chunk =
            Point::new(key.coord().x as f64, key.coord().z as f64) * key.tiling(self.terrain).size;
        let placed_at = self.origin.x + self.terrain.space().offset(self.origin, chunk).x;
        let lap_offset = ((chunk.x + node.lap - placed_at) / lap).round() * lap;
        self.patches.entry(key).or_default().push(Patch {
            corner: corner - chunk,
            lap_offset,
            level: node.level,
        });
    }
}
