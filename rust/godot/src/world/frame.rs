//! What the world does in each frame. It is borrowed for one step at a time, since any signal's
//! handler may call back into it, take it out of the tree, or free it.
//!
//! Every borrow is mutable. After a shared one that overlapped another thread's, godot-rust 0.5 panics
//! on the next mutable one, where it should wait.

use std::time::{Duration, Instant};

use godot::prelude::*;

use super::generation::Progress;
use super::node::PortolanWorld;
use crate::layers::{Notice, script_gate};
use crate::support::convert::to_rect;
use crate::support::engine::is_in_editor;

/// In the editor a quick preview matters more than an even frame, so the budget is at least this
/// many milliseconds, and this share of the last frame.
const EDITOR_BUDGET: (f64, f64) = (6.0, 0.3);
/// The budget is this many times as large just after an edit, whose chunks would show cracks if they
/// came in different frames.
const HURRY: f64 = 3.0;

pub fn run(mut world: Gd<PortolanWorld>, delta: f64) {
    let started = Instant::now();
    let mut budget_ms = world.bind_mut().frame_budget_ms;
    if is_in_editor() {
        budget_ms = budget_ms.max(EDITOR_BUDGET.0).max(EDITOR_BUDGET.1 * delta * 1000.0);
    }
    let is_running =
        |world: &Gd<PortolanWorld>| world.is_instance_valid() && world.is_inside_tree();

    report_displacement(&mut world);
    begin(&mut world.bind_mut());
    if world.bind_mut().delivery.is_hurried() {
        budget_ms *= HURRY;
    }
    let has_time = || started.elapsed().as_secs_f64() * 1000.0 < budget_ms;
    while is_running(&world) && (follow_generation(&mut world) || deliver(&mut world)) && has_time()
    {
    }
    if is_running(&world) {
        let notices = end(&mut world.bind_mut());
        let changed = world.bind_mut().delivery.take_changed_ground();
        notices.into_iter().for_each(Notice::emit);
        for area in changed.into_iter().take_while(|_| world.is_instance_valid()) {
            world.signals().ground_changed().emit(to_rect(area));
        }
    }
}

fn report_displacement(world: &mut Gd<PortolanWorld>) {
    let problem = world.bind_mut().displacement();
    if std::mem::replace(&mut world.bind_mut().is_displaced, problem.is_some()) != problem.is_some()
    {
        world.update_configuration_warnings();
        if let Some(problem) = problem.filter(|_| !is_in_editor()) {
            godot_warn!("PortolanWorld: {problem}");
        }
    }
}

fn begin(world: &mut PortolanWorld) {
    if world.will_auto_generate() {
        world.regenerate();
    }
    world.generation.drop_head_start();
    world.keep_streaming();
    world.aim();
}

fn end(world: &mut PortolanWorld) -> Vec<Notice> {
    world.delivery.end_frame(world.origin, &world.viewers.destinations)
}

/// False if there is no news.
fn follow_generation(world: &mut Gd<PortolanWorld>) -> bool {
    if std::mem::take(&mut world.bind_mut().is_map_unannounced) {
        // A handler may change what the former map's scripts are still using on their threads.
        let layers = world.bind_mut().delivery.layer_ids();
        script_gate::clear(|layer| layers.contains(&layer), Duration::MAX);
        world.update_configuration_warnings();
        world.signals().map_ready().emit();
        return true;
    }
    let progress = world.bind_mut().generation.next_progress();
    match progress {
        None => return false,
        Some(Progress::Stage(stage, fraction)) => {
            world.signals().generation_progressed().emit(stage, f64::from(fraction))
        }
        Some(Progress::Made(map)) => {
            world.bind_mut().adopt(Some(map));
            follow_generation(world);
        }
        Some(Progress::Failed(message)) => {
            // In the editor, the node's warning and the dock say it.
            if !is_in_editor() {
                godot_error!("PortolanWorld: {message}");
            }
            world.update_configuration_warnings();
            world.signals().generation_failed().emit(&message);
        }
    }
    true
}

/// False if there was nothing to do.
fn deliver(world: &mut Gd<PortolanWorld>) -> bool {
    let advance = |world: &mut PortolanWorld| world.delivery.advance(world.origin);
    let done = advance(&mut world.bind_mut());
    done.map(|notice| notice.map(Notice::emit)).is_some()
}
