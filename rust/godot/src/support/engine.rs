//! Small questions to Godot, and calls from it.

use godot::classes::{DisplayServer, Engine};
use godot::prelude::*;

/// The `Callable` of an object's method, whose name the compiler checks. Unlike a closure, it may be
/// connected on any thread, and Godot disconnects it when the object is freed.
macro_rules! method {
    ($object:expr, $class:ident::$name:ident) => {{
        let _ = $class::$name;
        $object.callable(stringify!($name))
    }};
}
pub(crate) use method;

pub fn is_in_editor() -> bool {
    Engine::singleton().is_editor_hint()
}

pub fn is_headless_game() -> bool {
    !is_in_editor() && DisplayServer::singleton().get_name() == "headless"
}

/// The node, its parent, and so on up to the root.
pub fn lineage(node: Gd<Node>) -> impl Iterator<Item = Gd<Node>> {
    std::iter::successors(Some(node), |node| node.get_parent())
}
