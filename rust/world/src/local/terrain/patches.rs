//! Chooses the squares of ground to draw: a quadtree of equal meshes, after Filip Strugar's CDLOD.
//!
//! A patch of level `n` has a vertex on every `2^n`-th full-detail sample. Levels 0 to 2 read chunks
//! of full detail, and each higher level the next coarser chunks, so that far normals are four times
//! as fine as the mesh.

use std::collections::BTreeMap;

use portolan_layers::{Coord, Point, Rect};

use super::TerrainKey;
use super::key::tiling;
use crate::Terrain;
use crate::local::View;
use crate::terrain::CELL_SAMPLES;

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
            selection.cover_chunk(node);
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
    /// Covers the node that is a whole chunk, with its own patches and those of finer chunks.
    fn cover_chunk(&mut self, node: Node) {
        let (lap, chunk) = (self.terrain.circumference(), self.position(node.x, node.z));
        let mut patches = Vec::new();
        self.cover(node, &mut patches);
        if patches.is_empty() {
            return;
        }
        let placed_at = self.origin.x + self.terrain.space().offset(self.origin, chunk).x;
        let lap_offset = ((chunk.x + node.lap - placed_at) / lap).round() * lap;
        let place = |(corner, level)| Patch { corner: corner - chunk, lap_offset, level };
        self.patches.entry(node.key()).or_default().extend(patches.into_iter().map(place));
    }

    fn cover(&mut self, node: Node, patches: &mut Vec<(Point, u32)>) {
        let side = i64::from(PATCH_STEPS << node.level);
        for (x, z) in [
            (node.x, node.z),
            (node.x + side, node.z),
            (node.x, node.z + side),
            (node.x + side, node.z + side),
        ] {
            let area = Rect::new(self.position(x, z), self.position(x + side, z + side));
            let distance = self.distance_in_sight(area.moved(Point::new(node.lap, 0.0)));
            if distance == f64::INFINITY || area.min.x == area.max.x {
                continue;
            }
            let finer = node.level.checked_sub(1).map(|level| Node { x, z, level, ..node });
            match finer.filter(|finer| distance < range(self.terrain, finer.level)) {
                Some(finer) if finer.level < WHOLE_CHUNK_LEVEL => self.cover(finer, patches),
                Some(finer) if (self.is_loaded)(finer.key()) => self.cover_chunk(finer),
                _ => patches.push((area.min, node.level)),
            }
        }
    }

    /// To the nearest viewer that sees the area; infinite if none does.
    fn distance_in_sight(&self, area: Rect) -> f64 {
        let distance = |view: &View| {
            Some(area.distance_to(view.position))
                .filter(|&distance| distance < view.reach(self.terrain))
        };
        self.views.iter().filter_map(distance).fold(f64::INFINITY, f64::min)
    }

    /// Samples past the wrap collapse onto it.
    fn position(&self, x: i64, z: i64) -> Point {
        Point::new(x.min(self.terrain.lap_samples().into()) as f64, z as f64)
            * self.terrain.spacing()
    }
}
