use glam::IVec2;

use crate::math::lanes::{LANES, padded};

/// A rectangle of samples of one level of detail.
#[derive(Clone, Copy)]
pub struct Window {
    pub first: IVec2,
    pub size: IVec2,
}

/// `count` columns and more to fill the last block, in steps of full detail on the first lap.
pub fn columns(first: i32, step: i32, count: usize, lap: i32) -> Vec<i32> {
    let mut next = first.rem_euclid(lap);
    let advance = |_| {
        let column = next;
        next += if next + step < lap { step } else { step - lap };
        column
    };
    (0..padded(count)).map(advance).collect()
}

/// The heights in a window. Each row has room after it for a whole last block.
pub struct Heights {
    buffer: Vec<f32>,
    stride: usize,
    start: usize,
    size: IVec2,
}

impl Heights {
    pub fn zeroed(size: IVec2) -> Self {
        // One more than the width leaves room for the blocks of a window cropped by one.
        let stride = padded(size.x as usize) + 1;
        Self { buffer: vec![0.0; stride * size.y as usize + LANES], stride, start: 0, size }
    }

    pub fn from_fn(size: IVec2, height: impl Fn(IVec2) -> f32) -> Self {
        let mut heights = Self::zeroed(size);
        for y in 0..size.y {
            (0..)
                .zip(heights.row_mut(y as usize))
                .for_each(|(x, value)| *value = height(IVec2::new(x, y)));
        }
        heights
    }

    /// Narrows the window without copying. `skip` is at most one each way.
    pub fn cropped(self, skip: IVec2, size: IVec2) -> Self {
        Self { start: self.start + skip.y as usize * self.stride + skip.x as usize, size, ..self }
    }

    pub fn row(&self, row: usize) -> &[f32] {
        &self.buffer[self.start + row * self.stride..][..self.size.x as usize]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.buffer[self.start + row * self.stride..][..self.size.x as usize]
    }

    pub fn padded_row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.buffer[self.start + row * self.stride..][..padded(self.size.x as usize)]
    }

    /// A row from `column` on, and whatever follows it.
    pub fn onward(&self, column: usize, row: usize) -> &[f32] {
        &self.buffer[self.start + row * self.stride + column..]
    }

    pub fn at(&self, sample: IVec2) -> f32 {
        self.row(sample.y as usize)[sample.x as usize]
    }

    pub fn into_values(self) -> Vec<f32> {
        (0..self.size.y as usize).map(|row| self.row(row)).collect::<Vec<_>>().concat()
    }
}
