use std::rc::Rc;

use godot::classes::PhysicsServer3D;
use godot::prelude::*;

/// Freed when it is dropped.
pub struct Shape(pub Rid);

pub struct Part {
    pub shape: Rc<Shape>,
    /// From the corner of its chunk.
    pub place: Transform3D,
    pub solid: Solid,
}

/// What a shape stands for.
#[derive(Clone, Copy)]
pub enum Solid {
    Ground,
    Ice,
    /// With its id.
    Plant(u64),
}

impl Shape {
    pub fn new(shape: Rid, data: &impl ToGodot) -> Rc<Self> {
        PhysicsServer3D::singleton().shape_set_data(shape, &data.to_variant());
        Rc::new(Self(shape))
    }
}

impl Drop for Shape {
    fn drop(&mut self) {
        PhysicsServer3D::singleton().free_rid(self.0);
    }
}
