//! Prints a hash of each kind of result. Every machine must print the same ones.
//!
//! `cargo run --package portolan-world --example fingerprints`

use std::fmt::Debug;
use std::sync::Arc;

use portolan_world::edits::{Action, Edit, Edits, Picture, Shape};
use portolan_world::local::{TerrainChunk, TerrainKey};
use portolan_world::volume::{Volume, VolumeSettings};
use portolan_world::{
    Error, Globe, GlobeSettings, Ground, Heightmap, Map, Point, Raster, RasterFormat, SeaState,
    Settings, TilingKind, Waves,
};

fn main() -> Result<(), Error> {
    println!("vectors: {}", vector_instructions());
    let planet = Map::generate(&Settings::default())?;
    let odd = odd_settings();
    let (odd_planet, imported) = (Map::generate(&odd)?, import(&planet, odd)?);
    let maps = [planet, odd_planet, imported].map(Arc::new);

    print("map", maps.iter().map(|map| (map.fingerprint(), map.ports())));
    print("terrain", maps.iter().flat_map(|map| terrain(map)));
    print(
        "plants",
        maps.iter().flat_map(|map| cells(map).step_by(3).map(|cell| map.cell_plants(cell))),
    );
    print("towns", maps.iter().flat_map(|map| (0..map.ports().len()).map(|port| map.town(port))));
    print("edits", maps.iter().map(edited).collect::<Result<Vec<_>, _>>()?);
    print("globes", [globe(TilingKind::Icosahedral)?, globe(TilingKind::Fibonacci)?]);
    print("world files", maps.iter().map(|map| reloaded(map)).collect::<Result<Vec<_>, _>>()?);
    print("volumes", volume()?);
    print("waves", waves()?);
    Ok(())
}

/// The widest that this CPU has, of those that the inner loops are compiled for.
fn vector_instructions() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    match (is_x86_feature_detected!("avx512vbmi2"), is_x86_feature_detected!("avx2")) {
        (true, _) => "AVX-512",
        (_, true) => "AVX2",
        _ => "SSE2",
    }
    #[cfg(not(target_arch = "x86_64"))]
    if cfg!(target_feature = "neon") { "NEON" } else { "none" }
}

/// Rust prints a float with as many digits as tell it from every other.
fn print(name: &str, values: impl IntoIterator<Item = impl Debug>) {
    let mut hasher = blake3::Hasher::new();
    for value in values {
        hasher.update(format!("{value:?}").as_bytes());
    }
    println!("{name}: {}", &hasher.finalize().to_hex()[..32]);
}

/// It is much quicker than printing them.
fn hash_of(values: &[f32]) -> blake3::Hash {
    blake3::hash(&Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())))
}

/// No size is a power of two, so that products have to be rounded and rows end in part of a block.
fn odd_settings() -> Settings {
    let mut settings = Settings::default();
    (settings.seed, settings.map_size, settings.cell_size) = (-77, [150, 83], 777.7);
    (settings.rainfall, settings.sea_fraction) = (2.3, 0.55);
    settings
}

fn import(map: &Map, mut settings: Settings) -> Result<Map, Error> {
    let elevation = map.field("elevation").expect("every map has this field");
    let png = Raster::of_field(map, elevation).encode(RasterFormat::Png)?;
    settings.heightmap = Some(Heightmap::new("planet.png", png, -6000.0, 4000.0));
    Map::generate(&settings)
}

/// Cells with ports, cells with rivers, and others from all over.
fn cells(map: &Map) -> impl Iterator<Item = [i32; 2]> {
    let [width, height] = map.size().map(|side| side as i32);
    let ports = map.ports().iter().take(12).map(|port| port.cell);
    let rivers = map.terrain().rivers().take(12).map(|river| river[0].0);
    let rivers = rivers.map(|at| [at.x, at.z].map(|it| (it / map.terrain().cell_size()) as i32));
    ports.chain(rivers).chain((0..24).map(move |step| [step * 37 % width, step * 11 % height]))
}

