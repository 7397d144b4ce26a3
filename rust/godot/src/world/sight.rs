//! Goes between a camera's pixels and the scene, which is drawn on a curve but is flat in physics.

use godot::classes::{Camera3D, PhysicsRayQueryParameters3D};
use godot::prelude::*;

use super::node::PortolanWorld;
use crate::curve::Eye;
use crate::support::convert::required;

/// A straight piece of the bent ray is at least this many metres long, and this share of the way so far.
const PIECE: (real, real) = (128.0, 0.125);
/// Likewise a step in search of the ground.
const LEAST_STEP: (real, real) = (0.25, 0.01);
/// A step is this share of the ray's height over the ground, so that it stops at steep hills too.
const CAUTION: real = 0.5;
const HALVINGS: usize = 12;
/// Metres, beyond which nothing is drawn.
const MAX_SIGHT: real = 1e6;

/// The scene positions that are drawn at one pixel.
struct Sightline {
    eye: Eye,
    start: Vector3,
    direction: Vector3,
    length: real,
}

#[godot_api(secondary)]
impl PortolanWorld {
    /// Where `camera` draws a scene position, which the curve lowers. Give the result to
    /// `Camera3D.unproject_position` to put a marker over a far thing.
    #[func]
    fn to_drawn(&self, scene_position: Vector3, camera: Option<Gd<Camera3D>>) -> Vector3 {
        let eye = self.eye("PortolanWorld.to_drawn", camera);
        scene_position + eye.map_or(Vector3::ZERO, |(eye, _)| eye.sinking(scene_position))
    }

    /// What `camera` draws at a position in its viewport, such as the mouse's; empty for the sky.
    ///
    /// The result is like that of `intersect_ray`, with the keys of `identify` added. Its `"position"` is
    /// a scene position. It finds the bodies in `collision_mask`, the ground even where that has no
    /// collision, and the sea, whose `"kind"` is `"sea"`.
    #[func]
    fn pick(
        &self,
        camera: Option<Gd<Camera3D>>,
        screen_position: Vector2,
        #[opt(default = 0xFFFF_FFFF_i64)] collision_mask: i64,
    ) -> VarDictionary {
        // A mask such as `~4` is negative in GDScript.
        let collision_mask = collision_mask as u32;
        let Some(line) = self.sightline("PortolanWorld.pick", camera, screen_position) else {
            return VarDictionary::new();
        };
        // Where the ground has collision, that decides, since it knows of holes.
        let is_left_to_physics = |at| {
            collision_mask & self.collision_layer != 0
                && self.delivery.is_solid_at(self.origin.to_world(at))
        };
        let ground = line
            .first_under(|at| self.height_under(at))
            .filter(|&it| !is_left_to_physics(line.at(it)));
        let sea = line.first_under(|_| self.map.as_ref().map(|_| 0.0));
        let sea =
            sea.filter(|&it| self.height_under(line.at(it)).is_some_and(|ground| ground < 0.0));
        let surfaces = [(ground, "ground"), (sea, "sea")];
        let first = surfaces
            .into_iter()
            .filter_map(|it| Some((it.0?, it.1)))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let hit = self.cast(&line, first.map_or(line.length, |it| it.0), collision_mask);
        hit.or_else(|| first.map(|(way, kind)| self.describe(line.at(way), kind)))
            .unwrap_or_default()
    }

    /// The scene position of the ground or the sea's floor that `camera` draws at a position in its
    /// viewport, or `Vector3.INF`. It uses no physics.
    #[func]
    fn pick_ground(&self, camera: Option<Gd<Camera3D>>, screen_position: Vector2) -> Vector3 {
        let find = |line: Sightline| {
            let at = line.at(line.first_under(|at| self.height_under(at))?);
            Some(Vector3 { y: self.height_under(at)?, ..at })
        };
        self.sightline("PortolanWorld.pick_ground", camera, screen_position)
            .and_then(find)
            .unwrap_or(Vector3::INF)
    }
}

