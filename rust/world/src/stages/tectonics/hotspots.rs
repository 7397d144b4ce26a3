use super::LAYOUT;
use super::plates::Plates;
use crate::math::curve::hump;
use crate::math::grid::{Grid, square};
use crate::math::random::Seed;

const HOTSPOT_TRIES: usize = 24;
const VOLCANO_REACH_CELLS: i32 = 4;
/// The share of its height that a volcano has kept when the next one forms.
const WEAR: f32 = 0.93;

/// Adds chains of volcanoes: the youngest over the hotspot, the older ones carried off by the
/// plate and worn down.
pub fn erupt(
    seed: Seed,
    plate: &Grid<u8>,
    crust: &Grid<f32>,
    plates: &Plates,
    volcanoes: &mut Grid<f32>,
) {
    let mut random = seed.stream();
    for _ in 0..HOTSPOT_TRIES {
        let hotspot = random.below(LAYOUT.len());
        if crust[hotspot] > 0.0 {
            continue;
        }
        let (mut center, mut height) = (LAYOUT.place(hotspot).as_vec2(), random.between(1.1, 1.5));
        for _ in 0..3 + random.below(7) {
            let reach = VOLCANO_REACH_CELLS as f32 * random.between(0.65, 1.0);
            for place in square(VOLCANO_REACH_CELLS).map(|step| center.round().as_ivec2() + step) {
                if let Some(index) = LAYOUT.index(place) {
                    volcanoes[index] = volcanoes[index]
                        .max(height * hump(place.as_vec2().distance(center), reach));
                }
            }
            let drift = plates.velocity(plate[hotspot], center).normalize_or_zero();
            center += drift * random.between(3.0, 5.5) + random.direction();
            height *= WEAR;
        }
    }
}
