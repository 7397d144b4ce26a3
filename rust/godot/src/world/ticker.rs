use std::sync::atomic::{AtomicBool, Ordering};

use godot::classes::RenderingServer;
use godot::classes::node::{InternalMode, ProcessMode};
use godot::prelude::*;

use super::node::PortolanWorld;
use super::{census, frame, shift};
use crate::support::engine::method;

/// The origin shifts before anything else runs in a tick, and chunks follow the viewers after
/// everything else has moved them.
const PHYSICS_PRIORITY: i32 = -1000;
const FRAME_PRIORITY: i32 = 1000;

static IS_TICKING: AtomicBool = AtomicBool::new(false);

/// A hidden child that runs its world, whatever script that has, and while the tree is paused too.
#[derive(GodotClass)]
#[class(tool, init, internal, base = Node)]
pub struct PortolanTicker;

#[godot_api]
impl INode for PortolanTicker {
    #[func(gd_self)]
    fn process(this: Gd<Self>, delta: f64) {
        tick(&this, |world| frame::run(world, delta));
    }

    #[func(gd_self)]
    fn physics_process(this: Gd<Self>, _delta: f64) {
        tick(&this, shift::keep_up);
    }
}

#[godot_api]
impl PortolanTicker {
    #[func(gd_self)]
    fn _portolan_enrol(_this: Gd<Self>, node: Gd<Node>) {
        census::enrol(node);
    }

    #[func(gd_self)]
    fn _portolan_draw(this: Gd<Self>) {
        let world = this.get_parent().filter(|world| world.is_inside_tree());
        if let Some(mut world) = world.and_then(|it| it.try_cast::<PortolanWorld>().ok()) {
            world.bind_mut().draw_curve();
        }
    }
}

pub fn attach_to(mut world: Gd<PortolanWorld>) {
    if world.bind().ticker.is_some() {
        return;
    }
    let mut ticker = PortolanTicker::new_alloc();
    ticker.set_process_mode(ProcessMode::ALWAYS);
    ticker.set_physics_process_priority(PHYSICS_PRIORITY);
    ticker.set_process_priority(FRAME_PRIORITY);
    world.add_child_ex(&ticker).internal(InternalMode::FRONT).done();
    let (tree, enrol) = (world.get_tree(), method!(ticker, PortolanTicker::_portolan_enrol));
    tree.signals().node_added().to_untyped().connect(&enrol);
    census::enrol_all(&tree);
    // By then every node has moved, and has been interpolated.
    let draw = method!(ticker, PortolanTicker::_portolan_draw);
    RenderingServer::singleton().signals().frame_pre_draw().to_untyped().connect(&draw);
    world.bind_mut().ticker = Some(ticker.upcast());
}

/// A signal's handler may be freeing the world, and Godot would crash if that freed the ticker in
/// the middle of its own call.
pub fn detach_from(mut world: Gd<PortolanWorld>) {
    let ticker = world.bind_mut().ticker.take_if(|_| IS_TICKING.load(Ordering::Relaxed));
    if let Some(mut ticker) = ticker {
        world.remove_child(&ticker);
        ticker.queue_free();
    }
}

fn tick(ticker: &Gd<PortolanTicker>, work: impl FnOnce(Gd<PortolanWorld>)) {
    IS_TICKING.store(true, Ordering::Relaxed);
    if let Some(world) = running_world(ticker) {
        work(world);
    }
    IS_TICKING.store(false, Ordering::Relaxed);
}

fn running_world(ticker: &Gd<PortolanTicker>) -> Option<Gd<PortolanWorld>> {
    ticker
        .get_parent()
        .filter(|world| world.get_process_mode() != ProcessMode::DISABLED)?
        .try_cast()
        .ok()
}
