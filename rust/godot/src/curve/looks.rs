//! What the curve has to know of a node, and asks only now and then.

use godot::classes::{
    GeometryInstance3D, GpuParticles3D, ImmediateMesh, Material, MeshInstance3D,
    MultiMeshInstance3D, PhysicsServer3D, ShaderMaterial, SoftBody3D, VisualInstance3D, World3D,
};
use godot::prelude::*;

#[derive(Clone, Copy)]
pub struct Looks {
    pub bounds: Aabb,
    pub has_changing_bounds: bool,
    pub can_shear: bool,
    /// It is in another space, or its own shader lowers it.
    pub is_left_alone: bool,
}

impl Looks {
    pub fn of(node: &Gd<VisualInstance3D>, space: &Gd<World3D>) -> Self {
        let geometry = node.clone().try_cast::<GeometryInstance3D>().ok();
        // Particles take their speed from the transform.
        let can_shear = geometry.is_some() && node.clone().try_cast::<GpuParticles3D>().is_err();
        let (bounds, mesh) = (bounds_of(node), node.clone().try_cast::<MeshInstance3D>().ok());
        let has_changing_bounds = geometry.is_some() && !bounds.has_surface()
            || node.clone().try_cast::<SoftBody3D>().is_ok()
            || mesh
                .and_then(|it| it.get_mesh())
                .is_some_and(|it| it.try_cast::<ImmediateMesh>().is_ok());
        let is_left_alone = node.get_world_3d().as_ref() != Some(space)
            || geometry.is_some_and(|it| materials_of(it).into_iter().any(is_linked));
        Self { bounds, has_changing_bounds, can_shear, is_left_alone }
    }
}

pub fn bounds_of(node: &Gd<VisualInstance3D>) -> Aabb {
    match node.clone().try_cast::<GeometryInstance3D>().map(Gd::try_cast::<SoftBody3D>) {
        Ok(Ok(body)) => PhysicsServer3D::singleton().soft_body_get_bounds(body.get_physics_rid()),
        Ok(Err(geometry)) => Some(geometry.get_custom_aabb())
            .filter(|it| it.has_surface())
            .unwrap_or_else(|| node.get_aabb()),
        // A light's box is its whole cone.
        Err(_) => Aabb::default(),
    }
}

fn materials_of(geometry: Gd<GeometryInstance3D>) -> Vec<Gd<Material>> {
    if let Some(material) = geometry.get_material_override() {
        return vec![material];
    }
    let mesh = match geometry.try_cast::<MeshInstance3D>() {
        Ok(node) => {
            let surfaces = 0..node.get_mesh().map_or(0, |mesh| mesh.get_surface_count());
            return surfaces.filter_map(|surface| node.get_active_material(surface)).collect();
        }
        Err(other) => match other.try_cast::<MultiMeshInstance3D>() {
            Ok(copies) => copies.get_multimesh().and_then(|it| it.get_mesh()),
            Err(other) => {
                other.try_cast::<GpuParticles3D>().ok().and_then(|it| it.get_draw_pass_mesh(0))
            }
        },
    };
    let Some(mesh) = mesh else { return Vec::new() };
    (0..mesh.get_surface_count()).filter_map(|surface| mesh.surface_get_material(surface)).collect()
}

/// Whether a `PortolanMaterialLink` tells it the curvature.
fn is_linked(material: Gd<Material>) -> bool {
    let sink = |it: Gd<ShaderMaterial>| it.get_shader_parameter("portolan_sink").try_to::<f64>();
    material.try_cast().is_ok_and(|it| sink(it).is_ok_and(|sink| sink > 0.0))
}
