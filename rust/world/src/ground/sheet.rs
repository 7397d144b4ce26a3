use super::lattice::Window;
use crate::edits::SURFACE_COUNT;
use crate::terrain::Area;

/// What edits leave on a sample, apart from its height.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mark {
    /// How much of it each surface covers, of 255.
    pub surfaces: [u8; SURFACE_COUNT as usize],
    /// How bare of plants it is, likewise.
    pub cleared: u8,
    /// How surely its height is an edit's, likewise. Only chunks note it, and only near sea level.
    pub made: u8,
    pub is_hole: bool,
}

impl Mark {
    pub fn paint(&mut self, surface: Option<u8>, cover: f32) {
        for (index, share) in (0..).zip(&mut self.surfaces) {
            // It rounds toward the new surface, so that weak dabs get there too.
            let left = |share: u8| (f32::from(share) * (1.0 - cover)) as u8;
            *share = if Some(index) == surface { 255 - left(255 - *share) } else { left(*share) };
        }
    }

    pub fn clear(&mut self, share: f32) {
        self.cleared = self.cleared.max((share * 255.0) as u8);
    }
}

/// A window of the ground, row by row.
#[derive(Clone)]
pub struct Sheet {
    pub window: Window,
    pub heights: Vec<f32>,
    /// The share of the terrain's own relief that is left in each height.
    pub relief: Vec<f32>,
    /// Empty until there is any.
    pub marks: Vec<Mark>,
}

impl Sheet {
    pub fn new(window: Window, heights: Vec<f32>) -> Self {
        Self { window, relief: vec![1.0; heights.len()], heights, marks: Vec::new() }
    }

    pub fn mark(&mut self, index: usize) -> &mut Mark {
        self.marks.resize(self.heights.len(), Mark::default());
        &mut self.marks[index]
    }

    /// Moves a height by `share` of the way to `target`. All the way is exact.
    pub fn pull(&mut self, index: usize, target: f32, share: f32) {
        self.heights[index] = self.heights[index] * (1.0 - share) + target * share;
        self.relief[index] *= 1.0 - share;
    }

    /// Takes over what it shares with another sheet of its level.
    pub fn copy_from(&mut self, other: &Self) {
        let areas = [other.window.area, self.window.area];
        copy(&other.heights, &mut self.heights, areas);
        copy(&other.relief, &mut self.relief, areas);
        if !other.marks.is_empty() {
            self.mark(0);
            copy(&other.marks, &mut self.marks, areas);
        }
    }
}

/// Copies what the areas of `from` and `to` share.
pub fn copy<T: Copy>(from: &[T], to: &mut [T], [source, target]: [Area; 2]) {
    let shared = source.within(target);
    let width = shared.size().x as usize;
    for first in (shared.min.y..shared.max.y).filter(|_| width > 0).map(|y| shared.min.with_y(y)) {
        to[target.index(first)..][..width].copy_from_slice(&from[source.index(first)..][..width]);
    }
}
