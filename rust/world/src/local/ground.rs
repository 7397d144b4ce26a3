//! A piece of ground at hand, for placing many things on it.

use glam::{IVec2, Vec2};
use portolan_layers::{Point, Rect};

use super::terrain::{CELL_SAMPLES, Heights, Station};
use crate::Terrain;

/// Things follow the drawn ground through this many levels coarser than full detail.
pub const COARSER_LEVELS: usize = 4;
const COARSEST_STEP: i32 = 1 << COARSER_LEVELS;

/// A place on the grid of full detail. Unlike a float, it is the same from wherever it is reached.
#[derive(Clone, Copy)]
pub struct Site {
    /// Its x may count on past the wrap.
    pub sample: IVec2,
    /// From 0 up to 1 each way.
    pub within: Vec2,
}

impl Site {
    /// `offset` counts samples.
    pub fn new(sample: IVec2, offset: Vec2) -> Self {
        Self { sample: sample + offset.floor().as_ivec2(), within: offset - offset.floor() }
    }

    /// Metres from a sample.
    pub fn offset_from(self, sample: IVec2, terrain: &Terrain) -> Vec2 {
        ((self.sample - sample).as_vec2() + self.within) * terrain.spacing() as f32
    }

    /// In corners, on the first lap.
    pub fn place(self, terrain: &Terrain) -> Vec2 {
        let lap = terrain.lap_samples();
        let x = if (0..lap).contains(&self.sample.x) {
            self.sample.x
        } else {
            self.sample.x.rem_euclid(lap)
        };
        (IVec2::new(x, self.sample.y).as_vec2() + self.within) / CELL_SAMPLES as f32
    }
}

/// The samples from `min` up to `max`.
#[derive(Clone, Copy)]
pub struct Area {
    pub min: IVec2,
    pub max: IVec2,
}

impl Area {
    /// Of a chunk whose edges lie on samples. Rows far past the poles collapse to nothing.
    pub fn of(bounds: Rect, terrain: &Terrain) -> Self {
        let [min, max] = [bounds.min, bounds.max].map(|corner| sample_at(corner, terrain));
        Self { min, max }
    }

    pub fn grown(self, samples: i32) -> Self {
        Self { min: self.min - samples, max: self.max + samples }
    }

    pub fn contains(self, sample: IVec2) -> bool {
        sample.cmpge(self.min).all() && sample.cmplt(self.max).all()
    }

    /// The squares of `side` samples that it touches, counted in such squares.
    pub fn in_squares_of(self, side: i32) -> Self {
        let square = |sample: IVec2| sample.div_euclid(IVec2::splat(side));
        Self { min: square(self.min), max: square(self.max - 1) + 1 }
    }

    /// Row by row.
    pub fn places(self) -> impl Iterator<Item = IVec2> {
        let row = move |y| (self.min.x..self.max.x).map(move |x| IVec2::new(x, y));
        (self.min.y..self.max.y).flat_map(row)
    }

    /// The position of a place in [`Area::places`].
    pub fn index(self, place: IVec2) -> usize {
        ((place.y - self.min.y) * (self.max.x - self.min.x) + place.x - self.min.x) as usize
    }

    pub fn len(self) -> usize {
        (self.max - self.min).element_product() as usize
    }
}

/// The nearest sample.
pub fn sample_at(position: Point, terrain: &Terrain) -> IVec2 {
    let limit = f64::from(Terrain::clamp_row(i64::MAX, 0) * CELL_SAMPLES);
    let count = |metres: f64| (metres / terrain.spacing()).round().clamp(-limit, limit) as i32;
    IVec2::new(count(position.x), count(position.z))
}

pub struct Ground<'a> {
    pub terrain: &'a Terrain,
    area: Area,
    heights: Heights,
    /// For each sample, a height that no lake or river in its quad is above.
    flood_marks: Vec<f32>,
}

