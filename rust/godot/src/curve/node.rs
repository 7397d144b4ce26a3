use godot::prelude::*;

use super::members::{CURVED_GROUP, enrol_all_of};
use crate::support::engine::method;

/// Draws its parent's meshes, lights, particles and labels on the planet's curve, whatever their
/// materials. It covers all that is under the parent, now or later, and changes no node's transform.
///
/// One under a scene's root serves the whole scene. Anchors and script layers need none. It leaves out
/// what is in the group `portolan_flat`, and materials that a `PortolanMaterialLink` lists.
#[derive(GodotClass)]
#[class(tool, base = Node)]
pub struct PortolanCurve {
    /// Whether its parent is on the curve only for its sake.
    has_marked: bool,
    base: Base<Node>,
}

#[godot_api]
impl INode for PortolanCurve {
    fn init(base: Base<Node>) -> Self {
        // A script's `_enter_tree` would replace this class's own, but it cannot take a signal away.
        let node = base.to_init_gd();
        node.signals().tree_entered().to_untyped().connect(&method!(node, Self::_portolan_enter));
        node.signals().tree_exiting().to_untyped().connect(&method!(node, Self::_portolan_exit));
        Self { has_marked: false, base }
    }
}

#[godot_api]
impl PortolanCurve {
    #[func]
    fn _portolan_enter(&mut self) {
        let Some(mut parent) = self.base().get_parent() else { return };
        self.has_marked = !parent.is_in_group(CURVED_GROUP);
        parent.add_to_group(CURVED_GROUP);
        enrol_all_of(parent);
    }

    #[func]
    fn _portolan_exit(&mut self) {
        let Some(mut parent) = self.base().get_parent().filter(|_| self.has_marked) else { return };
        self.has_marked = false;
        let this = self.to_gd();
        let others = Vec::from_iter(parent.get_children().iter_shared());
        let mut others = others.into_iter().filter_map(|node| node.try_cast::<Self>().ok());
        match others.find(|other| *other != this && other.is_inside_tree()) {
            Some(mut heir) => heir.bind_mut().has_marked = true,
            None => {
                parent.remove_from_group(CURVED_GROUP);
                enrol_all_of(parent);
            }
        }
    }
}
