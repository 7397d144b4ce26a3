//! A height map has no thickness, so the engines let a small, fast body pass it between two ticks.

use godot::builtin::RealConv;
use godot::classes::{Engine, RigidBody3D};
use godot::prelude::*;
use portolan_layers::Point;

use super::tracking::{Spot, Tracked};
use super::{Surface, bounds_of};
use crate::origin::Origin;
use crate::origin::carry::Carried;
use crate::support::reals::vector3;

/// Metres. A body that went this much further than its speed explains was put there on purpose.
const JUMP: real = 1.0;
/// Metres between the heights that give the ground's slope.
const SLOPE_STEP: f64 = 0.25;
const HALVINGS: usize = 12;

/// Puts a body back where it hit the ground.
pub struct Rescue {
    body: Gd<RigidBody3D>,
    position: Vector3,
    velocity: Vector3,
}

/// `ground` gives the height of the collision, which has none in a hole.
pub fn check(
    tracked: &mut Tracked,
    origin: Origin,
    surface: Surface,
    ground: impl Fn(Point) -> Option<f32>,
) -> Option<Rescue> {
    let spot = tracked.spot.filter(|&spot| Some(spot) != tracked.previous)?;
    let (body, last_above) = (tracked.rigid.as_ref()?, tracked.last_above.take());
    let floor = ground(spot.position)?;
    if spot.height >= floor.into() {
        tracked.last_above = Some(spot);
        return None;
    }
    let (from, at, velocity) = (last_above?, spot.in_scene(origin), body.get_linear_velocity());
    let engine = Engine::singleton();
    let tick = engine.get_time_scale() as real / engine.get_physics_ticks_per_second() as real;
    if tracked.previous?.in_scene(origin).distance_to(at) > 2.0 * velocity.length() * tick + JUMP {
        return None;
    }
    // One without shapes is meant to pass.
    let bounds = Some(bounds_of(&tracked.body)).filter(|bounds| bounds.has_surface())?;
    if bounds.end().y > floor as real {
        // It still touches the ground, and the engine may yet push it out.
        tracked.last_above = last_above;
        return None;
    }

    let height = |at: Vector3| ground(origin.to_world(at)).map(real::from_f32);
    let hit = crossing(from.in_scene(origin), at, height)?;
    let normal = normal_at(origin.to_world(hit), &ground);
    let own_bounce = body.get_physics_material_override().map_or(0.0, |it| it.get_bounce());
    let bounce = (own_bounce + surface.bounce).clamp(0.0, 1.0);
    let position = hit + Vector3::UP * (at.y - bounds.position.y) / normal.y;
    let velocity = velocity - normal * velocity.dot(normal).min(0.0) * (1.0 + bounce);
    tracked.spot = Some(Spot::of(position, origin));
    tracked.last_above = tracked.spot;
    Some(Rescue { body: body.clone(), position, velocity })
}

impl Rescue {
    pub fn carry_out(mut self) {
        if self.body.is_instance_valid() {
            self.body.set_linear_velocity(self.velocity);
            Carried::of(&self.body.upcast()).carry(|_| self.position);
        }
    }
}

/// `None` if the way leads through a hole.
fn crossing(
    mut above: Vector3,
    mut below: Vector3,
    ground: impl Fn(Vector3) -> Option<real>,
) -> Option<Vector3> {
    for _ in 0..HALVINGS {
        let middle = above.lerp(below, 0.5);
        *(if middle.y >= ground(middle)? { &mut above } else { &mut below }) = middle;
    }
    Some(above)
}

fn normal_at(at: Point, ground: impl Fn(Point) -> Option<f32>) -> Vector3 {
    let fall = |step: Point| Some(ground(at - step)? - ground(at + step)?);
    let [x, z] = [Point::new(SLOPE_STEP, 0.0), Point::new(0.0, SLOPE_STEP)].map(fall);
    vector3([x.unwrap_or(0.0), 2.0 * SLOPE_STEP as f32, z.unwrap_or(0.0)]).normalized()
}
