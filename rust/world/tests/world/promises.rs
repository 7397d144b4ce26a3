//! Programs that were written against release 0.1.0 still compile.
//!
//! This names each public item of that release with its types. If it stops compiling, so do those
//! programs: add to it, but do not change it to suit the crate.

#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::Path;
use std::sync::Arc;

use portolan_layers::{ChunkKey, Coord, Interest, LayerGraph, LayerId, Rect, SetupError, Space};
use portolan_world::local::*;
use portolan_world::volume::*;
use portolan_world::*;

/// Each value has the type after it. A closure stands in where a signature has `impl`.
macro_rules! typed {
    ($($value:expr => $type:ty;)*) => { $(const _: $type = $value;)* };
}

macro_rules! implements {
    ($($type:ty),*: $($bounds:tt)*) => {
        const _: () = {
            const fn check<T: Send + Sync + $($bounds)*>() {}
            $(check::<$type>();)*
        };
    };
}

/// The struct has these fields, and may get more.
macro_rules! fields {
    ($name:ty { $($field:ident: $type:ty),* $(,)? }) => {
        const _: fn($name) -> ($($type,)*) = |it| ($(it.$field,)*);
    };
}

/// A literal with just these fields makes the struct or the variant.
macro_rules! literal {
    ($name:ident $(::$variant:ident)? { $($field:ident: $type:ty),* $(,)? }) => {
        const _: fn($($type),*) -> $name = |$($field),*| $name $(::$variant)? { $($field),* };
    };
}

// Each is `Send` and `Sync` too.
implements!(TerrainChunk, Volume, Terrain: Clone);
implements!(VolumeLayers: Clone + Copy);
implements!(Hull, Immersion: Clone + Copy + Debug);
implements!(SeaState: Clone + Copy + Debug + Default + PartialEq);
implements!(HeightModel: Clone + Copy + Debug + Default + PartialEq + Eq);
implements! {
    Plant, View, Building, Rhumb, Cover, TilingKind, Weather, RasterFormat, Surface: Clone + Copy +
    Debug + PartialEq
}
implements!(BuildingKind: Clone + Copy + Debug + PartialEq + Eq);
implements!(TerrainKey: Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord);
implements!(River, Field, Raster, Waves: Clone + Debug);
implements! {
    VolumeMesh, VolumeSettings, ChartSettings, Flora, GlobeSettings, Settings, SpriteSettings: Clone
    + Debug + Default + PartialEq
}
implements!(ChartTown, Species, Heightmap, Port: Clone + Debug + PartialEq);
implements!(Error: Clone + Debug + PartialEq + std::error::Error + Display + From<SetupError>);
implements!(Globe, GenerationEvent, Map: Debug);
implements!(Town: Debug + PartialEq);
implements!(GlobeMesh: Default);
implements!(TerrainLayers, VolumeChunk, Chart, Tiles, Language, Generation, Sprite, Sea: Sized);

