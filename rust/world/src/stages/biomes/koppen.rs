//! Köppen-Geiger classes, with C and D parted at -3 °C.

use crate::stages::climate::{MONTHS, Monthly, highest, lowest, mean, total};

pub const NAMES: [&str; 31] = [
    "Ocean", "Af", "Am", "Aw", "BSh", "BSk", "BWh", "BWk", "Cfa", "Cfb", "Cfc", "Csa", "Csb",
    "Csc", "Cwa", "Cwb", "Cwc", "Dfa", "Dfb", "Dfc", "Dfd", "Dsa", "Dsb", "Dsc", "Dsd", "Dwa",
    "Dwb", "Dwc", "Dwd", "EF", "ET",
];

/// The place in [`NAMES`] for monthly °C and millimetres.
pub fn classify(temperature: &Monthly, rain: &Monthly) -> u8 {
    let letters = letters(temperature, rain);
    let name = if letters[2] == b' ' { &letters[..2] } else { &letters };
    NAMES.iter().position(|known| known.as_bytes() == name).unwrap_or(0) as u8
}

fn letters(temperature: &Monthly, rain: &Monthly) -> [u8; 3] {
    let (coldest, warmest) = (lowest(*temperature), highest(*temperature));
    if warmest < 10.0 {
        return if warmest > 0.0 { *b"ET " } else { *b"EF " };
    }

    let (summer, winter) = halves(temperature, rain);
    let (yearly_rain, yearly_mean) = (total(rain), mean(temperature));
    let has_most_rain = |half: [f32; 6]| 3.0 * half.iter().sum::<f32>() >= 2.0 * yearly_rain;
    let dryness = 2.0 * yearly_mean
        + if has_most_rain(winter) {
            0.0
        } else if has_most_rain(summer) {
            28.0
        } else {
            14.0
        };
    if yearly_rain < 10.0 * dryness {
        return [
            b'B',
            if yearly_rain < 5.0 * dryness { b'W' } else { b'S' },
            if yearly_mean >= 18.0 { b'h' } else { b'k' },
        ];
    }

    if coldest >= 18.0 {
        return match lowest(*rain) {
            60.0.. => *b"Af ",
            driest if driest >= 100.0 - yearly_rain / 25.0 => *b"Am ",
            _ => *b"Aw ",
        };
    }
    [if coldest > -3.0 { b'C' } else { b'D' }, dry_season(summer, winter), summer_heat(temperature)]
}

/// The rain of the warmer and of the colder half year, which are parted in April and October.
fn halves(temperature: &Monthly, rain: &Monthly) -> ([f32; 6], [f32; 6]) {
    let half = |values: &Monthly, first: usize| -> [f32; 6] {
        std::array::from_fn(|month| values[(first + month) % MONTHS])
    };
    let warmth = |first| half(temperature, first).iter().sum::<f32>();
    if warmth(3) >= warmth(9) {
        (half(rain, 3), half(rain, 9))
    } else {
        (half(rain, 9), half(rain, 3))
    }
}

fn dry_season(summer: [f32; 6], winter: [f32; 6]) -> u8 {
    let has_dry_summer = lowest(summer) < 40.0 && lowest(summer) < highest(winter) / 3.0;
    let has_dry_winter = lowest(winter) < highest(summer) / 10.0;
    match (has_dry_summer, has_dry_winter) {
        (true, true) if winter.iter().sum::<f32>() > summer.iter().sum() => b's',
        (_, true) => b'w',
        (true, false) => b's',
        (false, false) => b'f',
    }
}

fn summer_heat(temperature: &Monthly) -> u8 {
    if highest(*temperature) >= 22.0 {
        b'a'
    } else if temperature.iter().filter(|&&celsius| celsius > 10.0).count() >= 4 {
        b'b'
    } else if lowest(*temperature) < -38.0 {
        b'd'
    } else {
        b'c'
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// April to September, and the rest.
    fn seasons(summer: f32, winter: f32) -> Monthly {
        std::array::from_fn(|month| if (3..9).contains(&month) { summer } else { winter })
    }

    fn with(mut values: Monthly, month: usize, value: f32) -> Monthly {
        values[month] = value;
        values
    }

    /// Checks the class in both hemispheres.
    #[track_caller]
    fn check(expected: &str, mut temperature: Monthly, mut rain: Monthly) {
        for _hemisphere in 0..2 {
            assert_eq!(NAMES[usize::from(classify(&temperature, &rain))], expected);
            temperature.rotate_left(6);
            rain.rotate_left(6);
        }
    }

    const WET: Monthly = [100.0; 12];

    #[test]
    fn polar_classes_go_by_the_warmest_month_however_dry() {
        check("EF", seasons(0.0, -30.0), WET);
        check("ET", seasons(0.1, -30.0), WET);
        check("ET", seasons(9.9, 5.0), [0.0; 12]);
        check("Cfc", seasons(10.0, 5.0), WET);
    }

    #[test]
    fn arid_threshold_follows_the_season_of_rain() {
        // With a mean of 20 °C, 10 Pth is 540 mm for even rain, 400 for winter rain, and 680 for summer rain.
        let warm = seasons(25.0, 15.0);
        check("BSh", warm, [44.9; 12]);
        check("Cfa", warm, [45.0; 12]);
        check("BWh", warm, [22.4; 12]);
        check("BSh", warm, [22.5; 12]);
        check("BSh", warm, seasons(20.0, 46.0));
        check("Cfa", warm, seasons(20.0, 47.0));
        check("BSh", warm, seasons(83.0, 30.0));
        check("Cfa", warm, seasons(84.0, 30.0));
        check("BWh", [18.0; 12], [1.0; 12]);
        check("BWk", [17.9; 12], [1.0; 12]);
        check("BSk", [17.9; 12], [30.0; 12]);
    }

    #[test]
    fn tropical_classes_go_by_the_driest_month() {
        let hot = seasons(28.0, 18.0);
        check("Af", hot, with(WET, 0, 60.0));
        // 100 - MAP / 25 is 53.84 for a year of 1154 mm.
        check("Am", hot, with(WET, 0, 59.9));
        check("Am", hot, with(WET, 0, 54.0));
        check("Aw", hot, with(WET, 0, 53.5));
        check("Cfa", seasons(28.0, 17.9), WET);
    }

    #[test]
    fn dry_seasons() {
        let mild = seasons(24.0, 5.0);
        check("Csa", mild, with([130.0; 12], 6, 39.9));
        check("Cfa", mild, with([130.0; 12], 6, 40.0));
        check("Csa", mild, with(WET, 6, 33.0));
        check("Cfa", mild, with(WET, 6, 34.0));
        check("Cwa", mild, with(WET, 0, 9.9));
        check("Cfa", mild, with(WET, 0, 10.0));
        check("Csa", mild, with(with(seasons(100.0, 101.0), 0, 1.0), 6, 1.0));
        check("Cwa", mild, with(with(seasons(101.0, 100.0), 0, 1.0), 6, 1.0));
    }

    #[test]
    fn cold_winters_and_summer_heat() {
        check("Cfa", seasons(22.0, -2.9), WET);
        check("Dfa", seasons(22.0, -3.0), WET);
        check("Dfb", seasons(21.9, -3.0), WET);
        let four_warm_months = with(with(seasons(15.0, -38.0), 3, 10.0), 8, 10.0);
        check("Dfb", four_warm_months, WET);
        let three_warm_months = with(four_warm_months, 4, 10.0);
        check("Dfc", three_warm_months, WET);
        check("Dfd", with(three_warm_months, 0, -38.1), WET);
    }
}
