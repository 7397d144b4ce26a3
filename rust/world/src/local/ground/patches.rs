//! Chooses the squares of ground to draw: a quadtree of equal meshes, after Filip Strugar's CDLOD.
//!
//! A patch of level `n` has a vertex on every `2^n`-th full-detail sample. Levels 0 to 2 read chunks
//! of full detail, and each higher level the next coarser chunks, so that far normals are four times
//! as fine as the mesh. Edited ground goes on into negative levels, three to a chunk.

use std::collections::BTreeMap;

use portolan_layers::{Coord, Point, Rect};

use super::GroundKey;
use super::key::{LEVELS_PER_CHUNK, tiling, two_to};
use crate::Terrain;
use crate::ground::Lattice;
use crate::local::View;
use crate::local::terrain::terrain_range;
use crate::terrain::CELL_SAMPLES;

/// Quads along a patch's side.
pub const PATCH_STEPS: u32 = 16;
/// A level is drawn out to this many of its own patches from a viewer. Its patches touch finer ones
/// only within 68% of that, so a shader has the rest in which to morph them into the next level.
pub const RANGE_IN_PATCHES: u32 = 8;
/// The level at which four patches cover a chunk of full detail.
const WHOLE_CHUNK_LEVEL: i32 = LEVELS_PER_CHUNK - 1;

/// A square of a chunk to draw.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Patch {
    /// Its north-west corner, in metres from that of its chunk.
    pub corner: Point,
    /// Metres to add to its x, on a world so small that a chunk can be seen more than once.
    pub lap_offset: f64,
    /// Its level.
    pub level: i32,
}

/// Covers the views with patches, each as fine as its distance asks and the loaded chunks allow.
/// A chunk is taken to stand on the lap where its corner is nearest to `origin`.
pub fn select_patches(
    terrain: &Terrain,
    views: &[View],
    origin: Point,
    is_loaded: impl Fn(GroundKey) -> bool,
) -> BTreeMap<GroundKey, Vec<Patch>> {
    let tiling = tiling(terrain, GroundKey::MAX_LOD);
    let lattice = Lattice::of(terrain);
    let mut selection = Selection {
        terrain,
        lattice,
        views,
        origin,
        is_loaded: &is_loaded,
        patches: BTreeMap::new(),
    };
    for root in roots(terrain, views) {
        let (coord, lap) = tiling.wrap(root);
        let side = selection.samples(CELL_SAMPLES, GroundKey::MAX_LOD);
        let node = Node {
            x: coord.x * side,
            z: coord.z * side,
            level: GroundKey::MAX_LOD + WHOLE_CHUNK_LEVEL,
            lap: lap.x,
        };
        if is_loaded(selection.key(node)) {
            selection.cover_chunk(node);
        }
    }
    selection.patches
}

/// The coarsest chunks near the views, on the views' own laps.
pub(super) fn roots(terrain: &Terrain, views: &[View]) -> Vec<Coord> {
    let tiling = tiling(terrain, GroundKey::MAX_LOD);
    let near = |view: &View| tiling.overlapping(Rect::around(view.position, view.reach(terrain)));
    let mut roots = Vec::from_iter(views.iter().flat_map(near));
    roots.sort_unstable();
    roots.dedup();
    roots
}

/// Metres from where the chunk with that corner is placed to where it is seen, `lap` metres on.
pub(super) fn lap_offset(terrain: &Terrain, origin: Point, corner: Point, lap: f64) -> f64 {
    let placed_at = origin.x + terrain.space().offset(origin, corner).x;
    ((corner.x + lap - placed_at) / terrain.circumference()).round() * terrain.circumference()
}

/// How far from a viewer chunks of `lod` are drawn.
pub(super) fn chunk_range(terrain: &Terrain, lod: i32) -> f64 {
    let of_detail = |_| range(terrain, (lod + WHOLE_CHUNK_LEVEL).min(-1));
    u32::try_from(lod).map_or_else(of_detail, |lod| terrain_range(terrain, lod))
}

fn range(terrain: &Terrain, level: i32) -> f64 {
    f64::from(RANGE_IN_PATCHES * PATCH_STEPS) * two_to(level) * terrain.spacing()
}

/// Two by two patches. `x` and `z` count the finest samples, on the first lap.
#[derive(Clone, Copy)]
struct Node {
    x: i64,
    z: i64,
    level: i32,
    lap: f64,
}

struct Selection<'a> {
    terrain: &'a Terrain,
    lattice: Lattice,
    views: &'a [View],
    origin: Point,
    is_loaded: &'a dyn Fn(GroundKey) -> bool,
    patches: BTreeMap<GroundKey, Vec<Patch>>,
}

impl Selection<'_> {
    /// Covers a node of a chunk's coarsest level, with its own patches and those of finer chunks.
    fn cover_chunk(&mut self, node: Node) {
        let key = self.key(node);
        let side = self.samples(CELL_SAMPLES, key.lod);
        let chunk = self.position(key.coord.x * side, key.coord.z * side);
        let mut patches = Vec::new();
        self.cover(node, &mut patches);
        if patches.is_empty() {
            return;
        }
        let lap_offset = lap_offset(self.terrain, self.origin, chunk, node.lap);
        let place = |(corner, level)| Patch { corner: corner - chunk, lap_offset, level };
        self.patches.entry(key).or_default().extend(patches.into_iter().map(place));
    }

    fn cover(&mut self, node: Node, patches: &mut Vec<(Point, i32)>) {
        let side = self.samples(PATCH_STEPS as i32, node.level);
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
            let finer = Some(Node { x, z, level: node.level - 1, ..node });
            let is_wanted = |finer: &Node| {
                finer.level >= self.finest() && distance < range(self.terrain, finer.level)
            };
            match finer.filter(is_wanted) {
                Some(finer) if self.lod(finer.level) == self.lod(node.level) => {
                    self.cover(finer, patches)
                }
                Some(finer) if (self.is_loaded)(self.key(finer)) => self.cover_chunk(finer),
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
        Point::new(x.min(self.lattice.lap.into()) as f64, z as f64) * self.lattice.spacing
    }

    fn finest(&self) -> i32 {
        -(self.lattice.terrain_level as i32)
    }

    /// Some steps of a level, in the finest samples.
    fn samples(&self, steps: i32, level: i32) -> i64 {
        i64::from(steps) << (level - self.finest())
    }

    /// That of the chunks that a level's patches read.
    fn lod(&self, level: i32) -> i32 {
        let of_detail = level - (level - self.finest()) % LEVELS_PER_CHUNK;
        if level < 0 { of_detail } else { (level - WHOLE_CHUNK_LEVEL).max(0) }
    }

    fn key(&self, node: Node) -> GroundKey {
        let lod = self.lod(node.level);
        let side = self.samples(CELL_SAMPLES, lod);
        GroundKey { lod, coord: Coord::new(node.x / side, node.z.div_euclid(side)) }
    }
}