fields!(Plant { position: [f32; 3], species: usize, size: f32, heading: f32 });
fields! { TerrainChunk {
    key: TerrainKey, bounds: Rect, heights: Vec<f32>, normals: Vec<[u8; 4]>, height_range: [f32; 2],
} }
literal!(View { position: Point, distance: f64 });
fields!(Building { kind: BuildingKind, position: [f32; 3], facing: [f32; 2], variant: u32 });
fields!(Town { port: usize, buildings: Vec<Building>, lanes: Vec<[[f32; 2]; 2]> });
fields!(VolumeLayers { drawn: LayerId<VolumeChunk>, solid: LayerId<VolumeChunk> });
fields!(VolumeMesh { positions: Vec<[f32; 3]>, normals: Vec<[f32; 3]>, indices: Vec<i32> });
fields! { VolumeSettings {
    seed: i64, voxel_size: f64, has_ground: bool, ground_height: f64, hills: f32, overhangs: f32,
    caves: f32, arches: f32, islands: f32,
} }
fields!(VolumeChunk { first: [i64; 3], voxel_size: f64, mesh: VolumeMesh, openness: Vec<f32> });
fields! { Chart {
    coastlines: Vec<Vec<[f32; 2]>>, land: Vec<[u8; 4]>, land_size: [usize; 2], rhumbs: Vec<Rhumb>,
    roses: Vec<[f32; 3]>, towns: Vec<ChartTown>, hills: Vec<[f32; 3]>, trees: Vec<[f32; 3]>,
    cartouche: [f32; 4], metres_per_pixel: f64, scale_bar_metres: f64,
} }
fields! { ChartSettings {
    center: Point, width: f64, size: [i32; 2], inaccuracy: f32, incompleteness: f32, seed: i64,
    label_sizes: Vec<[f32; 2]>, cartouche_size: [f32; 2],
} }
fields!(ChartTown { port: usize, icon: [f32; 4], label: [f32; 4] });
fields!(Rhumb { ends: [[f32; 2]; 2], rank: u8 });
literal!(Error::Setting { name: &'static str, value: String, allowed: String });
literal!(Error::Heightmap { name: String, problem: String });
literal!(Error::WorldFile { name: String, problem: String });
literal!(Error::Flora { part: String, problem: String });
fields!(Cover { biome: &'static str, share: f32, density: f32 });
fields!(Flora { species: Vec<Species>, covers: Vec<Cover>, source: String });
fields! { Species {
    name: String, plant_type: i32, radius: f32, share: f32, max_slope: f32, size_range: [f32; 2],
    trunk_radius: f32, draw_distance: f32,
} }
fields! { GlobeMesh {
    positions: Vec<[f32; 3]>, normals: Vec<[f32; 3]>, colors: Vec<[f32; 4]>, uvs: Vec<[f32; 2]>,
    indices: Vec<i32>,
} }
fields! { GlobeSettings {
    seed: i64, tile_count: i32, tiling: TilingKind, irregularity: f32, sea_fraction: f64,
    plate_count: i32, axial_tilt: f32, temperature_offset: f32, rainfall: f32, thread_count: i32,
} }
fields!(River { tiles: Vec<usize>, points: Vec<[f64; 3]>, widths: Vec<f32> });
fields!(Heightmap { name: String, bytes: Arc<[u8]>, min: f32, max: f32 });
literal!(GenerationEvent::Progressed { stage: &'static str, fraction: f32 });
fields! { Port {
    name: String, cell: [i32; 2], position: Point, berth: Point, population: u32, language: usize,
    clearing: [f32; 2],
} }
fields!(Weather { temperature: f32, precipitation: f32, wind: [f32; 2], sea_ice: f32 });
fields! { Raster {
    size: [usize; 2], values: Vec<f32>, corner: Point, spacing: f64, range: [f32; 2],
    height_scale: Option<f32>,
} }
fields! { Settings {
    seed: i64, map_size: [i32; 2], cell_size: f64, sea_fraction: f64, plate_count: i32,
    continent_count: i32, erosion: f32, axial_tilt: f32, temperature_offset: f32, rainfall: f32,
    port_count: i32, language_count: i32, channel_depth: f32, channel_width: f64, height_scale: f32,
    thread_count: i32, heightmap: Option<Heightmap>, globe: Option<GlobeSettings>, flora: Flora,
} }
fields! { SpriteSettings {
    seed: i64, size: i32, frame_count: i32, bands: Vec<[f32; 3]>, sea_level: f32, waves: f32,
    octaves: i32, stripes: f32, relief: f32, clouds: f32, light: [f32; 3], ambient: f32,
    air: [f32; 4], tilt: f32,
} }
literal!(Hull { position: Point, height: f32, edges: [[f32; 3]; 3], blur: f32 });
fields!(Immersion { share: f32, center: [f32; 3], surface: Surface });
fields!(SeaState { wind_speed: f64, wind_direction: f64, fetch: f64, height_model: HeightModel });
fields!(Surface { height: f32, normal: [f32; 3], velocity: [f32; 3] });

typed! {
    TerrainChunk::SIDE => usize;
    TerrainChunk::generate => fn(&Terrain, TerrainKey) -> TerrainChunk;
    TerrainChunk::height_at => fn(&TerrainChunk, Point) -> f32;

    TerrainKey::MAX_LOD => u32;
    TerrainKey::at => fn(&Terrain, Point, u32) -> TerrainKey;
    TerrainKey::lod => fn(TerrainKey) -> u32;
    TerrainKey::coord => fn(TerrainKey) -> Coord;

    TerrainLayers::add_to => fn(&mut LayerGraph, &Terrain) -> Result<TerrainLayers, SetupError>;
    TerrainLayers::finest => fn(&TerrainLayers) -> LayerId<TerrainChunk>;
    |it, view| it.interests(view).collect() => fn(&TerrainLayers, View) -> Vec<Interest>;
    TerrainLayers::identify
        => fn(&TerrainLayers, ChunkKey) -> Option<(LayerId<TerrainChunk>, TerrainKey)>;

    BuildingKind::ALL => &[BuildingKind];
    BuildingKind::footprint => fn(BuildingKind) -> [f32; 2];

    VolumeLayers::add_to => fn(&mut LayerGraph, &str, &Volume) -> Result<VolumeLayers, SetupError>;
    VolumeLayers::drawn_interest => fn(&VolumeLayers, Point, f64, f64) -> Interest;
    VolumeLayers::solid_interest => fn(&VolumeLayers, Point, f64, f64) -> Interest;
    VolumeLayers::solid_size => fn(&VolumeLayers) -> f64;

    Volume::DRAWN_SIDE => usize;
    Volume::PERIOD => i64;
    Volume::new => fn(&VolumeSettings, Option<f64>) -> Result<Volume, Error>;
    Volume::voxel_size => fn(&Volume) -> f64;
    Volume::density_at => fn(&Volume, [f64; 3]) -> f32;
    Volume::densities => fn(&Volume, [i64; 3], usize) -> Vec<f32>;
    Volume::chunk => fn(&Volume, [i64; 3], usize) -> VolumeChunk;

    Chart::BORDER => f32;
    Chart::lay_out => fn(&Map, &ChartSettings) -> Result<Chart, Error>;
    Chart::locate => fn(&Chart, Point) -> [f32; 2];

    ChartSettings::validate => fn(&ChartSettings) -> Result<(), Error>;

    Error::Cancelled => Error;
    Error::Internal => fn(String) -> Error;

    |it, biome| it.species_of(biome).collect() => fn(&Flora, usize) -> Vec<usize>;

    Species::new => fn(&'static str, i32, f32) -> Species;
    Species::new => fn(String, i32, f32) -> Species;

    Globe::mesh => fn(&Globe, f64) -> GlobeMesh;
    Globe::river_mesh => fn(&Globe, f64) -> GlobeMesh;
    Globe::surface_point => fn(&Globe, usize, f64) -> [f64; 3];
    Globe::pick => fn(&Globe, [f64; 3], [f64; 3], f64) -> Option<usize>;
    Globe::generate => fn(&GlobeSettings) -> Result<Globe, Error>;
    |settings, interrupt, watch| Globe::generate_watched(settings, interrupt, watch)
        => fn(&GlobeSettings, &Interrupt, &(dyn Fn(&'static str, f32) + Sync))
        -> Result<Globe, Error>;
    Globe::tiles => fn(&Globe) -> &Tiles;
    Globe::fields => fn(&Globe) -> &[Field];
    Globe::field => for<'a> fn(&'a Globe, &str) -> Option<&'a Field>;
    Globe::downstream => fn(&Globe, usize) -> Option<usize>;
    Globe::rivers => fn(&Globe) -> Vec<River>;
    Globe::wind => fn(&Globe, usize) -> [f64; 3];
    Globe::drift => fn(&Globe, usize) -> [f64; 3];
    Globe::fingerprint => fn(&Globe) -> &str;

    GlobeSettings::validate => fn(&GlobeSettings) -> Result<(), Error>;

    Tiles::at => fn(&Tiles, [f64; 3]) -> Option<usize>;
    |it, from, to, cost| it.find_path(from, to, cost)
        => fn(&Tiles, usize, usize, &dyn Fn(usize) -> f32) -> Option<Vec<usize>>;
    Tiles::count => fn(&Tiles) -> usize;
    Tiles::center => fn(&Tiles, usize) -> [f64; 3];
    |it, tile| (it.neighbours(tile).clone().len(), it.neighbours(tile).collect())
        => fn(&Tiles, usize) -> (usize, Vec<usize>);
    |it, tile| (it.corners(tile).len(), it.corners(tile).collect())
        => fn(&Tiles, usize) -> (usize, Vec<[f64; 3]>);
    Tiles::area => fn(&Tiles, usize) -> f64;

    Heightmap::new => fn(&'static str, Vec<u8>, f32, f32) -> Heightmap;
    Heightmap::new => fn(String, Arc<[u8]>, f32, f32) -> Heightmap;

    || Language::alphabet().collect() => fn() -> Vec<char>;
    Language::name => fn(&Language) -> &str;
    Language::translate => fn(&Language, &str) -> String;
    Language::invent_name => fn(&Language, u64) -> String;

    Terrain::cell_size => fn(&Terrain) -> f64;
    Terrain::circumference => fn(&Terrain) -> f64;
    Terrain::space => fn(&Terrain) -> Space;
    Terrain::height_at => fn(&Terrain, Point) -> f32;
    Terrain::water_level_at => fn(&Terrain, Point) -> Option<f32>;
    Terrain::cell_heights => fn(&Terrain, [i32; 2], u32) -> Option<Vec<f32>>;
    |it| it.rivers().collect() => fn(&Terrain) -> Vec<Vec<(Point, f32)>>;
    Terrain::spacing => fn(&Terrain) -> f64;

    Field::name => fn(&Field) -> &str;
    Field::size => fn(&Field) -> [usize; 2];
    Field::values => fn(&Field) -> &[f32];
    Field::legend => fn(&Field) -> &[String];

    Generation::start => fn(Settings) -> Result<Generation, Error>;
    Generation::load => fn(String, Arc<[u8]>, usize) -> Result<Generation, Error>;
    Generation::next_event => fn(&Generation) -> Option<GenerationEvent>;
    Generation::wait_for_event => fn(&Generation) -> Option<GenerationEvent>;
    Generation::cancel => fn(&Generation);

    GenerationEvent::Finished => fn(Result<Arc<Map>, Error>) -> GenerationEvent;

    Map::save => fn(&Map, &'static Path) -> Result<(), Error>;
    Map::save => fn(&Map, String) -> Result<(), Error>;
    Map::load => fn(&'static Path) -> Result<Map, Error>;
    Map::load => fn(String) -> Result<Map, Error>;
    Map::to_bytes => fn(&Map) -> Vec<u8>;
    Map::from_bytes => fn(&str, &[u8]) -> Result<Map, Error>;
    Map::generate => fn(&Settings) -> Result<Map, Error>;
    Map::settings => fn(&Map) -> &Settings;
    Map::warnings => fn(&Map) -> &[String];
    Map::size => fn(&Map) -> [usize; 2];
    Map::fields => fn(&Map) -> &[Field];
    Map::field => for<'a> fn(&'a Map, &str) -> Option<&'a Field>;
    Map::drafts => fn(&Map) -> &[Field];
    Map::height_scale => fn(&Map) -> f32;
    Map::seed_for => fn(&Map, &str, [i64; 2]) -> u64;
    Map::terrain => fn(&Map) -> &Terrain;
    Map::weather_at => fn(&Map, Point, f32) -> Weather;
    Map::weather_of => fn(&Map, f32) -> (Vec<Weather>, [usize; 2]);
    Map::prevailing_wind_at => fn(&Map, Point, f32) -> [f32; 2];
    Map::wind_at => fn(&Map, Point, f32, f64) -> [f32; 2];
    Map::latitude_at => fn(&Map, f64) -> f32;
    Map::sun_declination => fn(&Map, f32) -> f32;
    Map::solid_ice_cover => fn(&Map) -> f32;
    Map::biome_at => fn(&Map, Point) -> u8;
    Map::ports => fn(&Map) -> &[Port];
    Map::start_port => fn(&Map) -> Option<&Port>;
    Map::find_sea_route => fn(&Map, &Port, &Port) -> Option<Vec<Point>>;
    Map::town => fn(&Map, usize) -> Option<Town>;
    Map::languages => fn(&Map) -> &[Language];
    Map::language_at => fn(&Map, Point) -> usize;
    Map::flora => fn(&Map) -> &Flora;
    Map::cell_plants => fn(&Map, [i32; 2]) -> Vec<Plant>;
    Map::fingerprint => fn(&Map) -> &str;

    Raster::of_field => fn(&Map, &Field) -> Raster;
    Raster::of_terrain => fn(&Map, Point, [i32; 2], i32) -> Result<Raster, Error>;
    Raster::encode => fn(&Raster, RasterFormat) -> Result<Vec<u8>, Error>;

    RasterFormat::of_file => fn(&str) -> Option<RasterFormat>;

    Settings::validate => fn(&Settings) -> Result<(), Error>;

    Sprite::of_noise => fn(&SpriteSettings) -> Result<Sprite, Error>;
    Sprite::of_map => fn(&SpriteSettings, &Map) -> Result<Sprite, Error>;
    Sprite::of_globe => fn(&SpriteSettings, &Globe) -> Result<Sprite, Error>;
    Sprite::frame => fn(&Sprite, usize) -> Vec<[u8; 4]>;

    SpriteSettings::validate => fn(&SpriteSettings) -> Result<(), Error>;

    HeightModel::significant_height => fn(HeightModel, f64, f64, f64) -> f64;

    Sea::new => fn(Arc<Map>) -> Sea;
    Sea::map => fn(&Sea) -> &Arc<Map>;
    Sea::displacement => fn(&mut Sea, &Waves, Point, f64) -> [f32; 3];
    Sea::surface => fn(&mut Sea, &Waves, Point, f64) -> Surface;
    Sea::immersion => fn(&mut Sea, &Waves, &Hull, f64) -> Immersion;

    SeaState::MAX_WIND_SPEED => f64;

    Waves::new => fn(f64, SeaState) -> Result<Waves, Error>;
    Waves::set_state => fn(&mut Waves, SeaState) -> Result<(), Error>;
    Waves::state => fn(&Waves) -> SeaState;
    Waves::significant_height => fn(&Waves) -> f32;
    Waves::choppiness => fn(&Waves) -> f32;
    Waves::displacement => fn(&Waves, Point, f64) -> [f32; 3];
    Waves::surface => fn(&Waves, Point, f64) -> Surface;

    march => fn(&[f32], usize) -> Result<VolumeMesh, Error>;
    BIOME_COLORS => [[u8; 3]; 18];
    |it| it => fn(portolan_world::Interrupt) -> portolan_layers::Interrupt;
    |it| it => fn(portolan_world::Point) -> portolan_layers::Point;
    pierson_moskowitz => fn(f64, f64) -> f64;
}

/// Programs can cast these, and store the numbers.
#[test]
fn variants_keep_their_numbers() {
    use BuildingKind::*;
    let kinds = [Cottage, House, TownHouse, Warehouse, Hall, Pier];
    assert_eq!(kinds.map(|it| it as u8), [0, 1, 2, 3, 4, 5]);
    assert_eq!([TilingKind::Icosahedral as u8, TilingKind::Fibonacci as u8], [0, 1]);
    assert_eq!([HeightModel::Bretschneider as u8, HeightModel::YoungVerhagen as u8], [0, 1]);
    let formats = [RasterFormat::Png, RasterFormat::Exr, RasterFormat::Raw];
    assert_eq!(formats.map(|it| it as u8), [0, 1, 2]);
}
