use glam::{IVec2, Vec2};
use portolan_layers::Space;

use super::ChartSettings;
use crate::math::curve::{quantile, smoothstep};
use crate::math::grid::{Grid, Shape, bilinear};
use crate::math::noise::fractal;
use crate::math::random::Seed;
use crate::{Map, Point};

/// The errors and gaps are drawn on this grid, whose left half is laid over the chart.
const GRID: Shape = Shape::new(256, 128);
/// The most that a place strays, as a share of the chart's longer side.
pub const MAX_ERROR: f32 = 0.04;

/// What the chart's maker believes: where each pixel is in the world, and whether it is known.
pub struct Hearsay {
    pub size: Vec2,
    pub metres_per_pixel: f64,
    pub seed: Seed,
    center: Point,
    space: Space,
    /// Its z. Nothing is known past a pole.
    south_pole: f64,
    /// Pixels from where a thing is drawn to where it should be.
    errors: Grid<Vec2>,
    /// From 0 to 1.
    knowledge: Grid<f32>,
}

impl Hearsay {
    pub fn new(map: &Map, settings: &ChartSettings) -> Self {
        let (terrain, seed) = (map.terrain(), Seed::new(settings.seed).named("chart"));
        let size = IVec2::from(settings.size).as_vec2();
        let reach = settings.inaccuracy * MAX_ERROR * size.max_element();
        let [x, y] = ["x", "y"].map(|axis| fractal(seed.named(axis), GRID, 7.0, 4, 0.42));
        let error = |index| (Vec2::new(x[index], y[index]) * 0.9).clamp_length_max(1.0) * reach;
        Self {
            size,
            metres_per_pixel: settings.width.min(terrain.circumference()) / f64::from(size.x),
            seed,
            center: terrain.space().wrap(settings.center),
            space: terrain.space(),
            south_pole: (map.size()[1] - 1) as f64 * terrain.cell_size(),
            errors: Grid::from_fn(GRID, error),
            knowledge: knowledge(seed.named("gaps"), size, settings.incompleteness),
        }
    }

    /// The world position that a pixel shows. Its x may count on past the wrap.
    pub fn position(&self, pixel: Vec2) -> Point {
        self.true_position(pixel + self.look_up(&self.errors, pixel))
    }

    /// The world position that a pixel would show on a perfect chart.
    pub fn true_position(&self, pixel: Vec2) -> Point {
        let offset = pixel - self.size / 2.0;
        self.center + Point::new(offset.x.into(), offset.y.into()) * self.metres_per_pixel
    }

    /// The inverse of `position`, by damped iteration.
    pub fn locate(&self, position: Point) -> Vec2 {
        let offset = self.space.offset(self.center, position) * self.metres_per_pixel.recip();
        let truth = Vec2::new(offset.x as f32, offset.z as f32) + self.size / 2.0;
        (0..40).fold(truth, |pixel, _| pixel.lerp(truth - self.look_up(&self.errors, pixel), 0.5))
    }

    pub fn knowledge(&self, pixel: Vec2) -> f32 {
        let z = self.position(pixel).z;
        let from_pole = (z.min(self.south_pole - z) / self.metres_per_pixel) as f32;
        self.look_up(&self.knowledge, pixel) * smoothstep(-12.0, 12.0, from_pole)
    }

    pub fn knows(&self, pixel: Vec2) -> bool {
        self.knowledge(pixel) >= 0.5
    }

    fn look_up<T>(&self, grid: &Grid<T>, pixel: Vec2) -> T
    where
        T: Copy + Send + Sync + std::ops::Mul<f32, Output = T> + std::ops::Add<Output = T>,
    {
        let place = pixel.clamp(Vec2::ZERO, self.size) * cells_per_pixel(self.size);
        bilinear(place, |corner| grid.at(corner))
    }
}

fn cells_per_pixel(size: Vec2) -> f32 {
    (GRID.height - 1) as f32 / size.max_element()
}

/// The middle is known best, since that is where its maker lives.
fn knowledge(seed: Seed, size: Vec2, incompleteness: f32) -> Grid<f32> {
    if incompleteness == 0.0 || incompleteness == 1.0 {
        return Grid::filled(GRID, 1.0 - incompleteness);
    }
    let (noise, covered) = (fractal(seed, GRID, 9.0, 3, 0.5), size * cells_per_pixel(size));
    let repute = Grid::from_places(GRID, |place| {
        noise.at(place) - 1.6 * (place.as_vec2() / covered - 0.5).length()
    });
    let shown = (0..GRID.len()).filter(|&index| GRID.place(index).as_vec2().cmple(covered).all());
    let shown: Vec<_> = shown.map(|index| repute[index]).collect();
    let threshold = quantile(&shown, incompleteness.into());
    repute.map(|repute| smoothstep(-0.1, 0.1, repute - threshold))
}
