//! What is painted, cleared and cut out, as a chunk is drawn with it.

use crate::Ground;
use crate::edits::SURFACE_COUNT;
use crate::ground::{Mark, Sheet, Window, copy};
use crate::local::plants::BEACH_HEIGHT;
use crate::math::curve::smoothstep;
use crate::terrain::Area;

/// A sample's marks are four bytes in each of this many pictures.
pub const MARK_PLANES: usize = CHANNELS.div_ceil(4);
/// Each surface's cover, how surely an edit made it, and how cleared it is.
const CHANNELS: usize = SURFACE_COUNT as usize + 2;
/// A mark is the mean of samples that are this many levels finer.
const AVERAGED_LEVELS: u32 = 2;
/// Metres between which the mark fades. Below them, `terrain.gdshader` strips gentle slopes of soil.
const SURF_HEIGHT: [f32; 2] = [16.0, 22.0];
/// Ground that has moved by this many metres is wholly made.
const MADE_CHANGE: f32 = 0.1;

/// Otherwise a path that is narrower than a quad would be a row of dots.
pub fn average(ground: &Ground, sheet: &mut Sheet) {
    let (Window { area, level }, mut sums) = (sheet.window, Vec::new());
    let shift = AVERAGED_LEVELS.min(level);
    let half = (1 << shift) / 2;
    let finer = Area { min: (area.min << shift) - half, max: (area.max << shift) - half };
    ground.each_mark(Window { area: finer, level: level - shift }, |sample, mark| {
        sums.resize(area.len(), [0u16; CHANNELS]);
        let sums = &mut sums[area.index((sample + half) >> shift)];
        (0..CHANNELS).for_each(|index| sums[index] += u16::from(channel(mark, index)));
    });
    for (index, sums) in sums.into_iter().enumerate() {
        let ([surfaces @ .., _, cleared], mark) =
            (sums.map(|sum| (sum >> (2 * shift)) as u8), sheet.mark(index));
        (mark.surfaces, mark.cleared) = (surfaces, cleared);
    }
}

/// The terrain's colours take low ground for a natural shore. `generated` has the heights without edits.
pub fn note_shores(sheet: &mut Sheet, generated: &[f32]) {
    let (width, last) = (sheet.window.area.size().x as usize, generated.len() - 1);
    for (index, &before) in generated.iter().enumerate() {
        let height = sheet.heights[index];
        if height != before && height.abs() < SURF_HEIGHT[1] {
            // Where a cut turns into a fill, only the neighbours have moved.
            let around = [
                index.saturating_sub(width),
                index.saturating_sub(1),
                index,
                index + 1,
                index + width,
            ];
            let change =
                around.map(|it| (sheet.heights[it.min(last)] - generated[it.min(last)]).abs());
            let made = (change.into_iter().fold(0.0, f32::max) / MADE_CHANGE).min(1.0);
            sheet.mark(index).made =
                (255.0 * made * smoothstep(SURF_HEIGHT[1], SURF_HEIGHT[0], height.abs())) as u8;
        }
        // Nothing grows on what was beach or sea, so it must not be coloured as if it did.
        if before <= BEACH_HEIGHT && height > BEACH_HEIGHT {
            sheet.mark(index).clear(1.0);
        }
    }
}

/// The pictures of an area, one below the other, and its holes. Each is empty if it would be blank.
pub fn pictures(sheet: &Sheet, area: Area) -> (Vec<[u8; 4]>, Vec<bool>) {
    if sheet.marks.is_empty() {
        return Default::default();
    }
    let mut marks = vec![Mark::default(); area.len()];
    copy(&sheet.marks, &mut marks, [sheet.window.area, area]);
    let pixel = |mark, plane| [0, 1, 2, 3].map(|index| channel(mark, 4 * plane + index));
    let planes =
        (0..MARK_PLANES).flat_map(|plane| marks.iter().map(move |mark| pixel(mark, plane)));
    (unless_blank(planes.collect()), unless_blank(marks.iter().map(|mark| mark.is_hole).collect()))
}

fn channel(mark: &Mark, index: usize) -> u8 {
    let rest = if index + 1 < CHANNELS { mark.made } else { mark.cleared };
    mark.surfaces.get(index).copied().unwrap_or(rest)
}

fn unless_blank<T: Default + PartialEq>(values: Vec<T>) -> Vec<T> {
    if values.iter().all(|value| *value == T::default()) { Vec::new() } else { values }
}
