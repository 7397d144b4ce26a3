use godot::classes::PhysicsBody3D;
use godot::prelude::*;

/// A box around a body's shapes, in the scene.
pub fn bounds_of(body: &Gd<PhysicsBody3D>) -> Aabb {
    let owners = body.get_shape_owners().to_vec().into_iter().map(|owner| owner as u32);
    let boxes = owners.filter(|&owner| !body.is_shape_owner_disabled(owner)).flat_map(|owner| {
        let place = body.get_global_transform() * body.shape_owner_get_transform(owner);
        (0..body.shape_owner_get_shape_count(owner)).filter_map(move |index| {
            Some(place * body.shape_owner_get_shape(owner, index)?.get_debug_mesh()?.get_aabb())
        })
    });
    let point = Aabb::new(body.get_global_position(), Vector3::ZERO);
    boxes.filter(|space| space.is_finite()).reduce(Aabb::merge).unwrap_or(point)
}
