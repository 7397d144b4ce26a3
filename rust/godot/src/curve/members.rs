//! Says which nodes are drawn on the curve.

use std::collections::VecDeque;
use std::sync::Mutex;

use godot::classes::VisualInstance3D;
use godot::prelude::*;

use crate::support::engine::lineage;

/// What is in or under a node of this group is on the curve. Anchors and script layers are in it.
pub const CURVED_GROUP: &str = "_portolan_curved";
/// The opposite. Of the two, that of the nearer ancestor holds.
const FLAT_GROUP: &str = "portolan_flat";
const MEMBERS: &str = "_portolan_on_curve";
/// They have no place, or would have to be baked again whenever they moved.
const IMMOVABLE: [&str; 4] = ["DirectionalLight3D", "LightmapGI", "ReflectionProbe", "VoxelGI"];

/// A world that has missed more changes than this looks at all members again.
const CHANGES_KEPT: usize = 1024;

/// How often a node has become a member, or ceased to be one without leaving the tree, and the last ones.
static CHANGES: Mutex<(usize, VecDeque<InstanceId>)> = Mutex::new((0, VecDeque::new()));

/// The nodes that have changed since `seen`, which it brings up to date. `None` if that is not known.
pub fn changes_since(seen: &mut Option<usize>) -> Option<Vec<InstanceId>> {
    let (count, last) = &*CHANGES.lock().ok()?;
    let first = last.len().checked_sub(count - seen.replace(*count)?)?;
    Some(last.range(first..).copied().collect())
}

pub fn find(id: InstanceId) -> Option<Gd<VisualInstance3D>> {
    Gd::<VisualInstance3D>::try_from_instance_id(id).ok().filter(|it| it.is_in_group(MEMBERS))
}

pub fn all(tree: &Gd<SceneTree>) -> Vec<InstanceId> {
    tree.get_nodes_in_group(MEMBERS).iter_shared().map(|node| node.instance_id()).collect()
}

/// To be called with each one in the tree, and with each that is added to it.
pub fn enrol(mut visual: Gd<VisualInstance3D>) {
    let (flat, curved) = (StringName::from(FLAT_GROUP), StringName::from(CURVED_GROUP));
    let verdict = |node: Gd<Node>| {
        if node.is_in_group(&flat) {
            Some(false)
        } else {
            node.is_in_group(&curved).then_some(true)
        }
    };
    let is_curved = lineage(visual.clone().upcast()).find_map(verdict).unwrap_or(false);
    if is_curved && !IMMOVABLE.into_iter().any(|class| visual.is_class(class)) {
        visual.add_to_group(MEMBERS);
    } else if visual.is_in_group(MEMBERS) {
        visual.remove_from_group(MEMBERS);
    } else {
        return;
    }
    if let Ok(mut changes) = CHANGES.lock() {
        changes.0 += 1;
        changes.1.push_back(visual.instance_id());
        if changes.1.len() > CHANGES_KEPT {
            changes.1.pop_front();
        }
    }
}

pub fn enrol_all_of(root: Gd<Node>) {
    let under = root.find_children_ex("*").type_("VisualInstance3D").owned(false).done();
    under.iter_shared().chain([root]).filter_map(|node| node.try_cast().ok()).for_each(enrol);
}
