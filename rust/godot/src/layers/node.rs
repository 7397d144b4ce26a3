use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use godot::classes::Script;
use godot::prelude::*;

use super::script_gate;
use crate::support::engine::{is_in_editor, lineage, method};

/// What a layer node needs of the world above it.
pub trait Host {
    /// Whether any layer has that name for its kind.
    fn has_kind(&self, kind: &str) -> bool;
    fn add_layer(&mut self, kind: &str, layer: Gd<PortolanLayer>);
    fn remove_layer(&mut self, layer: InstanceId);
    /// A layer has changed what it declares.
    fn review_layers(&mut self);
}

type HostNode = DynGd<Node, dyn Host>;

/// One kind of chunk that a `PortolanWorld` streams. Add a kind, such as `PortolanTerrainLayer`,
/// anywhere under the world.
#[derive(GodotClass)]
#[class(tool, base = Node)]
pub struct PortolanLayer {
    /// The world that streams to it.
    host: Option<HostNode>,
    /// What its script tells its kind's source.
    declaration: Option<Box<dyn Any>>,
    /// The chunks announced and not yet released.
    chunks: BTreeMap<InstanceId, Gd<RefCounted>>,
    /// Those of them that belong to the world's present map.
    current: BTreeSet<InstanceId>,
    /// How often it has left its world, or the world its map.
    restarts: u64,
    base: Base<Node>,
}

#[godot_api]
impl INode for PortolanLayer {
    fn init(base: Base<Node>) -> Self {
        // A script's `_enter_tree` would replace this class's own, but it cannot take a signal away.
        let node = base.to_init_gd();
        node.signals().tree_entered().to_untyped().connect(&method!(node, Self::_portolan_enter));
        node.signals().tree_exiting().to_untyped().connect(&method!(node, Self::_portolan_exit));
        node.signals()
            .script_changed()
            .to_untyped()
            .connect(&method!(node, Self::_portolan_rejoin));
        let (chunks, current) = Default::default();
        Self { host: None, declaration: None, chunks, current, restarts: 0, base }
    }

    #[func(gd_self)]
    fn get_configuration_warnings(this: Gd<Self>) -> PackedStringArray {
        let problem = Self::find_place(&this).err();
        problem.map(|it| GString::from(&format!("This layer {it}."))).into_iter().collect()
    }
}

#[godot_api]
impl PortolanLayer {
    /// A chunk has come near a viewer.
    #[signal]
    fn chunk_ready(chunk: Gd<RefCounted>);

    /// A chunk is no longer needed. Each `chunk_ready` gets one, at the latest when the layer
    /// leaves the tree. A chunk that is made again is released just before its successor is ready.
    #[signal]
    fn chunk_released(chunk: Gd<RefCounted>);

    /// Override it to give the name under which a layer of your own Rust is registered.
    #[func(virtual, gd_self)]
    fn get_kind(_this: Gd<Self>) -> Variant {
        Variant::nil()
    }

    /// The script of a kind that has properties hands them to the library here.
    #[func(virtual, gd_self, rename = _portolan_declare)]
    fn ask_to_declare(_this: Gd<Self>) {}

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

    /// As `Object.set_script`, but it first waits for the old script's workers, and releases its chunks.
    #[func(gd_self, rename = set_script)]
    fn swap_script(this: Gd<Self>, script: Variant) {
        match script.try_to::<Option<Gd<Script>>>() {
            Ok(script) if script == this.get_script() => {}
            Ok(script) => {
                Self::_portolan_exit(this.clone());
                this.upcast::<Object>().set_script(script.as_ref());
            }
            Err(_) => godot_error!("PortolanLayer.set_script: {script} is no Script, and not null"),
        }
    }

    /// A former map's chunks are released over several frames, and cannot be drawn meanwhile.
    #[func]
    fn _is_current(&self, chunk: Option<Gd<RefCounted>>) -> bool {
        chunk.is_some_and(|chunk| self.current.contains(&chunk.instance_id()))
    }

