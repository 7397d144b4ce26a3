//! Gives a generated planet its heights, once its coasts are known.

use glam::IVec2;

use super::coasts::Coasts;
use super::tectonics::{LAYOUT, Landform, Landforms};
use crate::math::curve::{lerp, smoothstep, through};
use crate::math::distance::to_nearest;
use crate::math::filter::blur;
use crate::math::grid::{Grid, SIDES, Shape};
use crate::math::lanes::min;
use crate::math::noise::{Noise, Spot, fractal, warped_places};
use crate::math::random::Seed;

/// Real metres by cells from the coast.
const COAST_PROFILE: [(f32, f32); 5] =
    [(0.0, 0.0), (2.0, 70.0), (6.0, 190.0), (16.0, 380.0), (50.0, 600.0)];
/// Real metres of depth by cells from the coast: shelf, slope, rise and abyssal plain.
const SHELF_PROFILE: [(f32, f32); 6] =
    [(0.0, 0.0), (2.0, 140.0), (3.2, 900.0), (5.0, 2900.0), (9.0, 3900.0), (30.0, 4600.0)];
/// The strength of the next octave by the slope so far, in real metres for each cell.
const ROUGHNESS_BY_SLOPE: [(f32, f32); 4] = [(0.0, 0.1), (40.0, 0.22), (150.0, 0.55), (500.0, 1.0)];

/// What shapes the ground at one place.
pub struct Site {
    pub is_sea: bool,
    pub freeboard: f32,
    /// Cells of the layout.
    pub coast_distance: f32,
    pub form: Landform,
    /// The values of [`RELIEF_NOISES`].
    pub noises: [f32; 2],
}

/// Two fractals, for steep coasts and for old uplands: each one's name, waves, octaves and gain.
pub const RELIEF_NOISES: [(&str, f32, u32, f32); 2] =
    [("steepness", 12.0, 2, 0.5), ("uplands", 17.0, 2, 0.5)];

pub fn ridges(seed: Seed) -> Vec<Noise> {
    Noise::octaves(seed.named("ridges"), 30.0, 3).collect()
}

/// Real metres, before fine roughness.
pub fn smooth_height(site: Site, ridges: &[Noise], spot: impl FnOnce() -> Spot) -> f32 {
    let Site { freeboard, form, noises: [steepness, uplands], .. } = site;
    // Stretching the distance makes some coasts steep and others long plains or wide shelves.
    let distance = site.coast_distance * libm::exp2f(2.2 * steepness);
    if site.is_sea {
        let deep = smoothstep(0.0, 0.4, -freeboard);
        let floor = through(&SHELF_PROFILE, distance * lerp(0.3, 1.5, deep))
            - 1500.0 * freeboard * (0.2 + deep);
        let lift = 0.55 * form.ocean_ridge + 0.5 * form.volcano.min(1.0);
        return -floor * (1.0 - lift.min(0.8)) - 3500.0 * form.trench * deep;
    }
    let crest = crest(ridges, spot());
    let worn_ranges = smoothstep(0.0, 0.6, uplands) * crest * crest;
    let mountains = (4600.0 * form.range + 2600.0 * form.volcano) * (0.2 + 0.8 * crest)
        + 2400.0 * form.plateau
        + 1900.0 * worn_ranges;
    let plains = through(&COAST_PROFILE, distance) + 350.0 * freeboard.max(0.0);
    (plains + mountains * smoothstep(-0.04, 0.24, freeboard)) * (1.0 - 0.8 * form.rift.min(1.0))
}

/// The noises that [`raise`] needs, which need not wait for the coasts.
pub struct Noises {
    broad: [Grid<f32>; 2],
    spots: Grid<Spot>,
    ridges: Vec<Noise>,
    /// Each octave's values, and the real metres of the strongest.
    roughness: Vec<(Grid<f32>, f32)>,
}

impl Noises {
    pub fn new(seed: Seed) -> Self {
        let noise =
            |(name, waves, count, gain)| fractal(seed.named(name), LAYOUT, waves, count, gain);
        let places = warped_places(seed.named("warp"), LAYOUT, 40.0, 2, 3.0);
        let spots = Grid::from_fn(LAYOUT, |index| Spot::new(LAYOUT, places[index]));
        let octaves = Noise::octaves(seed.named("roughness"), 44.0, 3);
        let roughness = octaves.map(|noise| noise.at_each(&spots)).zip([1100.0, 1300.0, 1100.0]);
        let roughness = roughness.collect();
        Self { broad: RELIEF_NOISES.map(noise), ridges: ridges(seed), roughness, spots }
    }
}

/// Heights in real metres, below 0 in the ocean only.
pub fn raise(noises: Noises, coasts: &Coasts, forms: &Landforms) -> Grid<f32> {
    let Noises { broad, spots, ridges, roughness } = noises;
    let distance = coast_distance(&coasts.ocean);
    let smooth = Grid::from_fn(LAYOUT, |index| {
        let here = |grid: &Grid<f32>| grid[index];
        let site = Site {
            is_sea: coasts.ocean[index],
            freeboard: coasts.freeboard[index],
            coast_distance: distance[index],
            form: forms.at(here),
            noises: broad.each_ref().map(here),
        };
        smooth_height(site, &ridges, || spots[index])
    });
    roughness.into_iter().fold(smooth, |heights, (noise, metres)| roughen(&heights, metres, &noise))
}

/// Adds the octaves that a map finer than the layout has room for.
pub fn add_fine_detail(seed: Seed, mut heights: Grid<f32>) -> Grid<f32> {
    let Shape { width, .. } = heights.shape;
    let mut metres = 600.0;
    for noise in Noise::octaves(seed, 352.0, (width / LAYOUT.width).max(1).ilog2()) {
        metres *= 0.55;
        heights = roughen(&heights, metres, &noise.field(heights.shape));
    }
    heights
}

/// Adds noise that is stronger on steeper ground, and never moves a coast.
fn roughen(heights: &Grid<f32>, metres: f32, noise: &Grid<f32>) -> Grid<f32> {
    let shape = heights.shape;
    let cells_per_layout_cell = shape.width as f32 / LAYOUT.width as f32;
    Grid::from_rows(shape, 0.0, |y, row| {
        let (own, noise) = (heights.row(y), noise.row(y));
        for (x, rough) in row.iter_mut().enumerate() {
            let slope = heights.gradient(IVec2::new(x as i32, y as i32)).length();
            let strength = metres * through(&ROUGHNESS_BY_SLOPE, slope * cells_per_layout_cell);
            *rough = own[x] + noise[x].clamp(-1.0, 1.0) * min(strength, own[x].abs() * 0.9);
        }
    })
}

/// 1 on the sharp lines where the octaves cross zero, falling to 0 between them.
fn crest(octaves: &[Noise], spot: Spot) -> f32 {
    let ridges = octaves.iter().zip([0.45, 0.33, 0.22]);
    ridges.map(|(noise, weight)| weight * (1.0 - 2.2 * noise.at(spot).abs()).max(0.0)).sum()
}

/// Cells to the first corner that is not on the coast's edge, smoothed so that the grid's steps do
/// not show. Right at the coast the freeboard alone shapes the ground.
fn coast_distance(ocean: &Grid<bool>) -> Grid<f32> {
    blur(
        &to_nearest(&ocean.border(&SIDES))
            .par_map(|way| way.as_vec2().length().min(ocean.shape.width as f32)),
        1.8,
    )
}
