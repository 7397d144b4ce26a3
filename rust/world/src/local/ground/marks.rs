//! What is painted, cleared and cut out, as a chunk is drawn with it.

use crate::Ground;
use crate::edits::SURFACE_COUNT;
use crate::ground::{Mark, Sheet, Window, copy};
use crate::terrain::Area;

/// A sample's marks are four bytes in each of this many pictures.
pub const MARK_PLANES: usize = CHANNELS.div_ceil(4);
/// Each surface's cover, and how cleared it is.
const CHANNELS: usize = SURFACE_COUNT as usize + 1;
/// A mark is the mean of samples that are this many levels finer.
const AVERAGED_LEVELS: u32 = 2;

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
        let ([surfaces @ .., cleared], mark) =
            (sums.map(|sum| (sum >> (2 * shift)) as u8), sheet.mark(index));
        (mark.surfaces, mark.cleared) = (surfaces, cleared);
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
    *mark.surfaces.get(index).unwrap_or(&mark.cleared)
}

fn unless_blank<T: Default + PartialEq>(values: Vec<T>) -> Vec<T> {
    if values.iter().all(|value| *value == T::default()) { Vec::new() } else { values }
}
