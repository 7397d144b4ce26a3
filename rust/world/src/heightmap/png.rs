use std::io::Cursor;

use png::{BitDepth, Decoder, DecodingError, Limits, Transformations};

use super::{BYTE_IN_16_BITS, MAX_PIXELS, Pixels, checked_shape};
use crate::math::grid::Grid;

/// Reads grey, or else red, at the file's full depth.
pub fn decode(bytes: &[u8], doubts: &mut Vec<&str>) -> Result<Pixels, String> {
    let damaged =
        |error: DecodingError| format!("the PNG is damaged or cut short ({error}); save it again");
    let mut decoder = Decoder::new_with_limits(Cursor::new(bytes), Limits { bytes: MAX_PIXELS });
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let shape = checked_shape(reader.info().width as usize, reader.info().height as usize)?;

    let mut buffer = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut buffer).map_err(damaged)?;
    if (frame.width as usize, frame.height as usize) != (shape.width, shape.height) {
        return Err("it is an animated PNG; save a single picture".into());
    }
    let (channels, is_wide) = (frame.color_type.samples(), frame.bit_depth == BitDepth::Sixteen);
    let sample = |pixel: &[u8], channel: usize| match is_wide {
        true => u16::from_be_bytes([pixel[2 * channel], pixel[2 * channel + 1]]),
        false => u16::from(pixel[channel]) * BYTE_IN_16_BITS,
    };
    let pixels = buffer.chunks_exact(channels << usize::from(is_wide));
    let is_colored =
        |pixel: &[u8]| (1..3).any(|it| ![0, sample(pixel, 0)].contains(&sample(pixel, it)));
    if channels >= 3 && pixels.clone().any(is_colored) {
        doubts.push("there are colours, and only their red is read; save it in shades of grey");
    }
    Ok(Pixels::Steps(Grid { shape, values: pixels.map(|pixel| sample(pixel, 0)).collect() }))
}
