//! Fields and local terrain as files for other tools.

use std::io::Cursor;

use exr::prelude::{AttributeValue, Encoding, Image, Layer, LayerAttributes, SpecificChannels};
use exr::prelude::{Text, Vec2, WritableImage};
use glam::IVec2;

use crate::error::check;
use crate::ground::{Lattice, Window};
use crate::heightmap::HEIGHT_SCALE_ATTRIBUTE;
use crate::stages::sea::LOWEST_LAND;
use crate::terrain::{Area, CORNER_LOD};
use crate::{Error, Field, Ground, Map, Point};

const MAX_SIDE: i32 = 8193;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RasterFormat {
    /// 16-bit grey, from the lowest of the range to the highest.
    Png,
    /// The values themselves, as 32-bit floats in red, green and blue alike.
    Exr,
    /// As the PNG, little-endian and with no header.
    Raw,
}

impl RasterFormat {
    /// By the extension of a file's name: `png`, `exr`, `r16` or `raw`.
    pub fn of_file(name: &str) -> Option<Self> {
        match name.rsplit_once('.')?.1.to_lowercase().as_str() {
            "png" => Some(Self::Png),
            "exr" => Some(Self::Exr),
            "r16" | "raw" => Some(Self::Raw),
            _ => None,
        }
    }
}

/// A rectangle of evenly spaced values.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Raster {
    /// Columns and rows.
    pub size: [usize; 2],
    /// Row by row, north first.
    pub values: Vec<f32>,
    /// The world position of the first value.
    pub corner: Point,
    /// Metres between values from west to east.
    pub spacing: f64,
    /// What 0 and 65535 mean in a 16-bit file. For classes it is those numbers themselves.
    pub range: [f32; 2],
    /// For heights, the game metres for each real metre.
    pub height_scale: Option<f32>,
}

impl Raster {
    /// One of a map's fields or drafts.
    pub fn of_field(map: &Map, field: &Field) -> Self {
        let is_class = !field.legend().is_empty();
        Self {
            size: field.size(),
            values: field.values().to_vec(),
            corner: Point::default(),
            spacing: map.terrain().circumference() / field.size()[0] as f64,
            range: if is_class { [0.0, u16::MAX.into()] } else { range_of(field.values()) },
            height_scale: (field.name() == "elevation").then(|| map.height_scale()),
        }
    }

    /// `size` samples of the terrain at a level of detail from 0 to 7, each way from 2 to 8193. It
    /// starts at the last sample that is not east or south of `corner`.
    pub fn of_terrain(map: &Map, corner: Point, size: [i32; 2], lod: i32) -> Result<Self, Error> {
        check("lod", lod, 0..=CORNER_LOD as i32)?;
        let lattice = Lattice::of(map.terrain());
        Self::of_heights(map, corner, size, lod, |window| lattice.generate(map.terrain(), window))
    }

    /// The same after edits. The level of detail may go below 0, down to that of [`Ground::spacing`].
    pub fn of_ground(
        ground: &Ground,
        corner: Point,
        size: [i32; 2],
        lod: i32,
    ) -> Result<Self, Error> {
        check("lod", lod, -(ground.lattice.terrain_level as i32)..=CORNER_LOD as i32)?;
        Self::of_heights(ground.map(), corner, size, lod, |window| ground.heights(window))
    }

    fn of_heights(
        map: &Map,
        corner: Point,
        size: [i32; 2],
        lod: i32,
        heights: impl FnOnce(Window) -> Vec<f32>,
    ) -> Result<Self, Error> {
        check("size.x", size[0], 2..=MAX_SIDE)?;
        check("size.y", size[1], 2..=MAX_SIDE)?;
        check("x", corner.x, -1e8..=1e8)?;
        check("z", corner.z, -1e8..=1e8)?;
        let lattice = Lattice::of(map.terrain());
        let level = lattice.terrain_level.saturating_add_signed(lod);
        let first = lattice.split(map.terrain().space().wrap(corner)).0 >> level;
        let window = Window { area: Area { min: first, max: first + IVec2::from(size) }, level };
        let values = heights(window);
        Ok(Self {
            size: size.map(|side| side as usize),
            range: range_of(&values),
            values,
            corner: lattice.bounds_of(window.span()).min,
            spacing: lattice.spacing * f64::from(1 << level),
            height_scale: Some(map.height_scale()),
        })
    }

    /// The content of a file.
    pub fn encode(&self, format: RasterFormat) -> Result<Vec<u8>, Error> {
        let encoded = match format {
            RasterFormat::Png => self.png().map_err(|error| error.to_string()),
            RasterFormat::Exr => self.exr().map_err(|error| error.to_string()),
            RasterFormat::Raw => Ok(self.steps().flat_map(u16::to_le_bytes).collect()),
        };
        encoded.map_err(|error| Error::Internal(format!("cannot encode the file ({error})")))
    }

    fn steps(&self) -> impl Iterator<Item = u16> {
        let [low, high] = self.range.map(f64::from);
        let scale = f64::from(u16::MAX) / (high - low);
        self.values.iter().map(move |&value| {
            // A dry sea bed is known by its height, which an import raises to exactly this again.
            let is_lowest_land = self.height_scale.is_some() && value == LOWEST_LAND;
            ((f64::from(value) - low) * scale + if is_lowest_land { 0.0 } else { 0.5 }) as u16
        })
    }

    fn png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0] as u32, self.size[1] as u32);
        encoder.set_depth(png::BitDepth::Sixteen);
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.steps().flat_map(u16::to_be_bytes).collect::<Vec<_>>())?;
        writer.finish()?;
        Ok(bytes)
    }

    fn exr(&self) -> exr::error::Result<Vec<u8>> {
        let [width, height] = self.size;
        let channels = SpecificChannels::rgb(|Vec2(x, y): Vec2<usize>| {
            let value = self.values[y * width + x];
            (value, value, value)
        });
        let mut attributes = LayerAttributes::default();
        let scale = self.height_scale.map(AttributeValue::F32);
        attributes.other.extend(scale.map(|scale| (Text::from(HEIGHT_SCALE_ATTRIBUTE), scale)));
        let layer = Layer::new((width, height), attributes, Encoding::SMALL_LOSSLESS, channels);
        let mut file = Cursor::new(Vec::new());
        Image::from_layer(layer).write().non_parallel().to_buffered(&mut file)?;
        Ok(file.into_inner())
    }
}

/// Level ground gets a range too, so that nothing divides by zero.
fn range_of(values: &[f32]) -> [f32; 2] {
    let widen = |[low, high]: [f32; 2], &value: &f32| [low.min(value), high.max(value)];
    let [low, high] = values.iter().fold([f32::MAX, f32::MIN], widen);
    [low, if high > low { high } else { low + 1.0 }]
}
