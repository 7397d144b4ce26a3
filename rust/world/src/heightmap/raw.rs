use super::{Pixels, checked_shape};
use crate::math::grid::Grid;

pub const EXTENSIONS: [&str; 2] = ["r16", "raw"];
/// No ground has this many steps between neighbours on average. Random values have 21,845.
const NOISE: u64 = 12_000;

/// Reads unsigned 16-bit values. The file has no header, so its shape is told from its length, and
/// its byte order is the one that gives the smoother ground.
pub fn decode(bytes: &[u8]) -> Result<Pixels, String> {
    let count = bytes.len() / 2;
    let (side, height) = (count.isqrt(), (count / 2).isqrt());
    let shapes = [
        (side, side),
        (2 * height, height),
        (2 * height.max(1) - 1, height),
        (2 * height + 1, height + 1),
    ];
    let Some((width, height)) =
        shapes.into_iter().find(|(width, height)| 2 * width * height == bytes.len())
    else {
        return Err(format!(
            "{} bytes of raw 16-bit data make neither a square nor a picture twice as wide as high; save it as PNG, which records its size",
            bytes.len()
        ));
    };
    let shape = checked_shape(width, height)?;

    let read = |order: fn([u8; 2]) -> u16| bytes.as_chunks().0.iter().map(move |&pair| order(pair));
    let roughness = |order| {
        read(order).zip(read(order).skip(1)).map(|(a, b)| u64::from(a.abs_diff(b))).sum::<u64>()
    };
    let order = if roughness(u16::from_be_bytes) < roughness(u16::from_le_bytes) {
        u16::from_be_bytes
    } else {
        u16::from_le_bytes
    };
    if roughness(order) > NOISE * count as u64 {
        return Err("read as raw 16-bit data it is only noise; if it holds 32-bit floats, save it as OpenEXR".into());
    }
    Ok(Pixels::Steps(Grid { shape, values: read(order).collect() }))
}
