use std::ops::Range;

use portolan_layers::checkpoint;

use super::grid::{Grid, now_and_then};

pub const DRY: u32 = u32::MAX;

/// The bodies of water: sets of corners that cell edges join.
pub struct Bodies {
    /// Each corner's body, or [`DRY`].
    pub of_corner: Grid<u32>,
    pub sizes: Vec<usize>,
    /// Whether each has a way around the planet.
    pub goes_around: Vec<bool>,
}

impl Bodies {
    pub fn find(water: &Grid<bool>) -> Self {
        let (runs, width) = (Runs::of(water), water.shape.width);
        let mut of_corner = Grid::filled(water.shape, DRY);
        let (mut sizes, mut goes_around) = (Vec::new(), Vec::new());
        // Laps count the crossings of the wrap. A body goes around if a run is reached on two.
        let mut laps = vec![None; runs.all.len()];
        let mut open = Vec::new();
        for start in 0..runs.all.len() {
            if laps[start].is_some() {
                continue;
            }
            let (mut size, mut is_ring) = (0, false);
            laps[start] = Some(0);
            open.push((start, 0));
            while let Some((run, lap)) = open.pop() {
                now_and_then(run);
                let (y, columns) = runs.all[run].clone();
                size += columns.len();
                of_corner.values[y * width..][columns].fill(sizes.len() as u32);
                for (next, crossing) in runs.touching(run, width) {
                    match laps[next] {
                        Some(earlier) => is_ring |= earlier != lap + crossing,
                        None => {
                            laps[next] = Some(lap + crossing);
                            open.push((next, lap + crossing));
                        }
                    }
                }
            }
            sizes.push(size);
            goes_around.push(is_ring);
        }
        Self { of_corner, sizes, goes_around }
    }

    /// Of equally large ones, that in the middle of the list, which is the furthest from the poles.
    pub fn largest(&self) -> Option<u32> {
        let size = self.sizes.iter().max()?;
        let largest: Vec<_> = (0..).zip(&self.sizes).filter(|body| body.1 == size).collect();
        Some(largest[largest.len() / 2].0)
    }
}

/// The unbroken stretches of water in each row.
struct Runs {
    /// Each one's row and columns, in the order of their corners.
    all: Vec<(usize, Range<usize>)>,
    /// Where those of each row begin, and then where the last end.
    starts: Vec<usize>,
}

impl Runs {
    fn of(water: &Grid<bool>) -> Self {
        let mut runs = Self { all: Vec::new(), starts: vec![0] };
        for y in 0..water.shape.height {
            checkpoint();
            let mut x = 0;
            for stretch in water.row(y).chunk_by(|a, b| a == b) {
                runs.all.extend(stretch[0].then_some((y, x..x + stretch.len())));
                x += stretch.len();
            }
            runs.starts.push(runs.all.len());
        }
        runs
    }

    /// Each with the laps that it is further east.
    fn touching(&self, run: usize, width: usize) -> impl Iterator<Item = (usize, i32)> {
        let (y, own) = self.all[run].clone();
        let (first, last) = (self.starts[y], self.starts[y + 1] - 1);
        let is_wrapped = self.all[first].1.start == 0 && self.all[last].1.end == width;
        let across = [(last, first, 1), (first, last, -1)].into_iter();
        let across = across.filter(move |it| is_wrapped && it.0 == run).map(|it| (it.1, it.2));
        let rows = [y.wrapping_sub(1), y + 1].into_iter().filter(|&y| y < self.starts.len() - 1);
        let overlapping = rows.flat_map(move |y| {
            let (first, row) = (self.starts[y], &self.all[self.starts[y]..self.starts[y + 1]]);
            first + row.partition_point(|it| it.1.end <= own.start)
                ..first + row.partition_point(|it| it.1.start < own.end)
        });
        overlapping.map(|other| (other, 0)).chain(across)
    }
}

pub fn largest_body(water: &Grid<bool>) -> Grid<bool> {
    let bodies = Bodies::find(water);
    let largest = bodies.largest();
    bodies.of_corner.map(|body| Some(body) == largest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::grid::{SIDES, Shape};
    use crate::math::random::Seed;

    /// The corners that `start` is joined to, and whether one is reached on two laps.
    fn walk(water: &Grid<bool>, start: usize) -> (Vec<usize>, bool) {
        let (mut reached_at_x, mut goes_around) = (Grid::filled(water.shape, None), false);
        let mut open = vec![water.shape.place(start)];
        while let Some(place) = open.pop() {
            let Some(corner) = water.shape.index(place).filter(|&it| water[it]) else { continue };
            if reached_at_x[corner].is_none() {
                open.extend(SIDES.map(|side| place + side));
            }
            goes_around |= *reached_at_x[corner].get_or_insert(place.x) != place.x;
        }
        (water.shape.corners().filter(|&it| reached_at_x[it].is_some()).collect(), goes_around)
    }

    #[test]
    fn bodies_are_those_that_a_walk_from_corner_to_corner_finds() {
        let (shape, mut rings) = (Shape::new(9, 7), 0);
        for seed in 0..300 {
            let mut random = Seed::new(seed).stream();
            let values = shape.corners().map(|_| random.below(10) < 6).collect();
            let water = Grid { shape, values };
            let bodies = Bodies::find(&water);
            for corner in shape.corners().filter(|&corner| water[corner]) {
                let body = bodies.of_corner[corner];
                let own =
                    Vec::from_iter(shape.corners().filter(|&it| bodies.of_corner[it] == body));
                assert_eq!(bodies.sizes[body as usize], own.len());
                assert_eq!((own, bodies.goes_around[body as usize]), walk(&water, corner));
            }
            rings += usize::from(bodies.goes_around.contains(&true));
        }
        assert!((50..250).contains(&rings), "{rings} of the maps have a way around");
    }
}
