use godot::prelude::*;
use portolan_world::{Error, Heightmap, Settings};

use crate::convert::{narrow, widen};
use crate::files;
use crate::flora::PortolanFlora;
use crate::globe_settings::PortolanGlobeSettings;

const MAX_HEIGHTMAP_GIBIBYTES: u64 = 1;
const DEFAULT_HEIGHT_RANGE: [f32; 2] = [-6000.0, 6000.0];

/// All that a planet depends on. The same settings give the same planet on every machine.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanSettings {
    /// Decides everything that is random. Any integer works.
    #[export]
    seed: i64,
    /// Corners from west to east (16 to 8192) and from north to south (8 to 4096). A seed gives
    /// the same continents at every size.
    #[export]
    map_size: Vector2i,
    /// The distance between corners. Terrain has 128 steps in each cell.
    #[export(range = (128.0, 8192.0, 1.0, suffix = "m"))]
    cell_size: f64,
    /// Game metres for each real metre of height.
    #[export(range = (0.01, 4.0, 0.01))]
    height_scale: f64,
    /// Worker threads. 0 means all cores but one. It never changes the result.
    #[export(range = (0.0, 256.0))]
    thread_count: i64,

    /// The share of the map that is sea.
    #[export_group(name = "Tectonics")]
    #[export(range = (0.0, 1.0, 0.01))]
    sea_fraction: f64,
    /// More plates give more mountain ranges and island arcs.
    #[export(range = (2.0, 64.0))]
    plate_count: i64,
    /// The masses of continental crust that share the land. Some may touch.
    #[export(range = (1.0, 64.0))]
    continent_count: i64,

    /// How strongly rain and ice wear valleys and fjords into a generated map.
    #[export(range = (0.0, 3.0, 0.05))]
    erosion: f64,
    /// A globe whose elevation to use in place of these, unless there is a heightmap.
    #[export]
    globe: Option<Gd<PortolanGlobeSettings>>,

    /// The tilt of the planet's axis, which makes the seasons.
    #[export_group(name = "Climate")]
    #[export(range = (0.0, 90.0, 0.1, suffix = "°"))]
    axial_tilt: f64,
    /// Makes the whole planet warmer or colder than Earth.
    #[export(range = (-40.0, 40.0, 0.1, suffix = "°C"))]
    temperature_offset: f64,
    /// Multiplies all precipitation.
    #[export(range = (0.0, 5.0, 0.01))]
    rainfall: f64,

    /// What grows. Null means the addon's own, `plants/flora.tres`.
    #[export_group(name = "Life")]
    #[export]
    pub flora: Option<Gd<PortolanFlora>>,
    /// Cultural regions, each with its language.
    #[export(range = (1.0, 64.0))]
    language_count: i64,

    /// The most ports to place.
    #[export_group(name = "Sailing")]
    #[export(range = (0.0, 4096.0))]
    port_count: i64,
    /// A ship with this draught can go wherever the map has sea.
    #[export(range = (0.5, 100.0, 0.1, suffix = "m"))]
    channel_depth: f64,
    /// A ship with this beam can go wherever the map has sea. At most half a cell.
    #[export(range = (1.0, 512.0, 1.0, or_greater, suffix = "m"))]
    channel_width: f64,

    /// A PNG, OpenEXR or raw 16-bit file of the whole planet, to use in place of tectonics.
    #[export_group(name = "Heightmap", prefix = "heightmap_")]
    #[export(file = "*.png,*.exr,*.r16,*.raw")]
    heightmap_path: GString,
    /// The real height that the file's lowest possible value means. Sea level is 0.
    #[export(range = (-100000.0, 100000.0, 1.0, suffix = "m"))]
    heightmap_min: f64,
    /// The real height that the file's highest possible value means.
    #[export(range = (-100000.0, 100000.0, 1.0, suffix = "m"))]
    heightmap_max: f64,
}

