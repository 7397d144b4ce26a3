use std::io::Cursor;

use png::{BitDepth, Decoder, DecodingError, Limits, Transformations};

use super::{MAX_PIXELS, Pixels, checked_shape};
use crate::math::grid::Grid;

/// Reads grey, or else red, at the file's full depth.
pub fn decode(bytes: &[u8]) -> Result<Pixels, String> {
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
    let channels = frame.color_type.samples();
    let (values, top) = match frame.bit_depth {
        BitDepth::Sixteen => (
            buffer
                .chunks_exact(2 * channels)
                .map(|pixel| u16::from_be_bytes([pixel[0], pixel[1]]))
                .collect(),
            u16::MAX,
        ),
        _ => (buffer.chunks_exact(channels).map(|pixel| pixel[0].into()).collect(), u8::MAX.into()),
    };
    Ok(Pixels::Steps(Grid { shape, values }, top))
}
