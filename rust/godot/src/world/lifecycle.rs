//! How a world begins, enters and leaves the tree, and meets its layer nodes.

use godot::classes::object::ConnectFlags;
use godot::prelude::*;
use godot::register::info::{PropertyInfo, PropertyUsageFlags};

use super::node::{GROUP, PortolanWorld};
use super::ticker;
use crate::kinds;
use crate::layers::{Host, PortolanLayer};
use crate::support::engine::{is_in_editor, method};
use crate::support::resources::follow;

#[godot_api]
impl INode3D for PortolanWorld {
    fn init(base: Base<Node3D>) -> Self {
        let mut node = base.to_init_gd();
        node.add_to_group(GROUP);
        // A script's `_enter_tree` would replace this class's own, but it cannot take a signal away.
        node.signals().tree_entered().to_untyped().connect(&method!(node, Self::_portolan_enter));
        node.signals().tree_exiting().to_untyped().connect(&method!(node, Self::_portolan_exit));
        node.signals().tree_exited().to_untyped().connect(&method!(node, Self::_portolan_exited));
        let world = Self::new(kinds::all(), base);
        if is_in_editor() {
            let listener = method!(node, Node::update_configuration_warnings);
            follow(None, [world.shaping.edits.clone()], &listener, ConnectFlags::DEFERRED);
        }
        world
    }

    /// The world's own empty list is not stored, and Godot must not take it for the class's default.
    fn on_validate_property(&self, property: &mut PropertyInfo) {
        if property.property_name == "edits" && !self.shaping.is_used() {
            let is_shown = self.base().is_inside_tree();
            property.usage =
                if is_shown { PropertyUsageFlags::EDITOR } else { PropertyUsageFlags::NONE };
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.warnings()
    }
}

#[godot_api(secondary)]
impl PortolanWorld {
    #[func(gd_self)]
    fn _portolan_enter(mut this: Gd<Self>) {
        this.bind_mut().anticipate();
        ticker::attach_to(this);
    }

    /// Joins every thread. Work goes on when the world is back in a tree.
    #[func(gd_self)]
    fn _portolan_exit(mut this: Gd<Self>) {
        let mut world = this.bind_mut();
        world.stop_streaming();
        world.generation.suspend();
        world.holding.keep_only(Vec::new());
        (world.tracking, world.curving) = Default::default();
        let unneeded = world.delivery.take_all_due();
        drop(world);
        drop(unneeded);
    }

    #[func(gd_self)]
    fn _portolan_exited(this: Gd<Self>) {
        // A later handler of `tree_exiting` may have set it streaming again.
        Self::_portolan_exit(this.clone());
        ticker::detach_from(this);
    }
}

#[godot_dyn]
impl Host for PortolanWorld {
    fn has_kind(&self, kind: &str) -> bool {
        self.delivery.kind(kind).is_some()
    }

    fn add_layer(&mut self, kind: &str, layer: Gd<PortolanLayer>) {
        self.delivery.add_layer(kind, layer);
    }

    fn remove_layer(&mut self, layer: InstanceId) {
        self.delivery.remove_layer(layer);
    }

    fn review_layers(&mut self) {
        self.delivery.review_layers();
    }
}

#[godot_api(secondary)]
impl PortolanLayer {
    /// The world that this layer is under, or null.
    #[func]
    fn get_world(&self) -> Option<Gd<PortolanWorld>> {
        PortolanWorld::above(self.to_gd().upcast())
    }
}
