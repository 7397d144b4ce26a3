//! Plates, their crust, and what their motion does to the surface. Nothing is simulated over time:
//! the features are drawn from how the plates move now, after Andy Gainey's and Thomas ten Cate's
//! planet generators.

mod boundaries;
mod crust;
mod hotspots;
mod landforms;
mod plates;
mod subplates;

use glam::Vec2;

use crate::Settings;
use crate::math::filter::blur;
use crate::math::grid::{Grid, Shape};
use crate::math::random::Seed;
pub use boundaries::Boundary;
pub use landforms::{Landform, Landforms};

/// Continents are laid out on this grid whatever the map's size, so that a seed always gives the
/// same ones. Lengths in this module are in its cells, each 78 km of an Earth.
pub const LAYOUT: Shape = Shape::new(512, 256);

pub struct Tectonics {
    pub plate: Grid<u8>,
    /// 0 for oceanic crust and 1 for continental; fragments of continents lie between.
    pub crust: Grid<f32>,
    pub landforms: Landforms,
    /// How each place moves. The fastest plate drifts by 1.
    pub drift: Grid<Vec2>,
    /// How fast the plates close at the nearest boundary; negative where they part.
    pub pressure: Grid<f32>,
}

pub fn generate(seed: Seed, settings: &Settings) -> Tectonics {
    let subplates = subplates::scatter(seed.named("subplates"));
    let plates = plates::group(seed.named("plates"), &subplates, settings.plate_count as usize);
    let thickness = crust::lay(seed.named("crust"), &subplates, &plates, settings);
    let plate = subplates.owner.map(|subplate| plates.of_subplate[subplate]);
    let crust = subplates.owner.map(|subplate| thickness[subplate]);
    let boundaries = boundaries::survey(&plate, &crust, &plates);
    let mut landforms = Landforms::along(&boundaries, blur);
    hotspots::erupt(seed.named("hotspots"), &plate, &crust, &plates, &mut landforms.volcanoes);
    let drift = Grid::from_places(LAYOUT, |at| plates.velocity(plate.at(at), at.as_vec2()));
    Tectonics { plate, crust, landforms, drift, pressure: boundaries.map(|it| it.pressure) }
}
