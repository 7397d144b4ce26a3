//! Has resources emit `changed`, as Godot's own do.

use godot::classes::object::ConnectFlags;
use godot::prelude::*;

use super::engine::method;

/// Writes the setters of a resource's properties, which are marked `#[var(set)]`. After a semicolon come
/// those that hold another resource. This is the class's primary `#[godot_api]` block, as godot-rust
/// asks of setters.
macro_rules! setters {
    (
        $class:ident:
        $($setter:ident($field:ident: $type:ident)),*
        $(; $($part_setter:ident($part:ident: $part_class:ident)),*)?
    ) => {
        #[godot_api]
        impl $class {
            $(
                #[func]
                fn $setter(&mut self, $field: $type) {
                    if self.$field != $field {
                        self.$field = $field;
                        $crate::support::resources::emit_changed(&mut self.base_mut());
                    }
                }
            )*
            $($(
                #[func]
                fn $part_setter(&mut self, $part: Option<Gd<$part_class>>) {
                    let old = std::mem::replace(&mut self.$part, $part.clone());
                    if old != $part {
                        $crate::support::resources::swap_parts(&mut self.base_mut(), old, $part);
                    }
                }
            )*)?
        }
    };
}
pub(crate) use setters;

/// Has `listener` follow the changes of the `new` resources in place of the `old`.
pub fn follow<T: Inherits<Resource>>(
    old: impl IntoIterator<Item = Gd<T>>,
    new: impl IntoIterator<Item = Gd<T>>,
    listener: &Callable,
    flags: ConnectFlags,
) {
    let changed =
        |resource: &Gd<T>| resource.clone().upcast::<Resource>().signals().changed().to_untyped();
    for resource in old.into_iter().filter(|it| changed(it).is_connected(listener)) {
        changed(&resource).disconnect(listener);
    }
    for resource in new.into_iter().filter(|it| !changed(it).is_connected(listener)) {
        changed(&resource).connect_flags(listener, flags);
    }
}

/// For the setter of a property that holds other resources, whose changes are the owner's too.
pub fn swap_parts<T: Inherits<Resource>>(
    owner: &mut Gd<Resource>,
    old: impl IntoIterator<Item = Gd<T>>,
    new: impl IntoIterator<Item = Gd<T>>,
) {
    follow(old, new, &method!(owner, Resource::emit_changed), ConnectFlags::default());
    emit_changed(owner);
}

pub fn emit_changed(resource: &mut Gd<Resource>) {
    let _lifeline = Lifeline(resource.clone());
    resource.emit_changed();
}

/// A signal's handler may drop the last reference to a resource while one of its methods is running,
/// which would abort Godot. This then keeps the resource until the frame ends.
pub struct Lifeline(pub Gd<Resource>);

impl Drop for Lifeline {
    fn drop(&mut self) {
        if self.0.get_reference_count() == 1 {
            let nothing = method!(self.0, Resource::get_path).unbind(1);
            nothing.call_deferred(&[self.0.to_variant()]);
        }
    }
}
