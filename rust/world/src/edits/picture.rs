use std::sync::Arc;

use glam::{IVec2, Vec2};
use serde::{Deserialize, Serialize};

use super::MAX_HEIGHT;
use crate::Error;
use crate::error::check;
use crate::math::grid::bilinear;

/// The values of a stamp. It is cheap to clone, and bytes hold it once however many edits use it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Picture {
    pub(super) digest: [u8; 16],
    #[serde(skip)]
    pub(super) pixels: Arc<Pixels>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Pixels {
    pub size: [u32; 2],
    pub values: Vec<f32>,
}

impl Picture {
    /// The most pixels along a side.
    pub const MAX_SIDE: u32 = 1025;

    /// `values` are row by row, north first.
    pub fn new(size: [u32; 2], values: Vec<f32>) -> Result<Self, Error> {
        check("the image's width", size[0], 1..=Self::MAX_SIDE)?;
        check("the image's height", size[1], 1..=Self::MAX_SIDE)?;
        let count = (size[0] * size[1]) as usize;
        check("the number of values", values.len(), count..=count)?;
        values.iter().try_for_each(|&it| check("a pixel", it, -MAX_HEIGHT..=MAX_HEIGHT))?;
        let numbers = size.into_iter().chain(values.iter().map(|value| value.to_bits()));
        let hash = blake3::hash(&Vec::from_iter(numbers.flat_map(u32::to_le_bytes)));
        let digest = std::array::from_fn(|index| hash.as_bytes()[index]);
        Ok(Self { digest, pixels: Arc::new(Pixels { size, values }) })
    }

    /// `uv` is 0 at its first pixel and 1 at its last. Beyond them the edge goes on.
    pub(crate) fn at(&self, uv: Vec2) -> f32 {
        let Pixels { size, values } = &*self.pixels;
        let last = IVec2::new(size[0] as i32, size[1] as i32) - 1;
        bilinear(uv.clamp(Vec2::ZERO, Vec2::ONE) * last.as_vec2(), |pixel| {
            let pixel = pixel.min(last);
            values[(pixel.y * (last.x + 1) + pixel.x) as usize]
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.pixels.values)
    }
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}
