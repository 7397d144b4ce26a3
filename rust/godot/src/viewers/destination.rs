use godot::prelude::*;
use portolan_layers::Point;

/// A place whose chunks are loaded before a viewer goes there. `PortolanWorld.prepare_destination`
/// makes one.
///
/// The chunks stay for as long as you keep a reference to it, and at least until `ready` has been
/// handled.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanDestination {
    /// Its world position, eastward.
    #[var(no_set)]
    x: f64,
    /// Its world position, southward.
    #[var(no_set)]
    z: f64,
    pub has_come: bool,
    base: Base<RefCounted>,
}

#[godot_api]
impl PortolanDestination {
    /// All that a viewer would see from there has come, and so has the ground's collision.
    #[signal]
    pub fn ready();

    /// Whether `ready` has been emitted since the world last got a map.
    #[func]
    fn is_ready(&self) -> bool {
        self.has_come
    }
}

impl PortolanDestination {
    pub fn at(Point { x, z }: Point) -> Gd<Self> {
        Gd::from_init_fn(|base| Self { x, z, has_come: false, base })
    }

    pub fn position(&self) -> Point {
        Point::new(self.x, self.z)
    }

    /// Notes that it is ready, and gives what emits its signal.
    pub fn arrive(mut this: Gd<Self>) -> Box<dyn FnOnce()> {
        this.bind_mut().has_come = true;
        Box::new(move || this.signals().ready().emit())
    }
}
