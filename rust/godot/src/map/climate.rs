use godot::prelude::*;
use portolan_world::Weather;

use super::class::{PortolanMap, finite};
use crate::support::convert::usable;
use crate::support::reals::vector2;

#[godot_api(secondary)]
impl PortolanMap {
    /// The mean temperature on the ground or the sea, in °C. `month` is 1 in the middle of January,
    /// may have a fraction, and wraps.
    #[func]
    fn get_temperature(&self, x: f64, z: f64, month: f64) -> f32 {
        self.weather("get_temperature", x, z, month).map_or(0.0, |weather| weather.temperature)
    }

    /// Rain and snow, in millimetres a month.
    #[func]
    fn get_precipitation(&self, x: f64, z: f64, month: f64) -> f32 {
        self.weather("get_precipitation", x, z, month).map_or(0.0, |weather| weather.precipitation)
    }

    /// The prevailing wind: metres a second toward the east and toward the south.
    #[func]
    fn get_wind(&self, x: f64, z: f64, month: f64) -> Vector2 {
        let asked = finite("get_wind", x, z).zip(finite_month("get_wind", month));
        asked.map_or(Vector2::ZERO, |(at, month)| vector2(self.map.prevailing_wind_at(at, month)))
    }

    /// The wind of the moment: the prevailing one, varied smoothly by weather. `time` is in seconds.
    #[func]
    fn get_weather_wind(&self, x: f64, z: f64, month: f64, time: f64) -> Vector2 {
        let asked = usable("PortolanMap.get_weather_wind", x, z, time)
            .zip(finite_month("get_weather_wind", month));
        asked.map_or(Vector2::ZERO, |(at, month)| vector2(self.map.wind_at(at, month, time)))
    }

    /// Degrees north at a world z.
    #[func]
    fn get_latitude(&self, z: f64) -> f32 {
        finite("get_latitude", 0.0, z).map_or(0.0, |_| self.map.latitude_at(z))
    }

    /// The latitude that the sun stands over, in degrees north.
    #[func]
    fn get_sun_declination(&self, month: f64) -> f32 {
        finite_month("get_sun_declination", month).map_or(0.0, |it| self.map.sun_declination(it))
    }

    /// From this value of the field "ice" on, the sea is solid all year, and has collision.
    #[func]
    fn get_solid_ice_cover(&self) -> f32 {
        self.map.solid_ice_cover()
    }

    /// The share of any sea there that is frozen, from 0 to 1.
    #[func]
    fn get_sea_ice(&self, x: f64, z: f64, month: f64) -> f32 {
        self.weather("get_sea_ice", x, z, month).map_or(0.0, |weather| weather.sea_ice)
    }
}

impl PortolanMap {
    fn weather(&self, method: &str, x: f64, z: f64, month: f64) -> Option<Weather> {
        Some(self.map.weather_at(finite(method, x, z)?, finite_month(method, month)?))
    }
}

pub fn finite_month(method: &str, month: f64) -> Option<f32> {
    if !month.is_finite() {
        godot_error!("PortolanMap.{method}: month is {month}, but must be finite; January is 1");
    }
    month.is_finite().then_some((month % 12.0) as f32)
}
