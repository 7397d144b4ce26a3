use godot::classes::node::{InternalMode, ProcessMode};
use godot::prelude::*;

use super::{PortolanWorld, frame, shift};

/// The origin shifts before anything else runs in a tick, and chunks follow the viewers after
/// everything else has moved them.
const PHYSICS_PRIORITY: i32 = -1000;
const FRAME_PRIORITY: i32 = 1000;

/// A hidden child that runs its world, whatever script that has, and while the tree is paused too.
#[derive(GodotClass)]
#[class(tool, init, internal, base = Node)]
pub struct PortolanTicker;

#[godot_api]
impl INode for PortolanTicker {
    #[func(gd_self)]
    fn process(this: Gd<Self>, delta: f64) {
        running_world(&this).into_iter().for_each(|world| frame::run(world, delta));
    }

    #[func(gd_self)]
    fn physics_process(this: Gd<Self>, _delta: f64) {
        running_world(&this).into_iter().for_each(shift::keep_up);
    }
}

pub fn attach_to(mut world: Gd<PortolanWorld>) {
    if std::mem::replace(&mut world.bind_mut().has_ticker, true) {
        return;
    }
    let mut ticker = PortolanTicker::new_alloc();
    ticker.set_process_mode(ProcessMode::ALWAYS);
    ticker.set_physics_process_priority(PHYSICS_PRIORITY);
    ticker.set_process_priority(FRAME_PRIORITY);
    world.add_child_ex(&ticker).internal(InternalMode::FRONT).done();
}

fn running_world(ticker: &Gd<PortolanTicker>) -> Option<Gd<PortolanWorld>> {
    ticker
        .get_parent()
        .filter(|world| world.get_process_mode() != ProcessMode::DISABLED)?
        .try_cast()
        .ok()
}
