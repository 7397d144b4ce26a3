//! Keeps a bank under the edge of every lake and river, so that no water hangs in the air.

use glam::{IVec2, Vec2};

use super::lattice::Lattice;
use super::outline::to_segment;
use super::sheet::Sheet;
use crate::Terrain;
use crate::terrain::{Area, CELL_SAMPLES, LAKE_SQUARE};

/// Metres that a bank stays above the water, and that its top is wide each way from the edge.
const FREEBOARD: f32 = 0.3;
const TOP: f32 = 2.0;
/// Its sides fall a metre for each metre, for at most this many.
const SIDE: f32 = 64.0;

/// A piece of the outline of some water's surface.
struct Edge {
    cell: IVec2,
    /// In samples of the terrain from the cell's corner, each with the water's level.
    ends: [(Vec2, f32); 2],
}

/// `generated` has the heights without edits, which a bank never exceeds.
pub fn keep(sheet: &mut Sheet, generated: &[f32], terrain: &Terrain, lattice: Lattice) {
    let window = sheet.window;
    let is_dug = |index: usize| sheet.heights[index] < generated[index];
    let dug = window.area.places().enumerate().filter(|&(index, _)| is_dug(index));
    let dug = Vec::from_iter(dug.map(|(index, step)| (index, step << window.level)));
    let spots = dug.iter().map(|&(_, sample)| sample >> lattice.terrain_level);
    let Some(area) = spots.map(|min| Area { min, max: min + 2 }).reduce(Area::with) else { return };
    let spacing = terrain.spacing() as f32;
    let edges = edges_near(area.grown(((TOP + SIDE) / spacing) as i32 + 1), terrain);
    for (index, sample) in dug {
        let bank_of = |edge: &Edge| {
            let place =
                lattice.metres(sample - ((edge.cell * CELL_SAMPLES) << lattice.terrain_level));
            let [(from, upstream), (to, downstream)] = edge.ends;
            let fall = (to_segment(place, from * spacing, to * spacing).0 - TOP).max(0.0);
            (fall < SIDE).then(|| upstream.max(downstream) + FREEBOARD - fall)
        };
        let bank = edges.iter().filter_map(bank_of).fold(f32::MIN, f32::max);
        sheet.heights[index] = sheet.heights[index].max(bank.min(generated[index]));
    }
}

/// `area` counts samples of the terrain.
fn edges_near(area: Area, terrain: &Terrain) -> Vec<Edge> {
    let (waters, cells) = (terrain.waters(), area.grown(LAKE_SQUARE).in_squares_of(CELL_SAMPLES));
    let mut edges = Vec::new();
    for (cell, reach) in waters.reaches_near(cells.min, cells.max - 1) {
        // At its mouth a river is the sea.
        for pair in reach.array_windows::<2>().filter(|[from, _]| from.level > FREEBOARD) {
            let side = |side| pair.map(|it| (it.place + it.to_edge(side), it.level));
            edges.extend([-1.0, 1.0].map(|sign| Edge { cell, ends: side(sign) }));
        }
    }
    edges.retain(|edge| {
        let [from, to] = edge.ends.map(|end| edge.cell * CELL_SAMPLES + end.0.floor().as_ivec2());
        area.overlaps(Area { min: from.min(to), max: from.max(to) + 2 })
    });

    let per_cell = CELL_SAMPLES / LAKE_SQUARE;
    let is_wet = |square: IVec2| {
        let cell = square.div_euclid(IVec2::splat(per_cell));
        waters.lake_in(cell).is_some_and(|lake| lake.covers(square - cell * per_cell))
    };
    for (cell, lake) in cells.places().filter_map(|cell| Some((cell, waters.lake_in(cell)?))) {
        let own = Area { min: cell * per_cell, max: (cell + 1) * per_cell };
        let near = own.within(area.in_squares_of(LAKE_SQUARE).grown(1));
        for square in near.places().filter(|&square| lake.covers(square - own.min)) {
            let middle = ((square - own.min).as_vec2() + 0.5) * LAKE_SQUARE as f32;
            for way in [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] {
                let half = way.as_vec2() * LAKE_SQUARE as f32 / 2.0;
                let ends = [half.perp(), -half.perp()].map(|it| (middle + half + it, lake.level));
                edges.extend((!is_wet(square + way)).then_some(Edge { cell, ends }));
            }
        }
    }
    edges
}
