//! Makes one ocean out of whatever lies below sea level.

mod passage;
mod straits;

pub use crate::math::bodies::largest_body;
pub use passage::{likely_ice, open_passage};
pub use straits::open_straits;

use super::weather::FROZEN;
use crate::math::grid::Grid;

/// Metres. Land corners are at least this high, so that all land stands clear of the water.
pub const LOWEST_LAND: f32 = 1.0;

/// Turns every hollow but the ocean into land, and makes the ocean at least `depth` deep.
pub fn keep_one_ocean(elevation: &mut Grid<f32>, depth: f32) {
    let ocean = largest_body(&elevation.map(|height| height < 0.0));
    for (height, is_ocean) in elevation.values.iter_mut().zip(ocean.values) {
        *height = if is_ocean { height.min(-depth) } else { height.max(LOWEST_LAND) };
    }
}

/// The largest stretch of sea in which ships can go anywhere without meeting ice.
pub fn navigable(elevation: &Grid<f32>, ice: &Grid<f32>) -> Grid<bool> {
    largest_body(&open_water(elevation, ice))
}

fn open_water(elevation: &Grid<f32>, ice: &Grid<f32>) -> Grid<bool> {
    let corners = elevation.values.iter().zip(&ice.values);
    let values = corners.map(|(&height, &cover)| (height < 0.0) & (cover < FROZEN)).collect();
    Grid { shape: elevation.shape, values }
}

/// The price of a step onto a corner, for straits that take the lowest way through land.
struct DiggingCost {
    highest: f32,
}

impl DiggingCost {
    fn new(elevation: &Grid<f32>) -> Self {
        // Positive heights sort like their bits, and the others are below them.
        let bits = elevation.values.iter().map(|height| height.to_bits().cast_signed());
        let highest = f32::from_bits(bits.fold(0, i32::max).cast_unsigned());
        Self { highest: highest.max(f32::MIN_POSITIVE) }
    }

    fn of(&self, height: f32) -> u64 {
        if height < 0.0 { 1 } else { 1000 + (8000.0 * height / self.highest) as u64 }
    }
}

fn dig(elevation: &mut Grid<f32>, corner: usize, depth: f32) {
    if elevation[corner] >= 0.0 {
        elevation[corner] = -depth;
    }
}
