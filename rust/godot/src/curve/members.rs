//! Says which nodes are drawn on the curve.

use std::sync::atomic::{AtomicU64, Ordering};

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

static REVISION: AtomicU64 = AtomicU64::new(1);

/// It grows whenever there are new members, or one has ceased to be one without leaving the tree.
pub fn revision() -> u64 {
    REVISION.load(Ordering::Relaxed)
}

pub fn all(tree: &Gd<SceneTree>) -> impl Iterator<Item = Gd<VisualInstance3D>> + use<> {
    let nodes = Vec::from_iter(tree.get_nodes_in_group(MEMBERS).iter_shared());
    nodes.into_iter().filter_map(|node| node.try_cast().ok())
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
    REVISION.fetch_add(1, Ordering::Relaxed);
}

pub fn enrol_all_of(root: Gd<Node>) {
    let under = root.find_children_ex("*").type_("VisualInstance3D").owned(false).done();
    under.iter_shared().chain([root]).filter_map(|node| node.try_cast().ok()).for_each(enrol);
}
