//! BIOME1 (Prentice et al. 1992), as the macroBiome and koppenpasta packages transcribe it.

use crate::biome_table::BIOMES;
use crate::stages::climate::{MONTHS, Monthly, highest, lowest};

pub const DAYS_PER_MONTH: f32 = 365.0 / MONTHS as f32;

/// What plants care about.
#[derive(Clone, Copy, Debug)]
pub struct Habitat {
    /// The mean °C of the coldest month.
    coldest: f32,
    /// The year's sums of each day's degrees above 5 °C, and above 0 °C.
    degree_days_5: f32,
    degree_days_0: f32,
    warmest: f32,
    /// α: the share of the year's demand for water that is met.
    moisture: f32,
}

impl Habitat {
    pub fn new(temperature: &Monthly, moisture: f32) -> Self {
        let degree_days = |base: f32| {
            temperature.iter().map(|celsius| (celsius - base).max(0.0)).sum::<f32>()
                * DAYS_PER_MONTH
        };
        Self {
            coldest: lowest(*temperature),
            degree_days_5: degree_days(5.0),
            degree_days_0: degree_days(0.0),
            warmest: highest(*temperature),
            moisture,
        }
    }
}

struct PlantType {
    /// The lowest that can grow in a place shuts out the others.
    dominance: u8,
    grows: fn(Habitat) -> bool,
}

/// Numbered from 1.
#[rustfmt::skip]
const PLANT_TYPES: [PlantType; 13] = [
    // Tropical evergreen, and raingreen
    PlantType { dominance: 1, grows: |at| at.coldest >= 15.5 && at.moisture >= 0.80 },
    PlantType { dominance: 1, grows: |at| at.coldest >= 15.5 && (0.45..0.95).contains(&at.moisture) },
    // Warm-temperate evergreen
    PlantType { dominance: 2, grows: |at| at.coldest >= 5.0 && at.moisture >= 0.65 },
    // Temperate summergreen, cool-temperate conifer, boreal evergreen conifer, boreal summergreen
    PlantType { dominance: 3, grows: |at| (-15.0..15.5).contains(&at.coldest) && at.degree_days_5 >= 1200.0 && at.moisture >= 0.65 },
    PlantType { dominance: 3, grows: |at| (-19.0..5.0).contains(&at.coldest) && at.degree_days_5 >= 900.0 && at.moisture >= 0.65 },
    PlantType { dominance: 3, grows: |at| (-35.0..-2.0).contains(&at.coldest) && at.degree_days_5 >= 350.0 && at.moisture >= 0.75 },
    PlantType { dominance: 3, grows: |at| at.coldest < 5.0 && at.degree_days_5 >= 350.0 && at.moisture >= 0.65 },
    // Sclerophyll/succulent
    PlantType { dominance: 4, grows: |at| at.coldest >= 5.0 && at.moisture >= 0.28 },
    // Warm, cool and cold grass/shrub
    PlantType { dominance: 5, grows: |at| at.warmest >= 22.0 && at.moisture >= 0.18 },
    PlantType { dominance: 6, grows: |at| at.degree_days_5 >= 500.0 && at.moisture >= 0.33 },
    PlantType { dominance: 6, grows: |at| at.degree_days_0 >= 100.0 && at.moisture >= 0.33 },
    // Hot and cold desert shrub
    PlantType { dominance: 7, grows: |at| at.warmest >= 22.0 },
    PlantType { dominance: 8, grows: |at| at.degree_days_0 >= 100.0 },
];

