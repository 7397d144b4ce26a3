//! Finds places and ways among tiles.

use glam::{DVec3, Vec2};
use pathfinding::prelude::astar;

use super::Tiles;
use crate::math::grid::{Grid, Shape};
use crate::math::sphere::{self, angle_between, turn};

/// The nearest middle is in the right tile or a step or two from it.
const MAX_STEPS: usize = 8;
/// Costs are summed as whole numbers, with this many for the dearest step across a whole radian.
const COST_SCALE: f64 = 1e14;

/// Three tiles around a place, each with its share of it.
#[derive(Clone, Copy)]
pub struct Blend([(usize, f32); 3]);

impl Blend {
    pub fn of(self, values: &Grid<f32>) -> f32 {
        self.0.iter().map(|&(tile, share)| values[tile] * share).sum()
    }

    pub fn shares(self) -> [(usize, f32); 3] {
        self.0
    }

    pub fn nearest(self) -> usize {
        self.0.iter().fold(self.0[0], |best, &it| if it.1 > best.1 { it } else { best }).0
    }
}

impl Tiles {
    /// The tile that holds a direction, of any length. `None` for one that is zero or not finite.
    pub fn at(&self, direction: [f64; 3]) -> Option<usize> {
        let direction = DVec3::from(direction).try_normalize()?;
        let mut tile = self.nearest(direction);
        for _ in 0..MAX_STEPS {
            let center = self.centers[tile];
            let exit = self.sides(tile).find(|side| {
                is_between(center, side.from, side.to, direction)
                    && turn(side.from, side.to, direction) < 0.0
            });
            let Some(exit) = exit else { break };
            tile = exit.across;
        }
        Some(tile)
    }

    /// The cheapest way, with both ends. A step costs its length times `cost` of the tile that it
    /// enters, and cannot enter one whose cost is not finite and above 0. `None` if there is no way.
    pub fn find_path(
        &self,
        from: usize,
        to: usize,
        cost: impl Fn(usize) -> f32,
    ) -> Option<Vec<usize>> {
        let passable = |tile| Some(f64::from(cost(tile))).filter(|it| it.is_finite() && *it > 0.0);
        let costs = (0..self.count()).filter_map(passable);
        let (least, most) =
            costs.fold((f64::MAX, 0.0), |(low, high), it| (it.min(low), it.max(high)));
        let price = |a: usize, b: usize, cost: f64| {
            angle_between(self.centers[a], self.centers[b]) * cost / most * COST_SCALE
        };
        let steps = |&tile: &usize| {
            let step = move |next| Some((next, price(tile, next, passable(next)?) as u64 + 1));
            self.neighbours(tile).filter_map(step)
        };
        let estimate = |&tile: &usize| price(tile, to, least.min(most)) as u64;
        astar(&from, steps, estimate, |&tile| tile == to).map(|found| found.0)
    }

    /// For values that go smoothly from middle to middle. `direction` is of length 1.
    pub(crate) fn blend(&self, direction: DVec3) -> Blend {
        let mut tile = self.nearest(direction);
        let mut best = Blend([(tile, 1.0), (tile, 0.0), (tile, 0.0)]);
        for _ in 0..MAX_STEPS {
            let center = self.centers[tile];
            let mut sectors = self.sides(tile).map(|side| (side.across, side.next));
            let Some((first, second)) = sectors.find(|&(first, second)| {
                is_between(center, self.centers[first], self.centers[second], direction)
            }) else {
                break;
            };
            let (a, b) = (self.centers[first], self.centers[second]);
            let areas =
                [turn(direction, a, b), turn(direction, b, center), turn(direction, center, a)];
            let [own, of_first, of_second] = areas.map(|area| area.max(0.0) as f32);
            let sum = own + of_first + of_second;
            best = Blend([(tile, own / sum), (first, of_first / sum), (second, of_second / sum)]);
            if areas[0] >= 0.0 {
                break;
            }
            tile = if of_first > of_second { first } else { second };
        }
        best
    }

    pub(super) fn survey_hints(&self) -> Grid<u32> {
        let height = (self.count() / 8).isqrt().max(2);
        let (shape, mut tile) = (Shape::new(2 * height, height), 0);
        let hint = |index| {
            tile = self.walk(tile, sphere::direction_in(shape, index));
            tile as u32
        };
        Grid { shape, values: (0..shape.len()).map(hint).collect() }
    }

    fn nearest(&self, direction: DVec3) -> usize {
        let size = Vec2::new(self.hints.shape.width as f32, self.hints.shape.height as f32);
        self.walk(
            self.hints.at((sphere::share_of(direction) * size).as_ivec2()) as usize,
            direction,
        )
    }

    /// From neighbour to neighbour, as long as that comes nearer.
    fn walk(&self, mut tile: usize, direction: DVec3) -> usize {
        let nearness = |tile: usize| self.centers[tile].dot(direction);
        loop {
            let nearer = |best, next| if nearness(next) > nearness(best) { next } else { best };
            let next = self.neighbours(tile).fold(tile, nearer);
            if std::mem::replace(&mut tile, next) == next {
                return tile;
            }
        }
    }
}

/// Whether `direction` is in the wedge from `center` that goes anticlockwise from `from` to `to`.
fn is_between(center: DVec3, from: DVec3, to: DVec3, direction: DVec3) -> bool {
    turn(center, from, direction) >= 0.0 && turn(center, direction, to) >= 0.0
}
