use glam::IVec2;
use portolan_layers::checkpoint;

use super::grid::{Grid, Shape};

/// Further than any map is wide, and small enough to be squared.
const NOWHERE: IVec2 = IVec2::new(0, 46_000);

/// For each corner, the way to the nearest source; a very long one if there is no source.
/// Each corner takes over its neighbours' nearest sources in two sweeps (Danielsson 1980).
pub fn to_nearest(sources: &Grid<bool>) -> Grid<IVec2> {
    let mut ways = sources.map(|is_source| if is_source { IVec2::ZERO } else { NOWHERE });
    let Shape { width, height } = sources.shape;
    let southward = (0..height).map(|y| (y, -1));
    for (y, behind) in southward.chain((0..height).rev().map(|y| (y, 1))) {
        checkpoint();
        let last = y.checked_add_signed(behind as isize).filter(|&row| row < height);
        // With the corners that are seen across the wrap.
        let last = last.map(|y| ways.row(y)).map(|it| [&it[width - 1..], it, &it[..1]].concat());
        let row = &mut ways.values[y * width..][..width];
        for (way, offers) in row.iter_mut().zip(last.unwrap_or_default().windows(3)) {
            (-1..=1)
                .zip(offers)
                .for_each(|(side, &offer)| adopt(way, offer, IVec2::new(side, behind)));
        }
        // Half a lap more carries sources across the wrap.
        let mut previous = width - 1;
        for x in (0..width).chain(0..width / 2) {
            let [mirrored, beyond] = [x, previous].map(|x| width - 1 - x);
            let offer = row[previous];
            adopt(&mut row[x], offer, IVec2::NEG_X);
            let offer = row[beyond];
            adopt(&mut row[mirrored], offer, IVec2::X);
            previous = x;
        }
    }
    ways
}

/// `offer` is the way from the neighbour that is `step` away.
#[inline(always)]
fn adopt(own: &mut IVec2, offer: IVec2, step: IVec2) {
    if (offer + step).length_squared() < own.length_squared() && offer != NOWHERE {
        *own = offer + step;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_match_a_search_of_every_source_across_the_wrap() {
        let shape = Shape::new(41, 23);
        let sources = [1, 40 + 41 * 20, 30 + 41 * 9];
        let ways = to_nearest(&Grid::from_fn(shape, |index| sources.contains(&index)));
        for index in shape.corners() {
            let distance = |source| {
                shape.offset(shape.place(index).as_vec2(), shape.place(source).as_vec2()).length()
            };
            let nearest = sources.map(distance).into_iter().fold(f32::MAX, f32::min);
            assert!((ways[index].as_vec2().length() - nearest).abs() < 0.1);
            assert!(sources.contains(&shape.clamped_index(shape.place(index) + ways[index])));
        }
    }
}
