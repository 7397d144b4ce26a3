//! Each plant is in one tier, which says how far it is drawn: 256 m for the first, and twice as far
//! for each next. So far tiers are sparse, and hold the very plants that are found on coming near.

use crate::Species;

pub const TIER_COUNT: u8 = 6;
const FIRST_RANGE: f32 = 256.0;
/// The shares of a species that are drawn twice and four times as far as all of it.
const OUTLIERS: [f32; 2] = [0.3, 0.08];

/// Metres.
pub fn range(tier: u8) -> f32 {
    FIRST_RANGE * f32::from(1u8 << tier)
}

/// The nearest tier that has any of a species.
pub fn first_of(species: &Species) -> u8 {
    let is_short = |&tier: &u8| range(tier) * std::f32::consts::SQRT_2 < species.draw_distance;
    (0..TIER_COUNT).take_while(is_short).count() as u8
}

/// `lot` is random, from 0 up to 1.
pub fn choose(species: &Species, lot: f32) -> u8 {
    let further = OUTLIERS.iter().filter(|&&share| lot < share).count() as u8;
    (first_of(species) + further).min(TIER_COUNT - 1)
}