/// The place in [`BIOMES`].
pub fn classify(habitat: Habitat) -> u8 {
    // They are listed by dominance, so the first that can grow sets it.
    let (mut dominance, mut dominant) = (u8::MAX, 0u16);
    for (number, plant) in (1..).zip(&PLANT_TYPES) {
        if plant.dominance <= dominance && (plant.grows)(habitat) {
            (dominance, dominant) = (plant.dominance, dominant | 1 << number);
        }
    }
    let is_made_of_them =
        |biome: &(_, &[u8])| biome.1.iter().map(|number| 1 << number).sum::<u16>() == dominant;
    BIOMES.iter().position(is_made_of_them).expect("the limits allow no other mix") as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    const NONE: f32 = f32::NAN;

    fn habitat([coldest, degree_days_5, degree_days_0, warmest, moisture]: [f32; 5]) -> Habitat {
        Habitat { coldest, degree_days_5, degree_days_0, warmest, moisture }
    }

    #[test]
    fn each_limit_is_where_the_table_has_it() {
        // Tc min, GDD5 min, GDD0 min, Tw min, α min, Tc max, α max, dominance.
        let table = [
            [15.5, NONE, NONE, NONE, 0.80, NONE, NONE, 1.0],
            [15.5, NONE, NONE, NONE, 0.45, NONE, 0.95, 1.0],
            [5.0, NONE, NONE, NONE, 0.65, NONE, NONE, 2.0],
            [-15.0, 1200.0, NONE, NONE, 0.65, 15.5, NONE, 3.0],
            [-19.0, 900.0, NONE, NONE, 0.65, 5.0, NONE, 3.0],
            [-35.0, 350.0, NONE, NONE, 0.75, -2.0, NONE, 3.0],
            [NONE, 350.0, NONE, NONE, 0.65, 5.0, NONE, 3.0],
            [5.0, NONE, NONE, NONE, 0.28, NONE, NONE, 4.0],
            [NONE, NONE, NONE, 22.0, 0.18, NONE, NONE, 5.0],
            [NONE, 500.0, NONE, NONE, 0.33, NONE, NONE, 6.0],
            [NONE, NONE, 100.0, NONE, 0.33, NONE, NONE, 6.0],
            [NONE, NONE, NONE, 22.0, NONE, NONE, NONE, 7.0],
            [NONE, NONE, 100.0, NONE, NONE, NONE, NONE, 8.0],
        ];
        for (plant, row) in PLANT_TYPES.iter().zip(table) {
            let at_minimums: [f32; 5] = std::array::from_fn(|measure| row[measure].max(-999.0));
            let grows_with = |measure: usize, value: f32| {
                let mut values = at_minimums;
                values[measure] = value;
                (plant.grows)(habitat(values))
            };
            assert!((plant.grows)(habitat(at_minimums)), "{row:?}");
            for (measure, max) in [row[5], NONE, NONE, NONE, row[6]].into_iter().enumerate() {
                assert_eq!(
                    grows_with(measure, at_minimums[measure] - 0.001),
                    row[measure].is_nan(),
                    "{row:?}"
                );
                assert!(grows_with(measure, max.min(9999.0) - 0.001), "{row:?}");
                assert_eq!(grows_with(measure, max.min(9999.0)), max.is_nan(), "{row:?}");
            }
            assert_eq!(f32::from(plant.dominance), row[7]);
        }
    }

    #[test]
    fn each_of_the_17_biomes_has_its_climate() {
        let cases = [
            ("Tropical rain forest", [25.0, 7000.0, 9000.0, 27.0, 0.97]),
            ("Tropical seasonal forest", [25.0, 7000.0, 9000.0, 27.0, 0.85]),
            ("Tropical dry forest/savanna", [25.0, 7000.0, 9000.0, 27.0, 0.6]),
            ("Broad-leaved evergreen/warm mixed forest", [10.0, 4000.0, 6000.0, 27.0, 0.9]),
            ("Temperate deciduous forest", [0.0, 2000.0, 3500.0, 20.0, 0.9]),
            ("Cool mixed forest", [-8.0, 1500.0, 2500.0, 18.0, 0.9]),
            ("Cool conifer forest", [-17.0, 1500.0, 2500.0, 18.0, 0.9]),
            ("Taiga", [-25.0, 800.0, 1500.0, 15.0, 0.9]),
            ("Cold mixed forest", [-17.0, 1000.0, 2000.0, 16.0, 0.7]),
            ("Cold deciduous forest", [-40.0, 800.0, 1500.0, 16.0, 0.9]),
            ("Xerophytic woods/scrub", [10.0, 4000.0, 6000.0, 27.0, 0.4]),
            ("Warm grass/shrub", [0.0, 3000.0, 4500.0, 26.0, 0.3]),
            ("Cool grass/shrub", [-10.0, 1500.0, 2500.0, 19.0, 0.5]),
            ("Tundra", [-25.0, 100.0, 500.0, 7.0, 0.9]),
            ("Hot desert", [12.0, 6000.0, 8000.0, 34.0, 0.05]),
            ("Semidesert", [-10.0, 1500.0, 2500.0, 19.0, 0.1]),
            ("Ice/polar desert", [-40.0, 0.0, 20.0, 0.5, 1.0]),
        ];
        for (name, values) in cases {
            assert_eq!(BIOMES[usize::from(classify(habitat(values)))].0, name);
        }
    }

    #[test]
    fn no_eighteenth_mix_can_occur() {
        let mut seen = std::collections::BTreeSet::new();
        for coldest in -50..30 {
            for (growing, warmest) in (0..1500)
                .step_by(50)
                .flat_map(|growing| [(growing as f32, 10.0), (growing as f32, 25.0)])
            {
                // Degree-days above 0 °C are never fewer than those above 5 °C.
                seen.extend((0..=50).map(|moisture| {
                    classify(habitat([
                        coldest as f32,
                        growing,
                        growing,
                        warmest,
                        moisture as f32 / 50.0,
                    ]))
                }));
            }
        }
        assert!(seen.into_iter().eq(1..=17));
    }

    #[test]
    fn degree_days_add_up_the_warmth_above_their_base() {
        let at = Habitat::new(
            &[15.0, 15.0, 15.0, 15.0, 15.0, 15.0, 3.0, 3.0, 3.0, -9.0, -9.0, -9.0],
            1.0,
        );
        assert_eq!([at.degree_days_5, at.degree_days_0].map(f32::round), [1825.0, 3011.0]);
        assert_eq!([at.coldest, at.warmest], [-9.0, 15.0]);
    }
}
