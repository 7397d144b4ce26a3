//! What holds scene positions without being a 3D node: navigation targets, animations and tweens.

use godot::classes::AnimationMixer;
use godot::prelude::*;

use super::animations::MovedKeys;
use super::tweens::Tweens;

/// Godot calls the class experimental, so godot-rust has no type for it.
const AGENT: &str = "NavigationAgent3D";
const TARGET: &str = "target_position";
/// Metres.
const ROUNDING: real = 1.0 / 64.0;

#[derive(Default)]
pub struct Passengers {
    /// Each with its parent, and where that was.
    agents: Vec<(Gd<Node>, Gd<Node3D>, Vector3)>,
    mixers: Vec<Gd<AnimationMixer>>,
    /// The nodes that are moved, each with the position that it had.
    roots: Vec<(Gd<Node3D>, Vector3)>,
}

impl Passengers {
    /// To be called with each node that is no 3D node, before the shift.
    pub fn board(&mut self, node: Gd<Node>) {
        match node.try_cast() {
            Ok(mixer) => self.mixers.push(mixer),
            Err(agent) if agent.is_class(AGENT) => {
                let parent = agent.get_parent().and_then(|it| it.try_cast::<Node3D>().ok());
                let parent =
                    parent.filter(|it| is_under_way(agent.clone(), it.get_global_position()));
                self.agents.extend(parent.map(|it| (agent, it.clone(), it.get_global_position())));
            }
            Err(_) => {}
        }
    }

    pub fn note_roots(&mut self, roots: &[Gd<Node3D>]) {
        let has_tweens = |root: &Gd<Node3D>| !root.get_tree().get_processed_tweens().is_empty();
        if !self.mixers.is_empty() || roots.first().is_some_and(has_tweens) {
            self.roots = roots.iter().map(|root| (root.clone(), root.get_position())).collect();
        }
    }

    /// After the shift.
    pub fn follow(
        self,
        tree: Gd<SceneTree>,
        keys: &mut MovedKeys,
        tweens: &Tweens,
        has_viewer_jumped: bool,
    ) {
        for (mut agent, parent, was) in self.agents {
            if agent.is_instance_valid() && parent.is_instance_valid() && parent.is_inside_tree() {
                let target =
                    agent.get(TARGET).to::<Vector3>() + (parent.get_global_position() - was);
                agent.set(TARGET, &target.to_variant());
            }
        }
        let roots = self.roots.into_iter().filter(|it| it.0.is_instance_valid());
        // The rounding of the nodes' positions must not add up from shift to shift.
        let step = |root: &Gd<Node3D>, was: Vector3| {
            (root.get_position() - was).snapped(Vector3::splat(ROUNDING))
        };
        let moves = roots.map(|(root, was)| (root.instance_id(), step(&root, was))).collect();
        keys.follow(&self.mixers, &moves);
        tweens.follow(tree, &moves, has_viewer_jumped);
    }
}

/// Setting a target again would start an agent that has none, or has arrived. `is_navigation_finished`
/// would say so, but emits signals, whose handlers could change the scene in the middle of a shift.
fn is_under_way(mut agent: Gd<Node>, position: Vector3) -> bool {
    let path = agent.call("get_current_navigation_path", &[]).try_to::<PackedVector3Array>();
    let Some(end) = path.ok().and_then(|path| path.as_slice().last().copied()) else {
        return agent.get(TARGET) != Vector3::ZERO.to_variant();
    };
    let near = agent.get("path_desired_distance").try_to::<real>().unwrap_or_default();
    !agent.call("is_target_reached", &[]).booleanize() && end.distance_to(position) >= near
}
