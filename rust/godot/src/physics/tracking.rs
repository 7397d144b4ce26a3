//! Follows the rigid bodies, characters and ragdolls in a world's space from tick to tick.

use std::collections::BTreeMap;

use godot::builtin::RealConv;
use godot::classes::{CharacterBody3D, Engine, PhysicalBone3D, PhysicsBody3D, RigidBody3D};
use godot::prelude::*;
use portolan_layers::Point;

use super::holding;
use crate::origin::Origin;
use crate::viewers::MAX_POSITION;

const GROUP: &str = "_portolan_bodies";
/// Asking a body for its space costs more than all else, so it is asked once in this many ticks.
const TICKS_PER_REVIEW: u64 = 32;
/// Collision is made along the way that a body will go in this many seconds.
const LOOK_AHEAD: f64 = 1.0;
/// Metres between the spots on that way, and the most of them.
const WAY: (f64, u32) = (40.0, 12);

/// A world position and a height.
#[derive(Clone, Copy, PartialEq)]
pub struct Spot {
    pub position: Point,
    pub height: f64,
}

impl Spot {
    /// Metres. Bodies in one cube of this side ask for collision together.
    pub const GRID: f64 = 8.0;

    pub fn of(scene: Vector3, origin: Origin) -> Self {
        Self { position: origin.to_world(scene), height: scene.y.as_f64() }
    }

    pub fn in_scene(self, origin: Origin) -> Vector3 {
        origin.to_scene(self.position, self.height as real)
    }

    fn cube(self) -> [i32; 3] {
        [self.position.x, self.position.z, self.height].map(|it| (it / Self::GRID).floor() as i32)
    }

    fn in_middle_of(cube: [i32; 3]) -> Self {
        let [x, z, height] = cube.map(|it| (f64::from(it) + 0.5) * Self::GRID);
        Self { position: Point::new(x, z), height }
    }
}

pub struct Tracked {
    pub body: Gd<PhysicsBody3D>,
    pub rigid: Option<Gd<RigidBody3D>>,
    /// `None` while it needs no ground.
    pub spot: Option<Spot>,
    /// Where it was a tick ago.
    pub previous: Option<Spot>,
    /// Where it was last seen above the ground's collision, unless it has jumped since.
    pub last_above: Option<Spot>,
    bone: Option<Gd<PhysicalBone3D>>,
    is_in_space: bool,
}

#[derive(Default)]
pub struct Tracking(BTreeMap<InstanceId, Tracked>);

impl Tracking {
    /// Only the bodies whose mask has one of `ground_layers` need ground.
    pub fn survey(&mut self, world: &Gd<Node3D>, origin: Origin, ground_layers: u32) {
        let (mut earlier, space) = (std::mem::take(&mut self.0), world.get_world_3d());
        let tick = Engine::singleton().get_physics_frames();
        let found = world.get_tree().get_nodes_in_group(GROUP);
        let follow = |(turn, node): (u64, Gd<Node>)| {
            let id = node.instance_id_unchecked();
            let known = earlier.remove(&id);
            let is_due = known.is_none() || turn.is_multiple_of(TICKS_PER_REVIEW);
            let mut it = known.or_else(|| Tracked::new(node))?;
            if is_due {
                it.is_in_space = it.body.get_world_3d() == space;
            }
            it.previous = it.spot;
            it.spot = it.locate(origin, ground_layers);
            Some((id, it))
        };
        self.0 = (tick..).zip(found.iter_shared()).filter_map(follow).collect();
    }

    /// Those that need ground, each with its spot.
    pub fn bodies(&mut self) -> impl Iterator<Item = (Spot, &mut Tracked)> {
        self.0.values_mut().filter_map(|it| Some((it.spot?, it)))
    }

    /// Where the bodies that are `served` need collision, now and soon.
    pub fn spots(&mut self, origin: Origin, is_served: impl Fn(Spot) -> bool) -> Vec<Spot> {
        let ticks = LOOK_AHEAD * f64::from(Engine::singleton().get_physics_ticks_per_second());
        let mut cubes = Vec::new();
        for (spot, body) in self.bodies().filter(|it| is_served(it.0)) {
            let step = body.previous.map(|it| origin.offset(it.position, spot.position));
            // A longer step is a teleport.
            let way = step.filter(|step| step.length() < WAY.0).unwrap_or_default() * ticks;
            let ahead = (1..=WAY.1).map(|count| f64::from(count) * WAY.0 / way.length());
            let shares = [0.0].into_iter().chain(ahead.take_while(|&share| share <= 1.0));
            let along = |share| Spot { position: spot.position + way * share, ..spot };
            cubes.extend(shares.map(along).map(Spot::cube));
        }
        cubes.sort_unstable();
        cubes.dedup();
        cubes.into_iter().map(Spot::in_middle_of).collect()
    }
}

impl Tracked {
    fn new(node: Gd<Node>) -> Option<Self> {
        let (body, rigid) = (node.clone().try_cast().ok()?, node.clone().try_cast().ok());
        let bone = node.try_cast().ok();
        Some(Self {
            body,
            rigid,
            bone,
            spot: None,
            previous: None,
            last_above: None,
            is_in_space: false,
        })
    }

    fn locate(&self, origin: Origin, ground_layers: u32) -> Option<Spot> {
        let can_land = self.is_in_space
            && self.body.get_collision_mask() & ground_layers != 0
            && !self.rigid.as_ref().is_some_and(|rigid| rigid.is_freeze_enabled())
            && self.bone.as_ref().is_none_or(|bone| bone.is_simulating_physics());
        let at = can_land.then(|| self.body.get_global_position())?;
        (at.length().as_f64() < MAX_POSITION).then(|| Spot::of(at, origin))
    }
}

/// To be called with each node of the tree, and with each that is added to it.
pub fn enrol(node: Gd<Node3D>) {
    let Ok(mut body) = node.try_cast::<PhysicsBody3D>() else { return };
    if body.clone().try_cast::<RigidBody3D>().is_ok()
        || body.clone().try_cast::<CharacterBody3D>().is_ok()
        || is_first_bone(&body)
    {
        body.add_to_group(GROUP);
        holding::unlock_if_copied(body);
    }
}

/// The collision around one bone serves a whole ragdoll.
fn is_first_bone(body: &Gd<PhysicsBody3D>) -> bool {
    let is_bone = |node: &Gd<Node>| node.clone().try_cast::<PhysicalBone3D>().is_ok();
    let own = body.clone().upcast();
    is_bone(&own)
        && body
            .get_parent()
            .is_some_and(|it| it.get_children().iter_shared().find(is_bone) == Some(own))
}

pub fn falling_bodies(world: &Gd<Node3D>) -> Vec<Gd<PhysicsBody3D>> {
    let is_fixed = |body: &Gd<PhysicsBody3D>| {
        body.clone().try_cast::<RigidBody3D>().is_ok_and(|rigid| rigid.is_freeze_enabled())
            || body.clone().try_cast::<PhysicalBone3D>().is_ok()
    };
    let found = world.get_tree().get_nodes_in_group(GROUP);
    let bodies =
        found.iter_shared().filter_map(|node| node.try_cast().ok()).filter(|it| !is_fixed(it));
    bodies.filter(|body| body.get_world_3d() == world.get_world_3d()).collect()
}
