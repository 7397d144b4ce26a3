//! Lifecycle calls that a user's script cannot take away. A script's `_enter_tree` or `_process`
//! replaces the extension class's own, so the nodes that users may put scripts on do not rely on those.

use godot::prelude::*;

/// Has one of the node's own signals call one of its methods. Use it in `init`.
pub fn on_signal<T: Inherits<Object>>(base: &Base<T>, signal: &str, method: &str) {
    let mut object = base.to_init_gd().upcast::<Object>();
    let hook = object.callable(method);
    object.connect(signal, &hook);
}

pub fn is_in_editor() -> bool {
    godot::classes::Engine::singleton().is_editor_hint()
}

pub fn is_headless_game() -> bool {
    !is_in_editor() && godot::classes::DisplayServer::singleton().get_name() == "headless"
}
