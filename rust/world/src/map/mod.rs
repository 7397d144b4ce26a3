//! The global map: all that can be influenced from any distance.

mod background;
mod cultures;
mod drafts;
mod file;
mod fingerprint;
mod gusts;
mod pipeline;
pub(crate) mod ports;
mod routes;

use glam::Vec2;
use portolan_layers::{Interrupt, Point, Workers};

pub use background::{Generation, GenerationEvent};
pub(crate) use gusts::MAX_WIND_SPEED;
pub use ports::Port;

use crate::math::grid::Grid;
use crate::math::random::Seed;
use crate::planting::Planting;
use crate::progress::Progress;
use crate::stages::{biomes, drainage, weather};
use crate::terrain::CELL_SAMPLES;
use crate::{Error, Field, Flora, Language, Settings, Terrain, Weather};

/// A whole planet. It never changes, and answers for any place.
pub struct Map {
    settings: Settings,
    seed: Seed,
    fields: Vec<Field>,
    drafts: Vec<Field>,
    terrain: Terrain,
    climate: weather::LocalClimate,
    navigable: Grid<bool>,
    wet_corners: Vec<drainage::WetCorner>,
    ports: Vec<Port>,
    start_port: Option<usize>,
    languages: Vec<Language>,
    planting: Planting,
    fingerprint: String,
    warnings: Vec<String>,
}

impl Map {
    /// Generates a map and waits for it. [`Generation`] does the same in the background.
    pub fn generate(settings: &Settings) -> Result<Self, Error> {
        settings.validate()?;
        let unwatched = Progress { interrupt: &Interrupt::default(), on_stage: &|_, _| () };
        Workers::new(settings.thread_count as usize)?
            .run(|| unwatched.watch(|progress| pipeline::run(settings, progress)))
    }

    /// What it was generated from, without a heightmap's bytes and with a `thread_count` of 0.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What generation could not do as asked, each with its cause and its fix. A file keeps none.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Corners from west to east and from north to south.
    pub fn size(&self) -> [usize; 2] {
        [self.navigable.shape.width, self.navigable.shape.height]
    }