fn terrain(map: &Map) -> impl Iterator<Item = impl Debug> {
    cells(map).map(|cell| {
        let place = Point::new(f64::from(cell[0]) + 0.4, f64::from(cell[1]) + 0.3);
        let (terrain, place) = (map.terrain(), place * map.terrain().cell_size());
        let chunks = [0, 2].map(|lod| {
            let chunk = TerrainChunk::generate(terrain, TerrainKey::at(terrain, place, lod));
            (hash_of(&chunk.heights), blake3::hash(chunk.normals.as_flattened()))
        });
        (chunks, terrain.water_level_at(place), map.biome_at(place), map.weather_at(place, 2.5))
    })
}

fn edited(map: &Arc<Map>) -> Result<impl Debug + use<>, Error> {
    let middle = map.start_port().expect("these planets have ports").position;
    let disc = Shape::Disc { radius: 17.3 };
    let rectangle = Shape::Rectangle { size: [41.0, 23.5], angle: 0.7 };
    let polygon = Shape::Polygon([[-20.0, -9.0], [25.0, -14.0], [3.0, 31.0]].into());
    let line = Shape::Line { points: [[-60.0, 9.0, 5.0], [70.0, 14.0, 33.0]].into(), width: 4.5 };
    let picture = Picture::new([3, 2], vec![0.1, 0.9, 0.4, 1.0, 0.0, 0.7])?;
    let changes = [
        (disc.clone(), Action::Raise { metres: -13.1 }),
        (polygon.clone(), Action::Level { height: 21.7, strength: 0.8 }),
        (rectangle.clone(), Action::Stamp { picture, metres: 7.0 }),
        (line, Action::Path { max_slope: 9.0, follows_ground: true, surface: Some(0) }),
        (rectangle, Action::Smooth { strength: 0.6 }),
        (polygon, Action::ClearPlants),
        (disc, Action::Raise { metres: 30.0 }),
    ];
    let mut edits = Edits::default();
    for (step, (shape, action)) in (0..).zip(changes) {
        edits.add(Edit::new(
            middle + Point::new(9.3, -5.1) * f64::from(step),
            shape,
            6.5,
            action,
        )?)?;
    }
    let ground = Ground::new(map.clone());
    ground.set_edits(&Edits::from_bytes(&edits.to_bytes())?);
    let heights = Raster::of_ground(&ground, middle - Point::new(96.0, 96.0), [257; 2], -3)?;
    Ok((edits.to_bytes(), hash_of(&heights.values), ground.plants_near(middle, 400.0)?))
}

fn globe(tiling: TilingKind) -> Result<String, Error> {
    let mut settings = GlobeSettings::default();
    (settings.tiling, settings.tile_count) = (tiling, 5000);
    Ok(Globe::generate(&settings)?.fingerprint().into())
}

fn reloaded(map: &Map) -> Result<impl Debug + use<>, Error> {
    let bytes = map.to_bytes();
    let loaded = Map::from_bytes("memory", &bytes)?;
    let heights = cells(&loaded).take(4).map(|cell| loaded.terrain().cell_heights(cell, 0));
    Ok((blake3::hash(&bytes), loaded.fingerprint().to_owned(), Vec::from_iter(heights)))
}

fn volume() -> Result<Vec<impl Debug>, Error> {
    let volume = Volume::new(&VolumeSettings::default(), None)?;
    Ok((-2..2).map(|y| volume.chunk([1, y, -7], 32).mesh.positions).collect())
}

fn waves() -> Result<Vec<[f32; 3]>, Error> {
    let waves = Waves::new(524_288.0, SeaState::default())?;
    let steps = (0..1000).map(f64::from);
    Ok(steps.map(|it| waves.displacement(Point::new(91.7, 33.1) * it, it * 1.7)).collect())
}
