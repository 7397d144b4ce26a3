//! Land and sea as the chart shows them.

use std::cmp::Reverse;

use glam::{IVec2, Vec2};

use super::hearsay::{Hearsay, MAX_ERROR};
use super::room::Area;
use crate::math::bodies::{Bodies, DRY};
use crate::math::distance::to_nearest;
use crate::math::filter::blur;
use crate::math::grid::{Grid, Shape, bilinear, square};
use crate::terrain::CORNER_LOD;
use crate::{Map, Point, Terrain};

/// Pixels between samples.
const STEP: f32 = 2.0;
/// Samples past each edge, so that what lies just outside still tints the chart.
const MARGIN: i32 = 32;
/// Islets and pools of fewer samples would be mere blots.
const SMALLEST_BODY: usize = 6;

pub struct Survey<'a> {
    pub hearsay: &'a Hearsay,
    /// From -1 at sea to 1 on land.
    pub coast: Grid<f32>,
    heights: Grid<f32>,
    /// Pixels from the coast, negative at sea.
    inland: Grid<f32>,
    /// The rank by size of the nearest landmass.
    landmass: Grid<u8>,
}

impl<'a> Survey<'a> {
    pub fn take(map: &Map, hearsay: &'a Hearsay) -> Self {
        let size = (hearsay.size / STEP).ceil().as_ivec2() + 2 * MARGIN;
        let shape = Shape::new(size.x as usize, size.y as usize);
        let soundings = Soundings::take(map.terrain(), hearsay, size);
        let position = |place: IVec2| hearsay.position(pixel_of(place.as_vec2()));
        let heights = Grid::from_places(shape, |place| soundings.at(position(place)));

        let mut coast = blur(&heights.map(|height| height / (height.abs() + 3.0)), 2.4);
        raise_ports(&mut coast, map, hearsay);
        flip_bodies(&mut coast, false, |sample| soundings.is_ocean(position(sample)));
        flip_bodies(&mut coast, true, |_| true);
        let (inland, landmass) = measure_from_coast(&coast);
        Self { hearsay, coast, heights, inland, landmass }
    }

    pub fn is_land(&self, pixel: Vec2) -> bool {
        look_up(&self.coast, pixel) >= 0.0
    }

    pub fn inland(&self, pixel: Vec2) -> f32 {
        look_up(&self.inland, pixel)
    }

    pub fn height(&self, pixel: Vec2) -> f32 {
        look_up(&self.heights, pixel)
    }

    pub fn land_share(&self, area: Area) -> f32 {
        let [min, max] = [area.min, area.max].map(|pixel| place_of(pixel).round().as_ivec2());
        let places = (min.y..=max.y).flat_map(|y| (min.x..=max.x).map(move |x| IVec2::new(x, y)));
        let land = places.filter(|&place| self.coast.at(place) >= 0.0).count();
        land as f32 / (max - min + 1).element_product() as f32
    }

    /// As [`Chart::land`](super::Chart::land) describes it.
    pub fn picture(&self) -> (Vec<[u8; 4]>, [usize; 2]) {
        let size = (self.hearsay.size / STEP).ceil();
        let texel = |place: IVec2| {
            let pixel = (place.as_vec2() + 0.5) / size * self.hearsay.size;
            [
                (128.5 + 2.0 * self.inland(pixel)) as u8,
                self.landmass.at(place_of(pixel).round().as_ivec2()),
                (255.5 * self.hearsay.knowledge(pixel)) as u8,
                (128.0 + 127.0 * look_up(&self.coast, pixel)) as u8,
            ]
        };
        let shape = Shape::new(size.x as usize, size.y as usize);
        (Grid::from_places(shape, texel).values, [shape.width, shape.height])
    }
}

pub fn pixel_of(place: Vec2) -> Vec2 {
    (place - MARGIN as f32 + 0.5) * STEP
}

fn place_of(pixel: Vec2) -> Vec2 {
    pixel / STEP + MARGIN as f32 - 0.5
}

fn look_up(grid: &Grid<f32>, pixel: Vec2) -> f32 {
    bilinear(place_of(pixel), |corner| grid.at(corner))
}

/// The terrain under the chart, in as much detail as it can show.
struct Soundings<'a> {
    terrain: &'a Terrain,
    lod: u32,
    first: IVec2,
    /// `None` where the map's corners are detail enough.
    heights: Option<Grid<f32>>,
}

