use glam::IVec2;
use portolan_layers::checkpoint;

use super::grid::{Grid, Shape};

/// Further than any map is wide, and small enough to be squared.
const NOWHERE: IVec2 = IVec2::new(0, 46_000);

/// For each corner, the way to the nearest source; a very long one if there is no source.
/// Each corner takes over its neighbours' nearest sources in two sweeps (Danielsson 1980).
pub fn to_nearest(shape: Shape, is_source: impl Fn(usize) -> bool) -> Grid<IVec2> {
    let values =
        shape.corners().map(|index| if is_source(index) { IVec2::ZERO } else { NOWHERE }).collect();
    let mut ways = Grid { shape, values };
    let (width, height) = (shape.width as i32, shape.height as i32);
    let mut adopt = |place: IVec2, step: IVec2| {
        let (index, neighbour) = (shape.clamped_index(place), shape.index(place + step));
        if let Some(way) = neighbour.map(|neighbour| ways[neighbour]).filter(|&way| way != NOWHERE)
            && (way + step).length_squared() < ways[index].length_squared()
        {
            ways[index] = way + step;
        }
    };
    let southward = (0..height).map(|y| (y, -1));
    for (y, behind) in southward.chain((0..height).rev().map(|y| (y, 1))) {
        checkpoint();
        for x in 0..width {
            (-1..=1).for_each(|side| adopt(IVec2::new(x, y), IVec2::new(side, behind)));
        }
        // Half a lap more carries sources across the wrap.
        for x in 0..width + width / 2 {
            adopt(IVec2::new(x, y), IVec2::NEG_X);
            adopt(IVec2::new(width - 1 - x, y), IVec2::X);
        }
    }
    ways
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_match_a_search_of_every_source_across_the_wrap() {
        let shape = Shape::new(41, 23);
        let sources = [1, 40 + 41 * 20, 30 + 41 * 9];
        let ways = to_nearest(shape, |index| sources.contains(&index));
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
