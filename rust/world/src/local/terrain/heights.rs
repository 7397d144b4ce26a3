use glam::IVec2;

/// A rectangle of samples of one level of detail.
#[derive(Clone, Copy)]
pub struct Window {
    pub first: IVec2,
    pub size: IVec2,
}

/// The heights in a window, which may lie inside a larger buffer.
pub struct Heights {
    buffer: Vec<f32>,
    stride: usize,
    start: usize,
    size: IVec2,
}

impl Heights {
    pub fn new(buffer: Vec<f32>, size: IVec2) -> Self {
        Self { buffer, stride: size.x as usize, start: 0, size }
    }

    /// Narrows the window without copying.
    pub fn cropped(self, skip: IVec2, size: IVec2) -> Self {
        Self { start: self.start + skip.y as usize * self.stride + skip.x as usize, size, ..self }
    }

    pub fn row(&self, row: usize) -> &[f32] {
        &self.buffer[self.start + row * self.stride..][..self.size.x as usize]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.buffer[self.start + row * self.stride..][..self.size.x as usize]
    }

    pub fn at(&self, sample: IVec2) -> f32 {
        self.row(sample.y as usize)[sample.x as usize]
    }

    pub fn into_values(self) -> Vec<f32> {
        (0..self.size.y as usize).map(|row| self.row(row)).collect::<Vec<_>>().concat()
    }
}
