use std::ops::{Add, Index, IndexMut, Mul};

use glam::{IVec2, Vec2};
use portolan_layers::checkpoint;
use rayon::prelude::*;

/// The shape of a grid that wraps from west to east. Corners are named by their index, row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub width: usize,
    pub height: usize,
}

pub const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
/// The sides, then the diagonals.
pub const AROUND: [IVec2; 8] = [
    IVec2::X,
    IVec2::Y,
    IVec2::NEG_X,
    IVec2::NEG_Y,
    IVec2::ONE,
    IVec2::new(-1, 1),
    IVec2::NEG_ONE,
    IVec2::new(1, -1),
];
/// From a cell's north-west corner to each of its corners.
pub const CELL_CORNERS: [IVec2; 4] = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];

/// Corners between two looks at whether generation has been cancelled.
const BATCH: usize = 2048;

/// For a long loop to call with each step's number, or with each corner that it visits.
#[inline]
pub fn now_and_then(step: usize) {
    if step.is_multiple_of(BATCH) {
        checkpoint();
    }
}

impl Shape {
    pub const fn new(width: usize, height: usize) -> Self {
        Self { width, height }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.width * self.height
    }

    #[inline]
    pub fn size(self) -> Vec2 {
        Vec2::new(self.width as f32, self.height as f32)
    }

    /// Every corner, in a loop that can be cancelled.
    pub fn corners(self) -> impl Iterator<Item = usize> {
        (0..self.len()).inspect(|&corner| now_and_then(corner))
    }

    #[inline]
    pub fn place(self, index: usize) -> IVec2 {
        // Dividing 32 bits is quicker, and every grid's indices fit.
        let (index, width) = (index as u32, self.width as u32);
        IVec2::new((index % width) as i32, (index / width) as i32)
    }

    /// `None` past a pole.
    #[inline]
    pub fn index(self, place: IVec2) -> Option<usize> {
        (0..self.height as i32).contains(&place.y).then(|| self.clamped_index(place))
    }

    /// Past a pole, the polar row repeats.
    #[inline(always)]
    pub fn clamped_index(self, place: IVec2) -> usize {
        let width = self.width as i32;
        let x = if (0..width).contains(&place.x) { place.x } else { place.x.rem_euclid(width) };
        place.y.min(self.height as i32 - 1).max(0) as usize * self.width + x as usize
    }

    /// The corners that a cell edge joins to this one, in the order of [`SIDES`].
    #[inline]
    pub fn neighbours(self, index: usize) -> impl Iterator<Item = usize> {
        let [west, east] = self.beside(index);
        self.within_poles([east, index + self.width, west, index.wrapping_sub(self.width)])
    }

    /// The corners that share a cell with this one, in the order of [`AROUND`].
    #[inline]
    pub fn around(self, index: usize) -> impl Iterator<Item = usize> {
        let [west, east] = self.beside(index);
        let (south, north) = (|it| it + self.width, |it: usize| it.wrapping_sub(self.width));
        self.within_poles([
            east,
            south(index),
            west,
            north(index),
            south(east),
            south(west),
            north(west),
            north(east),
        ])
    }

    #[inline]
    fn beside(self, index: usize) -> [usize; 2] {
        let x = self.place(index).x as usize;
        [
            if x == 0 { index + self.width - 1 } else { index - 1 },
            if x + 1 == self.width { index - x } else { index + 1 },
        ]
    }

    #[inline]
    fn within_poles<const N: usize>(self, corners: [usize; N]) -> impl Iterator<Item = usize> {
        corners.into_iter().filter(move |&corner| corner < self.len())
    }

    /// The shortest way between two places, which may cross the wrap.
    #[inline]
    pub fn offset(self, from: Vec2, to: Vec2) -> Vec2 {
        let (offset, width) = (to - from, self.width as f32);
        // `round` would be a call.
        let laps = offset.x / width;
        let laps = (laps + 0.5f32.next_down().copysign(laps)) as i32 as f32;
        Vec2::new(offset.x - laps * width, offset.y)
    }

    /// Degrees north. A corner stands for the middle of its row, as a pixel of a world image does.
    pub fn latitude(self, row: f32) -> f32 {
        90.0 - 180.0 * (row + 0.5) / self.height as f32
    }
}

/// One value for each corner.
#[derive(Debug, PartialEq)]
pub struct Grid<T> {
    pub shape: Shape,
    pub values: Vec<T>,
}

impl<T: Clone> Clone for Grid<T> {
    fn clone(&self) -> Self {
        checkpoint();
        Self { shape: self.shape, values: self.values.clone() }
    }
}

impl<T: Copy + Send + Sync> Grid<T> {
    pub fn filled(shape: Shape, value: T) -> Self {
        checkpoint();
        Self { shape, values: vec![value; shape.len()] }
    }

    /// Runs in parallel, so call it from inside a worker pool.
    pub fn from_fn(shape: Shape, value: impl Fn(usize) -> T + Sync + Send) -> Self {
        let mut grid = Self::filled(shape, value(0));
        grid.values.par_chunks_mut(BATCH).enumerate().for_each(|(batch, values)| {
            checkpoint();
            (batch * BATCH..).zip(values).for_each(|(index, slot)| *slot = value(index));
        });
        grid
    }

    /// Runs in parallel, so call it from inside a worker pool.
    pub fn from_places(shape: Shape, value: impl Fn(IVec2) -> T + Sync + Send) -> Self {
        Self::from_rows(shape, value(IVec2::ZERO), |y, row| {
            (0..).zip(row).for_each(|(x, slot)| *slot = value(IVec2::new(x, y as i32)));
        })
    }

