use std::ops::{Index, IndexMut};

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
const BATCH: usize = 4096;

/// For a long loop to call with each step's number, or with each corner that it visits.
pub fn now_and_then(step: usize) {
    if step.is_multiple_of(BATCH) {
        checkpoint();
    }
}

impl Shape {
    pub const fn new(width: usize, height: usize) -> Self {
        Self { width, height }
    }

    pub fn len(self) -> usize {
        self.width * self.height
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
    pub fn index(self, place: IVec2) -> Option<usize> {
        (0..self.height as i32).contains(&place.y).then(|| self.clamped_index(place))
    }

    /// Past a pole, the polar row repeats.
    #[inline]
    pub fn clamped_index(self, place: IVec2) -> usize {
        let width = self.width as i32;
        let x = if (0..width).contains(&place.x) { place.x } else { place.x.rem_euclid(width) };
        place.y.clamp(0, self.height as i32 - 1) as usize * self.width + x as usize
    }

    /// The corners that a cell edge joins to this one.
    pub fn neighbours(self, index: usize) -> impl Iterator<Item = usize> {
        let place = self.place(index);
        SIDES.into_iter().filter_map(move |side| self.index(place + side))
    }

    /// The shortest way between two places, which may cross the wrap.
    pub fn offset(self, from: Vec2, to: Vec2) -> Vec2 {
        let (offset, width) = (to - from, self.width as f32);
        Vec2::new(offset.x - (offset.x / width).round() * width, offset.y)
    }

    /// Degrees north. A corner stands for the middle of its row, as a pixel of a world image does.
    pub fn latitude(self, row: f32) -> f32 {
        90.0 - 180.0 * (row + 0.5) / self.height as f32
    }
}

/// One value for each corner.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid<T> {
    pub shape: Shape,
    pub values: Vec<T>,
}

impl<T: Copy + Send + Sync> Grid<T> {
    pub fn filled(shape: Shape, value: T) -> Self {
        checkpoint();
        Self { shape, values: vec![value; shape.len()] }
    }

    /// Runs in parallel, so call it from inside a worker pool.
    pub fn from_fn(shape: Shape, value: impl Fn(usize) -> T + Sync + Send) -> Self {
        let corners = (0..shape.len()).into_par_iter().with_min_len(1024);
        Self { shape, values: corners.inspect(|&index| now_and_then(index)).map(value).collect() }
    }

    /// Runs in parallel, so call it from inside a worker pool.
    pub fn from_places(shape: Shape, value: impl Fn(IVec2) -> T + Sync + Send) -> Self {
        Self::from_fn(shape, |index| value(shape.place(index)))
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
    #[inline]
    pub fn at(&self, place: IVec2) -> T {
        self.values[self.shape.clamped_index(place)]
    }

    /// The values at a cell's [`CELL_CORNERS`].
    #[inline(always)]
    pub fn cell_corners(&self, cell: IVec2) -> [T; 4] {
        let (Shape { width, height }, x, y) = (self.shape, cell.x as usize, cell.y as usize);
        if x < width - 1 && y < height - 1 {
            let first = y * width + x;
            return [self[first], self[first + 1], self[first + width], self[first + width + 1]];
        }
        CELL_CORNERS.map(|corner| self.at(cell + corner))
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.values[row * self.shape.width..][..self.shape.width]
    }
}

impl Grid<f32> {
    /// The rise for each cell eastward and southward.
    pub fn gradient(&self, place: IVec2) -> Vec2 {
        let across = |step| (self.at(place + step) - self.at(place - step)) / 2.0;
        Vec2::new(across(IVec2::X), across(IVec2::Y))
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

/// Interpolates what `of` gives for the four corners around `place`.
pub fn bilinear<T: std::ops::Mul<f32, Output = T> + std::iter::Sum>(
    place: Vec2,
    of: impl Fn(IVec2) -> T,
) -> T {
    let (cell, weights) = (place.floor().as_ivec2(), corner_weights(place - place.floor()));
    (0..4).map(|corner| of(cell + CELL_CORNERS[corner]) * weights[corner]).sum()
}

/// The bilinear weights of [`CELL_CORNERS`] at a place within their cell.
pub fn corner_weights(within: Vec2) -> [f32; 4] {
    let rest = 1.0 - within;
    [rest.x * rest.y, within.x * rest.y, rest.x * within.y, within.x * within.y]
}

/// The offsets within `reach` each way, row by row.
pub fn square(reach: i32) -> impl Iterator<Item = IVec2> {
    (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| IVec2::new(x, y)))
}
