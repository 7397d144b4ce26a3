use godot::prelude::*;
use portolan_world::Point;
use portolan_world::local::Noise;

use super::class::PortolanMap;
use crate::support::convert::narrow;

/// Fractal noise for your own layers, from `PortolanMap.get_noise`. Unlike `FastNoiseLite`, it has
/// no seam where the planet wraps, and keeps its detail anywhere on it. Any thread may use it.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanNoise {
    noise: Noise,
}

#[godot_api]
impl PortolanNoise {
    /// The value at a world position: from -1 to 1, and mostly within half of that.
    #[func]
    fn get_value(&self, x: f64, z: f64) -> f64 {
        let position = Point::new(x, z);
        if !position.is_finite() {
            godot_error!("PortolanNoise.get_value: the position is ({x}, {z}), but must be finite");
            return 0.0;
        }
        self.noise.at(position)
    }
}

#[godot_api(secondary)]
impl PortolanMap {
    /// Noise that follows from the map's seed and `name`. Its broadest features are about
    /// `feature_size` metres across. Each further octave, up to 12, is about twice as fine and half
    /// as strong. On a bad number it logs the cause and returns null.
    #[func]
    fn get_noise(
        &self,
        name: GString,
        feature_size: f64,
        octaves: i64,
    ) -> Option<Gd<PortolanNoise>> {
        let noise = self.map.noise(&name.to_string(), feature_size, narrow(octaves));
        let noise =
            noise.inspect_err(|error| godot_error!("PortolanMap.get_noise: {error}")).ok()?;
        Some(Gd::from_object(PortolanNoise { noise }))
    }
}