    /// `fill` gets each row's number and its `blank` values, in parallel.
    pub fn from_rows(shape: Shape, blank: T, fill: impl Fn(usize, &mut [T]) + Sync + Send) -> Self {
        let mut grid = Self::filled(shape, blank);
        grid.values.par_chunks_mut(shape.width).enumerate().for_each(|(y, row)| {
            checkpoint();
            fill(y, row);
        });
        grid
    }

    /// Runs in parallel, so call it from inside a worker pool.
    pub fn par_map<U: Copy + Send + Sync>(&self, convert: impl Fn(T) -> U + Sync) -> Grid<U> {
        let mut grid = Grid::filled(self.shape, convert(self[0]));
        grid.values.par_chunks_mut(BATCH).zip(self.values.par_chunks(BATCH)).for_each(
            |(to, from)| {
                checkpoint();
                to.iter_mut().zip(from).for_each(|(slot, &value)| *slot = convert(value));
            },
        );
        grid
    }

    pub fn map<U>(&self, convert: impl Fn(T) -> U) -> Grid<U> {
        let mut values = Vec::with_capacity(self.values.len());
        for batch in self.values.chunks(BATCH) {
            checkpoint();
            values.extend(batch.iter().copied().map(&convert));
        }
        Grid { shape: self.shape, values }
    }

    /// The value at any place: the grid wraps, and its polar rows repeat.
    #[inline(always)]
    pub fn at(&self, place: IVec2) -> T {
        self.values[self.shape.clamped_index(place)]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.values[row * self.shape.width..][..self.shape.width]
    }
}

impl Grid<f32> {
    /// The value at a place between corners.
    #[inline(always)]
    pub fn between(&self, place: Vec2) -> f32 {
        let ((cell, within), Shape { width, height }) = (split(place), self.shape);
        let (x, y) = (cell.x as usize, cell.y as usize);
        if x < width - 1 && y < height - 1 {
            let corner = |step: IVec2| self[(y + step.y as usize) * width + x + step.x as usize];
            return weighted(corner_weights(within), corner);
        }
        bilinear(place, |corner| self.at(corner))
    }

    /// The rise for each cell eastward and southward.
    #[inline(always)]
    pub fn gradient(&self, place: IVec2) -> Vec2 {
        let (Shape { width, height }, x, y) = (self.shape, place.x as usize, place.y as usize);
        if (1..width - 1).contains(&x) && (1..height - 1).contains(&y) {
            let at = y * width + x;
            return Vec2::new(self[at + 1] - self[at - 1], self[at + width] - self[at - width])
                / 2.0;
        }
        self.gradient_at_edge(place)
    }

    #[cold]
    fn gradient_at_edge(&self, place: IVec2) -> Vec2 {
        let across = |step| (self.at(place + step) - self.at(place - step)) / 2.0;
        Vec2::new(across(IVec2::X), across(IVec2::Y))
    }
}

impl<T: Copy + PartialEq + Send + Sync> Grid<T> {
    /// The corners that differ from that at any of `steps`.
    pub fn border(&self, steps: &[IVec2]) -> Grid<bool> {
        let Shape { width, height } = self.shape;
        Grid::from_rows(self.shape, false, |y, border| {
            for step in steps {
                let mut others =
                    self.row((y as i32 + step.y).clamp(0, height as i32 - 1) as usize).to_vec();
                others.rotate_left(step.x.rem_euclid(width as i32) as usize);
                let pairs = self.row(y).iter().zip(others);
                border
                    .iter_mut()
                    .zip(pairs)
                    .for_each(|(is_on, (&own, other))| *is_on |= own != other);
            }
        })
    }
}

impl<T> Index<usize> for Grid<T> {
    type Output = T;
    fn index(&self, index: usize) -> &T {
        &self.values[index]
    }
}

impl<T> IndexMut<usize> for Grid<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.values[index]
    }
}

/// The cell that a place is in, and where it is within that. Without SSE4, `floor` is a call.
#[inline]
pub fn split(place: Vec2) -> (IVec2, Vec2) {
    let toward_zero = place.as_ivec2();
    let cell = toward_zero.saturating_sub(toward_zero.as_vec2().cmpgt(place).into());
    (cell, place - cell.as_vec2())
}

/// Interpolates what `of` gives for the four corners around `place`.
#[inline(always)]
pub fn bilinear<T: Mul<f32, Output = T> + Add<Output = T>>(
    place: Vec2,
    of: impl Fn(IVec2) -> T,
) -> T {
    let (cell, within) = split(place);
    weighted(
        corner_weights(within),
        #[inline(always)]
        |corner| of(cell + corner),
    )
}

/// The sum over [`CELL_CORNERS`] of what `of` gives, each times its weight.
#[inline(always)]
pub fn weighted<T: Mul<f32, Output = T> + Add<Output = T>>(
    weights: [f32; 4],
    of: impl Fn(IVec2) -> T,
) -> T {
    let [a, b, c, d] = CELL_CORNERS;
    of(a) * weights[0] + of(b) * weights[1] + of(c) * weights[2] + of(d) * weights[3]
}

/// The bilinear weights of [`CELL_CORNERS`] at a place within their cell.
#[inline(always)]
pub fn corner_weights(within: Vec2) -> [f32; 4] {
    let rest = 1.0 - within;
    [rest.x * rest.y, within.x * rest.y, rest.x * within.y, within.x * within.y]
}

/// The offsets within `reach` each way, row by row.
#[inline]
pub fn square(reach: i32) -> impl Iterator<Item = IVec2> {
    (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| IVec2::new(x, y)))
}
