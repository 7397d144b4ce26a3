use super::boundaries::Boundary;
use crate::math::curve::{hump, smoothstep};
use crate::math::grid::Grid;

/// How strongly each kind of landform stands at each corner, from 0 to about 1.
pub struct Landforms {
    pub ranges: Grid<f32>,
    pub plateaus: Grid<f32>,
    pub rifts: Grid<f32>,
    pub trenches: Grid<f32>,
    pub ocean_ridges: Grid<f32>,
    /// Island arcs and hotspot chains.
    pub volcanoes: Grid<f32>,
}

/// The same at one place.
#[derive(Clone, Copy)]
pub struct Landform {
    pub range: f32,
    pub plateau: f32,
    pub rift: f32,
    pub trench: f32,
    pub ocean_ridge: f32,
    pub volcano: f32,
}

impl Landforms {
    /// `blur` smooths over a reach in cells of the layout.
    pub fn along(boundaries: &Grid<Boundary>, blur: impl Fn(&Grid<f32>, f32) -> Grid<f32>) -> Self {
        // The blur hides the lines where one boundary takes over from another as the nearest.
        Self {
            ranges: blur(&boundaries.par_map(range), 3.0),
            plateaus: blur(&boundaries.par_map(plateau), 7.0),
            rifts: blur(&boundaries.par_map(rift), 2.5),
            trenches: blur(&boundaries.par_map(trench), 2.5),
            ocean_ridges: blur(&boundaries.par_map(ocean_ridge), 9.0),
            volcanoes: blur(&boundaries.par_map(island_arc), 2.5),
        }
    }

    /// At the place where `sample` reads a grid.
    pub fn at(&self, sample: impl Fn(&Grid<f32>) -> f32) -> Landform {
        Landform {
            range: sample(&self.ranges),
            plateau: sample(&self.plateaus),
            rift: sample(&self.rifts),
            trench: sample(&self.trenches),
            ocean_ridge: sample(&self.ocean_ridges),
            volcano: sample(&self.volcanoes),
        }
    }
}

#[inline]
fn closing(at: Boundary) -> f32 {
    smoothstep(-0.15, 0.9, at.pressure)
}

#[inline]
fn parting(at: Boundary) -> f32 {
    smoothstep(0.1, 1.0, -at.pressure)
}

#[inline]
fn range(at: Boundary) -> f32 {
    let collision = closing(at) * at.other_crust * hump(at.distance, 10.0);
    let over_subduction = closing(at) * (1.0 - at.other_crust) * 0.9 * hump(at.distance - 4.5, 7.0);
    let rift_shoulders = parting(at) * 0.3 * hump(at.distance - 6.0, 5.0);
    let fault_hills = at.shear.min(1.0) * 0.3 * hump(at.distance - 3.0, 6.0);
    at.own_crust * (collision + over_subduction + rift_shoulders).max(fault_hills)
}

#[inline]
fn plateau(at: Boundary) -> f32 {
    let behind = if at.overrides { 1.0 } else { 0.15 };
    closing(at)
        * at.own_crust
        * (0.35 + 0.65 * at.other_crust)
        * behind
        * hump(at.distance - 9.0, 17.0)
}

#[inline]
fn rift(at: Boundary) -> f32 {
    parting(at) * at.own_crust * at.other_crust * hump(at.distance, 4.5)
}

#[inline]
fn trench(at: Boundary) -> f32 {
    let sinks = if at.overrides { at.other_crust } else { 1.0 };
    closing(at) * (1.0 - at.own_crust) * sinks * hump(at.distance - 1.5, 4.0)
}

#[inline]
fn ocean_ridge(at: Boundary) -> f32 {
    parting(at)
        * (1.0 - at.own_crust)
        * (0.4 * hump(at.distance, 8.0) + 0.6 * hump(at.distance, 34.0))
}

#[inline]
fn island_arc(at: Boundary) -> f32 {
    let oceanic = (1.0 - at.own_crust) * (1.0 - at.other_crust);
    closing(at) * oceanic * f32::from(at.overrides) * hump(at.distance - 4.5, 5.0)
}
