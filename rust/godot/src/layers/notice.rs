use godot::prelude::*;

use super::node::PortolanLayer;

/// Something that is due. It waits until the world is no longer borrowed, so that a script may call
/// back into the world, or free it.
pub enum Notice {
    /// A layer's signals. They come together, so that no frame is drawn between a chunk and its
    /// successor.
    Chunks {
        layer: Gd<PortolanLayer>,
        released: Vec<Gd<RefCounted>>,
        ready: Vec<Gd<RefCounted>>,
    },
    Callback(Box<dyn FnOnce()>),
}

impl Notice {
    pub fn emit(self) {
        match self {
            Self::Chunks { layer, released, ready } => {
                let restarts = || layer.is_instance_valid().then(|| layer.bind().restarts());
                let before = restarts();
                released.iter().for_each(|chunk| PortolanLayer::release(layer.clone(), chunk));
                // A handler may have changed the map, or taken the layer out.
                for chunk in ready.iter().take_while(|_| restarts() == before) {
                    PortolanLayer::announce(layer.clone(), chunk);
                }
            }
            Self::Callback(callback) => callback(),
        }
    }

    /// Takes back the chunks that it would announce to a layer. False if nothing is left of it.
    pub fn withdraw(&mut self, is_meant: impl Fn(InstanceId) -> bool) -> bool {
        let Self::Chunks { layer, released, ready } = self else { return true };
        if is_meant(layer.instance_id_unchecked()) {
            ready.clear();
        }
        !released.is_empty() || !ready.is_empty()
    }
}
