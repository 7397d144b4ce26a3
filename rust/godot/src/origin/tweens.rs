//! Keeps the tweens that a shift interrupts on course.
//!
//! A tween cannot be asked what it moves, or be given another target. But in each frame Godot runs timers
//! and then tweens, both in the order of their making. So a timer and a tween of ours stand on either
//! side of the older tweens, and a node that those pull back to its old position has been caught. From
//! then on the timer puts it into their coordinates, and our tween brings it back.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use godot::classes::tween::{TweenPauseMode, TweenProcessMode};
use godot::classes::{AnimatableBody3D, Tween};
use godot::prelude::*;

/// Metres. A node that is pulled back less far along both axes is not told from one that moves.
const LEAST_JUMP: real = 16.0;
/// Seconds.
const FOR_EVER: f64 = 1e12;

/// For the tweens of frames, and for those of physics ticks.
#[derive(Clone, Default)]
pub struct Tweens([Rc<RefCell<Lane>>; 2]);

#[derive(Default)]
struct Lane {
    watches: Vec<Watch>,
    is_timer_set: bool,
}

/// One shift's.
struct Watch {
    older: Vec<Gd<Tween>>,
    closer: Gd<Tween>,
    is_new: bool,
    nodes: Vec<Watched>,
}

struct Watched {
    node: Gd<Node3D>,
    /// From the older tweens' coordinates to today's.
    debt: Vector3,
    /// Its true position, while the older tweens run.
    open_at: Option<Vector3>,
    was_synced: bool,
}

impl Tweens {
    /// A tween's callback may be what shifts the origin.
    pub fn interrupt(&self) {
        for lane in &self.0 {
            with(lane, |lane| {
                lane.watches.iter_mut().filter(|it| !it.is_new).for_each(|it| _ = it.close())
            });
        }
    }

    /// `moves` has how far the position of each carried node has changed.
    pub fn follow(&self, mut tree: Gd<SceneTree>, moves: &BTreeMap<InstanceId, Vector3>) {
        let mut own = Vec::new();
        for lane in &self.0 {
            with(lane, |lane| {
                own.extend(lane.watches.iter().map(|watch| watch.closer.clone()));
                for it in lane.watches.iter_mut().flat_map(|watch| &mut watch.nodes) {
                    it.debt +=
                        moves.get(&it.node.instance_id_unchecked()).copied().unwrap_or_default();
                }
            });
        }
        let mut older = Vec::from_iter(tree.get_processed_tweens().iter_shared());
        older.retain(|tween| tween.is_valid() && !own.contains(tween));
        for (lane, is_of_physics) in self.0.iter().zip([false, true]).filter(|_| !older.is_empty())
        {
            let watch = |(&id, &debt)| {
                Some(Watched {
                    node: Gd::try_from_instance_id(id).ok()?,
                    debt,
                    open_at: None,
                    was_synced: false,
                })
            };
            let closer = new_closer(&mut tree, Rc::downgrade(lane), is_of_physics);
            let nodes = moves.iter().filter_map(watch).collect();
            with(lane, |lane| {
                lane.watches.push(Watch { older: older.clone(), closer, is_new: true, nodes })
            });
            set_timer(&mut tree, lane, is_of_physics);
        }
    }
}

/// Moving a node may run a script that shifts the origin.
fn with(lane: &RefCell<Lane>, work: impl FnOnce(&mut Lane)) {
    if let Ok(mut lane) = lane.try_borrow_mut() {
        work(&mut lane);
    }
}

fn set_timer(tree: &mut Gd<SceneTree>, lane: &Rc<RefCell<Lane>>, is_of_physics: bool) {
    let weak = Rc::downgrade(lane);
    let open = move |_: &[&Variant]| weak.upgrade().iter().for_each(|it| with(it, Lane::open));
    with(lane, |lane| {
        if !lane.watches.is_empty() && !std::mem::replace(&mut lane.is_timer_set, true) {
            let timer = tree.create_timer_ex(0.0).process_in_physics(is_of_physics).done();
            timer.signals().timeout().to_untyped().connect(&Callable::from_fn("open", open));
        }
    });
}

