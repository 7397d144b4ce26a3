//! Moves a scene's nodes when the origin does.

use godot::classes::physics_server_3d::{BodyMode, BodyState};
use godot::classes::{
    AnimatableBody3D, AnimationMixer, CollisionObject3D, Engine, PhysicsBody3D, PhysicsServer3D,
    RigidBody3D, Viewport, World3D,
};
use godot::prelude::*;

use super::passengers::Passengers;
use crate::support::engine::lineage;

/// A node in this group is left where it is, with all that is under it.
const FIXED_GROUP: &str = "portolan_fixed";
/// A node in this group stays, and its children are moved one by one.
const CONTAINER_GROUP: &str = "portolan_container";
/// Metres that a synced body is left to move by itself, so that the server reports on it.
const NUDGE: real = 0.001;
const REPORT_SECONDS: f64 = 0.1;

/// All that shares a world's 3D space.
#[derive(Default)]
pub struct Carried {
    /// The nodes to move. Others follow their parents.
    pub roots: Vec<Gd<Node3D>>,
    pub worlds: Vec<Gd<Node3D>>,
    colliders: Vec<Gd<CollisionObject3D>>,
    passengers: Passengers,
}

impl Carried {
    /// `worlds` is the group of all worlds. `whole` is moved as one even if it looks like a container.
    pub fn around(
        world: &Gd<Node3D>,
        worlds: &str,
        whole: Option<&Gd<Node3D>>,
        leader: Option<&Gd<Node3D>>,
    ) -> Self {
        let mut carried = Self::default();
        if let Some((root, space)) = world.get_tree().get_root().zip(world.get_world_3d()) {
            let worlds = world.get_tree().get_nodes_in_group(worlds);
            let worlds = worlds.iter_shared().map(|it| it.instance_id()).collect();
            carried.gather(
                root.upcast(),
                &Search {
                    space,
                    world: world.clone().upcast(),
                    whole: whole.cloned(),
                    leader: leader.or(whole).cloned(),
                    fixed: FIXED_GROUP.into(),
                    worlds,
                },
                Place::default(),
            );
        }
        carried
    }

    pub fn of(node: &Gd<Node3D>) -> Self {
        let under = node.find_children_ex("*").type_("CollisionObject3D").owned(false).done();
        let nodes = under.iter_shared().chain([node.clone().upcast()]);
        Self {
            roots: vec![node.clone()],
            colliders: nodes.filter_map(|node| node.try_cast().ok()).collect(),
            ..Self::default()
        }
    }

    /// To be called before `carry`.
    pub fn take_passengers(&mut self) -> Passengers {
        self.passengers.note_roots(&self.roots);
        std::mem::take(&mut self.passengers)
    }

    /// Puts each root where `destination` says, so that nothing seems to have moved.
    pub fn carry(self, destination: impl Fn(&Gd<Node3D>) -> Vector3) {
        // A kinematic body takes a new position as motion, and would fling what rests on it.
        let mut server = PhysicsServer3D::singleton();
        let bodies = self
            .colliders
            .iter()
            .filter(|collider| collider.is_class(&PhysicsBody3D::class_id().to_gstring()));
        let kinematic: Vec<_> = bodies
            .filter(|body| server.body_get_mode(body.get_rid()) == BodyMode::KINEMATIC)
            .cloned()
            .collect();
        kinematic.iter().for_each(|body| server.body_set_mode(body.get_rid(), BodyMode::STATIC));

        // A body that syncs to physics undoes any move that the server did not make.
        let animated =
            kinematic.iter().filter_map(|it| it.clone().try_cast::<AnimatableBody3D>().ok());
        let synced: Vec<_> = animated.filter(|body| body.is_sync_to_physics_enabled()).collect();
        synced.iter().for_each(stop_syncing);

        for root in self.roots.into_iter().filter(Gd::is_instance_valid) {
            let position = destination(&root);
            relocate(root, position);
        }
        // Queries later in this tick must already find them in their new places.
        self.colliders
            .into_iter()
            .filter(Gd::is_instance_valid)
            .for_each(|mut collider| collider.force_update_transform());
        for body in kinematic.iter().filter(|body| body.is_instance_valid()) {
            let is_synced =
                synced.iter().any(|it| it.instance_id_unchecked() == body.instance_id());
            let nudge = if is_synced { Vector3::UP * NUDGE } else { Vector3::ZERO };
            let transform = body.get_global_transform().translated(nudge);
            server.body_set_state(body.get_rid(), BodyState::TRANSFORM, &transform.to_variant());
            server.body_set_mode(body.get_rid(), BodyMode::KINEMATIC);
        }
        for body in synced.iter().filter(|body| body.is_instance_valid()) {
            server.body_set_state(
                body.get_rid(),
                BodyState::TRANSFORM,
                &body.get_global_transform().to_variant(),
            );
        }
        // Physics on its own thread puts off what it is told until it is asked something.
        if let Some(body) = kinematic.iter().find(|body| body.is_instance_valid()) {
            server.body_get_mode(body.get_rid());
        }
    }

