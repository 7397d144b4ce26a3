//! Two cameras far apart see one node lowered by different amounts, but an instance has one transform.
//! So the further one sees a copy, and visibility ranges show each camera its own.

use godot::classes::rendering_server::{ShadowCastingSetting, VisibilityRangeFadeMode};
use godot::classes::{
    GeometryInstance3D, GpuParticles3D, Material, MeshInstance3D, RenderingServer, VisualInstance3D,
};
use godot::prelude::*;

use super::eye::{Eye, Tangent};
use crate::support::reals::singles;

/// Radians, and about a quarter of a pixel. Cameras that agree within it share an instance.
const AGREEMENT: real = 2e-4;

/// What some cameras see: the node lowered by `tangent` at `middle`, from within a range of distances.
pub struct Seen {
    tangent: Tangent,
    middle: Vector3,
    range: [real; 2],
}

/// Dropping them gives the node its own range back.
pub struct Copies {
    node: Gd<GeometryInstance3D>,
    instances: Vec<Rid>,
}

impl Copies {
    /// From the nearest camera on. It is empty if the node's own instance serves all.
    pub fn share_out(node: &Gd<VisualInstance3D>, eyes: &[Eye], bounds: Aabb) -> Vec<Seen> {
        let (middle, layers) = (bounds.center(), node.get_layer_mask());
        let away = |eye: &Eye| eye.position.distance_to(middle);
        let mut eyes = Vec::from_iter(eyes);
        eyes.sort_by(|a, b| away(a).total_cmp(&away(b)));
        // The corners of a view reach further than its far plane.
        let sees = |eye: &Eye| {
            eye.cull_mask & layers != 0 && away(eye) < 1.5 * eye.far + bounds.size.length()
        };
        let mut groups: Vec<(Tangent, Vec<&Eye>)> = Vec::new();
        for (rank, eye) in eyes.into_iter().enumerate() {
            let tangent = eye.tangent_under(bounds);
            match groups.last_mut() {
                _ if rank > 0 && !sees(eye) => {}
                Some((shared, group))
                    if (shared.drop - tangent.drop).abs() < AGREEMENT * away(eye) =>
                {
                    group.push(eye)
                }
                _ => groups.push((tangent, vec![eye])),
            }
        }
        let seen = |index: usize| {
            let tangent = groups[index].0;
            let drawn = middle + Vector3::DOWN * tangent.drop;
            // Halfway between the last camera of one group and the first of the next.
            let border = |before: usize| {
                let ends = [groups.get(before)?.1.last()?, groups.get(before + 1)?.1.first()?];
                Some(ends.iter().map(|eye| eye.position.distance_to(drawn) / 2.0).sum())
            };
            let begin = index.checked_sub(1).and_then(border).unwrap_or(0.0);
            Seen { tangent, middle, range: [begin, border(index).unwrap_or(real::INFINITY)] }
        };
        (0..groups.len()).filter(|_| groups.len() > 1).map(seen).collect()
    }

    /// `None` if none are needed. Lights and the like have no range, and follow the nearest camera.
    pub fn draw(
        earlier: Option<Self>,
        node: &Gd<VisualInstance3D>,
        transform: Transform3D,
        seen: &[Seen],
        is_reviewed: bool,
    ) -> Option<Self> {
        let (own, others) = seen.split_first()?;
        let new = || Some(Self { node: node.clone().try_cast().ok()?, instances: Vec::new() });
        let mut copies = earlier.or_else(new)?;
        copies.limit(node.get_instance(), own.range);
        // A second instance would move the emitter.
        let count =
            if node.clone().try_cast::<GpuParticles3D>().is_ok() { 0 } else { others.len() };
        let (mut server, known) = (RenderingServer::singleton(), copies.instances.len().min(count));
        copies.instances.drain(known..).for_each(|instance| server.free_rid(instance));
        copies.instances.resize_with(count, || server.instance_create());
        for (index, (&instance, seen)) in copies.instances.iter().zip(others).enumerate() {
            if is_reviewed || index >= known {
                copies.dress(instance);
            }
            server.instance_set_visible(instance, node.is_visible_in_tree());
            server.instance_set_transform(instance, seen.tangent.lower(transform, seen.middle));
            copies.limit(instance, seen.range);
        }
        Some(copies)
    }

    /// Shows an instance only where both `range` and the node's own range do.
    fn limit(&self, instance: Rid, range: [real; 2]) {
        let [begin, end] = singles(range);
        let own_end = Some(self.node.get_visibility_range_end()).filter(|&it| it > 0.0);
        let end = end.min(own_end.unwrap_or(f32::INFINITY));
        RenderingServer::singleton().instance_geometry_set_visibility_range(
            instance,
            begin.max(self.node.get_visibility_range_begin()),
            if end.is_finite() { end } else { 0.0 },
            self.node.get_visibility_range_begin_margin(),
            self.node.get_visibility_range_end_margin(),
            VisibilityRangeFadeMode::from_ord(self.node.get_visibility_range_fade_mode().ord()),
        );
    }

    /// Makes an instance look like the node.
    fn dress(&self, instance: Rid) {
        let (mut server, node) = (RenderingServer::singleton(), &self.node);
        let rid = |material: Option<Gd<Material>>| material.map_or(Rid::Invalid, |it| it.get_rid());
        server.instance_set_base(instance, node.get_base());
        server.instance_set_scenario(
            instance,
            node.get_world_3d().map_or(Rid::Invalid, |it| it.get_scenario()),
        );
        server.instance_set_layer_mask(instance, node.get_layer_mask());
        server.instance_set_custom_aabb(instance, node.get_custom_aabb());
        server.instance_geometry_set_material_override(instance, rid(node.get_material_override()));
        server.instance_geometry_set_material_overlay(instance, rid(node.get_material_overlay()));
        server.instance_geometry_set_transparency(instance, node.get_transparency());
        let shadows = ShadowCastingSetting::from_ord(node.get_cast_shadows_setting().ord());
        server.instance_geometry_set_cast_shadows_setting(instance, shadows);
        for parameter in
            server.instance_geometry_get_shader_parameter_list(node.get_instance()).iter_shared()
        {
            if let Some(name) = parameter.get("name").map(|it| StringName::from(&it.stringify())) {
                let value = node.get_instance_shader_parameter(&name);
                server.instance_geometry_set_shader_parameter(instance, &name, &value);
            }
        }
        let Ok(mesh) = node.clone().try_cast::<MeshInstance3D>() else { return };
        let Some(surfaces) = mesh.get_mesh().map(|it| it.get_surface_count()) else { return };
        let skeleton = mesh.get_skin_reference().map_or(Rid::Invalid, |it| it.get_skeleton());
        server.instance_attach_skeleton(instance, skeleton);
        for surface in 0..surfaces.min(mesh.get_surface_override_material_count()) {
            let material = rid(mesh.get_surface_override_material(surface));
            server.instance_set_surface_override_material(instance, surface, material);
        }
        for shape in 0..mesh.get_blend_shape_count() {
            server.instance_set_blend_shape_weight(
                instance,
                shape,
                mesh.get_blend_shape_value(shape),
            );
        }
    }
}

impl Drop for Copies {
    fn drop(&mut self) {
        self.instances.drain(..).for_each(|it| RenderingServer::singleton().free_rid(it));
        if self.node.is_instance_valid() {
            self.limit(self.node.get_instance(), [0.0, real::INFINITY]);
        }
    }
}
