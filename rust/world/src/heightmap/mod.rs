//! Reads heightmap files.

mod exr;
mod png;
mod raw;
mod terraces;

use std::sync::Arc;

use crate::Error;
use crate::error::check;
use crate::math::filter::resize;
use crate::math::grid::{Grid, Shape};

/// In an OpenEXR file of heights, the game metres for each real metre.
pub(crate) const HEIGHT_SCALE_ATTRIBUTE: &str = "portolanHeightScale";
const MAX_SIDE: usize = 32_768;
const MAX_PIXELS: usize = 1 << 28;
/// Real metres. Anything further from sea level is a no-data mark or a mistake.
const MAX_HEIGHT: f32 = 100_000.0;

/// What an 8-bit level is multiplied by in 16 bits.
const BYTE_IN_16_BITS: u16 = 257;
/// The two edges do not match if they differ this many times as much as the columns beside them.
const SEAM_RATIO: f64 = 6.0;

/// A file of elevations for the whole planet, with north at the top.
#[derive(Clone, PartialEq)]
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
    /// The same from 0 to 65,535.
    Steps(Grid<u16>),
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

    /// Real metres, at the file's own size. What its maker should hear of goes to `warnings`.
    pub(crate) fn decode(&self, warnings: &mut Vec<String>) -> Result<Grid<f32>, Error> {
        let mut doubts = Vec::new();
        let pixels = self
            .pixels(&mut doubts)
            .map_err(|problem| Error::Heightmap { name: self.name.clone(), problem })?;
        let (min, range) = (f64::from(self.min), f64::from(self.max) - f64::from(self.min));
        // Multiplying first is exact, so a step that means sea level comes out as 0.
        let metres = |step: f64| (min + step * range / f64::from(u16::MAX)) as f32;
        let heights = match pixels {
            Pixels::Shares(grid) => grid.map(|share| (min + f64::from(share) * range) as f32),
            Pixels::Steps(grid) if grid.values.iter().all(|step| step % BYTE_IN_16_BITS == 0) => {
                smooth(&grid, metres)
            }
            Pixels::Steps(grid) => grid.map(|step| metres(step.into())),
            Pixels::Metres(grid) => grid,
        };
        if has_seam(&heights) {
            doubts.push("its west and east edges do not match, which leaves a cliff where the planet wraps; make it tile from left to right, or end both sides in sea");
        }
        let warn = |doubt| format!("in the heightmap \"{}\", {doubt}", self.name);
        warnings.extend(doubts.into_iter().map(warn));
        Ok(heights)
    }

    fn pixels(&self, doubts: &mut Vec<&str>) -> Result<Pixels, String> {
        let extension = self.name.rsplit('.').next().unwrap_or_default().to_lowercase();
        match &*self.bytes {
            [] => Err("the file is empty".into()),
            [0x89, b'P', b'N', b'G', ..] => png::decode(&self.bytes, doubts),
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

/// The heights of a picture of 8 bits, without its terraces. Land stays land, and sea stays sea.
fn smooth(steps: &Grid<u16>, metres: impl Fn(f64) -> f32 + Sync) -> Grid<f32> {
    let corrections = terraces::corrections(&steps.map(|step| (step / BYTE_IN_16_BITS) as u8));
    Grid::from_fn(steps.shape, |pixel| {
        let (step, change) = (f64::from(steps[pixel]), f64::from(corrections[pixel]));
        let height = metres(step + change * f64::from(BYTE_IN_16_BITS));
        if metres(step) < 0.0 { height.min(-f32::EPSILON) } else { height.max(0.0) }
    })
}

/// Only land counts, since nobody sees a cliff in the deep.
fn has_seam(heights: &Grid<f32>) -> bool {
    let last = heights.shape.width - 1;
    let difference = |west: usize, east: usize| -> f64 {
        let rows = (0..heights.shape.height).map(|row| heights.row(row));
        rows.map(|row| f64::from((row[west].max(0.0) - row[east].max(0.0)).abs())).sum()
    };
    let beside = (difference(0, 1) + difference(last - 1, last)) / 2.0;
    difference(last, 0) > SEAM_RATIO * (beside + heights.shape.height as f64)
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
