//! Reads heightmap files.

mod exr;
mod png;
mod raw;

use std::sync::Arc;

use crate::Error;
use crate::math::filter::resize;
use crate::math::grid::{Grid, Shape};
use crate::settings::check;

const MAX_SIDE: usize = 32_768;
const MAX_PIXELS: usize = 1 << 28;
/// Real metres. Anything further from sea level is a no-data mark or a mistake.
const MAX_HEIGHT: f32 = 100_000.0;

/// A file of elevations for the whole planet, with north at the top.
#[derive(Clone)]
#[non_exhaustive]
pub struct Heightmap {
    /// The file's name, for messages and to recognise raw data by its extension.
    pub name: String,
    /// The file's content: PNG, OpenEXR, or raw 16-bit.
    pub bytes: Arc<[u8]>,
    /// The real metres that the lowest possible value means.
    pub min: f32,
    /// The real metres that the highest possible value means.
    pub max: f32,
}

/// A decoded file.
enum Pixels {
    /// From 0 for the lowest possible value to 1 for the highest.
    Shares(Grid<f32>),
    /// Whole steps from 0 up to the given highest possible value.
    Steps(Grid<u16>, u16),
    Metres(Grid<f32>),
}

impl Heightmap {
    /// A heightmap whose lowest and highest possible values mean `min` and `max` real metres.
    pub fn new(name: impl Into<String>, bytes: impl Into<Arc<[u8]>>, min: f32, max: f32) -> Self {
        Self { name: name.into(), bytes: bytes.into(), min, max }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        check("heightmap_min", self.min, -MAX_HEIGHT..=MAX_HEIGHT)?;
        check("heightmap_max", self.max, -MAX_HEIGHT..=MAX_HEIGHT)?;
        if self.max <= self.min {
            let allowed = format!("above heightmap_min, which is {}", self.min);
            return Err(Error::Setting {
                name: "heightmap_max",
                value: self.max.to_string(),
                allowed,
            });
        }
        Ok(())
    }

    /// Real metres, at the file's own size.
    pub(crate) fn decode(&self) -> Result<Grid<f32>, Error> {
        let pixels = self
            .pixels()
            .map_err(|problem| Error::Heightmap { name: self.name.clone(), problem })?;
        let (min, range) = (f64::from(self.min), f64::from(self.max) - f64::from(self.min));
        Ok(match pixels {
            Pixels::Shares(grid) => grid.map(|share| (min + f64::from(share) * range) as f32),
            // Multiplying first is exact, so a step that means sea level comes out as 0.
            Pixels::Steps(grid, top) => {
                grid.map(|step| (min + f64::from(step) * range / f64::from(top)) as f32)
            }
            Pixels::Metres(grid) => grid,
        })
    }

    fn pixels(&self) -> Result<Pixels, String> {
        let extension = self.name.rsplit('.').next().unwrap_or_default().to_lowercase();
        match &*self.bytes {
            [] => Err("the file is empty".into()),
            [0x89, b'P', b'N', b'G', ..] => png::decode(&self.bytes),
            [0x76, 0x2f, 0x31, 0x01, ..] => exr::decode(&self.bytes),
            _ if raw::EXTENSIONS.contains(&extension.as_str()) => raw::decode(&self.bytes),
            _ => Err("it is neither PNG nor OpenEXR; save it as one of those, or as raw 16-bit with the extension .r16 or .raw".into()),
        }
    }
}

impl std::fmt::Debug for Heightmap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Heightmap({:?}, {} to {} m)", self.name, self.min, self.max)
    }
}

/// Refuses a size before memory is set aside for it.
fn checked_shape(width: usize, height: usize) -> Result<Shape, String> {
    if width.min(height) < 2 || width.max(height) > MAX_SIDE || width * height > MAX_PIXELS {
        return Err(format!(
            "it is {width} × {height} pixels, but each side must be from 2 to {MAX_SIDE}, with at most {MAX_PIXELS} pixels in all; resize it"
        ));
    }
    Ok(Shape::new(width, height))
}

/// Resizes heights. When shrinking, each corner goes to whichever of land and sea covers more of
/// it: a plain average would let deep water swallow the low land beside it.
pub(crate) fn resample(heights: &Grid<f32>, shape: Shape) -> Grid<f32> {
    if heights.shape == shape {
        return heights.clone();
    }
    if heights.shape.width < shape.width || heights.shape.height < shape.height {
        return resize(heights, shape);
    }
    let part = |of: fn(f32) -> f32| resize(&heights.map(of), shape);
    let land_share = part(|height| f32::from(height >= 0.0));
    let (land, sea) = (part(|height| height.max(0.0)), part(|height| height.min(0.0)));
    Grid::from_fn(shape, |index| if land_share[index] >= 0.5 { land[index] } else { sea[index] })
}