fn new_closer(
    tree: &mut Gd<SceneTree>,
    lane: Weak<RefCell<Lane>>,
    is_of_physics: bool,
) -> Gd<Tween> {
    let mut tween = tree.create_tween();
    let (id, mut tree) = (tween.instance_id(), tree.clone());
    let close = move |_: &[&Variant]| {
        if let Some(lane) = lane.upgrade() {
            with(&lane, |lane| lane.close(id));
            set_timer(&mut tree, &lane, is_of_physics);
        }
    };
    tween.set_process_mode(if is_of_physics {
        TweenProcessMode::PHYSICS
    } else {
        TweenProcessMode::IDLE
    });
    tween.set_pause_mode(TweenPauseMode::PROCESS);
    tween.set_ignore_time_scale();
    tween.tween_method(
        &Callable::from_fn("close", close),
        &0.to_variant(),
        &1.to_variant(),
        FOR_EVER,
    );
    tween
}

impl Lane {
    fn open(&mut self) {
        self.is_timer_set = false;
        self.watches.retain(|watch| watch.closer.is_valid());
        // New watches note the true positions first.
        for watch in self.watches.iter_mut().rev() {
            watch.nodes.retain(|it| it.node.is_instance_valid());
            watch.nodes.iter_mut().for_each(|it| it.open(!watch.is_new));
        }
    }

    fn close(&mut self, closer: InstanceId) {
        let Some(index) = self.watches.iter().position(|it| it.closer.instance_id() == closer)
        else {
            return;
        };
        let (earlier, [watch, ..]) = self.watches.split_at_mut(index) else { return };
        if watch.close() {
            earlier.iter_mut().for_each(|old| {
                old.nodes.retain(|it| {
                    watch.nodes.iter().all(|new| {
                        new.node.instance_id_unchecked() != it.node.instance_id_unchecked()
                    })
                })
            });
        }
        watch.older.retain(|tween| tween.is_valid());
        if watch.nodes.is_empty() || watch.older.is_empty() {
            self.watches.remove(index);
        }
    }
}

impl Watch {
    /// True if it has just found out which nodes are caught.
    fn close(&mut self) -> bool {
        // Its timer has yet to run if the shift came from a timer or a tween.
        if self.nodes.iter().all(|it| it.open_at.is_none()) {
            return false;
        }
        let is_new = std::mem::take(&mut self.is_new);
        self.nodes.retain_mut(|it| it.node.is_instance_valid() && it.close(!is_new));
        is_new
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.closer.kill();
    }
}

impl Watched {
    fn open(&mut self, is_caught: bool) {
        let position = *self.open_at.get_or_insert_with(|| self.node.get_position());
        // A body that syncs to physics would hand any new position to the physics server, as motion.
        if let Some(mut body) =
            self.body().filter(|body| body.is_local_transform_notification_enabled())
        {
            body.set_notify_local_transform(false);
            self.was_synced = true;
        }
        if is_caught {
            self.node.set_position(position - self.debt);
        }
    }

    /// Whether it is caught.
    fn close(&mut self, was_caught: bool) -> bool {
        let Some(before) = self.open_at.take() else { return was_caught };
        let now = self.node.get_position();
        let has_jumped = |axis: Vector3Axis| {
            let debt = self.debt[axis];
            debt.abs() > LEAST_JUMP && (now[axis] + debt - before[axis]).abs() < debt.abs() / 2.0
        };
        let is_caught = was_caught || [Vector3Axis::X, Vector3Axis::Z].into_iter().any(has_jumped);
        let given = if was_caught { before - self.debt } else { before };
        let mut after = now;
        for axis in
            [Vector3Axis::X, Vector3Axis::Y, Vector3Axis::Z].into_iter().filter(|_| is_caught)
        {
            after[axis] =
                if now[axis] == given[axis] { before[axis] } else { now[axis] + self.debt[axis] };
        }
        if let Some(mut body) = self.body().filter(|_| std::mem::take(&mut self.was_synced)) {
            let transform = body.get_transform();
            body.set_position(before);
            body.set_notify_local_transform(true);
            body.set_transform(Transform3D { origin: after, ..transform });
        } else if after != now {
            self.node.set_position(after);
        }
        is_caught
    }

    fn body(&self) -> Option<Gd<AnimatableBody3D>> {
        self.node.clone().try_cast().ok()
    }
}
