use std::io::Cursor;

use exr::prelude::{AttributeValue, MetaData, ReadChannels, ReadLayers, read};

use super::{HEIGHT_SCALE_ATTRIBUTE, MAX_HEIGHT, Pixels, checked_shape};
use crate::math::distance::to_nearest;
use crate::math::grid::Grid;

/// Filters overshoot a little, so values within this of 0 to 1 still count as shares.
const OVERSHOOT: f32 = 0.5;

/// Reads the Y or R channel, or else the last one.
pub fn decode(bytes: &[u8]) -> Result<Pixels, String> {
    let damaged = |error| {
        format!(
            "the OpenEXR file is damaged, cut short or of an unsupported kind ({error}); save it again with ZIP compression"
        )
    };
    for header in &MetaData::read_from_buffered(bytes, false).map_err(damaged)?.headers {
        checked_shape(header.layer_size.width(), header.layer_size.height())?;
    }
    let reader = read()
        .no_deep_data()
        .largest_resolution_level()
        .all_channels()
        .first_valid_layer()
        .all_attributes();
    let layer =
        reader.non_parallel().from_buffered(Cursor::new(bytes)).map_err(damaged)?.layer_data;

    let channels = &layer.channel_data.list;
    let named = channels.iter().find(|channel| ["Y", "R"].iter().any(|name| channel.name.eq(name)));
    let values: Vec<_> = named
        .or(channels.last())
        .iter()
        .flat_map(|channel| channel.sample_data.values_as_f32())
        .collect();
    let shape = checked_shape(layer.size.width(), layer.size.height())?;
    if values.len() != shape.len() {
        return Err("its height channel is subsampled; save it at full resolution".into());
    }

    let grid = fill_holes(Grid { shape, values })?;
    if let Some(&AttributeValue::F32(scale @ 0.01..=4.0)) =
        layer.attributes.other.get(HEIGHT_SCALE_ATTRIBUTE.as_bytes())
    {
        return Ok(Pixels::Metres(grid.map(|game_metres| game_metres / scale)));
    }
    let is_share = |value: &f32| (-OVERSHOOT..=1.0 + OVERSHOOT).contains(value);
    Ok(if grid.values.iter().all(is_share) { Pixels::Shares(grid) } else { Pixels::Metres(grid) })
}

/// Gives each pixel without data the nearest height.
fn fill_holes(grid: Grid<f32>) -> Result<Grid<f32>, String> {
    let has_data = grid.map(|height| height.abs() <= MAX_HEIGHT);
    match has_data.values.iter().filter(|&&it| it).count() {
        0 => Err(format!(
            "no pixel holds a number within {MAX_HEIGHT} of zero; save heights in metres, or from 0 to 1"
        )),
        count if count == grid.shape.len() => Ok(grid),
        _ => {
            let ways = to_nearest(&has_data);
            Ok(Grid::from_places(grid.shape, |place| grid.at(place + ways.at(place))))
        }
    }
}
