use std::collections::{BTreeMap, BTreeSet};

use godot::prelude::*;

use crate::hooks::{is_in_editor, on_signal};
use crate::world::PortolanWorld;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Terrain,
    Water,
    Plants,
    Towns,
    Volume,
    /// That of this `PortolanScriptLayer`.
    Script(InstanceId),
}

impl Kind {
    /// Each with what its script gives from `_get_kind`.
    pub const BUILT_IN: [(Self, &str); 4] = [
        (Self::Terrain, "terrain"),
        (Self::Water, "water"),
        (Self::Plants, "plants"),
        (Self::Towns, "towns"),
    ];

    /// A script names a provider by its node, or a built-in one by its kind.
    pub fn of_provider(provider: &Variant) -> Result<Self, String> {
        let kind = match provider.try_to::<Gd<PortolanLayer>>() {
            Ok(layer) => layer.bind().kind.filter(|&kind| kind != Self::Volume),
            Err(_) => Self::named(&provider.to_string()),
        };
        kind.ok_or_else(|| format!(
            "\"{provider}\" is no provider; use a script layer that is under the world, or TERRAIN, WATER, PLANTS or TOWNS"
        ))
    }

    fn named(name: &str) -> Option<Self> {
        Self::BUILT_IN.into_iter().find(|it| it.1 == name).map(|it| it.0)
    }
}

/// One kind of chunk that a `PortolanWorld` streams. Add a kind, such as `PortolanTerrainLayer`,
/// anywhere under the world.
#[derive(GodotClass)]
#[class(tool, base = Node)]
pub struct PortolanLayer {
    /// `None` unless it is under a world.
    kind: Option<Kind>,
    /// The chunks announced and not yet released.
    chunks: BTreeMap<InstanceId, Gd<RefCounted>>,
    /// Those of them that belong to the world's present map.
    current: BTreeSet<InstanceId>,
    base: Base<Node>,
}

#[godot_api]
impl INode for PortolanLayer {
    fn init(base: Base<Node>) -> Self {
        on_signal(&base, "tree_entered", "_portolan_enter");
        on_signal(&base, "tree_exiting", "_portolan_exit");
        Self { kind: None, chunks: BTreeMap::new(), current: BTreeSet::new(), base }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let problem = Self::problem(&self.to_gd());
        problem.map(|it| GString::from(&format!("This layer {it}."))).into_iter().collect()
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

    /// Whether a chunk is one of `get_chunks`.
    #[func]
    fn has_chunk(&self, chunk: Option<Gd<RefCounted>>) -> bool {
        chunk.is_some_and(|chunk| self.chunks.contains_key(&chunk.instance_id()))
    }

    /// The world that this layer is under, or null.
    #[func]
    fn get_world(&self) -> Option<Gd<PortolanWorld>> {
        PortolanWorld::above(&self.to_gd().upcast())
    }

    /// A former map's chunks are released over several frames, and cannot be drawn meanwhile.
    #[func]
    fn _is_current(&self, chunk: Option<Gd<RefCounted>>) -> bool {
        chunk.is_some_and(|chunk| self.current.contains(&chunk.instance_id()))
    }

    #[func(gd_self)]
    fn _portolan_enter(mut this: Gd<Self>) {
        if let Some(problem) = Self::problem(&this) {
            if !is_in_editor() {
                godot_error!("PortolanLayer \"{}\" {problem}", this.get_name());
            }
            return;
        }
        if is_in_editor() && !this.get_script().is_some_and(|script| script.is_tool()) {
            return;
        }
        let name = this.try_call("_get_kind", &[]).unwrap_or_default().to_string();
        let own = if name == "volume" { Kind::Volume } else { Kind::Script(this.instance_id()) };
        let kind = Kind::named(&name).unwrap_or(own);
        this.bind_mut().kind = Some(kind);
        if let Some(mut world) = PortolanWorld::above(&this.clone().upcast()) {
            world.bind_mut().add_layer(kind, this);
        }
    }

    #[func(gd_self)]
    fn _portolan_exit(mut this: Gd<Self>) {
        this.bind_mut().kind = None;
        let world = this.bind().get_world();
        if let Some(mut world) = world {
            world.bind_mut().remove_layer(&this);
        }
        let chunks = this.bind().get_chunks();
        chunks.iter_shared().for_each(|chunk| Self::release(this.clone(), &chunk));
    }
}

impl PortolanLayer {
    fn problem(this: &Gd<Self>) -> Option<&'static str> {
        if !this.has_method("_get_kind") {
            return Some(
                "is of no kind and gets no chunks; use one such as PortolanTerrainLayer, or extend PortolanScriptLayer",
            );
        }
        let is_astray = PortolanWorld::above(&this.clone().upcast()).is_none();
        is_astray.then_some("gets no chunks; put it under a PortolanWorld")
    }

    pub fn outdate_chunks(&mut self) {
        self.current.clear();
    }

    pub fn announce(mut this: Gd<Self>, chunk: &Gd<RefCounted>) {
        if this.is_instance_valid()
            && this.is_inside_tree()
            && this.bind_mut().chunks.insert(chunk.instance_id(), chunk.clone()).is_none()
        {
            this.bind_mut().current.insert(chunk.instance_id());
            this.emit_signal("chunk_ready", &[chunk.to_variant()]);
        }
    }

    pub fn release(mut this: Gd<Self>, chunk: &Gd<RefCounted>) {
        if this.is_instance_valid() && this.bind_mut().chunks.remove(&chunk.instance_id()).is_some()
        {
            this.bind_mut().current.remove(&chunk.instance_id());
            this.emit_signal("chunk_released", &[chunk.to_variant()]);
        }
    }
}
