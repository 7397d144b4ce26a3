use std::collections::BTreeMap;

use glam::IVec2;

use crate::math::grid::{CELL_CORNERS, Grid, square};
use crate::math::random::Seed;

const SHELTER_RADIUS_CELLS: f32 = 3.0;
/// A river's mouth shelters like this many more corners of land.
const RIVER_SHELTER: usize = 4;

/// For each square of `side` cells that has a coast on navigable water, the coast cell with the
/// most land around it.
pub fn most_sheltered(
    seed: Seed,
    elevation: &Grid<f32>,
    navigable: &Grid<bool>,
    side: usize,
    has_river_mouth: impl Fn(IVec2) -> bool,
) -> Vec<IVec2> {
    let shape = elevation.shape;
    let (mut best, is_near_shore) = (BTreeMap::new(), navigable.border(&CELL_CORNERS));
    let is_around = |step: &IVec2| (step.as_vec2() - 0.5).length() <= SHELTER_RADIUS_CELLS;
    let around: Vec<_> = square(SHELTER_RADIUS_CELLS as i32).filter(is_around).collect();
    for index in shape.corners().take(shape.len() - shape.width) {
        if !is_near_shore[index] {
            continue;
        }
        let cell = shape.place(index);
        let corners = CELL_CORNERS.map(|corner| shape.clamped_index(cell + corner));
        if corners.iter().any(|&it| elevation[it] >= 0.0) && corners.iter().any(|&it| navigable[it])
        {
            let candidate = (
                shelter(elevation, cell, &around)
                    + RIVER_SHELTER * usize::from(has_river_mouth(cell)),
                seed.with(index as u64).bits(),
                index,
            );
            let holder = best.entry((cell / side as i32).to_array()).or_insert(candidate);
            *holder = candidate.max(*holder);
        }
    }
    best.into_values().map(|(_, _, index)| shape.place(index)).collect()
}

fn shelter(elevation: &Grid<f32>, cell: IVec2, around: &[IVec2]) -> usize {
    around.iter().filter(|&&step| elevation.at(cell + step) >= 0.0).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::grid::Shape;

    #[test]
    fn head_of_a_bay_beats_the_open_coast_of_its_square() {
        // Land east of x = 8, with a bay along y = 8 that reaches x = 13.
        let shape = Shape::new(32, 16);
        let is_sea = |place: IVec2| place.x < 8 || (place.y == 8 && place.x <= 13);
        let values = shape
            .corners()
            .map(|index| if is_sea(shape.place(index)) { -9.0 } else { 9.0 })
            .collect();
        let elevation = Grid { shape, values };

        let cells = most_sheltered(
            Seed::new(1),
            &elevation,
            &elevation.map(|height| height < 0.0),
            16,
            |_| false,
        );

        assert_eq!(cells.len(), 2, "one for each square");
        assert!([IVec2::new(13, 7), IVec2::new(13, 8)].contains(&cells[0]), "{cells:?}");
    }
}
