//! Where the sea's ice is solid.

use portolan_layers::{Point, Rect};

use crate::Map;

/// Few rectangles that cover the solid quads of a square of `steps` each way.
pub fn slabs(map: &Map, bounds: Rect, steps: usize) -> Vec<Rect> {
    let step = (bounds.max.z - bounds.min.z) / steps as f64;
    let at = |column: f64, row: f64| bounds.min + Point::new(column, row) * step;
    let mut slabs: Vec<Rect> = Vec::new();
    for row in (0..steps).map(|row| row as f64) {
        let is_solid = |column: &usize| {
            map.winter_ice_at(at(*column as f64 + 0.5, row + 0.5)) >= map.solid_ice_cover()
        };
        // A chunk is within one cell, where the cover is linear along a row: there is one run.
        let Some((first, last)) = (0..steps).find(is_solid).zip((0..steps).rfind(is_solid)) else {
            continue;
        };
        let run = Rect { min: at(first as f64, row), max: at(last as f64 + 1.0, row + 1.0) };
        match slabs.last_mut() {
            Some(slab) if slab.min.x == run.min.x && slab.max == at(last as f64 + 1.0, row) => {
                slab.max = run.max
            }
            _ => slabs.push(run),
        }
    }
    slabs
}