    /// Its new script may be of another kind.
    #[func(gd_self)]
    fn _portolan_rejoin(this: Gd<Self>) {
        Self::_portolan_exit(this.clone());
        if this.is_inside_tree() && this.get_script().is_some() {
            Self::_portolan_enter(this);
        }
    }

    #[func(gd_self)]
    fn _portolan_enter(mut this: Gd<Self>) {
        match Self::find_place(&this) {
            Ok((mut host, Some(kind))) => {
                Self::ask_to_declare(this.clone());
                this.bind_mut().host = Some(host.clone());
                host.dyn_bind_mut().add_layer(&kind, this);
            }
            Err(problem) if !is_in_editor() => {
                godot_error!("PortolanLayer \"{}\" {problem}", this.get_name())
            }
            _ => {}
        }
    }

    #[func(gd_self)]
    fn _portolan_exit(mut this: Gd<Self>) {
        let id = this.instance_id();
        script_gate::clear(|layer| layer == id, Duration::MAX);
        this.bind_mut().outdate_chunks();
        let host = this.bind_mut().host.take();
        host.into_iter().for_each(|mut host| host.dyn_bind_mut().remove_layer(id));
        let chunks = this.bind().get_chunks();
        chunks.iter_shared().for_each(|chunk| Self::release(this.clone(), &chunk));
    }
}

impl PortolanLayer {
    /// Changes what the layer declares, and has its source look at that again.
    pub fn declare<T: Default + 'static>(mut this: Gd<Self>, change: impl FnOnce(&mut T)) {
        change(this.bind_mut().declaration());
        let host = this.bind().host.clone();
        host.into_iter().for_each(|mut host| host.dyn_bind_mut().review_layers());
    }

    pub fn declaration<T: Default + 'static>(&mut self) -> &mut T {
        self.declaration.take_if(|declaration| !declaration.is::<T>());
        let declaration = self.declaration.get_or_insert_with(|| Box::new(T::default()));
        declaration.downcast_mut().expect("any other type has just been taken out")
    }

    pub fn has_listeners(this: &Gd<Self>) -> bool {
        this.has_connections(&this.signals().chunk_ready().to_untyped().name())
    }

    pub fn outdate_chunks(&mut self) {
        self.current.clear();
        self.restarts += 1;
    }

    pub fn restarts(&self) -> u64 {
        self.restarts
    }

    pub fn announce(mut this: Gd<Self>, chunk: &Gd<RefCounted>) {
        if this.is_instance_valid()
            && this.is_inside_tree()
            && this.bind_mut().chunks.insert(chunk.instance_id(), chunk.clone()).is_none()
        {
            this.bind_mut().current.insert(chunk.instance_id());
            this.signals().chunk_ready().emit(chunk);
        }
    }

    pub fn release(mut this: Gd<Self>, chunk: &Gd<RefCounted>) {
        if this.is_instance_valid() && this.bind_mut().chunks.remove(&chunk.instance_id()).is_some()
        {
            this.bind_mut().current.remove(&chunk.instance_id());
            this.signals().chunk_released().emit(chunk);
        }
    }

    /// Its world and its kind, or a problem that reads on from its name. In the editor, a script
    /// that is no tool cannot be asked for its kind.
    fn find_place(this: &Gd<Self>) -> Result<(HostNode, Option<String>), String> {
        let is_placeholder = is_in_editor() && this.get_script().is_some_and(|it| !it.is_tool());
        let kind = (!is_placeholder).then(|| Self::get_kind(this.clone()));
        if kind.as_ref().is_some_and(Variant::is_nil) {
            return Err("is of no kind and gets no chunks; use one such as PortolanTerrainLayer, or extend PortolanScriptLayer".into());
        }
        let host = lineage(this.clone().upcast()).find_map(|it| it.try_dynify::<dyn Host>().ok());
        let host = host.ok_or("gets no chunks; put it under a PortolanWorld")?;
        match kind.map(|kind| kind.to_string()) {
            Some(kind) if !host.dyn_bind().has_kind(&kind) => Err(format!(
                "gets no chunks, since the library has no kind \"{kind}\"; put the library that registers it into addons/portolan/bin"
            )),
            kind => Ok((host, kind)),
        }
    }
}
