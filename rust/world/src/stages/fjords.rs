//! Where glaciers met the sea, they deepened their valleys far inland.

use glam::IVec2;

use super::drainage::Flood;
use crate::math::curve::smoothstep;
use crate::math::filter::{blur, resize};
use crate::math::grid::{Grid, Shape, now_and_then};

/// Glaciers begin to matter at the first latitude, and have full force at the second.
const GLACIAL_LATITUDES: [f32; 2] = [36.0, 54.0];
/// They form on land that is this high nearby, in real metres: a little, and fully.
const GLACIAL_HEIGHTS: [f32; 2] = [450.0, 1200.0];
const NEARBY_CELLS: f32 = 5.0;
/// The length of a fjord under full glaciers, in cells of the layout.
const LENGTH_CELLS: f32 = 8.0;
/// A valley is drowned if this many cells of the layout drain through it.
const CATCHMENT_CELLS: f32 = 4.0;
/// Real metres: the highest valley floor that a full glacier digs away, and the depth that it leaves.
const HIGHEST_FLOOR: f32 = 1500.0;
const DEPTH: f32 = 450.0;

/// From 0 to 1: how much of a latitude's erosion is the work of ice.
pub fn coldness(latitude: f32) -> f32 {
    smoothstep(GLACIAL_LATITUDES[0], GLACIAL_LATITUDES[1], latitude.abs())
}

/// From 0 to 1: how strong each corner's glaciers were.
pub fn glaciers(heights: &Grid<f32>, layout: Shape) -> Grid<f32> {
    let shape = heights.shape;
    let nearby =
        resize(&blur(&resize(&heights.map(|height| height.max(0.0)), layout), NEARBY_CELLS), shape);
    Grid::from_places(shape, |place| {
        coldness(shape.latitude(place.y as f32))
            * smoothstep(GLACIAL_HEIGHTS[0], GLACIAL_HEIGHTS[1], nearby.at(place))
    })
}

/// Lets the sea up the main valleys, the further the stronger their glaciers.
pub fn drown_valleys(heights: &mut Grid<f32>, glaciers: &Grid<f32>, layout: Shape) {
    let (shape, flood) = (heights.shape, Flood::from_sea(heights));
    let cell = layout.width as f32 / shape.width as f32;
    let mut catchment = Grid::filled(shape, cell * cell);
    for &corner in flood.order.iter().rev() {
        now_and_then(corner);
        catchment[flood.parent[corner] as usize] += catchment[corner];
    }
    let mut inland = Grid::filled(shape, 0.0);
    for &corner in &flood.order {
        now_and_then(corner);
        let (below, strength) = (flood.parent[corner] as usize, glaciers[corner]);
        inland[corner] = inland[below] + cell;
        let is_reached = heights[below] < 0.0 && inland[corner] < LENGTH_CELLS * strength;
        if is_reached
            && catchment[corner] >= CATCHMENT_CELLS
            && heights[corner] < HIGHEST_FLOOR * strength
        {
            heights[corner] = -DEPTH * strength;
        }
    }
    join_diagonal_water(heights);
}

/// A drowned valley that runs across the grid touches only at corners, and would be cut off.
fn join_diagonal_water(heights: &mut Grid<f32>) {
    let shape = heights.shape;
    for index in shape.corners().take(shape.len() - shape.width) {
        if (heights[index] < 0.0) == (heights[index + shape.width] < 0.0) {
            continue;
        }
        let cell = shape.place(index);
        let [falling, rising] = [[IVec2::ZERO, IVec2::ONE], [IVec2::X, IVec2::Y]]
            .map(|pair| pair.map(|corner| shape.clamped_index(cell + corner)));
        for (wet, dry) in [(falling, rising), (rising, falling)] {
            if wet.iter().all(|&corner| heights[corner] < 0.0)
                && dry.iter().all(|&corner| heights[corner] >= 0.0)
            {
                let lower = if heights[dry[0]] < heights[dry[1]] { dry[0] } else { dry[1] };
                heights[lower] = heights[wet[0]].max(heights[wet[1]]);
            }
        }
    }
}