#[godot_api]
impl IResource for PortolanSettings {
    fn init(_base: Base<Resource>) -> Self {
        Self::describing(&Settings::default(), None)
    }
}

impl PortolanSettings {
    pub fn describing(settings: &Settings, flora: Option<Gd<PortolanFlora>>) -> Self {
        let heightmap = settings.heightmap.as_ref();
        let range = heightmap.map_or(DEFAULT_HEIGHT_RANGE, |it| [it.min, it.max]);
        Self {
            seed: settings.seed,
            map_size: Vector2i::from_array(settings.map_size),
            cell_size: settings.cell_size,
            height_scale: widen(settings.height_scale),
            thread_count: settings.thread_count.into(),
            sea_fraction: settings.sea_fraction,
            plate_count: settings.plate_count.into(),
            continent_count: settings.continent_count.into(),
            erosion: widen(settings.erosion),
            axial_tilt: widen(settings.axial_tilt),
            temperature_offset: widen(settings.temperature_offset),
            rainfall: widen(settings.rainfall),
            globe: settings.globe.as_ref().map(|globe| Gd::from_object(globe.into())),
            flora,
            language_count: settings.language_count.into(),
            port_count: settings.port_count.into(),
            channel_depth: widen(settings.channel_depth),
            channel_width: settings.channel_width,
            heightmap_path: heightmap.map_or("", |it| &it.name).into(),
            heightmap_min: widen(range[0]),
            heightmap_max: widen(range[1]),
        }
    }

    /// Reads the heightmap too, here on the main thread, where Godot's files can be had. It also
    /// gives the flora as it is now, for the map to keep.
    pub fn load(&self, needs_looks: bool) -> Result<(Settings, Gd<PortolanFlora>), Error> {
        let plain = || (!needs_looks).then(PortolanFlora::create_without_meshes);
        let flora = PortolanFlora::snapshot(self.flora.clone().or_else(plain));
        let mut settings = self.numbers();
        settings.flora = flora.bind().load()?;
        settings.globe = self.globe.as_ref().map(|globe| globe.bind().load()).transpose()?;
        if self.has_heightmap() {
            settings.heightmap = Some(self.read_heightmap()?);
        }
        Ok((settings, flora))
    }

    pub fn has_heightmap(&self) -> bool {
        !self.heightmap_path.is_empty()
    }

    /// Finds a number that is out of range, without loading anything.
    pub fn check(&self) -> Result<(), Error> {
        self.numbers().validate()
    }

    fn numbers(&self) -> Settings {
        let mut settings = Settings::default();
        settings.seed = self.seed;
        settings.map_size = self.map_size.to_array();
        settings.cell_size = self.cell_size;
        settings.height_scale = self.height_scale as f32;
        settings.thread_count = narrow(self.thread_count);
        settings.sea_fraction = self.sea_fraction;
        settings.plate_count = narrow(self.plate_count);
        settings.continent_count = narrow(self.continent_count);
        settings.erosion = self.erosion as f32;
        settings.axial_tilt = self.axial_tilt as f32;
        settings.temperature_offset = self.temperature_offset as f32;
        settings.rainfall = self.rainfall as f32;
        settings.language_count = narrow(self.language_count);
        settings.port_count = narrow(self.port_count);
        settings.channel_depth = self.channel_depth as f32;
        settings.channel_width = self.channel_width;
        settings
    }

    /// For streaming, which goes on whatever the settings have been changed to.
    pub fn usable_thread_count(&self) -> usize {
        u8::try_from(self.thread_count).unwrap_or(0).into()
    }

    fn read_heightmap(&self) -> Result<Heightmap, Error> {
        let name = files::name_of(&self.heightmap_path);
        let [min, max] = [self.heightmap_min, self.heightmap_max].map(|metres| metres as f32);
        match files::read(&name, MAX_HEIGHTMAP_GIBIBYTES) {
            Ok(bytes) => Ok(Heightmap::new(name, bytes, min, max)),
            Err(problem) => Err(Error::Heightmap { name, problem }),
        }
    }
}
