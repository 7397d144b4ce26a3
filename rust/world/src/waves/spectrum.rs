//! How high a wind raises the sea, and how that is shared between long and short waves.

use crate::Error;
use crate::error::check;

/// Metres a second squared.
pub const GRAVITY: f64 = 9.81;
/// Metres. Deep enough not to matter to any wind.
const OCEAN_DEPTH: f64 = 4000.0;
/// The spectrum is for the wind at 19.5 m, which is this much stronger than at 10 m.
const WIND_AT_MAST_HEAD: f64 = 1.026;

/// A formula for the significant height of the waves that a wind raises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeightModel {
    /// Bretschneider's.
    #[default]
    Bretschneider,
    /// Young and Verhagen's (1996).
    YoungVerhagen,
}

impl HeightModel {
    /// Metres, for a wind at 10 m in metres a second, and a fetch and a depth in metres.
    pub fn significant_height(self, wind_speed: f64, fetch: f64, depth: f64) -> f64 {
        use libm::{pow, tanh};
        let unit = wind_speed * wind_speed / GRAVITY;
        if unit == 0.0 || depth == 0.0 {
            return 0.0;
        }
        let (fetch, depth) = (fetch / unit, pow(depth / unit, 0.75));
        let limited = |growth: f64, limit: f64| limit * tanh(growth / limit);
        unit * match self {
            Self::Bretschneider => 0.283 * limited(0.0125 * pow(fetch, 0.42), tanh(0.53 * depth)),
            Self::YoungVerhagen => {
                0.241_33 * pow(limited(0.00313 * pow(fetch, 0.57), tanh(0.493 * depth)), 0.87)
            }
        }
    }
}

/// The Pierson-Moskowitz spectrum (1964): square metres of variance for each radian a second, in
/// a sea that a wind at 10 m has raised as far as it can.
pub fn pierson_moskowitz(frequency: f64, wind_speed: f64) -> f64 {
    let youth = GRAVITY / (WIND_AT_MAST_HEAD * wind_speed * frequency);
    0.0081
        * GRAVITY
        * GRAVITY
        * libm::pow(frequency, -5.0)
        * libm::exp(-0.74 * libm::pow(youth, 4.0))
}

/// What the amplitudes of [`Waves`](super::Waves) depend on. Start from `SeaState::default()`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SeaState {
    /// Metres a second at 10 m, 0 to 35.
    pub wind_speed: f64,
    /// Where the wind blows to, in radians from east toward south.
    pub wind_direction: f64,
    /// Metres of open water that the wind has crossed, 100 to 2,000,000.
    pub fetch: f64,
    /// The formula for the height.
    pub height_model: HeightModel,
}

impl Default for SeaState {
    fn default() -> Self {
        Self {
            wind_speed: 7.0,
            wind_direction: 0.0,
            fetch: 400_000.0,
            height_model: HeightModel::default(),
        }
    }
}

impl SeaState {
    /// Metres a second.
    pub const MAX_WIND_SPEED: f64 = crate::map::MAX_WIND_SPEED;

    pub(super) fn validate(&self) -> Result<(), Error> {
        check("wind_speed", self.wind_speed, 0.0..=Self::MAX_WIND_SPEED)?;
        check("wind_direction", self.wind_direction, -1e9..=1e9)?;
        check("fetch", self.fetch, 100.0..=2e6)
    }

    pub(super) fn height(&self) -> f64 {
        self.height_model.significant_height(self.wind_speed, self.fetch, OCEAN_DEPTH)
    }

    /// The wind whose full-grown sea has the period of this one, which the fetch cuts short
    /// (Bretschneider's formula for the period).
    pub(super) fn matured_wind(&self) -> f64 {
        let fetch = GRAVITY * self.fetch / (self.wind_speed * self.wind_speed);
        self.wind_speed * libm::tanh(0.077 * libm::pow(fetch, 0.25))
    }
}