    /// It meets every node of the scene, so it asks Godot as little as it can.
    fn gather(&mut self, node: Gd<Node>, search: &Search, parent: Place) {
        let is_fixed = parent.is_fixed || node.is_in_group(&search.fixed);
        // A world's origin has to move even where its nodes do not.
        if is_fixed && node != search.world && !node.is_ancestor_of(&search.world) {
            return;
        }
        let mut place = Place { is_carried: false, is_fixed, ..parent };
        match node.clone().try_cast::<Node3D>() {
            Ok(spatial) if place.is_in_space => {
                place.is_carried = parent.is_carried && !spatial.is_set_as_top_level();
                if search.worlds.contains(&spatial.instance_id_unchecked()) {
                    self.worlds.push(spatial.clone());
                } else if !place.is_carried
                    && (search.whole.as_ref() == Some(&spatial) || !is_container(&spatial, search))
                {
                    self.roots.push(spatial.clone());
                    place.is_carried = true;
                }
                self.colliders.extend(spatial.try_cast().ok());
            }
            Ok(_) => {}
            Err(other) => match other.try_cast::<Viewport>() {
                Ok(viewport) => {
                    place.is_in_space = viewport.find_world_3d().as_ref() == Some(&search.space)
                }
                Err(other) if place.is_in_space && !is_fixed => self.passengers.board(other),
                Err(_) => {}
            },
        }
        for child in (0..node.get_child_count()).filter_map(|index| node.get_child(index)) {
            self.gather(child, search, place);
        }
    }
}

struct Search {
    space: Gd<World3D>,
    world: Gd<Node>,
    whole: Option<Gd<Node3D>>,
    leader: Option<Gd<Node3D>>,
    fixed: StringName,
    worlds: Vec<InstanceId>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    is_in_space: bool,
    is_carried: bool,
    is_fixed: bool,
}

/// Whether the node would stay behind in a shift.
pub fn is_left_alone(node: &Gd<Node3D>) -> bool {
    node.is_in_group(CONTAINER_GROUP)
        || lineage(node.clone().upcast()).any(|node| node.is_in_group(FIXED_GROUP))
}

/// Moving a node that only groups others would take their positions far from zero again.
fn is_container(node: &Gd<Node3D>, search: &Search) -> bool {
    let is_plain = || {
        node.get_class() == "Node3D" && node.get_script().is_none() && node.get_child_count() > 0
    };
    // Such as an imported model, whose animations move its parts.
    let is_animated_model = || {
        node.get_children().iter_shared().any(|child| child.try_cast::<AnimationMixer>().is_ok())
            && !node.get_scene_file_path().is_empty()
            && !search.leader.as_ref().is_some_and(|leader| node.is_ancestor_of(leader))
    };
    node.is_in_group(CONTAINER_GROUP)
        || node.is_ancestor_of(&search.world)
        || (is_plain() && node.get_transform() == Transform3D::IDENTITY && !is_animated_model())
}

/// Until the server next reports a move of it, which is the only way for it to learn its new place.
fn stop_syncing(body: &Gd<AnimatableBody3D>) {
    body.clone().set_notify_local_transform(false);
    // No report comes of a body that is disabled.
    let id = body.instance_id();
    let resume = move |_: &[&Variant]| {
        if let Ok(mut body) = Gd::<AnimatableBody3D>::try_from_instance_id(id) {
            let is_synced = body.is_sync_to_physics_enabled();
            body.set_notify_local_transform(is_synced);
        }
    };
    let timer = body
        .get_tree()
        .create_timer_ex(REPORT_SECONDS)
        .process_always(false)
        .process_in_physics(true)
        .done();
    timer.signals().timeout().to_untyped().connect(&Callable::from_fn("resume", resume));
}

fn relocate(mut node: Gd<Node3D>, position: Vector3) {
    let now = Transform3D { origin: position, ..node.get_global_transform() };
    // A rigid body has already taken this tick's step, so interpolation starts one step back.
    let step = node
        .clone()
        .try_cast::<RigidBody3D>()
        .map_or(Vector3::ZERO, |body| body.get_linear_velocity());
    let ticks = Engine::singleton().get_physics_ticks_per_second() as f64
        / Engine::singleton().get_time_scale().max(1e-6);
    node.set_global_transform(now.translated(-step / ticks as real));
    node.reset_physics_interpolation();
    if step != Vector3::ZERO {
        node.set_global_transform(now);
    }
}
