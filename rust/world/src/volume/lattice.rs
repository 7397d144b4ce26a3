//! Noise for whole blocks of samples. It is a cubic B-spline through random values, worked out one
//! axis at a time, which costs four products a sample. A sample gets the same bits in any block.

use crate::math::random::Seed;

/// The samples of a lap that nobody will finish.
const ENDLESS: i64 = 1 << 44;
/// Brings the spline's spread to about that of Perlin noise.
const GAIN: f32 = 1.9;

/// A box of samples, in the order of x, then y, then z.
#[derive(Clone, Copy)]
pub struct Block {
    pub first: [i64; 3],
    pub size: [usize; 3],
}

impl Block {
    /// A cube with one more sample all round, for its normals.
    pub fn around(place: [i64; 3], side: usize) -> Self {
        Self { first: place.map(|it| it * side as i64 - 1), size: [side + 3; 3] }
    }

    /// Its plan, at a height of 0.
    pub fn flat(self) -> Self {
        Self { first: [self.first[0], 0, self.first[2]], size: [self.size[0], 1, self.size[2]] }
    }

    pub fn len(self) -> usize {
        self.size.iter().product()
    }
}

/// Cuts space into cells that fit a whole number of times into a lap.
#[derive(Clone, Copy)]
pub struct Lattice {
    lap: Option<i64>,
}

/// One axis of a block, cut into cells.
pub struct Cut {
    /// For each sample, its cell counted from `first`, and how far into that it is from 0 to 1.
    pub places: Vec<(usize, f32)>,
    /// Samples in a cell.
    pub size: f32,
    first: i64,
    count: i64,
    lap: i64,
}

impl Cut {
    pub fn cell_count(&self) -> usize {
        self.places[self.places.len() - 1].0 + 1
    }

    /// The number that a cell has on every lap.
    pub fn name(&self, cell: i64) -> u64 {
        (self.first + cell).rem_euclid(self.count) as u64
    }

    /// The sample at the middle of a cell, on the first lap.
    pub fn middle(&self, cell: i64) -> i64 {
        ((2 * i128::from(self.name(cell)) + 1) * i128::from(self.lap) / i128::from(2 * self.count))
            as i64
    }
}

impl Lattice {
    pub fn new(lap: Option<i64>) -> Self {
        Self { lap }
    }

    /// Into cells of about `size` samples.
    pub fn cut(self, block: Block, axis: usize, size: i64) -> Cut {
        let lap = self.lap.filter(|_| axis == 0).unwrap_or(ENDLESS);
        let count = ((lap + size / 2) / size).max(1);
        let split = |step: usize| {
            let scaled = i128::from(block.first[axis] + step as i64) * i128::from(count);
            let (cell, rest) = (scaled.div_euclid(lap.into()), scaled.rem_euclid(lap.into()));
            (cell as i64, (rest as f64 / lap as f64) as f32)
        };
        let first = split(0).0;
        let places = (0..block.size[axis])
            .map(split)
            .map(|(cell, within)| ((cell - first) as usize, within));
        Cut {
            places: places.collect(),
            size: (lap as f64 / count as f64) as f32,
            first,
            count,
            lap,
        }
    }

    /// The sum of octaves, each given by its samples for a cell across and up, and its strength.
    pub fn noise(self, seed: Seed, block: Block, octaves: &[(i64, i64, f32)]) -> Vec<f32> {
        let mut sum = vec![0.0; block.len()];
        for (index, &(across, up, strength)) in (0..).zip(octaves) {
            let cuts =
                [(0, across), (1, up), (2, across)].map(|(axis, size)| self.cut(block, axis, size));
            let knots = knots(seed.with(index), &cuts, strength * GAIN);
            let mut rows = vec![0.0; knots.len() / (cuts[0].cell_count() + 3) * block.size[0]];
            spread(&knots, &cuts[0], 1, &mut rows);
            let mut sheets = vec![0.0; (cuts[2].cell_count() + 3) * block.size[1] * block.size[0]];
            spread(&rows, &cuts[1], block.size[0], &mut sheets);
            spread(&sheets, &cuts[2], block.size[0] * block.size[1], &mut sum);
        }
        sum
    }
}

/// The random values at the cells' corners, and one more before and after.
fn knots(seed: Seed, cuts: &[Cut; 3], strength: f32) -> Vec<f32> {
    let [xs, ys, zs] = cuts.each_ref().map(|cut| {
        (-1..cut.cell_count() as i64 + 2).map(|cell| cut.name(cell)).collect::<Vec<_>>()
    });
    let rows = zs.iter().flat_map(|&z| ys.iter().map(move |&y| seed.with(z).with(y)));
    rows.flat_map(|row| xs.iter().map(move |&x| (row.with(x).unit() * 2.0 - 1.0) * strength))
        .collect()
}

/// Goes from knots to samples along one axis, whose steps are `run` values apart, and adds to `output`.
fn spread(input: &[f32], cut: &Cut, run: usize, output: &mut [f32]) {
    let lines = input.chunks_exact((cut.cell_count() + 3) * run);
    for (knots, samples) in lines.zip(output.chunks_exact_mut(cut.places.len() * run)) {
        for (&(cell, within), samples) in cut.places.iter().zip(samples.chunks_exact_mut(run)) {
            let weights = spline(within);
            let [a, b, c, d] = [0, 1, 2, 3].map(|step| &knots[(cell + step) * run..][..run]);
            for (at, sample) in samples.iter_mut().enumerate() {
                *sample += (a[at] * weights[0] + b[at] * weights[1])
                    + (c[at] * weights[2] + d[at] * weights[3]);
            }
        }
    }
}

fn spline(within: f32) -> [f32; 4] {
    let outer = |it: f32| it * it * it / 6.0;
    let inner = |it: f32| (0.5 * it - 1.0) * it * it + 2.0 / 3.0;
    [outer(1.0 - within), inner(within), inner(1.0 - within), outer(within)]
}
