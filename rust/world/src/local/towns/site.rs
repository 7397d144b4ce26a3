//! The ground under a town. Places are in metres from its port.

use glam::{IVec2, Vec2};

use crate::local::land::{Land, Site, TRACT_MARGIN, Tract};
use crate::math::grid::CELL_CORNERS;
use crate::terrain::{Area, sample_at};
use crate::{Port, Terrain};

/// Metres above the sea, a lake or a river from which ground counts as dry.
const FREEBOARD: f32 = 0.9;

/// A rectangle on the ground.
#[derive(Clone, Copy)]
pub struct Plot {
    pub center: Vec2,
    /// The way that its front faces, of length 1.
    pub facing: Vec2,
    /// Its width and its depth.
    pub size: Vec2,
}

impl Plot {
    pub fn corners(self) -> [Vec2; 4] {
        let (across, forward) =
            (self.facing.perp() * self.size.x / 2.0, self.facing * self.size.y / 2.0);
        [across + forward, forward - across, -across - forward, across - forward]
            .map(|it| self.center + it)
    }

    pub fn grown(self, metres: f32) -> Self {
        Self { size: self.size + 2.0 * metres, ..self }
    }

    /// Two rectangles overlap unless a side of one parts them.
    pub fn overlaps(self, other: Self) -> bool {
        let gap = other.center - self.center;
        let axes = [self.facing, self.facing.perp(), other.facing, other.facing.perp()];
        axes.iter()
            .all(|&axis| gap.dot(axis).abs() < self.reach_along(axis) + other.reach_along(axis))
    }

    fn reach_along(self, axis: Vec2) -> f32 {
        Vec2::new(self.facing.perp_dot(axis), self.facing.dot(axis)).abs().dot(self.size) / 2.0
    }

    fn contains(self, place: Vec2) -> bool {
        self.overlaps(Self { center: place, size: Vec2::ZERO, ..self })
    }
}

pub struct TownSite<'a> {
    ground: Tract<'a>,
    port: IVec2,
    spacing: f32,
}

impl<'a> TownSite<'a> {
    /// It answers within `reach` of the port, which stands on a sample.
    pub fn new(land: &Land<'a>, port: &Port, reach: f32) -> Self {
        let terrain = land.map.terrain();
        let (port, spacing) = (sample_at(port.position, terrain), terrain.spacing() as f32);
        let area = Area { min: port, max: port + 1 }.grown(samples_within(terrain, reach));
        Self { ground: Tract::new(land, area), port, spacing }
    }

    /// How far from its port it reads the ground.
    pub fn samples_read(terrain: &Terrain, reach: f32) -> i32 {
        samples_within(terrain, reach) + 1 + TRACT_MARGIN
    }

    pub fn height(&self, place: Vec2) -> f32 {
        self.ground.height(self.site(place))
    }

    pub fn gradient(&self, place: Vec2) -> Vec2 {
        self.ground.height_and_gradient(self.site(place)).1
    }

    pub fn coarser_steps(&self, place: Vec2) -> [f32; 4] {
        self.ground.coarser_steps(self.site(place))
    }

    pub fn is_in_channel(&self, place: Vec2) -> bool {
        let sample = self.site(place).sample;
        CELL_CORNERS.iter().any(|&corner| self.ground.terrain.is_in_channel(sample + corner))
    }

    pub fn dry_height(&self, place: Vec2) -> Option<f32> {
        let above = |&height: &f32| {
            height > FREEBOARD
                && self.ground.is_above_inland_water(self.site(place), height - FREEBOARD)
        };
        Some(self.height(place)).filter(above)
    }

    /// The lowest and the highest ground in a plot, if all of it is dry.
    pub fn dry_range(&self, plot: Plot) -> Option<[f32; 2]> {
        self.creases(plot).try_fold([f32::MAX, f32::MIN], |[lowest, highest], place| {
            self.dry_height(place).map(|height| [lowest.min(height), highest.max(height)])
        })
    }

    /// The places where the ground in a plot can be at its lowest or its highest: the corners, the
    /// samples inside, and where the triangles' edges cross its sides.
    pub fn creases(&self, plot: Plot) -> impl Iterator<Item = Vec2> {
        let (corners, spacing) = (plot.corners(), self.spacing);
        let crossings = move |(from, to, axis): (Vec2, Vec2, Vec2)| {
            let [start, end] = [from, to].map(|corner| corner.dot(axis) / spacing);
            let lines = start.min(end).floor() as i32 + 1..end.max(start).ceil() as i32;
            lines.map(move |line| from.lerp(to, (line as f32 - start) / (end - start)))
        };
        let sides = (0..4).flat_map(move |side| {
            [Vec2::X, Vec2::Y, Vec2::ONE].map(|axis| (corners[side], corners[(side + 1) % 4], axis))
        });
        let middle = (plot.center / spacing).round().as_ivec2();
        let near = Area { min: middle, max: middle + 1 }
            .grown((plot.size.length() / 2.0 / spacing) as i32 + 1);
        let samples = near.places().map(move |sample| sample.as_vec2() * spacing);
        corners
            .into_iter()
            .chain(sides.flat_map(crossings))
            .chain(samples.filter(move |&it| plot.contains(it)))
    }

    fn site(&self, place: Vec2) -> Site {
        Site::new(self.port, place / self.spacing)
    }
}

fn samples_within(terrain: &Terrain, metres: f32) -> i32 {
    (metres / terrain.spacing() as f32) as i32 + 2
}