impl<'a> Soundings<'a> {
    fn take(terrain: &'a Terrain, hearsay: &Hearsay, size: IVec2) -> Self {
        let samples_per_step = hearsay.metres_per_pixel * f64::from(STEP) / terrain.spacing();
        let lod = (samples_per_step as u32).max(1).ilog2().min(CORNER_LOD);
        let mut soundings = Self { terrain, lod, first: IVec2::ZERO, heights: None };
        if lod < CORNER_LOD {
            let error = MAX_ERROR * hearsay.size.max_element();
            let [min, max] = [pixel_of(Vec2::ZERO) - error, pixel_of(size.as_vec2()) + error]
                .map(|pixel| soundings.place(hearsay.true_position(pixel)).floor().as_ivec2());
            let size = max - min + 2;
            let (shape, values) = (
                Shape::new(size.x as usize, size.y as usize),
                terrain.window(min, size, lod).into_values(),
            );
            (soundings.first, soundings.heights) = (min, Some(Grid { shape, values }));
        }
        soundings
    }

    fn place(&self, position: Point) -> Vec2 {
        let Point { x, z } = position * (self.terrain.spacing() * f64::from(1 << self.lod)).recip();
        Vec2::new((x - f64::from(self.first.x)) as f32, (z - f64::from(self.first.y)) as f32)
    }

    fn at(&self, position: Point) -> f32 {
        let heights = self.heights.as_ref().unwrap_or(self.terrain.elevation());
        bilinear(self.place(position), |corner| heights.at(corner))
    }

    fn is_ocean(&self, position: Point) -> bool {
        let sample = self.first + self.place(position).round().as_ivec2();
        self.terrain.is_in_channel(sample << self.lod)
    }
}

/// A port's islet may be too small for the chart, but the port needs land.
fn raise_ports(coast: &mut Grid<f32>, map: &Map, hearsay: &Hearsay) {
    let chart = Area::new(Vec2::ZERO, hearsay.size);
    for port in map.ports() {
        let pixel = hearsay.locate(port.position);
        for step in square(3).filter(|_| chart.contains(pixel)) {
            let sample = place_of(pixel).round().as_ivec2() + step;
            let index = coast.shape.clamped_index(sample);
            coast[index] =
                coast[index].max(0.9 - 0.45 * sample.as_vec2().distance(place_of(pixel)));
        }
    }
}

/// Turns into its opposite each enclosed body of land or water that is tiny, or has no sample
/// that `belongs`. That leaves lakes out, and keeps a sea whose strait is too narrow to show.
fn flip_bodies(coast: &mut Grid<f32>, of_land: bool, belongs: impl Fn(IVec2) -> bool) {
    let (shape, bodies) = (coast.shape, Bodies::find(&coast.map(|it| (it >= 0.0) == of_land)));
    let mut stays = vec![false; bodies.sizes.len()];
    let samples = || (0..shape.len()).filter(|&index| bodies.of_corner[index] != DRY);
    for index in samples() {
        let (body, place) = (bodies.of_corner[index] as usize, shape.place(index));
        stays[body] = stays[body]
            || is_on_edge(shape, place)
            || (bodies.sizes[body] >= SMALLEST_BODY && belongs(place));
    }
    for index in samples().filter(|&index| !stays[bodies.of_corner[index] as usize]) {
        coast[index] = if of_land { -0.5 } else { 0.5 };
    }
}

fn is_on_edge(shape: Shape, place: IVec2) -> bool {
    place.min_element() == 0
        || place.x == shape.width as i32 - 1
        || place.y == shape.height as i32 - 1
}

fn measure_from_coast(coast: &Grid<f32>) -> (Grid<f32>, Grid<u8>) {
    let shape = coast.shape;
    // Grids wrap, but a chart does not: its first column parts the land on its two sides.
    let land = Grid::from_places(shape, |place| place.x > 0 && coast.at(place) >= 0.0);
    let (to_land, to_sea) = (to_nearest(&land), to_nearest(&land.map(|is_land| !is_land)));
    let inland = Grid::from_fn(shape, |index| {
        let (way, sign) = if land[index] { (to_sea[index], 1.0) } else { (to_land[index], -1.0) };
        sign * (way.as_vec2().length() - 0.5) * STEP
    });

    let bodies = Bodies::find(&land);
    let mut by_size: Vec<_> = (0..bodies.sizes.len()).collect();
    by_size.sort_by_key(|&body| Reverse(bodies.sizes[body]));
    let mut ranks = vec![0; by_size.len()];
    by_size.iter().enumerate().for_each(|(rank, &body)| ranks[body] = rank as u8);
    let landmass = Grid::from_places(shape, |place| {
        let body = bodies.of_corner.at(place + to_land.at(place));
        ranks.get(body as usize).copied().unwrap_or(0)
    });
    (blur(&inland, 2.0), landmass)
}
