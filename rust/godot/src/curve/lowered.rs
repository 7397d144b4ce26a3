use godot::classes::{
    GeometryInstance3D, GpuParticles3D, ImmediateMesh, Material, MeshInstance3D,
    MultiMeshInstance3D, PhysicsServer3D, RenderingServer, ShaderMaterial, SoftBody3D,
    VisualInstance3D, World3D,
};
use godot::prelude::*;

use super::copies::Copies;
use super::eye::{Eye, Tangent};

/// A node's box and materials are looked at once in this many frames.
const FRAMES_PER_REVIEW: u64 = 32;
/// Radians, and a twentieth of a pixel. Moving an instance costs far more than leaving it.
const UNNOTICED: real = 5e-5;

pub struct Scene {
    pub space: Gd<World3D>,
    pub eyes: Vec<Eye>,
    pub is_interpolated: bool,
}

/// One node on the curve. Dropping it puts it back.
pub struct Lowered {
    node: Gd<VisualInstance3D>,
    instance: Rid,
    /// `None` until it has been looked at.
    looks: Option<Looks>,
    /// `None` while it is drawn where it is.
    tangent: Option<Tangent>,
    copies: Option<Copies>,
}

#[derive(Clone, Copy)]
struct Looks {
    bounds: Aabb,
    has_changing_bounds: bool,
    can_shear: bool,
    /// It is in another space, or its own shader lowers it.
    is_left_alone: bool,
}

impl Lowered {
    pub fn new(node: Gd<VisualInstance3D>) -> Self {
        Self { instance: node.get_instance(), node, looks: None, tangent: None, copies: None }
    }

    /// False once the node has gone. `turn` counts frames, and differs from node to node.
    pub fn draw(&mut self, scene: &Scene, turn: u64) -> bool {
        if !self.is_in_tree() {
            return false;
        }
        let known = self.looks.filter(|_| !turn.is_multiple_of(FRAMES_PER_REVIEW));
        let looks =
            *self.looks.insert(known.unwrap_or_else(|| Looks::of(&self.node, &scene.space)));
        if looks.is_left_alone {
            self.put_back();
            return true;
        }
        let transform = self.transform(scene.is_interpolated);
        let own_bounds =
            if looks.has_changing_bounds { bounds_of(&self.node) } else { looks.bounds };
        let bounds = transform * own_bounds;
        let middle = bounds.center();
        let away = |eye: &Eye| eye.position.distance_to(middle);
        let Some(nearest) = scene.eyes.iter().min_by(|a, b| away(a).total_cmp(&away(b))) else {
            return true;
        };
        if !away(nearest).is_finite() {
            return true;
        }
        let tangent = nearest.tangent_under(bounds);
        let tangent = if looks.can_shear { tangent } else { tangent.level() };
        let is_close = |old: &Tangent| (old.drop - tangent.drop).abs() < UNNOTICED * away(nearest);
        let lowered =
            (tangent.drop > 0.0).then(|| self.tangent.filter(is_close).unwrap_or(tangent));
        // In every frame, since Godot sets it back whenever the node's transform is set.
        if std::mem::replace(&mut self.tangent, lowered).is_some() || lowered.is_some() {
            let drawn = lowered.map_or(transform, |tangent| tangent.lower(transform, middle));
            RenderingServer::singleton().instance_set_transform(self.instance, drawn);
        }
        if scene.eyes.len() > 1 || self.copies.is_some() {
            let copies = self.copies.take();
            let seen = Copies::share_out(&self.node, &scene.eyes, bounds);
            self.copies = Copies::draw(copies, &self.node, transform, &seen, known.is_none());
        }
        true
    }

    fn is_in_tree(&self) -> bool {
        self.node.is_instance_valid() && self.node.is_inside_tree()
    }

    fn transform(&mut self, is_interpolated: bool) -> Transform3D {
        if is_interpolated {
            self.node.get_global_transform_interpolated()
        } else {
            self.node.get_global_transform()
        }
    }

    fn put_back(&mut self) {
        self.copies = None;
        if self.tangent.take().is_some() && self.is_in_tree() {
            let transform = self.node.get_global_transform();
            RenderingServer::singleton().instance_set_transform(self.instance, transform);
        }
    }
}

impl Drop for Lowered {
    fn drop(&mut self) {
        self.put_back();
    }
}

impl Looks {
    fn of(node: &Gd<VisualInstance3D>, space: &Gd<World3D>) -> Self {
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

fn bounds_of(node: &Gd<VisualInstance3D>) -> Aabb {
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
