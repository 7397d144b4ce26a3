//! Keeps the tweens that a shift interrupts on course.
//!
//! A tween cannot be asked what it moves, or be given another target. But in each frame Godot runs timers
//! and then tweens, both in the order of their making. So a timer and a tween of ours stand on either
//! side of the older tweens, and a node that has jumped back by the shift in between is moved on again.
//! That is also done at the end of each of their steps, before a callback could see the node.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use godot::classes::tween::{TweenPauseMode, TweenProcessMode};
use godot::classes::{AnimatableBody3D, Tween};
use godot::prelude::*;

/// Metres. A node that is pulled back less far along both axes is not told from one that moves.
const LEAST_JUMP: real = 16.0;
/// A jump is a shift's if it differs from that by less than this share, and this many metres.
const LIKENESS: (real, real) = (0.1, 100.0);
/// Metres, in place of those until a node is caught, if the viewer has jumped. A node that a tween
/// keeps beside the viewer then jumps by nearly the shift too.
const STRICT_LIKENESS: real = 3.0;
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
    /// It is connected to the older tweens.
    on_step: Callable,
    is_new: bool,
    nodes: Vec<Watched>,
}

struct Watched {
    node: Gd<Node3D>,
    /// From the older tweens' coordinates to today's.
    debt: Vector3,
    /// Its last true position, while the older tweens run.
    known: Option<Vector3>,
    is_caught: bool,
    is_doubted: bool,
    parent: Option<InstanceId>,
    was_synced: bool,
}

impl Tweens {
    /// A tween's callback may be what shifts the origin.
    pub fn interrupt(&self) {
        self.0.iter().for_each(|lane| with(lane, Lane::correct));
    }

    /// `moves` has how far the position of each carried node has changed.
    pub fn follow(
        &self,
        mut tree: Gd<SceneTree>,
        moves: &BTreeMap<InstanceId, Vector3>,
        has_viewer_jumped: bool,
    ) {
        let mut own = Vec::new();
        for lane in &self.0 {
            with(lane, |lane| {
                own.extend(lane.watches.iter().map(|watch| watch.closer.clone()));
                for it in lane.watches.iter_mut().flat_map(|watch| &mut watch.nodes) {
                    let step =
                        moves.get(&it.node.instance_id_unchecked()).copied().unwrap_or_default();
                    (it.debt, it.known) = (it.debt + step, it.known.map(|known| known + step));
                }
            });
        }
        let mut older = Vec::from_iter(tree.get_processed_tweens().iter_shared());
        older.retain(|tween| tween.is_valid() && !own.contains(tween));
        for (lane, is_of_physics) in self.0.iter().zip([false, true]).filter(|_| !older.is_empty())
        {
            let nodes = moves
                .iter()
                .filter_map(|(&id, &debt)| Watched::new(id, debt, has_viewer_jumped))
                .collect();
            let closer = new_closer(&mut tree, Rc::downgrade(lane), is_of_physics);
            let on_step = callable(lane, Lane::correct);
            for tween in &older {
                tween.signals().step_finished().to_untyped().connect(&on_step);
            }
            let watch = Watch { older: older.clone(), closer, on_step, is_new: true, nodes };
            with(lane, |lane| lane.watches.push(watch));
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

fn callable(lane: &Rc<RefCell<Lane>>, work: fn(&mut Lane)) -> Callable {
    let lane = Rc::downgrade(lane);
    Callable::from_fn("watch", move |_| lane.upgrade().iter().for_each(|lane| with(lane, work)))
}

fn set_timer(tree: &mut Gd<SceneTree>, lane: &Rc<RefCell<Lane>>, is_of_physics: bool) {
    with(lane, |own| {
        if !own.watches.is_empty() && !std::mem::replace(&mut own.is_timer_set, true) {
            let timer = tree.create_timer_ex(0.0).process_in_physics(is_of_physics).done();
            timer.signals().timeout().to_untyped().connect(&callable(lane, Lane::open));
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
        // The last to close has to be the one that stops a body from syncing.
        self.watches.iter_mut().rev().flat_map(Watch::nodes).for_each(Watched::open);
    }

    fn correct(&mut self) {
        self.watches.iter_mut().flat_map(Watch::nodes).for_each(Watched::correct);
    }

    fn close(&mut self, closer: InstanceId) {
        self.watches.retain_mut(|watch| watch.closer.instance_id() != closer || watch.close());
    }
}

impl Watch {
    fn nodes(&mut self) -> impl Iterator<Item = &mut Watched> {
        self.nodes.iter_mut().filter(|it| it.node.is_instance_valid())
    }

    /// False once it has nothing left to watch.
    fn close(&mut self) -> bool {
        // Its timer has yet to run if the shift came from a timer or a tween.
        if self.is_new && self.nodes().all(|it| it.known.is_none()) && self.nodes().count() > 0 {
            return true;
        }
        self.is_new = false;
        self.nodes().for_each(Watched::close);
        self.nodes.retain(|it| it.is_caught && it.node.is_instance_valid());
        !self.nodes.is_empty() && self.older.iter().any(|tween| tween.is_valid())
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.closer.kill();
        for tween in &self.older {
            tween.signals().step_finished().to_untyped().disconnect(&self.on_step);
        }
    }
}

impl Watched {
    fn new(node: InstanceId, debt: Vector3, is_doubted: bool) -> Option<Self> {
        let node = Gd::try_from_instance_id(node).ok()?;
        let parent = parent_of(&node);
        Some(Self {
            node,
            debt,
            known: None,
            is_caught: false,
            is_doubted,
            parent,
            was_synced: false,
        })
    }

    fn open(&mut self) {
        self.known = Some(self.node.get_position());
        // A body that syncs to physics would hand the jump to the physics server, as motion.
        if let Some(mut body) =
            self.body().filter(|it| it.is_local_transform_notification_enabled())
        {
            body.set_notify_local_transform(false);
            self.was_synced = true;
        }
    }

    fn correct(&mut self) {
        let Some(known) = self.known.filter(|_| parent_of(&self.node) == self.parent) else {
            return;
        };
        let (now, debt) = (self.node.get_position(), self.debt);
        let most = if self.is_doubted && !self.is_caught { STRICT_LIKENESS } else { LIKENESS.1 };
        let tolerance = (LIKENESS.0 * debt.length()).min(most);
        let is_back = |axis| (now[axis] + debt[axis] - known[axis]).abs() < tolerance;
        // A tween may set one axis alone.
        let written =
            || [Vector3Axis::X, Vector3Axis::Z].into_iter().filter(|&it| now[it] != known[it]);
        let mut position = now;
        if written().all(is_back)
            && written().any(|axis| debt[axis].abs() > LEAST_JUMP.max(tolerance))
        {
            written().for_each(|axis| position[axis] += debt[axis]);
            self.node.set_position(position);
            self.is_caught = true;
        }
        self.known = Some(position);
    }

    fn close(&mut self) {
        self.correct();
        self.known = None;
        if let Some(mut body) = self.body().filter(|_| std::mem::take(&mut self.was_synced)) {
            let transform = body.get_transform();
            body.set_notify_local_transform(true);
            body.set_transform(transform);
        }
    }

    fn body(&self) -> Option<Gd<AnimatableBody3D>> {
        self.node.clone().try_cast().ok()
    }
}

fn parent_of(node: &Gd<Node3D>) -> Option<InstanceId> {
    node.get_parent().map(|parent| parent.instance_id())
}
