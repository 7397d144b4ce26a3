//! The order of the stages.

use std::sync::Arc;

use super::drafts::Drafts;
use super::fingerprint::fingerprint;
use super::{Map, cultures, ports};
use crate::globe;
use crate::heightmap::resample;
use crate::math::grid::{Grid, Shape};
use crate::math::random::Seed;
use crate::planting::Planting;
use crate::progress::Progress;
use crate::stages::drainage::Slopes;
use crate::stages::tectonics::{self, LAYOUT};
use crate::stages::weather::LocalClimate;
use crate::stages::{
    biomes, coasts, drainage, fields, fjords, hypsometry, relief, sea, weathering,
};
use crate::{Error, Field, Language, Settings, Terrain};

/// The thickest barrier that an imported sea gets a strait through, as a share of the map's width.
const MAX_STRAIT_SHARE: f32 = 0.006;
/// Real metres. Hollows no deeper than this hold no lake.
const SHALLOW_HOLLOW: f32 = 70.0;
/// Straits are dug this many times as deep as a channel has to be.
const STRAIT_DEPTH: f32 = 4.0;

/// Call it inside a worker pool, with settings that are valid.
pub fn run(settings: &Settings, progress: &Progress) -> Result<Map, Error> {
    let seed = Seed::new(settings.seed);
    let shape = settings.shape();

    let mut warnings = Vec::new();
    let mut drafts = Drafts::new(shape, settings.height_scale);
    let (real_heights, tectonic_fields) = match (&settings.heightmap, &settings.globe) {
        (Some(heightmap), _) => {
            progress.begin("heightmap", 0.0)?;
            let heights = resample(&heightmap.decode(&mut warnings)?, shape);
            drafts.keep_heights("heightmap", &heights);
            (heights, Vec::new())
        }
        (None, Some(globe)) => {
            let on_stage = &|_, fraction: f32| (progress.on_stage)("globe", fraction / 2.0);
            let heights = globe::unroll(globe, shape, &Progress { on_stage, ..*progress })?;
            drafts.keep_heights("globe", &heights);
            (heights, Vec::new())
        }
        (None, None) => generate_heights(seed, settings, shape, progress, &mut drafts)?,
    };

    progress.begin("sea", 0.4)?;
    let (mut elevation, (languages, borders)) = rayon::join(
        || make_one_ocean(&real_heights, settings),
        || {
            (
                cultures::invent_languages(seed.named("languages"), settings.language_count),
                cultures::borders(),
            )
        },
    );

    progress.begin("climate", 0.47)?;
    let mut climate = LocalClimate::simulate(&elevation, settings);
    let mut ice = climate.winter_ice();
    if settings.heightmap.is_none() {
        sea::open_passage(&mut elevation, &mut ice, STRAIT_DEPTH * settings.channel_depth);
    }
    let elevation = Arc::new(elevation);

    progress.begin("biomes", 0.61)?;
    let ((navigable, slopes), ecology) = rayon::join(
        || (sea::navigable(&elevation, &ice), Slopes::survey(seed.named("drainage"), &elevation)),
        || biomes::survey(&climate, &elevation, settings),
    );
    climate.climate.round();

    progress.begin("rivers", 0.76)?;
    let drainage = drainage::drain(
        slopes,
        &elevation,
        ecology.map(|at| at.runoff / 1000.0),
        settings.cell_size as f32,
    );
    let terrain = Terrain::new(seed.named("terrain"), elevation.clone(), &drainage, settings);

    progress.begin("ports", 0.84)?;
    let coast = ports::Coast {
        terrain: &terrain,
        navigable: &navigable,
        ice: &ice,
        ecology: &ecology,
        drainage: &drainage,
    };
    let (mut ports, of_climate) = rayon::join(
        || ports::place(seed.named("ports"), &coast, settings),
        || fields::of_climate(&ecology),
    );
    warnings.extend(ports::shortage(&ports, &coast, settings));
    let start_port = ports::suggest_start(&ports, &coast);

    progress.begin("languages", 0.97)?;
    let regions = cultures::divide(seed.named("regions"), &borders, shape, &ports, languages.len());
    cultures::name_ports(&mut ports, &regions, &languages);

    let mut fields = vec![Field::measure("elevation", elevation), Field::measure("ice", ice)];
    fields.extend(
        of_climate
            .into_iter()
            .chain(fields::of_water(&drainage))
            .chain([Field::classes("language", &regions, languages.iter().map(Language::name))])
            .chain(tectonic_fields),
    );
    let fingerprint = fingerprint(settings, &fields, &ports);
    let planting = Planting::new(seed.named("plants"), &settings.flora, &terrain);
    Ok(Map {
        settings: settings.for_the_record(),
        seed,
        fields,
        drafts: drafts.fields,
        terrain,
        climate,
        navigable,
        wet_corners: drainage.wet_corners(),
        ports,
        start_port,
        languages,
        planting,
        fingerprint,
        warnings,
    })
}

