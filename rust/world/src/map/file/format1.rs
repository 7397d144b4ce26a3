//! The content of a file of format 1, in `postcard`. That goes by order and type alone, so none of
//! these types may ever change: a new format gets new ones, and a conversion from these.

use serde::{Deserialize, Serialize};

use crate::stages::drainage::Water;
use crate::{Map, TilingKind};

#[derive(Clone, Serialize, Deserialize)]
pub struct Content {
    pub settings: Settings,
    pub fingerprint: String,
    pub ports: Vec<Port>,
    pub start_port: Option<u32>,
    pub wet_corners: Vec<WetCorner>,
    pub fields: Vec<Field>,
    pub drafts: Vec<Field>,
    /// The heights that the climate was made for.
    pub climate_land: Floats,
    /// Each of `Climate::to_steps` less the one before, which is small.
    pub climate: Vec<i32>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    pub shared: SharedSettings,
    pub map_size: [i32; 2],
    pub cell_size: f64,
    pub continent_count: i32,
    pub erosion: f32,
    pub port_count: i32,
    pub language_count: i32,
    pub channel_depth: f32,
    pub channel_width: f64,
    pub height_scale: f32,
    /// Its name, minimum and maximum.
    pub heightmap: Option<(String, f32, f32)>,
    pub globe: Option<Globe>,
    pub flora_source: String,
    pub species: Vec<Species>,
    /// Each biome's share and density.
    pub covers: Vec<[f32; 2]>,
}

/// Those that a map and a globe both have.
#[derive(Clone, Serialize, Deserialize)]
pub struct SharedSettings {
    pub seed: i64,
    pub sea_fraction: f64,
    pub plate_count: i32,
    pub axial_tilt: f32,
    pub temperature_offset: f32,
    pub rainfall: f32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Globe {
    pub shared: SharedSettings,
    pub tile_count: i32,
    pub is_fibonacci: bool,
    pub irregularity: f32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Species {
    pub name: String,
    pub plant_type: i32,
    pub radius: f32,
    pub share: f32,
    pub max_slope: f32,
    pub size_range: [f32; 2],
    pub trunk_radius: f32,
    pub draw_distance: f32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Port {
    pub name: String,
    pub cell: [i32; 2],
    pub position: [f64; 2],
    pub berth: [f64; 2],
    pub population: u32,
    pub language: u32,
    pub clearing: [f32; 2],
    pub approach: u32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct WetCorner {
    pub corner: u32,
    pub is_lake: bool,
    pub outflow: [i32; 2],
    pub discharge: f32,
    pub surface: f32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    pub legend: Vec<String>,
    pub values: Floats,
}

/// The lowest byte of every value, then the next of each, and so on. That compresses far better.
#[derive(Clone, Serialize, Deserialize)]
pub struct Floats(#[serde(with = "serde_bytes")] Vec<u8>);

impl Floats {
    pub fn of(values: &[f32]) -> Self {
        let plane = |byte: usize| values.iter().map(move |value| value.to_le_bytes()[byte]);
        Self([0, 1, 2, 3].map(|byte| plane(byte).collect::<Vec<_>>()).concat())
    }

    pub fn to_values(&self) -> Vec<f32> {
        let count = self.0.len() / 4;
        let value = |at| f32::from_le_bytes([0, 1, 2, 3].map(|byte| self.0[byte * count + at]));
        (0..count).map(value).collect()
    }
}

impl Content {
    pub fn encode(&self) -> Vec<u8> {
        postcard::to_stdvec(self).expect("plain data always encodes")
    }

    pub fn decode(bytes: &[u8]) -> postcard::Result<Self> {
        postcard::from_bytes(bytes)
    }

    pub fn of(map: &Map) -> Self {
        let field = |field: &crate::Field| Field {
            name: field.name().into(),
            legend: field.legend().into(),
            values: Floats::of(field.values()),
        };
        let port = |port: &crate::Port| Port {
            name: port.name.clone(),
            cell: port.cell,
            position: [port.position.x, port.position.z],
            berth: [port.berth.x, port.berth.z],
            population: port.population,
            language: port.language as u32,
            clearing: port.clearing,
            approach: port.approach as u32,
        };
        let wet_corners = map.wet_corners.iter().map(|wet| WetCorner {
            corner: wet.corner as u32,
            is_lake: wet.water == Water::Lake,
            outflow: wet.outflow.to_array(),
            discharge: wet.discharge,
            surface: wet.surface,
        });
        let steps = map.climate.climate.to_steps().into_iter();
        let changes =
            steps.scan(0, |last, step| Some(step.wrapping_sub(std::mem::replace(last, step))));
        Self {
            settings: Settings::of(&map.settings),
            fingerprint: map.fingerprint.clone(),
            ports: map.ports.iter().map(port).collect(),
            start_port: map.start_port.map(|index| index as u32),
            wet_corners: wet_corners.collect(),
            fields: map.fields.iter().map(field).collect(),
            drafts: map.drafts.iter().map(field).collect(),
            climate_land: Floats::of(&map.climate.land.values),
            climate: changes.collect(),
        }
    }
}

impl Settings {
    fn of(settings: &crate::Settings) -> Self {
        let species = settings.flora.species.iter().map(|species| Species {
            name: species.name.clone(),
            plant_type: species.plant_type,
            radius: species.radius,
            share: species.share,
            max_slope: species.max_slope,
            size_range: species.size_range,
            trunk_radius: species.trunk_radius,
            draw_distance: species.draw_distance,
        });
        Self {
            shared: SharedSettings::of(settings),
            map_size: settings.map_size,
            cell_size: settings.cell_size,
            continent_count: settings.continent_count,
            erosion: settings.erosion,
            port_count: settings.port_count,
            language_count: settings.language_count,
            channel_depth: settings.channel_depth,
            channel_width: settings.channel_width,
            height_scale: settings.height_scale,
            heightmap: settings.heightmap.as_ref().map(|it| (it.name.clone(), it.min, it.max)),
            globe: settings.globe.as_ref().map(|globe| Globe {
                shared: SharedSettings::of(&globe.as_flat()),
                tile_count: globe.tile_count,
                is_fibonacci: globe.tiling == TilingKind::Fibonacci,
                irregularity: globe.irregularity,
            }),
            flora_source: settings.flora.source.clone(),
            species: species.collect(),
            covers: settings.flora.covers.iter().map(|it| [it.share, it.density]).collect(),
        }
    }
}

impl SharedSettings {
    fn of(settings: &crate::Settings) -> Self {
        Self {
            seed: settings.seed,
            sea_fraction: settings.sea_fraction,
            plate_count: settings.plate_count,
            axial_tilt: settings.axial_tilt,
            temperature_offset: settings.temperature_offset,
            rainfall: settings.rainfall,
        }
    }
}
