//! The ground between the map's corners.

mod area;
mod diamond_square;
mod gullies;
mod heights;
mod levels;
mod midpoint;
mod water;
mod zones;

use std::sync::Arc;

use glam::{IVec2, Vec2};
use portolan_layers::{Point, Space};

pub(crate) use area::{Area, sample_at};
use gullies::Gullies;
pub(crate) use heights::Heights;
use heights::Window;
use water::Waters;
pub(crate) use water::{LAKE_SQUARE, Station};

use crate::Settings;
use crate::math::grid::Grid;
use crate::math::random::Seed;
use crate::stages::drainage::Drainage;

/// The level of detail at which the samples are the map's corners.
pub(crate) const CORNER_LOD: u32 = 7;
/// Steps of full detail along a cell's side.
pub(crate) const CELL_SAMPLES: i32 = 1 << CORNER_LOD;
/// The ground goes on this many cells past the poles, and is level in that direction beyond.
const MAX_ROW: i32 = 1 << 22;

/// The ground at any place and level of detail. It keeps nothing, and is cheap to clone.
///
/// Level of detail 0 has 128 steps along a cell, and level `n` is every `2^n`-th of its samples.
#[derive(Clone)]
pub struct Terrain {
    seed: Seed,
    elevation: Arc<Grid<f32>>,
    /// The corners as they are before gullies are carved.
    uncarved: Arc<Grid<f32>>,
    gullies: Arc<Gullies>,
    agreements: Arc<Grid<u8>>,
    waters: Arc<Waters>,
    cell_size: f64,
    channel_depth: f32,
    channel_reach: i32,
}

impl Terrain {
    pub(crate) fn new(
        seed: Seed,
        elevation: Arc<Grid<f32>>,
        drainage: &Drainage,
        settings: &Settings,
    ) -> Self {
        let channel_reach = (settings.channel_width / 2.0 / settings.cell_size
            * f64::from(CELL_SAMPLES))
        .ceil() as i32;
        let gullies = Gullies::new(seed.named("gullies"), &elevation, settings.cell_size as f32);
        let riverless = Self {
            seed,
            waters: Arc::new(Waters::with_lakes(drainage)),
            uncarved: Arc::new(gullies.uncarved(&elevation)),
            gullies: Arc::new(gullies),
            agreements: Arc::new(zones::agreements(&elevation)),
            elevation,
            cell_size: settings.cell_size,
            channel_depth: settings.channel_depth,
            channel_reach,
        };
        Self { waters: Arc::new(Waters::with_rivers(drainage, &riverless)), ..riverless }
    }

    /// Metres along a cell's side.
    pub fn cell_size(&self) -> f64 {
        self.cell_size
    }

    /// Metres once around the planet.
    pub fn circumference(&self) -> f64 {
        self.cell_size * self.elevation.shape.width as f64
    }

    /// The plane of world positions, which wraps from east to west.
    pub fn space(&self) -> Space {
        Space::cylinder(self.circumference())
    }

    /// The height on the triangles of full detail, whose diagonals run from north-east to
    /// south-west. NaN for a position that is not finite.
    pub fn height_at(&self, position: Point) -> f32 {
        if !position.is_finite() {
            return f32::NAN;
        }
        let Point { x, z } = self.in_samples(position);
        let quad = self.samples(IVec2::new(x.floor() as i32, z.floor() as i32), 2, 0).into_values();
        on_triangles([0, 1, 2, 3].map(|corner| quad[corner]), x - x.floor(), z - z.floor())
    }

    /// The height of the sea, lake or river that covers the ground; `None` where it is dry.
    pub fn water_level_at(&self, position: Point) -> Option<f32> {
        self.water_over(position, self.height_at(position))
    }

    /// The same for ground of any height.
    pub(crate) fn water_over(&self, position: Point, ground: f32) -> Option<f32> {
        let Point { x, z } = self.in_samples(position);
        let [cell_x, cell_z] = [x, z].map(|samples| (samples / f64::from(CELL_SAMPLES)).floor());
        let within = Vec2::new(
            (x - cell_x * f64::from(CELL_SAMPLES)) as f32,
            (z - cell_z * f64::from(CELL_SAMPLES)) as f32,
        );
        let inland = self.waters.level_at(IVec2::new(cell_x as i32, cell_z as i32), within);
        Some(inland.unwrap_or(0.0)).filter(|&level| level > ground)
    }

    /// A cell's `((128 >> lod) + 1)²` heights, row by row. `None` if `lod` is above 7.
    pub fn cell_heights(&self, cell: [i32; 2], lod: u32) -> Option<Vec<f32>> {
        let steps = CELL_SAMPLES.checked_shr(lod).filter(|&steps| steps > 0)?;
        let cell = IVec2::new(
            cell[0].rem_euclid(self.elevation.shape.width as i32),
            cell[1].clamp(-MAX_ROW, MAX_ROW),
        );
        Some(self.samples(cell * steps, steps as usize + 1, lod).into_values())
    }