fn generate_heights(
    seed: Seed,
    settings: &Settings,
    shape: Shape,
    progress: &Progress,
    drafts: &mut Drafts,
) -> Result<(Grid<f32>, Vec<Field>), Error> {
    progress.begin("plates", 0.0)?;
    // Much of a stage runs on one thread, so the next stage's noise is made beside it.
    let (tectonics, noises) = rayon::join(
        || tectonics::generate(seed.named("tectonics"), settings),
        || coasts::noises(seed.named("coasts")),
    );
    drafts.keep_motion(&tectonics);

    progress.begin("coasts", 0.11)?;
    let (coasts, noises) = rayon::join(
        || coasts::flood(noises, &tectonics, settings.sea_fraction),
        || relief::Noises::new(seed.named("relief")),
    );
    drafts.keep("coasts", &coasts.freeboard);

    progress.begin("relief", 0.19)?;
    let heights = hypsometry::match_earth(&relief::raise(noises, &coasts, &tectonics.landforms));
    // A small map is eroded at the layout's size, and only then shrunk.
    let working = if shape.len() > LAYOUT.len() { shape } else { LAYOUT };
    let mut heights = relief::add_fine_detail(seed.named("detail"), resample(&heights, working));
    drafts.keep_heights("relief", &heights);

    progress.begin("erosion", 0.26)?;
    let glaciers =
        fjords::glaciers(&heights, LAYOUT).map(|strength| strength * settings.erosion.min(1.0));
    weathering::weather(
        seed.named("erosion"),
        &mut heights,
        &tectonics.plate,
        &glaciers,
        settings.erosion,
    );
    drafts.keep_heights("erosion", &heights);

    progress.begin("heights", 0.36)?;
    let mut heights = weathering::slump(hypsometry::match_earth(&heights));
    fjords::drown_valleys(&mut heights, &glaciers, LAYOUT);
    drafts.keep_heights("heights", &heights);
    Ok((resample(&heights, shape), fields::of_tectonics(&tectonics, shape, settings)))
}

/// Scales real heights to the game's, establishes the one ocean, and drains the land into it.
fn make_one_ocean(real_heights: &Grid<f32>, settings: &Settings) -> Grid<f32> {
    let mut elevation = real_heights.map(|height| height * settings.height_scale);
    let max_strait = (elevation.shape.width as f32 * MAX_STRAIT_SHARE).max(2.0) as u32;
    sea::open_straits(&mut elevation, max_strait, STRAIT_DEPTH * settings.channel_depth);
    if settings.heightmap.is_none() {
        let mut ice = sea::likely_ice(elevation.shape);
        sea::open_passage(&mut elevation, &mut ice, STRAIT_DEPTH * settings.channel_depth);
    }
    sea::keep_one_ocean(&mut elevation, settings.channel_depth);
    drainage::drain_basins(&mut elevation, SHALLOW_HOLLOW * settings.height_scale);
    elevation
}
