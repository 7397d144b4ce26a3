//! A sphere cut into tiles: the dual of a triangulation, whose points become the tiles' middles and
//! whose triangles become their corners.

mod fibonacci;
mod icosahedron;
mod irregular;
mod search;

pub(crate) use search::Blend;

use glam::DVec3;
use rayon::prelude::*;

use super::TilingKind;
use crate::math::grid::{Grid, Shape, now_and_then};
use crate::math::random::Seed;
use crate::math::sphere;

/// Three points, anticlockwise as seen from outside.
type Triangle = [u32; 3];

/// The tiles of a sphere of radius 1. Methods panic on a tile that is not below [`Tiles::count`].
pub struct Tiles {
    centers: Vec<DVec3>,
    /// Where each tile's entries begin in `neighbours` and `corner_ids`, and where the last ends.
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    corner_ids: Vec<u32>,
    corners: Vec<DVec3>,
    /// A tile near each place, from which searches start.
    hints: Grid<u32>,
}

impl Tiles {
    pub(super) fn new(seed: Seed, kind: TilingKind, count: usize, irregularity: f32) -> Self {
        match kind {
            TilingKind::Icosahedral => {
                let regular = icosahedron::subdivide(count);
                let (points, triangles) = irregular::distort(seed, regular, irregularity);
                Self::dual_of(points, &triangles, |a, b, c| a + b + c)
            }
            TilingKind::Fibonacci => {
                let points = fibonacci::scatter(seed, count, irregularity);
                let triangles = fibonacci::triangulate(&points);
                Self::dual_of(points, &triangles, |a, b, c| (b - a).cross(c - a))
            }
        }
    }

    /// The number of tiles.
    pub fn count(&self) -> usize {
        self.centers.len()
    }

    /// The direction of a tile's middle.
    pub fn center(&self, tile: usize) -> [f64; 3] {
        self.centers[tile].into()
    }

    /// The tiles that share an edge with one, anticlockwise as seen from outside.
    pub fn neighbours(&self, tile: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.neighbours[self.span(tile)].iter().map(|&it| it as usize)
    }

    /// A tile's corners. Each lies between the neighbour in the same place and the next.
    pub fn corners(&self, tile: usize) -> impl ExactSizeIterator<Item = [f64; 3]> {
        self.corner_ids[self.span(tile)].iter().map(|&id| self.corners[id as usize].into())
    }

    /// A tile's area. Those of all tiles sum to 4π.
    pub fn area(&self, tile: usize) -> f64 {
        self.sides(tile).map(|side| sphere::area(self.centers[tile], side.from, side.to)).sum()
    }

    pub(crate) fn direction(&self, tile: usize) -> DVec3 {
        self.centers[tile]
    }

    /// Radians between neighbours, on average.
    pub(crate) fn spacing(&self) -> f64 {
        // That of hexagons of the mean area.
        (4.0 * std::f64::consts::PI / self.count() as f64 / 0.866).sqrt()
    }

    /// A value for each tile, as a grid of one row.
    pub(crate) fn each<T: Copy + Send + Sync>(
        &self,
        value: impl Fn(usize) -> T + Sync + Send,
    ) -> Grid<T> {
        Grid::from_fn(Shape::new(self.count(), 1), value)
    }

    pub(crate) fn sides(&self, tile: usize) -> impl Iterator<Item = Side> + Clone {
        let (ids, across) = (&self.corner_ids[self.span(tile)], &self.neighbours[self.span(tile)]);
        (0..ids.len()).map(move |index| {
            let before = index.checked_sub(1).unwrap_or(ids.len() - 1);
            Side {
                from: self.corners[ids[before] as usize],
                to: self.corners[ids[index] as usize],
                across: across[index] as usize,
                next: across[(index + 1) % ids.len()] as usize,
            }
        })
    }

    fn span(&self, tile: usize) -> std::ops::Range<usize> {
        self.starts[tile] as usize..self.starts[tile + 1] as usize
    }

    fn dual_of(
        centers: Vec<DVec3>,
        triangles: &[Triangle],
        corner: fn(DVec3, DVec3, DVec3) -> DVec3,
    ) -> Self {
        let corner_of = |triangle: &Triangle| {
            let [a, b, c] = triangle.map(|point| centers[point as usize]);
            corner(a, b, c).normalize()
        };
        let (starts, fans) = fans_of(centers.len(), triangles);
        let mut tiles = Self {
            corners: triangles.par_iter().map(corner_of).collect(),
            neighbours: fans.iter().map(|blade| blade.first).collect(),
            corner_ids: fans.iter().map(|blade| blade.triangle).collect(),
            centers,
            starts,
            hints: Grid::filled(Shape::new(1, 1), 0),
        };
        tiles.hints = tiles.survey_hints();
        tiles
    }
}

/// An edge of a tile, going anticlockwise.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub from: DVec3,
    pub to: DVec3,
    pub across: usize,
    /// The third tile at `to`.
    pub next: usize,
}

/// A triangle as one of its points sees it.
#[derive(Clone, Copy, Default)]
struct Blade {
    first: u32,
    second: u32,
    triangle: u32,
}

/// The triangles around each point in turn, and where each point's begin.
fn fans_of(point_count: usize, triangles: &[Triangle]) -> (Vec<u32>, Vec<Blade>) {
    let mut starts = vec![0; point_count + 1];
    triangles.as_flattened().iter().for_each(|&point| starts[point as usize + 1] += 1);
    (0..point_count).for_each(|point| starts[point + 1] += starts[point]);

    let (mut fans, mut ends) = (vec![Blade::default(); 3 * triangles.len()], starts.clone());
    for (triangle, &[a, b, c]) in (0..).zip(triangles) {
        now_and_then(triangle as usize);
        for [point, first, second] in [[a, b, c], [b, c, a], [c, a, b]] {
            fans[ends[point as usize] as usize] = Blade { first, second, triangle };
            ends[point as usize] += 1;
        }
    }
    for (point, span) in starts.windows(2).enumerate() {
        now_and_then(point);
        let fan = &mut fans[span[0] as usize..span[1] as usize];
        for index in 1..fan.len() {
            let next = (index..fan.len()).find(|&it| fan[it].first == fan[index - 1].second);
            fan.swap(index, next.expect("the triangles close around each point"));
        }
    }
    (starts, fans)
}
