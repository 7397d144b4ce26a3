use std::collections::BTreeMap;
use std::rc::Rc;

use godot::classes::PhysicsServer3D;
use godot::prelude::*;
use portolan_world::Flora;
use portolan_world::addon::TrunkChunk;

use crate::physics::{Part, Shape, Solid};
use crate::support::reals::vector3;

/// Trunks share shapes, whose sizes are multiples of these many metres.
const RADIUS_STEP: f32 = 0.05;
const HEIGHT_STEP: f32 = 2.0;
/// A trunk is this many times as high as its plant's disc is wide from the middle.
const HEIGHT_PER_RADIUS: f32 = 2.0;

/// Capsules, by their size in steps.
#[derive(Default)]
pub struct Trunks(BTreeMap<[u32; 2], Rc<Shape>>);

impl Trunks {
    pub fn of(&mut self, chunk: &TrunkChunk, flora: &Flora) -> Vec<Part> {
        let parts = chunk.plants.iter().map(|plant| {
            let species = &flora.species[plant.species];
            let steps = [
                species.trunk_radius / RADIUS_STEP,
                HEIGHT_PER_RADIUS * species.radius / HEIGHT_STEP,
            ]
            .map(|steps| (steps * plant.size).round().max(1.0));
            let (radius, height) = (steps[0] * RADIUS_STEP, steps[1] * HEIGHT_STEP);
            // Its round ends come on top of that, and the lower one is in the ground.
            let capsule = || {
                let data: VarDictionary =
                    vdict! { "radius" => radius, "height" => height + 2.0 * radius };
                Shape::new(PhysicsServer3D::singleton().capsule_shape_create(), &data)
            };
            let shape = self.0.entry(steps.map(|it| it as u32)).or_insert_with(capsule).clone();
            let middle = vector3(plant.position) + Vector3::UP * height as real / 2.0;
            Part {
                shape,
                place: Transform3D::IDENTITY.translated(middle),
                solid: Solid::Plant(plant.id),
            }
        });
        parts.collect()
    }
}