impl<'a> Ground<'a> {
    /// It answers for any site whose sample is in `area`.
    pub fn new(terrain: &'a Terrain, area: Area) -> Self {
        let coarse = area.in_squares_of(COARSEST_STEP);
        let side = (coarse.max - coarse.min).max_element() * COARSEST_STEP + 1;
        let heights = terrain.samples(coarse.min * COARSEST_STEP, side as usize, 0);
        let area = Area { min: coarse.min * COARSEST_STEP, max: coarse.max * COARSEST_STEP };
        Self { terrain, area, heights, flood_marks: flood_marks(terrain, area) }
    }

    pub fn height(&self, site: Site) -> f32 {
        self.triangle(site, 0).0
    }

    /// The height, and the rise for each metre eastward and southward.
    pub fn height_and_gradient(&self, site: Site) -> (f32, Vec2) {
        let (height, rise) = self.triangle(site, 0);
        (height, rise / self.terrain.spacing() as f32)
    }

    /// How much higher than the one before each coarser level of the terrain's mesh is.
    pub fn coarser_steps(&self, site: Site) -> [f32; COARSER_LEVELS] {
        let mut finer = self.height(site);
        std::array::from_fn(|level| {
            let height = self.triangle(site, level + 1).0;
            height - std::mem::replace(&mut finer, height)
        })
    }

    /// Whether `height` is above any lake or river at a site.
    pub fn is_above_inland_water(&self, site: Site, height: f32) -> bool {
        if self.flood_marks.get(self.area.index(site.sample)).is_none_or(|&mark| height > mark) {
            return true;
        }
        let cell = site.sample.div_euclid(IVec2::splat(CELL_SAMPLES));
        let within = (site.sample - cell * CELL_SAMPLES).as_vec2() + site.within;
        self.terrain.waters().level_at(cell, within).is_none_or(|level| height > level)
    }

    /// The height on a level's mesh, and the rise across its quad.
    #[inline(always)]
    fn triangle(&self, site: Site, level: usize) -> (f32, Vec2) {
        let (step, sample) = (1 << level, site.sample - self.area.min);
        let corner = sample & -step;
        let within = ((sample - corner).as_vec2() + site.within) / step as f32;
        let at = |x, y| self.heights.at(corner + IVec2::new(x, y));
        let (north_east, south_west) = (at(step, 0), at(0, step));
        if within.x + within.y <= 1.0 {
            let rise = Vec2::new(north_east, south_west) - at(0, 0);
            (at(0, 0) + rise.dot(within), rise)
        } else {
            let rise = at(step, step) - Vec2::new(south_west, north_east);
            (at(step, step) - rise.dot(1.0 - within), rise)
        }
    }
}

/// Empty if no lake or river is near.
fn flood_marks(terrain: &Terrain, area: Area) -> Vec<f32> {
    let mut marks = Vec::new();
    let mut flood = |min: IVec2, max: IVec2, level: f32| {
        for sample in (Area { min: min.max(area.min), max: max.min(area.max) }).places() {
            marks.resize(area.len(), f32::MIN);
            marks[area.index(sample)] = level.max(marks[area.index(sample)]);
        }
    };
    let cells = area.in_squares_of(CELL_SAMPLES);
    for cell in cells.places() {
        if let Some(lake) = terrain.waters().lake_in(cell) {
            flood(cell * CELL_SAMPLES, (cell + 1) * CELL_SAMPLES, lake.level);
        }
    }
    for (corner, reach) in terrain.waters().reaches_near(cells.min, cells.max - 1) {
        for [from, to] in reach.array_windows() {
            let width = from.half_width.max(to.half_width) + Station::OVERLAP;
            let [min, max] = [from.place.min(to.place) - width, from.place.max(to.place) + width]
                .map(|place| corner * CELL_SAMPLES + place.floor().as_ivec2());
            flood(min, max + 1, from.level.max(to.level));
        }
    }
    marks
}