    /// Every field.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The field called `name`.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name() == name)
    }

    /// What the early stages made, before later ones changed it. They cover the map, but have at
    /// most 512 × 256 values, and are no part of the fingerprint.
    pub fn drafts(&self) -> &[Field] {
        &self.drafts
    }

    /// Game metres for each real metre of height.
    pub fn height_scale(&self) -> f32 {
        self.climate.height_scale
    }

    /// A seed for a generator of your own, which follows from the map's, a name and a place.
    pub fn seed_for(&self, name: &str, place: [i64; 2]) -> u64 {
        self.seed.named("users").named(name).with(place[0] as u64).with(place[1] as u64).all_bits()
    }

    /// The ground in full detail.
    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// The usual weather on the ground, or on the sea. `month` is 1 in the middle of January, may
    /// have a fraction, and wraps. Both it and the position must be finite.
    pub fn weather_at(&self, position: Point, month: f32) -> Weather {
        self.weather_on(self.terrain.place_of(position), self.terrain.height_at(position), month)
    }

    /// One month's weather all over the map, row by row, with its columns and rows. It has the
    /// size of a [draft](Map::drafts).
    pub fn weather_of(&self, month: f32) -> (Vec<Weather>, [usize; 2]) {
        let full = self.navigable.shape;
        let shape = drafts::shape_for(full);
        let scale = full.size() / shape.size();
        let at = |index| {
            let place = (shape.place(index).as_vec2() + 0.5) * scale - 0.5;
            let height = self.terrain.elevation().between(place);
            self.weather_on(place, height, month)
        };
        (shape.corners().map(at).collect(), [shape.width, shape.height])
    }

    fn weather_on(&self, place: Vec2, height: f32, month: f32) -> Weather {
        let weather = self.climate.weather_at(place, height, month - 1.0);
        // The field has the last word, because it is what the guarantees hold for.
        let most_ice = self.grid("ice").between(place);
        let is_pole = !(1.0..=self.size()[1] as f32 - 2.0).contains(&place.y);
        Weather {
            sea_ice: if is_pole { most_ice } else { weather.sea_ice.min(most_ice) },
            ..weather
        }
    }

    /// The wind of [`Map::weather_at`], far more quickly.
    pub fn prevailing_wind_at(&self, position: Point, month: f32) -> [f32; 2] {
        self.climate.weather_at(self.terrain.place_of(position), 0.0, month - 1.0).wind
    }

    /// The wind of the moment: the prevailing one, varied smoothly by weather. Metres a second,
    /// eastward and southward. `time` is in seconds, and all must be finite.
    pub fn wind_at(&self, position: Point, month: f32, time: f64) -> [f32; 2] {
        let prevailing = self.prevailing_wind_at(position, month);
        let lap = position * self.terrain.circumference().recip();
        gusts::vary(prevailing.into(), self.seed.named("weather"), lap, time).to_array()
    }

    /// Degrees north at a world z.
    pub fn latitude_at(&self, z: f64) -> f32 {
        self.navigable.shape.latitude((z / self.terrain.cell_size()) as f32).clamp(-90.0, 90.0)
    }

    /// The latitude that the sun stands over, in degrees north.
    pub fn sun_declination(&self, month: f32) -> f32 {
        self.climate.sun_declination(month - 1.0)
    }

    /// From this value of the field "ice" on, the sea is solid. That keeps half a channel's width
    /// clear of every route.
    pub fn solid_ice_cover(&self) -> f32 {
        // The cover changes by at most 1 across a cell each way.
        let margin = 2 * (self.terrain.channel_reach() + 1);
        (weather::FROZEN + margin as f32 / CELL_SAMPLES as f32).min(0.99)
    }

    pub(crate) fn winter_ice_at(&self, position: Point) -> f32 {
        self.grid("ice").between(self.terrain.place_of(position))
    }

    /// The biome that the ground is drawn with, as a place in the legend of the field "biome". It
    /// is 0, the ocean, wherever the ground is below sea level.
    pub fn biome_at(&self, position: Point) -> u8 {
        match self.terrain.height_at(position) {
            height @ 0.0.. => {
                let (place, cell_size) =
                    (self.terrain.place_of(position), self.terrain.cell_size() as f32);
                biomes::biome_at(
                    self.grid("biome"),
                    self.terrain.elevation(),
                    cell_size,
                    place,
                    height,
                )
            }
            _ => biomes::OCEAN,
        }
    }

    /// Every port. There are fewer than `port_count` if no more fit.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }

    /// A good port to begin at: a large one on a mild coast, with others near it and mountains in sight.
    pub fn start_port(&self) -> Option<&Port> {
        self.start_port.map(|index| &self.ports[index])
    }

    /// Waypoints from one berth to the other, with `channel_depth` and `channel_width` of ice-free
    /// water along each leg. Each leg goes the short way, which may cross the wrap. `None` only
    /// for a port of another map.
    pub fn find_sea_route(&self, from: &Port, to: &Port) -> Option<Vec<Point>> {
        (self.ports.contains(from) && self.ports.contains(to))
            .then(|| routes::between(from, to, &self.navigable, &self.terrain))?
    }

    /// Every language, in the order of the legend of the field "language".
    pub fn languages(&self) -> &[Language] {
        &self.languages
    }

    /// The place in [`Map::languages`] of the one that is spoken at a finite position.
    pub fn language_at(&self, position: Point) -> usize {
        self.grid("language").at(self.terrain.place_of(position).floor().as_ivec2()) as usize
    }

    /// What grows here.
    pub fn flora(&self) -> &Flora {
        &self.planting.flora
    }

    /// A hash of the whole world, down to its local terrain. Equal fingerprints mean equal worlds.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    pub(crate) fn seed(&self) -> Seed {
        self.seed
    }

    pub(crate) fn planting(&self) -> &Planting {
        &self.planting
    }

    pub(crate) fn grid(&self, name: &str) -> &Grid<f32> {
        &self.field(name).expect("every map has this field").grid
    }
}

impl std::fmt::Debug for Map {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Map({})", self.fingerprint)
    }
}
