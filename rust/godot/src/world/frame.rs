//! What the world does in each frame.

use std::time::Instant;

use godot::prelude::*;
use portolan_layers::Point;
use portolan_world::GenerationEvent;

use super::PortolanWorld;
use super::generator::Order;
use super::ground::Surface;
use super::notice::Notice;
use super::origin::Origin;
use super::stream::Stream;
use super::watchers::Watcher;
use crate::hooks::is_in_editor;
use crate::layer::{Kind, PortolanLayer};
use crate::map::PortolanMap;
use crate::scripts::Declaration;
use crate::viewer::PortolanViewer;

/// In the editor a quick preview matters more than an even frame, so the budget is at least this
/// many milliseconds, and this share of the last frame.
const EDITOR_BUDGET: (f64, f64) = (6.0, 0.3);

pub fn run(mut world: Gd<PortolanWorld>, delta: f64) {
    let started = Instant::now();
    let mut budget_ms = world.bind().frame_budget_ms;
    if is_in_editor() {
        budget_ms = budget_ms.max(EDITOR_BUDGET.0).max(EDITOR_BUDGET.1 * delta * 1000.0);
    }
    // Any handler may have freed the world, or taken it out of the tree.
    let is_running =
        |world: &Gd<PortolanWorld>| world.is_instance_valid() && world.is_inside_tree();

    let stale_scripts = world.bind_mut().take_stale_scripts();
    let declarations: Vec<_> = stale_scripts.into_iter().filter_map(Declaration::read).collect();
    if !is_running(&world) {
        return;
    }
    world.bind_mut().start_scripts(declarations);
    let watchers = world.bind_mut().begin_frame();

    while is_running(&world) && world.bind_mut().advance() {
        let notice = world.bind_mut().notices.pop_front();
        notice.into_iter().for_each(|notice| notice.emit(&mut world));
        let has_time = started.elapsed().as_secs_f64() * 1000.0 < budget_ms;
        if !has_time {
            break;
        }
    }
    // These are outside the budget: patches that changed over several frames would leave holes.
    let notices =
        if is_running(&world) { world.bind_mut().end_frame(&watchers) } else { Vec::new() };
    notices.into_iter().for_each(|notice| notice.emit(&mut world));
}

impl PortolanWorld {
    pub fn add_layer(&mut self, kind: Kind, layer: Gd<PortolanLayer>) {
        let chunks =
            self.stream.iter().flat_map(Stream::deliveries).filter(|delivery| delivery.0 == kind);
        self.notices.extend(chunks.map(|(_, chunk)| Notice::ChunkReady(layer.clone(), chunk)));
        self.audience.add(kind, layer);
        if matches!(kind, Kind::Script(_)) {
            self.stop_scripts();
        }
    }

    pub fn remove_layer(&mut self, layer: &Gd<PortolanLayer>) {
        let id = layer.instance_id();
        if self.audience.wants(Kind::Script(id)) {
            self.stop_scripts();
        }
        self.stop_volumes(|volume| volume.layer == *layer);
        self.audience.remove(id);
        self.notices.retain(|notice| !matches!(notice, Notice::ChunkReady(other, _) if other.instance_id_unchecked() == id));
    }

    pub(super) fn will_auto_generate(&self) -> bool {
        self.has_planet && self.auto_generate && !self.has_orders && !is_in_editor()
    }

    pub(super) fn watchers(&mut self) -> Vec<Watcher> {
        let node = self.to_gd().upcast::<Node3D>();
        if node.is_inside_tree() { self.lookout.survey(&node, self.origin) } else { Vec::new() }
    }

    pub(super) fn aim(&mut self) -> Vec<Watcher> {
        let watchers = self.watchers();
        let kinds = self.audience.wanted_kinds(self.is_drawing());
        if let Some(stream) = &mut self.stream {
            stream.aim(&watchers, self.origin, &kinds);
        }
        if let Some(scripts) = &mut self.scripts {
            scripts.aim(watchers.iter().map(|it| self.origin.unwrapped(it.scene_position)));
        }
        self.volumes.iter_mut().for_each(|volume| volume.aim(&watchers, self.origin));
        watchers
    }

    pub(super) fn adopt(&mut self, map: Option<Gd<PortolanMap>>) {
        self.stop_streaming();
        for mut layer in self.audience.layers(|_| true) {
            layer.bind_mut().outdate_chunks();
        }
        self.notices.retain(|notice| !matches!(notice, Notice::MapReady));
        self.origin = map.as_ref().map_or_else(Origin::default, |map| {
            let map = &map.bind().map;
            let [width, height] = map.size().map(|corners| (corners / 2) as f64);
            let middle = Point::new(width, height) * map.terrain().cell_size();
            Origin::new(map.terrain(), map.start_port().map_or(middle, |port| port.berth))
        });
        if map.is_some() {
            self.notices.push_front(Notice::MapReady);
        }
        (self.map, self.failure) = (map, None);
    }

