//! Makes a map from a file's content. A checksum does not stop a file that was made by something
//! else, so every value that serves as an index, a size or a divisor is checked.

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::IVec2;
use portolan_layers::Point;

use super::format1::{self, Content, Floats};
use crate::biome_table::BIOMES;
use crate::map::{cultures, drafts};
use crate::math::grid::{AROUND, Grid, Shape};
use crate::math::random::Seed;
use crate::planting::Planting;
use crate::stages::climate::Climate;
use crate::stages::drainage::{Drainage, Water, WetCorner};
use crate::stages::weather::LocalClimate;
use crate::stages::{fields, sea};
use crate::{
    Cover, Field, Flora, GlobeSettings, Heightmap, Map, Port, Settings, Species, Terrain,
    TilingKind,
};

/// No height, temperature, rainfall or discharge comes near this.
const MAX_VALUE: f32 = 1e9;
const HEIGHTS: RangeInclusive<f32> = -1e7..=1e7;
const MAX_POPULATION: u32 = 1_000_000;
/// Metres.
const MAX_CLEARING: f32 = 4096.0;

pub fn map(content: Content) -> Result<Map, String> {
    let settings = settings(content.settings)?;
    let (seed, shape) = (Seed::new(settings.seed), settings.shape());
    let read = |stored: Vec<_>, shape| stored.into_iter().map(move |it| field(it, shape));
    let fields: Vec<_> = read(content.fields, shape).collect::<Result<_, _>>()?;
    let drafts = read(content.drafts, drafts::shape_for(shape)).collect::<Result<_, _>>()?;

    let find = |name: &str| {
        fields.iter().find(|it| it.name() == name).ok_or(format!("it has no field \"{name}\""))
    };
    fields::OF_EVERY_MAP.into_iter().try_for_each(|name| find(name).map(drop))?;
    let (elevation, language_count) = (find("elevation")?.grid.clone(), settings.language_count);
    require(elevation.values.iter().all(|it| HEIGHTS.contains(it)), "a height")?;
    require(find("biome")?.legend().len() == BIOMES.len(), "the number of biomes")?;
    require(find("language")?.legend().len() == language_count as usize, "the languages")?;

    let wet_corners = content.wet_corners.iter().map(|stored| wet_corner(stored, shape));
    let wet_corners: Vec<_> = wet_corners.collect::<Result<_, _>>()?;
    let drainage = Drainage::from_wet_corners(shape, &wet_corners);
    let terrain = Terrain::new(seed.named("terrain"), Arc::clone(&elevation), &drainage, &settings);

    let navigable = sea::navigable(&elevation, &find("ice")?.grid);
    require(content.ports.len() <= settings.port_count as usize, "the number of ports")?;
    let ports = content.ports.into_iter().map(|stored| port(stored, &settings, &navigable));
    let ports: Vec<_> = ports.collect::<Result<_, _>>()?;
    let start_port = content.start_port.map(|index| index as usize);
    require(start_port.is_none_or(|index| index < ports.len()), "the start port")?;

    let steps = content.climate.iter().scan(0i32, |step, change| {
        *step = step.wrapping_add(*change);
        Some(*step)
    });
    let climate = Climate::from_steps(&steps.collect::<Vec<_>>()).ok_or("it lacks its climate")?;
    let land = grid(&content.climate_land, shape, "the climate's heights")?;
    Ok(Map {
        seed,
        drafts,
        climate: LocalClimate::new(climate, land, &settings),
        navigable,
        wet_corners,
        ports,
        start_port,
        languages: cultures::invent_languages(seed.named("languages"), language_count),
        planting: Planting::new(seed.named("plants"), &settings.flora, &terrain),
        terrain,
        fields,
        fingerprint: content.fingerprint,
        settings,
        warnings: Vec::new(),
    })
}

fn require(is_sound: bool, subject: &str) -> Result<(), String> {
    is_sound.then_some(()).ok_or_else(|| format!("{subject} cannot be right"))
}

