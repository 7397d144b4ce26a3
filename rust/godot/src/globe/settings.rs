use godot::prelude::*;
use portolan_world::{Error, GlobeSettings, TilingKind};

use crate::support::convert::{narrow, widen};
use crate::support::resources::setters;

/// All that a `PortolanGlobe` depends on. The same settings give the same globe on every machine.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanGlobeSettings {
    /// Decides everything that is random. It gives the same continents with any tiles.
    #[export]
    #[var(set)]
    seed: i64,
    /// An icosahedral globe has the nearest count that is `10n² + 2` for a whole `n`.
    #[export(range = (12.0, 2000000.0, 1.0, exp))]
    #[var(set)]
    tile_count: i64,
    /// `ICOSAHEDRAL` or `FIBONACCI`.
    #[export(enum = (Icosahedral = 0, Fibonacci = 1))]
    #[var(set)]
    tiling: i64,
    /// From 0 for a regular pattern of tiles to 1 for none.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    irregularity: f64,
    /// Worker threads. 0 means all cores but one. It never changes the result.
    #[export(range = (0.0, 256.0))]
    #[var(set)]
    thread_count: i64,

    /// The share of the tiles that is sea.
    #[export_group(name = "Tectonics")]
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    sea_fraction: f64,
    /// More plates give more mountain ranges and island arcs.
    #[export(range = (2.0, 64.0))]
    #[var(set)]
    plate_count: i64,

    /// The tilt of the planet's axis, which makes the seasons.
    #[export_group(name = "Climate")]
    #[export(range = (0.0, 90.0, 0.1, suffix = "°"))]
    #[var(set)]
    axial_tilt: f64,
    /// Makes the whole planet warmer or colder than Earth.
    #[export(range = (-40.0, 40.0, 0.1, suffix = "°C"))]
    #[var(set)]
    temperature_offset: f64,
    /// Multiplies all precipitation.
    #[export(range = (0.0, 5.0, 0.01))]
    #[var(set)]
    rainfall: f64,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanGlobeSettings {
    fn init(base: Base<Resource>) -> Self {
        Self::describing(&GlobeSettings::default(), base)
    }
}

impl PortolanGlobeSettings {
    pub fn describing(settings: &GlobeSettings, base: Base<Resource>) -> Self {
        let is_fibonacci = settings.tiling == TilingKind::Fibonacci;
        Self {
            seed: settings.seed,
            tile_count: settings.tile_count.into(),
            tiling: if is_fibonacci { Self::FIBONACCI } else { Self::ICOSAHEDRAL },
            irregularity: widen(settings.irregularity),
            thread_count: settings.thread_count.into(),
            sea_fraction: settings.sea_fraction,
            plate_count: settings.plate_count.into(),
            axial_tilt: widen(settings.axial_tilt),
            temperature_offset: widen(settings.temperature_offset),
            rainfall: widen(settings.rainfall),
            base,
        }
    }
}

#[godot_api(secondary)]
impl PortolanGlobeSettings {
    /// A tiling: tiles of 5 to 7 sides and nearly equal size.
    #[constant]
    const ICOSAHEDRAL: i64 = 0;
    /// A tiling: the Voronoi cells of jittered Fibonacci points.
    #[constant]
    const FIBONACCI: i64 = 1;
}

impl PortolanGlobeSettings {
    pub fn load(&self) -> Result<GlobeSettings, Error> {
        let mut settings = GlobeSettings::default();
        settings.tiling = match self.tiling {
            Self::ICOSAHEDRAL => TilingKind::Icosahedral,
            Self::FIBONACCI => TilingKind::Fibonacci,
            other => {
                let allowed = "ICOSAHEDRAL or FIBONACCI".into();
                return Err(Error::Setting { name: "tiling", value: other.to_string(), allowed });
            }
        };
        settings.seed = self.seed;
        settings.tile_count = narrow(self.tile_count);
        settings.irregularity = self.irregularity as f32;
        settings.thread_count = narrow(self.thread_count);
        settings.sea_fraction = self.sea_fraction;
        settings.plate_count = narrow(self.plate_count);
        settings.axial_tilt = self.axial_tilt as f32;
        settings.temperature_offset = self.temperature_offset as f32;
        settings.rainfall = self.rainfall as f32;
        settings.validate().map(|()| settings)
    }
}

setters! {
    PortolanGlobeSettings:
    set_seed(seed: i64),
    set_tile_count(tile_count: i64),
    set_tiling(tiling: i64),
    set_irregularity(irregularity: f64),
    set_thread_count(thread_count: i64),
    set_sea_fraction(sea_fraction: f64),
    set_plate_count(plate_count: i64),
    set_axial_tilt(axial_tilt: f64),
    set_temperature_offset(temperature_offset: f64),
    set_rainfall(rainfall: f64)
}
