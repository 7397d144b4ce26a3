//! Takes the terraces out of a picture with few levels. The true ground crosses half a level
//! where two adjacent levels meet, so each pixel is put on the slope between those contours.

use glam::IVec2;
use portolan_layers::checkpoint;

use crate::math::grid::{Grid, SIDES};

/// Pixels. A summit or a hollow has a contour on one side only, and levels out over this distance.
const LEVELLING: f32 = 12.0;

/// The nearest edge of a pixel's terrace, on the side of higher ground or of lower.
#[derive(Clone, Copy)]
struct Edge {
    distance: f32,
    /// False at a cliff of several levels, which tells nothing of the slope.
    is_contour: bool,
}

/// What to add to each pixel: less than half a level, up or down.
pub fn corrections(levels: &Grid<u8>) -> Grid<f32> {
    let [above, below] = [1, -1].map(|side| nearest_edges(levels, side));
    Grid::from_fn(levels.shape, |pixel| {
        let pull = |edge: Edge| {
            let distance = if edge.distance.is_finite() { edge.distance } else { LEVELLING };
            (if edge.is_contour { 0.5 } else { 0.0 }, distance)
        };
        let ((up, to_above), (down, to_below)) = (pull(above[pixel]), pull(below[pixel]));
        (up * to_below - down * to_above) / (to_above + to_below)
    })
}

/// By sweeps of a chamfer distance (Borgefors 1986) that stays within each terrace.
fn nearest_edges(levels: &Grid<u8>, side: i32) -> Grid<Edge> {
    let shape = levels.shape;
    let mut edges = Grid::from_places(shape, |place| {
        let rise = |step| side * (i32::from(levels.at(place + step)) - i32::from(levels.at(place)));
        let least = SIDES.into_iter().map(rise).filter(|&rise| rise > 0).min();
        Edge { distance: least.map_or(f32::INFINITY, |_| 0.5), is_contour: least == Some(1) }
    });
    let size = IVec2::new(shape.width as i32, shape.height as i32);
    // The second pair carries distances across the wrap.
    for way in [1, -1, 1, -1] {
        let steps = [(-1, 0), (-1, -1), (0, -1), (1, -1)].map(|step| IVec2::from(step) * way);
        for row in 0..size.y {
            checkpoint();
            for along in (0..size.x).map(|column| IVec2::new(column, row)) {
                let place = if way == 1 { along } else { size - 1 - along };
                let pixel = shape.clamped_index(place);
                for step in steps {
                    let other = shape.clamped_index(place + step);
                    let distance = edges[other].distance + step.as_vec2().length();
                    if levels[other] == levels[pixel] && distance < edges[pixel].distance {
                        edges[pixel] = Edge { distance, ..edges[other] };
                    }
                }
            }
        }
    }
    edges
}
