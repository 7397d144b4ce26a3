use godot::prelude::*;
use portolan_world::{Error, Heightmap, Settings};

use crate::flora::PortolanFlora;
use crate::globe::PortolanGlobeSettings;
use crate::support::convert::{narrow, widen};
use crate::support::files;
use crate::support::resources::setters;

const MAX_HEIGHTMAP_GIBIBYTES: u64 = 1;
const DEFAULT_HEIGHT_RANGE: [f32; 2] = [-6000.0, 6000.0];

/// All that a planet depends on. The same settings give the same planet on every machine.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanSettings {
    /// Decides everything that is random. Any integer works.
    #[export]
    #[var(set)]
    seed: i64,
    /// Corners from west to east (16 to 8192) and from north to south (8 to 4096). A seed gives
    /// the same continents at every size.
    #[export]
    #[var(set)]
    map_size: Vector2i,
    /// The distance between corners. Terrain has 128 steps in each cell.
    #[export(range = (128.0, 8192.0, 1.0, suffix = "m"))]
    #[var(set)]
    cell_size: f64,
    /// Game metres for each real metre of height.
    #[export(range = (0.01, 4.0, 0.01))]
    #[var(set)]
    height_scale: f64,
    /// Worker threads. 0 means all cores but one. It never changes the result.
    #[export(range = (0.0, 256.0))]
    #[var(set)]
    thread_count: i64,

    /// The share of the map that is sea.
    #[export_group(name = "Tectonics")]
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    sea_fraction: f64,
    /// More plates give more mountain ranges and island arcs.
    #[export(range = (2.0, 64.0))]
    #[var(set)]
    plate_count: i64,
    /// The masses of continental crust that share the land. Some may touch.
    #[export(range = (1.0, 64.0))]
    #[var(set)]
    continent_count: i64,

    /// How strongly rain and ice wear valleys and fjords into a generated map.
    #[export(range = (0.0, 3.0, 0.05))]
    #[var(set)]
    erosion: f64,
    /// A globe whose elevation to use in place of these, unless there is a heightmap.
    #[export]
    #[var(set)]
    globe: Option<Gd<PortolanGlobeSettings>>,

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

    /// What grows. Null means the addon's own, `plants/flora.tres`.
    #[export_group(name = "Life")]
    #[export]
    #[var(set)]
    pub flora: Option<Gd<PortolanFlora>>,
    /// Cultural regions, each with its language.
    #[export(range = (1.0, 64.0))]
    #[var(set)]
    language_count: i64,

    /// The most ports to place.
    #[export_group(name = "Sailing")]
    #[export(range = (0.0, 4096.0))]
    #[var(set)]
    port_count: i64,
    /// A ship with this draught can go wherever the map has sea.
    #[export(range = (0.5, 100.0, 0.1, suffix = "m"))]
    #[var(set)]
    channel_depth: f64,
    /// A ship with this beam can go wherever the map has sea. At most half a cell.
    #[export(range = (1.0, 512.0, 1.0, or_greater, suffix = "m"))]
    #[var(set)]
    channel_width: f64,

    /// A PNG, OpenEXR or raw 16-bit file of the whole planet, to use in place of tectonics.
    #[export_group(name = "Heightmap", prefix = "heightmap_")]
    #[export(file = "*.png,*.exr,*.r16,*.raw")]
    #[var(set)]
    heightmap_path: GString,
    /// The real height that the file's lowest possible value means. Sea level is 0.
    #[export(range = (-100000.0, 100000.0, 1.0, suffix = "m"))]
    #[var(set)]
    heightmap_min: f64,
    /// The real height that the file's highest possible value means.
    #[export(range = (-100000.0, 100000.0, 1.0, suffix = "m"))]
    #[var(set)]
    heightmap_max: f64,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanSettings {
    fn init(base: Base<Resource>) -> Self {
        Self::with_numbers_of(&Settings::default(), base)
    }
}

impl PortolanSettings {
    pub fn describing(settings: &Settings, flora: Gd<PortolanFlora>) -> Gd<Self> {
        let describe = |globe| Gd::from_init_fn(|it| PortolanGlobeSettings::describing(globe, it));
        let mut described = Gd::from_init_fn(|base| Self::with_numbers_of(settings, base));
        described.bind_mut().set_globe(settings.globe.as_ref().map(describe));
        described.bind_mut().set_flora(Some(flora));
        described
    }

    fn with_numbers_of(settings: &Settings, base: Base<Resource>) -> Self {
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
            globe: None,
            flora: None,
            language_count: settings.language_count.into(),
            port_count: settings.port_count.into(),
            channel_depth: widen(settings.channel_depth),
            channel_width: settings.channel_width,
            heightmap_path: heightmap.map_or("", |it| &it.name).into(),
            heightmap_min: widen(range[0]),
            heightmap_max: widen(range[1]),
            base,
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
    pub fn thread_count_of(settings: &Option<Gd<Self>>) -> usize {
        settings
            .as_ref()
            .and_then(|it| u8::try_from(it.bind().thread_count).ok())
            .unwrap_or(0)
            .into()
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

setters! {
    PortolanSettings:
    set_seed(seed: i64),
    set_map_size(map_size: Vector2i),
    set_cell_size(cell_size: f64),
    set_height_scale(height_scale: f64),
    set_thread_count(thread_count: i64),
    set_sea_fraction(sea_fraction: f64),
    set_plate_count(plate_count: i64),
    set_continent_count(continent_count: i64),
    set_erosion(erosion: f64),
    set_axial_tilt(axial_tilt: f64),
    set_temperature_offset(temperature_offset: f64),
    set_rainfall(rainfall: f64),
    set_language_count(language_count: i64),
    set_port_count(port_count: i64),
    set_channel_depth(channel_depth: f64),
    set_channel_width(channel_width: f64),
    set_heightmap_path(heightmap_path: GString),
    set_heightmap_min(heightmap_min: f64),
    set_heightmap_max(heightmap_max: f64);
    set_globe(globe: PortolanGlobeSettings),
    set_flora(flora: PortolanFlora)
}
