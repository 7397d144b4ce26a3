//! The year's water balance, with the soil as a bucket.

use super::biome1::DAYS_PER_MONTH;
use crate::stages::climate::{MONTHS, Monthly, total};

const BUCKET_MM: f32 = 150.0;
/// What a full bucket can give plants in a month; an emptier one gives less in proportion.
const FULL_SUPPLY_MM: f32 = 300.0;
const STABLE_MM: f32 = 0.5;
const MAX_YEARS: usize = 30;

pub struct WaterBalance {
    /// α: the share of the year's demand that is met.
    pub moisture: f32,
    /// Millimetres a year that run off into rivers.
    pub runoff: f32,
}

pub fn balance(temperature: &Monthly, rain: &Monthly, day_hours: &Monthly) -> WaterBalance {
    let demand = demand(temperature, day_hours);
    let (mut bucket, mut used) = (BUCKET_MM, 0.0);
    for _ in 0..MAX_YEARS {
        let a_year_ago = bucket;
        used = 0.0;
        for month in 0..MONTHS {
            // The supply is that of what remains at the month's end, so it never overdraws.
            let at_hand = bucket + rain[month];
            let supply = at_hand * FULL_SUPPLY_MM / (FULL_SUPPLY_MM + BUCKET_MM);
            let taken = demand[month].min(supply);
            (bucket, used) = ((at_hand - taken).min(BUCKET_MM), used + taken);
        }
        if (bucket - a_year_ago).abs() < STABLE_MM {
            break;
        }
    }
    let moisture = if total(&demand) > 0.0 { used / total(&demand) } else { 1.0 };
    WaterBalance { moisture, runoff: (total(rain) - used).max(0.0) }
}

/// Potential evapotranspiration in millimetres, by Thornthwaite's formula.
fn demand(temperature: &Monthly, day_hours: &Monthly) -> Monthly {
    let heat = total(
        &temperature
            .map(|celsius| if celsius > 0.0 { libm::powf(celsius / 5.0, 1.514) } else { 0.0 }),
    );
    let power = ((6.75e-7 * heat - 7.71e-5) * heat + 1.792e-2) * heat + 0.49239;
    std::array::from_fn(|month| {
        let in_30_days = match temperature[month].min(37.5) {
            ..=0.0 => 0.0,
            mild @ ..26.5 => {
                16.0 * day_hours[month] / 12.0 * libm::powf(10.0 * mild / heat.max(1e-3), power)
            }
            hot => -415.85 + (32.24 - 0.43 * hot) * hot,
        };
        in_30_days * DAYS_PER_MONTH / 30.0
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const EQUINOX: Monthly = [12.0; 12];

    #[test]
    fn demand_follows_thornthwaite() {
        // At 20 °C all year, I is 97.88 and a is 2.1407, which gives 73.9 mm in 30 days.
        let in_30_days =
            |celsius, hours| demand(&[celsius; 12], &[hours; 12])[0] * 30.0 / DAYS_PER_MONTH;
        assert!((in_30_days(20.0, 12.0) - 73.9).abs() < 0.1);
        assert!((in_30_days(20.0, 18.0) - 110.8).abs() < 0.2);
        assert!((in_30_days(30.0, 12.0) - 164.35).abs() < 0.01);
        assert_eq!(in_30_days(50.0, 12.0), in_30_days(37.5, 12.0));
        assert_eq!(in_30_days(-1.0, 12.0), 0.0);
    }

    #[test]
    fn steady_rain_meets_its_share_of_the_demand() {
        let need = demand(&[20.0; 12], &EQUINOX)[0];
        for share in [0.0, 0.25, 0.6] {
            let balance = balance(&[20.0; 12], &[need * share; 12], &EQUINOX);
            assert!((balance.moisture - share).abs() < 0.01 && balance.runoff < 1.0);
        }
        let soaked = balance(&[20.0; 12], &[need + 50.0; 12], &EQUINOX);
        assert!(soaked.moisture == 1.0 && (soaked.runoff - 600.0).abs() < 0.1);
    }

    #[test]
    fn bucket_carries_150_mm_into_the_dry_season() {
        let need = demand(&[20.0; 12], &EQUINOX)[0];
        let monsoon = balance(
            &[20.0; 12],
            &std::array::from_fn(|month| if month < 6 { 500.0 } else { 0.0 }),
            &EQUINOX,
        );
        assert!((monsoon.moisture - (0.5 + 150.0 / (12.0 * need))).abs() < 0.005);
    }
}
