//! Sunlight on a circular orbit.

use std::f32::consts::{PI, TAU};

use super::{GRID, MONTHS};

/// The northern summer solstice, in months after the middle of January.
const SOLSTICE: f32 = 5.2;

#[derive(Clone, Copy)]
pub struct Season {
    /// 0 is the middle of January.
    pub month: f32,
    /// Degrees.
    pub tilt: f32,
}

impl Season {
    pub fn earlier(self, months: f32) -> Self {
        Self { month: self.month - months, ..self }
    }

    /// The latitude of the sun, in degrees.
    pub fn declination(self) -> f32 {
        let along_orbit = libm::cosf((self.month - SOLSTICE) * TAU / MONTHS as f32);
        libm::asinf(libm::sinf(self.tilt.to_radians()) * along_orbit).to_degrees()
    }

    /// For each row, the day's mean sunlight as a share of the sun's full strength. Over the whole
    /// planet it averages a quarter.
    pub fn sunlight(self) -> Vec<f32> {
        let (sun_sin, sun_cos) = libm::sincosf(self.declination().to_radians());
        let of_row = |row| {
            let latitude = GRID.latitude(row as f32);
            let ((sin, cos), sunset) =
                (libm::sincosf(latitude.to_radians()), sunset_angle(latitude, self));
            (sunset * sin * sun_sin + cos * sun_cos * libm::sinf(sunset)) / PI
        };
        (0..GRID.height).map(of_row).collect()
    }

    pub fn yearly_sunlight(self) -> Vec<f32> {
        let months: Vec<_> =
            (0..MONTHS).map(|month| Self { month: month as f32, ..self }.sunlight()).collect();
        (0..GRID.height)
            .map(|row| months.iter().map(|month| month[row]).sum::<f32>() / MONTHS as f32)
            .collect()
    }
}

/// Hours from sunrise to sunset.
pub fn day_length(latitude: f32, month: usize, tilt: f32) -> f32 {
    24.0 * sunset_angle(latitude, Season { month: month as f32, tilt }) / PI
}

fn sunset_angle(latitude: f32, season: Season) -> f32 {
    let declination = season.declination().clamp(-89.9, 89.9);
    libm::acosf(
        (-libm::tanf(latitude.to_radians()) * libm::tanf(declination.to_radians()))
            .clamp(-1.0, 1.0),
    )
}
