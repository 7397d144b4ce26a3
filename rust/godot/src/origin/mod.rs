//! The floating origin.

mod animations;
pub mod carry;
mod passengers;
mod tweens;

use godot::builtin::RealConv;
use godot::prelude::*;
use portolan_layers::{Axis, Point, Space};
use portolan_world::Map;

pub use animations::MovedKeys;
pub use tweens::Tweens;

/// Metres. 32-bit positions are good to a quarter of a millimetre within this.
pub const DEFAULT_SHIFT_DISTANCE: f64 = 2048.0;
/// The origin stays on every this-many-th sample, so that vertices keep exact positions.
const SNAP_SAMPLES: f64 = 8.0;

/// The world position that the scene's zero stands for.
#[derive(Clone, Copy)]
pub struct Origin {
    pub position: Point,
    /// The scene x around which laps are chosen. It leaves 0 where the origin may not move, as in
    /// the editor, and between viewers that are far apart.
    pub focus_x: f64,
    space: Space,
    snap: f64,
    is_floating: bool,
}

impl Default for Origin {
    fn default() -> Self {
        Self {
            position: Point::default(),
            focus_x: 0.0,
            space: Space::ENDLESS,
            snap: 1.0,
            is_floating: false,
        }
    }
}

impl Origin {
    /// At the start port's berth, or else in the middle of the map.
    pub fn at_start_of(map: &Map) -> Self {
        let (terrain, [width, height]) = (map.terrain(), map.size().map(|it| (it / 2) as f64));
        let middle = Point::new(width, height) * terrain.cell_size();
        let position = map.start_port().map_or(middle, |port| port.berth);
        let snap = SNAP_SAMPLES * terrain.spacing();
        Self { position, focus_x: 0.0, space: terrain.space(), snap, is_floating: true }
    }

    /// Without a map it stays put, since one may yet come and move it. With no planet it floats.
    pub fn set_endless(&mut self, is_floating: bool) {
        (self.snap, self.is_floating) = (64.0, is_floating);
    }

    pub fn focus(self) -> Point {
        self.position + Point::new(self.focus_x, 0.0)
    }

    /// Its x counts on past the wrap.
    pub fn unwrapped(self, scene: Vector3) -> Point {
        self.position + Point::new(scene.x.as_f64(), scene.z.as_f64())
    }

    pub fn to_world(self, scene: Vector3) -> Point {
        self.space.wrap(self.unwrapped(scene))
    }

    /// The shortest way between two world positions.
    pub fn offset(self, from: Point, to: Point) -> Point {
        self.space.offset(from, to)
    }

    /// The same world position, counted on past the wrap so that it is nearest to the focus.
    pub fn on_nearest_lap(self, world: Point) -> Point {
        self.focus() + self.space.offset(self.focus(), world)
    }

    /// Of all laps, the nearest.
    pub fn to_scene(self, world: Point, height: real) -> Vector3 {
        let offset = self.space.offset(self.focus(), world);
        Vector3::new((offset.x + self.focus_x) as real, height, offset.z as real)
    }

    /// Whether it is to shift toward a scene position. At a `shift_distance` of 0 it never is.
    pub fn is_too_far_from(self, scene: Vector3, shift_distance: f64) -> bool {
        let limit = shift_distance.min(self.slack()).max(self.snap);
        self.is_floating
            && shift_distance > 0.0
            && scene.x.abs().max(scene.z.abs()).as_f64() > limit
    }

    /// Whether laps are to be chosen around that scene x instead.
    pub fn is_out_of_focus(self, x: f64) -> bool {
        (x - self.focus_x).abs() > self.slack()
    }

    /// How far viewers may stray from the focus and still see one lap all around them.
    fn slack(self) -> f64 {
        if let Axis::Wrapping(lap) = self.space.x { lap / 8.0 } else { f64::INFINITY }
    }

    /// The move that brings the origin close to `unwrapped`.
    pub fn step_toward(self, unwrapped: Point) -> Point {
        let way = unwrapped - self.position;
        Point::new((way.x / self.snap).round(), (way.z / self.snap).round()) * self.snap
    }

    pub fn advance(&mut self, step: Point) {
        (self.position, self.focus_x) = (self.space.wrap(self.position + step), 0.0);
    }

    /// Where a scene position is once the origin has taken `step`, on the lap that keeps `anchor`
    /// nearest to it.
    pub fn after_step(self, step: Point, scene: Vector3, anchor: Vector3) -> Vector3 {
        let [from, anchor] =
            [scene, anchor].map(|vector| Point::new(vector.x.as_f64(), vector.z.as_f64()));
        let to = from - anchor + self.space.offset(step, anchor);
        Vector3::new(to.x as real, scene.y, to.z as real)
    }
}
