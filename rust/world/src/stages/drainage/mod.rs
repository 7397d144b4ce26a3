//! Where rain goes: down to the sea, through rivers and lakes.

mod flood;
mod gorges;
mod waiting;

use glam::IVec2;

pub use flood::Flood;
pub use gorges::drain_basins;

use crate::math::grid::{AROUND, Grid, Shape, now_and_then};
use crate::math::random::Seed;

/// A stream becomes a river with this much runoff, in metres of water on one cell in a year.
const RIVER_DISCHARGE: f32 = 2.6;
/// On this slope it takes twice as much, and on steeper ones far more.
const TORRENT_SLOPE: f32 = 0.12;

/// Water at one corner of the map.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Water {
    /// Dry land, or the sea.
    #[default]
    None,
    /// The corner lies in the middle of a river's bed.
    River,
    Lake,
}

pub struct Drainage {
    pub water: Grid<Water>,
    /// For a river or a lake, the way to the next corner downstream.
    pub outflow: Grid<IVec2>,
    /// Metres of water on one cell in a year.
    pub discharge: Grid<f32>,
    /// The height of a river's or a lake's surface, and otherwise 0.
    pub surface: Grid<f32>,
}

/// The drainage at a corner with a river or a lake. Terrain depends on that of no other.
pub struct WetCorner {
    pub corner: usize,
    pub water: Water,
    pub outflow: IVec2,
    pub discharge: f32,
    pub surface: f32,
}

impl Drainage {
    pub fn wet_corners(&self) -> Vec<WetCorner> {
        let wet = self.water.shape.corners().filter(|&corner| self.water[corner] != Water::None);
        let describe = |corner| WetCorner {
            corner,
            water: self.water[corner],
            outflow: self.outflow[corner],
            discharge: self.discharge[corner],
            surface: self.surface[corner],
        };
        wet.map(describe).collect()
    }

    pub fn from_wet_corners(shape: Shape, wet_corners: &[WetCorner]) -> Self {
        let mut drainage = Self {
            water: Grid::filled(shape, Water::None),
            outflow: Grid::filled(shape, IVec2::ZERO),
            discharge: Grid::filled(shape, 0.0),
            surface: Grid::filled(shape, 0.0),
        };
        for wet in wet_corners {
            drainage.water[wet.corner] = wet.water;
            drainage.outflow[wet.corner] = wet.outflow;
            drainage.discharge[wet.corner] = wet.discharge;
            drainage.surface[wet.corner] = wet.surface;
        }
        drainage
    }
}

/// Where water runs, however much there is.
pub struct Slopes {
    flood: Flood,
    outflow: Grid<IVec2>,
    hollows: Vec<Vec<usize>>,
}

impl Slopes {
    pub fn survey(seed: Seed, elevation: &Grid<f32>) -> Self {
        let flood = Flood::from_sea(elevation);
        Self {
            outflow: outflows(seed, elevation, &flood),
            hollows: flood.hollows(elevation),
            flood,
        }
    }
}

/// `runoff` is in metres a year.
pub fn drain(slopes: Slopes, elevation: &Grid<f32>, runoff: Grid<f32>, cell_size: f32) -> Drainage {
    let (shape, Slopes { flood, outflow, hollows }) = (elevation.shape, slopes);
    let next = |corner: usize| shape.clamped_index(shape.place(corner) + outflow[corner]);
    let discharge = flood.accumulate(runoff, next);

    // A river starts where there is enough water for its slope, and from there on never ends.
    let mut water = Grid::filled(shape, Water::None);
    for &corner in flood.order.iter().rev() {
        now_and_then(corner);
        let steepness =
            (flood.level[corner] - flood.level[next(corner)]) / (TORRENT_SLOPE * cell_size);
        if water[corner] == Water::River
            || discharge[corner] >= RIVER_DISCHARGE * (1.0 + steepness * steepness)
        {
            water[corner] = Water::River;
            water[next(corner)] =
                if elevation[next(corner)] < 0.0 { Water::None } else { Water::River };
        }
    }
    // A hollow that no river runs through stays dry.
    let mut outlet_of = Grid::filled(shape, 0);
    for hollow in hollows {
        let outlet = flood.parent[hollow[0]] as usize;
        if hollow.iter().any(|&corner| water[corner] == Water::River) {
            hollow
                .into_iter()
                .for_each(|corner| (water[corner], outlet_of[corner]) = (Water::Lake, outlet));
        }
    }

    let mut surface = Grid::filled(shape, 0.0f32);
    for &corner in &flood.order {
        now_and_then(corner);
        surface[corner] = match water[corner] {
            Water::None => 0.0,
            Water::River => {
                surface[next(corner)].max(elevation[corner] + river_depth(discharge[corner]))
            }
            Water::Lake => surface[outlet_of[corner]],
        };
    }
    Drainage { water, outflow, discharge, surface }
}

/// Metres.
fn river_depth(discharge: f32) -> f32 {
    1.3 + 0.5 * discharge.sqrt().sqrt()
}

fn outflows(seed: Seed, elevation: &Grid<f32>, flood: &Flood) -> Grid<IVec2> {
    let shape = elevation.shape;
    let mut outflow = Grid::filled(shape, IVec2::ZERO);
    for &corner in &flood.order {
        now_and_then(corner);
        let (place, step) = (shape.place(corner), way_down(seed, elevation, flood, corner));
        // Two rivers must not cross in the middle of a cell, so the later joins the earlier.
        let sides = [IVec2::new(step.x, 0), IVec2::new(0, step.y)];
        let crossed = (0..2).find(|&side| {
            step.x * step.y != 0 && outflow.at(place + sides[side]) == sides[1 - side] - sides[side]
        });
        let is_in_hollow = flood.level[corner] > elevation[corner];
        outflow[corner] = crossed.filter(|_| !is_in_hollow).map_or(step, |side| sides[1 - side]);
    }
    outflow
}

/// Into the sea, or else down the steepest slope, or else the way that the flood came.
fn way_down(seed: Seed, elevation: &Grid<f32>, flood: &Flood, corner: usize) -> IVec2 {
    let (shape, place) = (elevation.shape, elevation.shape.place(corner));
    // Diagonals count as of random length, or rivers on even slopes would all run one way
    // (Fairfield and Leymarie 1991).
    let diagonal = 1.0 + 0.85 * seed.with(corner as u64).unit();
    let mut steepest = (0.0, IVec2::ZERO);
    for step in AROUND {
        let Some(next) = shape.index(place + step) else { continue };
        if elevation[next] < 0.0 {
            return step;
        }
        let length = if step.x * step.y == 0 { 1.0 } else { diagonal };
        let fall = (flood.level[corner] - flood.level[next]) / length;
        steepest = std::hint::select_unpredictable(fall >= steepest.0, (fall, step), steepest);
    }
    let parent = || shape.place(flood.parent[corner] as usize).as_vec2();
    if steepest.0 > 0.0 { steepest.1 } else { shape.offset(place.as_vec2(), parent()).as_ivec2() }
}
