use std::collections::BTreeMap;

use godot::prelude::*;

use crate::hooks::on_signal;
use crate::world::PortolanWorld;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Terrain,
    Water,
    Plants,
    Towns,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Terrain, Self::Water, Self::Plants, Self::Towns];

    /// What a layer's script gives from `_get_kind`.
    fn name(self) -> &'static str {
        match self {
            Self::Terrain => "terrain",
            Self::Water => "water",
            Self::Plants => "plants",
            Self::Towns => "towns",
        }
    }
}

/// One kind of chunk that a `PortolanWorld` streams. Add a kind, such as `PortolanTerrainLayer`,
/// anywhere under the world.
#[derive(GodotClass)]
#[class(base = Node)]
pub struct PortolanLayer {
    /// The chunks announced and not yet released.
    chunks: BTreeMap<InstanceId, Gd<RefCounted>>,
    base: Base<Node>,
}

#[godot_api]
impl INode for PortolanLayer {
    fn init(base: Base<Node>) -> Self {
        on_signal(&base, "tree_entered", "_portolan_enter");
        on_signal(&base, "tree_exiting", "_portolan_exit");
        Self { chunks: BTreeMap::new(), base }
    }
}

#[godot_api]
impl PortolanLayer {
    /// A chunk has come near a viewer.
    #[signal]
    fn chunk_ready(chunk: Gd<RefCounted>);

    /// A chunk is no longer needed. Each `chunk_ready` gets one, at the latest when the layer
    /// leaves the tree.
    #[signal]
    fn chunk_released(chunk: Gd<RefCounted>);

    /// The chunks that are ready and not yet released.
    #[func]
    fn get_chunks(&self) -> Array<Gd<RefCounted>> {
        self.chunks.values().cloned().collect()
    }

    /// The world that this layer is under, or null.
    #[func]
    fn get_world(&self) -> Option<Gd<PortolanWorld>> {
        std::iter::successors(self.base().get_parent(), |node| node.get_parent())
            .find_map(|node| node.try_cast().ok())
    }

    #[func(gd_self)]
    fn _portolan_enter(mut this: Gd<Self>) {
        let name = this.get_name();
        let Some(mut world) = this.bind().get_world() else {
            return godot_error!(
                "PortolanLayer \"{name}\" gets no chunks; put it under a PortolanWorld"
            );
        };
        let kind = if this.has_method("_get_kind") {
            this.call("_get_kind", &[]).to_string()
        } else {
            String::new()
        };
        match Kind::ALL.into_iter().find(|it| it.name() == kind) {
            Some(kind) => world.bind_mut().add_layer(kind, this),
            None => godot_error!(
                "PortolanLayer \"{name}\" is of no kind and gets no chunks; use one such as PortolanTerrainLayer"
            ),
        }
    }

    #[func(gd_self)]
    fn _portolan_exit(this: Gd<Self>) {
        let world = this.bind().get_world();
        if let Some(mut world) = world {
            world.bind_mut().remove_layer(&this);
        }
        let chunks = this.bind().get_chunks();
        chunks.iter_shared().for_each(|chunk| Self::release(this.clone(), &chunk));
    }
}

impl PortolanLayer {
    pub fn announce(mut this: Gd<Self>, chunk: &Gd<RefCounted>) {
        if this.is_instance_valid()
            && this.is_inside_tree()
            && this.bind_mut().chunks.insert(chunk.instance_id(), chunk.clone()).is_none()
        {
            this.emit_signal("chunk_ready", &[chunk.to_variant()]);
        }
    }

    pub fn release(mut this: Gd<Self>, chunk: &Gd<RefCounted>) {
        if this.is_instance_valid() && this.bind_mut().chunks.remove(&chunk.instance_id()).is_some()
        {
            this.emit_signal("chunk_released", &[chunk.to_variant()]);
        }
    }
}