fn settings(stored: format1::Settings) -> Result<Settings, String> {
    let species = stored.species.into_iter().map(|it| Species {
        name: it.name,
        plant_type: it.plant_type,
        radius: it.radius,
        share: it.share,
        max_slope: it.max_slope,
        size_range: it.size_range,
        trunk_radius: it.trunk_radius,
        draw_distance: it.draw_distance,
    });
    let covers = BIOMES.iter().zip(stored.covers);
    let covers = covers.map(|(biome, [share, density])| Cover { biome: biome.0, share, density });
    let settings = Settings {
        seed: stored.shared.seed,
        map_size: stored.map_size,
        cell_size: stored.cell_size,
        sea_fraction: stored.shared.sea_fraction,
        plate_count: stored.shared.plate_count,
        continent_count: stored.continent_count,
        erosion: stored.erosion,
        axial_tilt: stored.shared.axial_tilt,
        temperature_offset: stored.shared.temperature_offset,
        rainfall: stored.shared.rainfall,
        port_count: stored.port_count,
        language_count: stored.language_count,
        channel_depth: stored.channel_depth,
        channel_width: stored.channel_width,
        height_scale: stored.height_scale,
        thread_count: 0,
        heightmap: stored.heightmap.map(|(name, min, max)| Heightmap::new(name, [], min, max)),
        globe: stored.globe.map(globe),
        flora: Flora {
            species: species.collect(),
            covers: covers.collect(),
            source: stored.flora_source,
        },
    };
    settings.validate().map_err(|error| error.to_string())?;
    Ok(settings)
}

fn globe(stored: format1::Globe) -> GlobeSettings {
    GlobeSettings {
        seed: stored.shared.seed,
        tile_count: stored.tile_count,
        tiling: if stored.is_fibonacci { TilingKind::Fibonacci } else { TilingKind::Icosahedral },
        irregularity: stored.irregularity,
        sea_fraction: stored.shared.sea_fraction,
        plate_count: stored.shared.plate_count,
        axial_tilt: stored.shared.axial_tilt,
        temperature_offset: stored.shared.temperature_offset,
        rainfall: stored.shared.rainfall,
        thread_count: 0,
    }
}

fn grid(stored: &Floats, shape: Shape, name: &str) -> Result<Grid<f32>, String> {
    let values = stored.to_values();
    require(values.len() == shape.len() && values.iter().all(|it| it.abs() <= MAX_VALUE), name)?;
    Ok(Grid { shape, values })
}

fn field(stored: format1::Field, shape: Shape) -> Result<Field, String> {
    let name = format!("the field \"{}\"", stored.name);
    let grid = grid(&stored.values, shape, &name)?;
    let classes = 0.0..stored.legend.len() as f32;
    require(classes.is_empty() || grid.values.iter().all(|it| classes.contains(it)), &name)?;
    Ok(Field::new(stored.name, grid, stored.legend))
}

fn wet_corner(stored: &format1::WetCorner, shape: Shape) -> Result<WetCorner, String> {
    let format1::WetCorner { is_lake, discharge, surface, .. } = *stored;
    let (corner, outflow) = (stored.corner as usize, IVec2::from(stored.outflow));
    let is_sound = corner < shape.len()
        && AROUND.contains(&outflow)
        && (0.0..=MAX_VALUE).contains(&discharge)
        && HEIGHTS.contains(&surface);
    require(is_sound, "a river or a lake")?;
    let water = if is_lake { Water::Lake } else { Water::River };
    Ok(WetCorner { corner, water, outflow, discharge, surface })
}

fn port(
    stored: format1::Port,
    settings: &Settings,
    navigable: &Grid<bool>,
) -> Result<Port, String> {
    let format1::Port { name, cell, population, clearing, .. } = stored;
    let (language, approach) = (stored.language as usize, stored.approach as usize);
    let [position, berth] = [stored.position, stored.berth].map(|[x, z]| Point::new(x, z));
    let size = settings.map_size;
    let is_near_map = |at: Point| {
        let within = |metres: f64, side| metres.abs() / settings.cell_size <= f64::from(side) + 2.0;
        within(at.x, size[0]) && within(at.z, size[1])
    };
    let is_sound = (0..2).all(|axis| (0..size[axis]).contains(&cell[axis]))
        && is_near_map(position)
        && is_near_map(berth)
        && position != berth
        && (1..=MAX_POPULATION).contains(&population)
        && language < settings.language_count as usize
        && (1.0..=clearing[1]).contains(&clearing[0])
        && clearing[1] <= MAX_CLEARING
        && navigable.values.get(approach) == Some(&true);
    require(is_sound, &format!("the port \"{name}\""))?;
    Ok(Port { name, cell, position, berth, population, language, clearing, approach })
}
