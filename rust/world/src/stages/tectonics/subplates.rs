use std::collections::BTreeSet;

use glam::{IVec2, Vec2};

use super::LAYOUT;
use crate::math::grid::{Grid, Shape, split, square};
use crate::math::noise::warped_places;
use crate::math::random::{Seed, Stream};

/// One subplate starts in each square of this grid.
const SQUARES: Shape = Shape::new(40, 20);
const SQUARE_CELLS: f32 = LAYOUT.width as f32 / SQUARES.width as f32;
const JAGGEDNESS_CELLS: f32 = 13.0;

/// The small jagged regions that plates and continents are put together from.
pub struct Subplates {
    pub centers: Vec<Vec2>,
    pub neighbours: Vec<BTreeSet<usize>>,
    pub owner: Grid<usize>,
}

/// Voronoi regions of jittered points, looked up through a warp.
pub fn scatter(seed: Seed) -> Subplates {
    let mut random = seed.stream();
    let mut jitter = || Vec2::new(random.between(0.0, 1.0), random.between(0.0, 1.0));
    let centers: Vec<_> = (0..SQUARES.len())
        .map(|index| (SQUARES.place(index).as_vec2() + jitter()) * SQUARE_CELLS)
        .collect();

    let places = warped_places(seed, LAYOUT, 9.0, 5, JAGGEDNESS_CELLS);
    // For each square, and for those just past the poles, the subplates that can reach it.
    let rivals = Grid::from_places(Shape::new(SQUARES.width, SQUARES.height + 2), |at| {
        let mut near = square(1).map(|step| SQUARES.clamped_index(at - IVec2::Y + step));
        [(); 9].map(|()| near.next().map_or((0, Vec2::ZERO), |it| (it, centers[it])))
    });
    let owner = Grid::from_fn(LAYOUT, |index| {
        let near =
            &rivals[rivals.shape.clamped_index(split(places[index] / SQUARE_CELLS).0 + IVec2::Y)];
        // Squares of distances are positive, so their bits are in the same order as they are.
        let remoteness = |rival: usize| {
            let bits = LAYOUT.offset(places[index], near[rival].1).length_squared().to_bits();
            u64::from(bits) << 4 | rival as u64
        };
        near[((0..9).map(remoteness).fold(u64::MAX, u64::min) & 15) as usize].0
    });

    let mut neighbours = vec![BTreeSet::new(); centers.len()];
    let mut join = |a: usize, b: usize| {
        if a != b && neighbours[a].insert(b) {
            neighbours[b].insert(a);
        }
    };
    for y in 0..LAYOUT.height {
        let (row, below) = (owner.row(y), owner.row((y + 1).min(LAYOUT.height - 1)));
        row.windows(2).for_each(|pair| join(pair[0], pair[1]));
        join(row[LAYOUT.width - 1], row[0]);
        row.iter().zip(below).for_each(|(&a, &b)| join(a, b));
    }
    Subplates { centers, neighbours, owner }
}

impl Subplates {
    pub fn len(&self) -> usize {
        self.centers.len()
    }

    pub fn offset(&self, from: usize, to: usize) -> Vec2 {
        LAYOUT.offset(self.centers[from], self.centers[to])
    }

    /// `count` different subplates, each the most remote of a few random tries (Mitchell 1991).
    pub fn pick_apart(
        &self,
        random: &mut Stream,
        count: usize,
        tries: usize,
        allowed: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut free: Vec<_> = (0..self.len())
            .filter(|&subplate| !self.neighbours[subplate].is_empty() && allowed(subplate))
            .collect();
        let mut picked: Vec<usize> = Vec::new();
        while picked.len() < count && !free.is_empty() {
            let room = |slot: &usize| {
                picked.iter().map(|&other| self.offset(free[*slot], other).length() as u32).min()
            };
            let slot = (0..tries).map(|_| random.below(free.len())).max_by_key(room).unwrap_or(0);
            picked.push(free.swap_remove(slot));
        }
        picked
    }
}
