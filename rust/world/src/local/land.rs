//! A piece of the terrain at hand, for placing many things on it.

use glam::{IVec2, Vec2};
use portolan_layers::Found;

use super::TerrainChunk;
use crate::terrain::{Area, CELL_SAMPLES, Heights, Station, sample_at};
use crate::{Map, Terrain};

/// Things follow the drawn ground through this many levels coarser than full detail.
pub const COARSER_LEVELS: usize = 4;
const COARSEST_STEP: i32 = 1 << COARSER_LEVELS;
/// A [`Tract`] reads this many samples past the area that it answers for.
pub const TRACT_MARGIN: i32 = COARSEST_STEP + 1;

/// A map, and where its heights come from.
pub struct Land<'a> {
    pub map: &'a Map,
    /// A layer has its providers' chunks. A query has none, and works out just what it needs.
    chunks: Option<&'a [Found<'a, TerrainChunk>]>,
}

impl<'a> Land<'a> {
    pub fn of_map(map: &'a Map) -> Self {
        Self { map, chunks: None }
    }

    pub fn of_chunks(map: &'a Map, chunks: &'a [Found<'a, TerrainChunk>]) -> Self {
        Self { map, chunks: Some(chunks) }
    }

    /// In full detail.
    pub fn heights(&self, area: Area) -> Heights {
        let (terrain, size) = (self.map.terrain(), area.max - area.min);
        let Some(chunks) = self.chunks else { return terrain.window(area.min, size, 0) };
        let (mut heights, mut covered) = (Heights::zeroed(size), 0);
        for chunk in chunks {
            let first = sample_at(chunk.value.bounds.min + chunk.offset, terrain);
            let part = area.within(Area { min: first, max: first + TerrainChunk::SIDE as i32 });
            let width = (part.max.x - part.min.x) as usize;
            for row in (part.min.y..part.max.y).filter(|_| width > 0) {
                let from = (row - first.y) * TerrainChunk::SIDE as i32 + part.min.x - first.x;
                let to = heights.row_mut((row - area.min.y) as usize);
                to[(part.min.x - area.min.x) as usize..][..width]
                    .copy_from_slice(&chunk.value.heights[from as usize..][..width]);
            }
            // Neighbours share their edges' samples, so the squares between samples are counted.
            covered += (part.max - part.min - 1).max(IVec2::ZERO).element_product();
        }
        assert_eq!(covered, (size - 1).element_product(), "the padding covers what is read");
        heights
    }
}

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

    /// The quad that it is in among every `2^level`-th sample, and its place there.
    #[inline(always)]
    pub fn on_level(self, level: u32) -> (IVec2, Vec2) {
        let steps = (self.sample & ((1 << level) - 1)).as_vec2() + self.within;
        (self.sample >> level, steps / (1 << level) as f32)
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

pub struct Tract<'a> {
    pub terrain: &'a Terrain,
    area: Area,
    heights: Heights,
    /// For each sample, a height that no lake or river in its quad is above.
    flood_marks: Vec<f32>,
}

impl<'a> Tract<'a> {
    /// It answers for any site whose sample is in `area`.
    pub fn new(land: &Land<'a>, area: Area) -> Self {
        let (terrain, coarse) = (land.map.terrain(), area.in_squares_of(COARSEST_STEP));
        let area = Area { min: coarse.min * COARSEST_STEP, max: coarse.max * COARSEST_STEP };
        let heights = land.heights(Area { max: area.max + 1, ..area });
        Self { terrain, area, heights, flood_marks: flood_marks(terrain, area) }
    }

    /// A sample past its edge is taken to be on that.
    pub fn sample(&self, sample: IVec2) -> f32 {
        self.heights.at(sample.min(self.area.max) - self.area.min)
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
            let height = self.triangle(site, level as u32 + 1).0;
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
    fn triangle(&self, site: Site, level: u32) -> (f32, Vec2) {
        let (first, within) = site.on_level(level);
        on_quad(
            |x, y| self.heights.at(((first + IVec2::new(x, y)) << level) - self.area.min),
            within,
        )
    }
}

/// The height on a quad's triangles, and the rise across it.
#[inline(always)]
pub fn on_quad(at: impl Fn(i32, i32) -> f32, within: Vec2) -> (f32, Vec2) {
    let (north_east, south_west) = (at(1, 0), at(0, 1));
    if within.x + within.y <= 1.0 {
        let rise = Vec2::new(north_east, south_west) - at(0, 0);
        (at(0, 0) + rise.dot(within), rise)
    } else {
        let rise = at(1, 1) - Vec2::new(south_west, north_east);
        (at(1, 1) - rise.dot(1.0 - within), rise)
    }
}

/// Empty if no lake or river is near.
fn flood_marks(terrain: &Terrain, area: Area) -> Vec<f32> {
    let mut marks = Vec::new();
    let mut flood = |min: IVec2, max: IVec2, level: f32| {
        for sample in area.within(Area { min, max }).places() {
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
