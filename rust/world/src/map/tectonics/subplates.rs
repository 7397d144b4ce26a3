use std::collections::BTreeSet;

use glam::{IVec2, Vec2};

use super::LAYOUT;
use crate::math::grid::{Grid, Shape, square};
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
    let owner = Grid::from_fn(LAYOUT, |index| {
        let home = (places[index] / SQUARE_CELLS).floor().as_ivec2();
        let near = square(1).map(|step| SQUARES.clamped_index(home + step));
        let distances = near.map(|subplate| {
            (LAYOUT.offset(places[index], centers[subplate]).length_squared(), subplate)
        });
        distances.fold((f32::MAX, 0), |best, next| if next.0 < best.0 { next } else { best }).1
    });

    let mut neighbours = vec![BTreeSet::new(); centers.len()];
    let mut join = |a: usize, b: usize| {
        if a != b {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
    };
    for index in 0..LAYOUT.len() {
        [IVec2::X, IVec2::Y]
            .into_iter()
            .for_each(|side| join(owner[index], owner.at(LAYOUT.place(index) + side)));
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
