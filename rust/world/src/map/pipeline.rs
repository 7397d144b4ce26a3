//! The order of the stages.

use std::sync::Arc;

use portolan_layers::catch_panic;

use super::tectonics::{self, LAYOUT, Tectonics};
use super::{Field, Map, Port, coasts, hypsometry, ice, ports, relief, sea};
use crate::heightmap::resample;
use crate::math::grid::{Grid, Shape};
use crate::math::random::Seed;
use crate::progress::Progress;
use crate::{Error, Settings, Terrain};

/// The thickest barrier that an imported sea gets a strait through, as a share of the map's width.
const MAX_STRAIT_SHARE: f32 = 0.006;
/// Straits are dug this many times as deep as a channel has to be.
const STRAIT_DEPTH: f32 = 4.0;

/// Call it inside a worker pool, with settings that are valid.
pub fn run(settings: &Settings, progress: &Progress) -> Result<Map, Error> {
    let bug = |panic| {
        Error::Internal(format!(
            "generation failed ({panic}); please report this with your settings"
        ))
    };
    catch_panic(|| stages(settings, progress)).map_err(bug)?
}

fn stages(settings: &Settings, progress: &Progress) -> Result<Map, Error> {
    let seed = Seed::new(settings.seed);
    let shape = Shape::new(settings.map_size[0] as usize, settings.map_size[1] as usize);

    let (real_heights, tectonic_fields) = match &settings.heightmap {
        Some(heightmap) => {
            progress.begin("heightmap", 0.0)?;
            (resample(&heightmap.decode()?, shape), Vec::new())
        }
        None => generate_heights(seed, settings, shape, progress)?,
    };

    progress.begin("sea", 0.75)?;
    let ice = ice::polar_caps(seed.named("ice"), shape);
    let elevation = Arc::new(make_sailable(&real_heights, &ice, settings));
    let navigable = sea::navigable(&elevation, &ice);
    let terrain = Terrain::new(seed.named("terrain"), elevation.clone(), settings);

    progress.begin("ports", 0.85)?;
    let ports = ports::place(seed.named("ports"), &terrain, &navigable, settings);
    let start_port = ports::suggest_start(&ports, &terrain);

    let mut fields = vec![Field::measure("elevation", elevation), Field::measure("ice", ice)];
    fields.extend(tectonic_fields);
    let fingerprint = fingerprint(settings, &fields, &ports);
    Ok(Map { fields, terrain, navigable, ports, start_port, fingerprint })
}

fn generate_heights(
    seed: Seed,
    settings: &Settings,
    shape: Shape,
    progress: &Progress,
) -> Result<(Grid<f32>, Vec<Field>), Error> {
    progress.begin("plates", 0.0)?;
    let tectonics = tectonics::generate(seed.named("tectonics"), settings);

    progress.begin("coasts", 0.25)?;
    let ice = ice::polar_caps(seed.named("ice"), LAYOUT);
    let coasts = coasts::flood(seed.named("coasts"), &tectonics, &ice, settings.sea_fraction);

    progress.begin("relief", 0.5)?;
    let heights = hypsometry::match_earth(&relief::raise(
        seed.named("relief"),
        &coasts,
        &tectonics.landforms,
    ));
    let heights = relief::add_fine_detail(seed.named("detail"), resample(&heights, shape));
    Ok((heights, tectonic_fields(&tectonics, shape, settings)))
}

fn tectonic_fields(tectonics: &Tectonics, shape: Shape, settings: &Settings) -> Vec<Field> {
    let nearest = |index| {
        let middle = (shape.place(index).as_vec2() + 0.5)
            / glam::vec2(shape.width as f32, shape.height as f32);
        (middle * glam::vec2(LAYOUT.width as f32, LAYOUT.height as f32)).as_ivec2()
    };
    let plate = Grid::from_fn(shape, |index| tectonics.plate.at(nearest(index)));
    let crust = Grid::from_fn(shape, |index| u8::from(tectonics.crust.at(nearest(index)) > 0.0));
    vec![
        Field::classes(
            "plate",
            &plate,
            (0..settings.plate_count).map(|plate| format!("Plate {plate}")),
        ),
        Field::classes("crust", &crust, ["Oceanic", "Continental"]),
    ]
}

/// Scales real heights to the game's, and establishes the one ocean.
fn make_sailable(real_heights: &Grid<f32>, ice: &Grid<f32>, settings: &Settings) -> Grid<f32> {
    let mut elevation = real_heights.map(|height| height * settings.height_scale);
    let max_strait = (elevation.shape.width as f32 * MAX_STRAIT_SHARE).max(2.0) as u32;
    sea::open_straits(&mut elevation, max_strait, STRAIT_DEPTH * settings.channel_depth);
    if settings.heightmap.is_none() {
        sea::open_passage(&mut elevation, ice, STRAIT_DEPTH * settings.channel_depth);
    }
    sea::keep_one_ocean(&mut elevation, settings.channel_depth);
    elevation
}

fn fingerprint(settings: &Settings, fields: &[Field], ports: &[Port]) -> String {
    let mut hasher = blake3::Hasher::new();
    // Local terrain follows from these and the fields.
    hasher.update(&settings.seed.to_le_bytes());
    for number in [
        settings.map_size[0].into(),
        settings.cell_size,
        settings.channel_depth.into(),
        settings.channel_width,
    ] {
        hasher.update(&f64::to_le_bytes(number));
    }
    for values in fields.iter().flat_map(|field| field.values().chunks(4096)) {
        hasher.update(&values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>());
    }
    for port in ports {
        hasher.update(port.name.as_bytes());
        for number in
            [port.position.x, port.position.z, port.berth.x, port.berth.z, port.population.into()]
        {
            hasher.update(&f64::to_le_bytes(number));
        }
    }
    hasher.finalize().to_hex()[..32].into()
}