    /// Joins every thread. Work goes on when the world is back in a tree.
    pub(super) fn suspend(&mut self) {
        self.stop_streaming();
        self.generator.suspend();
        self.holding.keep_only(Vec::new());
    }

    pub(super) fn follow_origin(&mut self) {
        self.stream.iter_mut().for_each(|stream| stream.follow(self.origin));
        let grounds = self.volumes.iter_mut().filter_map(|volume| volume.ground());
        grounds.for_each(|ground| ground.follow(self.origin));
    }

    pub(super) fn has_footing(&self, watcher: &Watcher, at: Vector3) -> bool {
        let has_terrain = |stream: &Stream| stream.has_footing(watcher, self.origin.unwrapped(at));
        self.stream.as_ref().map_or(self.is_endless(), has_terrain)
            && self.has_volume_footing(watcher, at)
    }

    pub(super) fn has_volume_footing(&self, watcher: &Watcher, at: Vector3) -> bool {
        self.idle_volumes().is_empty()
            && self.volumes.iter().all(|volume| volume.has_footing(watcher, at, self.origin))
    }

    pub(super) fn is_endless(&self) -> bool {
        !self.has_planet && self.map.is_none()
    }

    fn stop_streaming(&mut self) {
        self.stop_scripts();
        self.stop_volumes(|_| true);
        let Some(stream) = self.stream.take() else { return };
        self.notices.retain(|notice| !matches!(notice, Notice::ChunkReady(..)));
        self.notices.extend(
            stream
                .deliveries()
                .flat_map(|delivery| self.audience.notices(delivery, Notice::ChunkReleased)),
        );
        self.watchers().iter().for_each(Watcher::lose_ground);
    }

    fn begin_frame(&mut self) -> Vec<Watcher> {
        if self.will_auto_generate() {
            self.regenerate();
        }
        self.generator.drop_head_start();
        let surface = Surface::new(
            &self.to_gd().upcast(),
            self.collision_layer,
            self.collision_mask,
            self.physics_material.as_ref(),
        );
        let threads = self.thread_count();
        self.start_volumes(threads, &surface);
        let grounds = self.volumes.iter_mut().filter_map(|volume| volume.ground());
        grounds.for_each(|ground| ground.set_surface(surface.clone()));
        match (&mut self.stream, &self.map) {
            (Some(stream), _) => stream.ground.set_surface(surface),
            (None, Some(map)) => {
                let started = Stream::start(map, threads, surface);
                match started {
                    Ok(stream) => self.stream = Some(stream),
                    Err(error) => {
                        self.adopt(None);
                        self.notices.push_back(Notice::Failed(error.to_string()));
                    }
                }
            }
            (None, None) => self.origin.set_endless(!self.has_planet),
        }
        self.aim()
    }

    /// Does one small piece of work, unless a notice is already due. False if there is none.
    fn advance(&mut self) -> bool {
        if !self.notices.is_empty() {
            return true;
        }
        match self.generator.next_event() {
            Some((GenerationEvent::Progressed { stage, fraction }, _)) => {
                self.notices.push_back(Notice::Progressed(stage, fraction))
            }
            Some((GenerationEvent::Finished(Ok(map)), order)) => {
                let flora =
                    order.and_then(Order::into_flora).unwrap_or_else(|| self.flora_of_loaded(&map));
                self.adopt(Some(PortolanMap::wrap(map, flora)))
            }
            Some((GenerationEvent::Finished(Err(error)), _)) => {
                self.notices.push_back(Notice::Failed(error.to_string()))
            }
            _ => {
                // They take turns, so that none can starve another.
                let mut kinds =
                    [Self::advance_stream, Self::advance_scripts, Self::advance_volumes];
                self.turn = (self.turn + 1) % kinds.len();
                kinds.rotate_left(self.turn);
                return kinds.iter().any(|advance| advance(self));
            }
        }
        true
    }

    fn advance_stream(&mut self) -> bool {
        let take = |it: &mut Stream| it.take_event(self.origin, &self.audience, &mut self.notices);
        self.stream.as_mut().is_some_and(take)
    }

    fn end_frame(&mut self, watchers: &[Watcher]) -> Vec<Notice> {
        let patches = self.stream.as_mut().map(|stream| stream.refresh_patches(self.origin));
        let footings = watchers.iter().filter_map(|watcher| self.check_footing(watcher));
        patches.into_iter().flatten().chain(footings).collect()
    }

    /// Tells a viewer whether it has ground, and gives the signal if that is new.
    fn check_footing(&self, watcher: &Watcher) -> Option<Notice> {
        // A handler may have freed or moved it since the frame began.
        let node =
            Some(&watcher.node).filter(|node| node.is_instance_valid() && node.is_inside_tree())?;
        let mut viewer = node.clone().try_cast::<PortolanViewer>().ok()?;
        let has_ground = self.has_footing(watcher, viewer.get_global_position());
        let had_ground = std::mem::replace(&mut viewer.bind_mut().has_ground, has_ground);
        (has_ground && !had_ground).then_some(Notice::GroundReady(viewer))
    }
}