impl PortolanWorld {
    pub(super) fn draw_curve(&mut self) {
        let (node, cameras, sink) = (self.to_gd().upcast(), self.cameras(), self.get_sink());
        self.curving.draw(&node, &cameras, sink);
    }

    fn eye(&self, method: &str, camera: Option<Gd<Camera3D>>) -> Option<(Eye, Gd<Camera3D>)> {
        let camera = required(method, "camera", camera)?;
        if !camera.is_inside_tree() {
            godot_error!("{method}: the camera must be in the tree");
            return None;
        }
        Some((Eye::of(&camera, self.get_sink()), camera))
    }

    fn sightline(
        &self,
        method: &str,
        camera: Option<Gd<Camera3D>>,
        pixel: Vector2,
    ) -> Option<Sightline> {
        let (eye, camera) = self.eye(method, camera)?;
        let (start, direction) =
            (camera.project_ray_origin(pixel), camera.project_ray_normal(pixel));
        let length = eye.far.min(MAX_SIGHT);
        (start.length() < 1e8 && direction.is_finite()).then_some(Sightline {
            eye,
            start,
            direction,
            length,
        })
    }

    fn height_under(&self, at: Vector3) -> Option<real> {
        Some(self.shaping.ground.as_ref()?.height_at(self.origin.to_world(at)) as real)
    }

    fn cast(&self, line: &Sightline, length: real, mask: u32) -> Option<VarDictionary> {
        let space =
            (mask != 0 && self.base().is_inside_tree()).then(|| self.base().get_world_3d())??;
        let (mut space, mut query) =
            (space.get_direct_space_state()?, PhysicsRayQueryParameters3D::new_gd());
        query.set_collision_mask(mask);
        let mut way = 0.0;
        while way < length {
            query.set_from(line.at(way));
            way = length.min(way + PIECE.0.max(way * PIECE.1));
            query.set_to(line.at(way));
            let mut hit = space.intersect_ray(&query);
            if !hit.is_empty() {
                hit.extend_dictionary(&self.identify(hit.clone()), false);
                return Some(hit);
            }
        }
        None
    }

    fn describe(&self, at: Vector3, kind: &str) -> VarDictionary {
        let height =
            |step| self.height_under(at + step).filter(|_| kind == "ground").unwrap_or(0.0);
        let [x, z] =
            [Vector3::RIGHT, Vector3::BACK].map(|axis| height(axis * -0.5) - height(axis * 0.5));
        vdict! {
            "position" => Vector3 { y: height(Vector3::ZERO), ..at },
            "normal" => Vector3::new(x, 1.0, z).normalized(),
            "collider" => &self.to_gd(), "collider_id" => self.base().instance_id().to_i64(),
            "rid" => Rid::Invalid, "shape" => 0, "face_index" => -1, "kind" => kind, "id" => 0,
        }
    }
}

impl Sightline {
    fn at(&self, way: real) -> Vector3 {
        let drawn = self.start + self.direction * way;
        drawn - self.eye.sinking(drawn)
    }

    /// How far along it first goes from above a surface to below it.
    fn first_under(&self, surface: impl Fn(Vector3) -> Option<real>) -> Option<real> {
        let clearance = |way| Some(self.at(way).y - surface(self.at(way))?);
        let (mut above, mut below) = (None, 0.0);
        loop {
            let height = clearance(below).filter(|_| below < self.length)?;
            // A camera under the ground sees through it.
            if height <= 0.0 && above.is_some() {
                break;
            }
            above = (height > 0.0).then_some(below);
            below += (height.abs() * CAUTION).max(LEAST_STEP.0 + below * LEAST_STEP.1);
        }
        let mut above = above?;
        for _ in 0..HALVINGS {
            let middle = (above + below) / 2.0;
            *(if clearance(middle)? > 0.0 { &mut above } else { &mut below }) = middle;
        }
        Some(below)
    }
}