    /// A square of `side` samples of level `lod`, counted in that level's steps from the map's
    /// north-west corner.
    pub(crate) fn samples(&self, first: IVec2, side: usize, lod: u32) -> Heights {
        self.window(first, IVec2::splat(side as i32), lod)
    }

    /// The same for any rectangle.
    pub(crate) fn window(&self, first: IVec2, size: IVec2, lod: u32) -> Heights {
        levels::generate(self, Window { first, size }, lod)
    }

    /// Each stretch of river from one corner to the next: points along it, with its width there.
    /// A stretch that crosses the wrap counts on past it.
    pub fn rivers(&self) -> impl Iterator<Item = Vec<(Point, f32)>> {
        let shape = self.elevation.shape;
        let stretches = (0..shape.len()).map(move |index| {
            let corner = shape.place(index);
            let point = |station: &Station| {
                let offset = Point::new(station.place.x.into(), station.place.y.into());
                let width = 2.0 * station.half_width * self.spacing() as f32;
                (self.corner_position(corner) + offset * self.spacing(), width)
            };
            let banked = self.waters.reach(corner).iter().filter(|station| station.banked > 0.0);
            banked.map(point).collect::<Vec<_>>()
        });
        stretches.filter(|points| points.len() > 1)
    }

    /// A world position in corners, on the first lap.
    pub(crate) fn place_of(&self, position: Point) -> Vec2 {
        let Point { x, z } = self.in_samples(position) * (1.0 / f64::from(CELL_SAMPLES));
        Vec2::new(x as f32, z as f32)
    }

    pub(crate) fn in_samples(&self, position: Point) -> Point {
        let limit = f64::from(MAX_ROW * CELL_SAMPLES);
        Point::new(
            self.space().wrap(position).x / self.spacing(),
            (position.z / self.spacing()).clamp(-limit, limit),
        )
    }

    pub(crate) fn waters(&self) -> &Waters {
        &self.waters
    }

    /// Points along the rivers near a cell, in samples from its corner, with their half widths.
    pub(crate) fn river_points_around(&self, cell: IVec2) -> Vec<(Vec2, f32)> {
        let points = self.waters.reaches_near(cell, cell).flat_map(|(corner, reach)| {
            let offset = ((corner - cell) * CELL_SAMPLES).as_vec2();
            reach.iter().map(move |station| (station.place + offset, station.half_width))
        });
        points.collect()
    }

    pub(crate) fn elevation(&self) -> &Grid<f32> {
        &self.elevation
    }

    /// Whether a sample is in water that the guarantees keep deep.
    pub(crate) fn is_in_channel(&self, sample: IVec2) -> bool {
        let column = sample.x.rem_euclid(self.lap_samples());
        zones::RowZones::new(self, &[column]).of_row(self, sample.y) == [zones::SEA]
    }

    pub(crate) fn channel_depth(&self) -> f32 {
        self.channel_depth
    }

    /// Half a channel's width, in samples of full detail.
    pub(crate) fn channel_reach(&self) -> i32 {
        self.channel_reach
    }

    pub(crate) fn sample_position(&self, sample: IVec2) -> Point {
        Point::new(sample.x.into(), sample.y.into()) * self.spacing()
    }

    pub(crate) fn corner_position(&self, corner: IVec2) -> Point {
        self.sample_position(corner * CELL_SAMPLES)
    }

    /// Samples of full detail once around the planet.
    pub(crate) fn lap_samples(&self) -> i32 {
        self.elevation.shape.width as i32 * CELL_SAMPLES
    }

    /// Keeps a row of chunks of `2^lod` cells where sample numbers cannot overflow.
    pub(crate) fn clamp_row(row: i64, lod: u32) -> i32 {
        row.clamp((-MAX_ROW >> lod).into(), (MAX_ROW >> lod).into()) as i32
    }

    /// Metres between samples of full detail.
    pub fn spacing(&self) -> f64 {
        self.cell_size / f64::from(CELL_SAMPLES)
    }
}

/// The height within a quad whose corners are given row by row.
pub(crate) fn on_triangles(quad: [f32; 4], east: f64, south: f64) -> f32 {
    let [north_west, north_east, south_west, south_east] = quad.map(f64::from);
    let height = if east + south <= 1.0 {
        north_west + (north_east - north_west) * east + (south_west - north_west) * south
    } else {
        south_east
            + (south_west - south_east) * (1.0 - east)
            + (north_east - south_east) * (1.0 - south)
    };
    height as f32
}
