use godot::prelude::*;
use portolan_world::volume::{Volume, VolumeSettings};

use crate::map::PortolanMap;
use crate::support::convert::widen;
use crate::support::resources::setters;

/// The rock of a `PortolanVolumeLayer`. The same settings give the same rock on every machine.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanVolumeSettings {
    /// Decides everything that is random.
    #[export]
    #[var(set)]
    seed: i64,
    /// The distance between samples. All shapes grow with it.
    #[export(range = (0.25, 32.0, 0.01, suffix = "m"))]
    #[var(set)]
    voxel_size: f64,
    /// Whether there is ground, with its caves and arches. Without it there are only islands.
    #[export]
    #[var(set)]
    has_ground: bool,
    /// The ground's mean height. Islands float above it.
    #[export(range = (-100000.0, 100000.0, 1.0, suffix = "m"))]
    #[var(set)]
    ground_height: f64,
    /// How high hills and cliffs are.
    #[export(range = (0.0, 2.0, 0.01))]
    #[var(set)]
    hills: f64,
    /// How far rock bulges and overhangs.
    #[export(range = (0.0, 2.0, 0.01))]
    #[var(set)]
    overhangs: f64,
    /// How wide caves are.
    #[export(range = (0.0, 2.0, 0.01))]
    #[var(set)]
    caves: f64,
    /// The share of the places for an arch that have one.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    arches: f64,
    /// The share of the places for a floating island that have one.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    islands: f64,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanVolumeSettings {
    fn init(base: Base<Resource>) -> Self {
        let defaults = VolumeSettings::default();
        Self {
            seed: defaults.seed,
            voxel_size: defaults.voxel_size,
            has_ground: defaults.has_ground,
            ground_height: defaults.ground_height,
            hills: widen(defaults.hills),
            overhangs: widen(defaults.overhangs),
            caves: widen(defaults.caves),
            arches: widen(defaults.arches),
            islands: widen(defaults.islands),
            base,
        }
    }
}

#[godot_api(secondary)]
impl PortolanVolumeSettings {
    /// The density at a world position and height `y`: above 0 in rock, and near its surface about
    /// the voxels to that. `map` is the planet that the rock wraps around, or null.
    #[func]
    fn get_density(&self, x: f64, y: f64, z: f64, map: Option<Gd<PortolanMap>>) -> f32 {
        if !(x + y + z).is_finite() {
            godot_error!("PortolanVolumeSettings.get_density: ({x}, {y}, {z}) must be finite");
            return 0.0;
        }
        let volume =
            Volume::new(&self.load(), map.map(|it| it.bind().map.terrain().circumference()));
        let volume = volume.inspect_err(|error| godot_error!("PortolanVolumeSettings: {error}"));
        volume.map_or(0.0, |volume| volume.density_at([x, y, z]))
    }
}

impl PortolanVolumeSettings {
    pub fn load(&self) -> VolumeSettings {
        let mut settings = VolumeSettings::default();
        settings.seed = self.seed;
        settings.voxel_size = self.voxel_size;
        settings.has_ground = self.has_ground;
        settings.ground_height = self.ground_height;
        settings.hills = self.hills as f32;
        settings.overhangs = self.overhangs as f32;
        settings.caves = self.caves as f32;
        settings.arches = self.arches as f32;
        settings.islands = self.islands as f32;
        settings
    }
}

setters! {
    PortolanVolumeSettings:
    set_seed(seed: i64),
    set_voxel_size(voxel_size: f64),
    set_has_ground(has_ground: bool),
    set_ground_height(ground_height: f64),
    set_hills(hills: f64),
    set_overhangs(overhangs: f64),
    set_caves(caves: f64),
    set_arches(arches: f64),
    set_islands(islands: f64)
}
