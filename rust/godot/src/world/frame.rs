//! What the world does in each frame.

use std::time::Instant;

use godot::prelude::*;
use portolan_layers::Point;
use portolan_world::GenerationEvent;

use super::PortolanWorld;
use super::ground::Surface;
use super::notice::Notice;
use super::origin::Origin;
use super::stream::Stream;
use super::watchers::Watcher;
use crate::hooks::is_in_editor;
use crate::layer::{Kind, PortolanLayer};
use crate::map::PortolanMap;
use crate::scripts::{Declaration, ScriptStream};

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
        self.audience.remove(id);
        self.notices.retain(|notice| !matches!(notice, Notice::ChunkReady(other, _) if other.instance_id_unchecked() == id));
    }

    pub(super) fn will_auto_generate(&self) -> bool {
        self.auto_generate && !self.has_orders && !is_in_editor()
    }

    pub(super) fn watchers(&mut self) -> Vec<Watcher> {
        let node = self.to_gd().upcast::<Node3D>();
        if node.is_inside_tree() { self.lookout.survey(&node, self.origin) } else { Vec::new() }
    }

    pub(super) fn aim(&mut self) -> Vec<Watcher> {
        let watchers = self.watchers();
        if let Some(stream) = &mut self.stream {
            stream.aim(&watchers, self.origin, &self.audience);
        }
        if let Some(scripts) = &mut self.scripts {
            scripts.aim(watchers.iter().map(|it| self.origin.unwrapped(it.scene_position)));
        }
        watchers
    }

    pub(super) fn adopt(&mut self, map: Option<Gd<PortolanMap>>) {
        self.stop_streaming();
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
    }

    fn stop_scripts(&mut self) {
        self.are_scripts_stale = true;
        let Some(scripts) = self.scripts.take() else { return };
        self.notices.retain(|notice| !matches!(notice, Notice::Generate(..)));
        self.notices.extend(scripts.stop());
    }

    fn take_stale_scripts(&mut self) -> Vec<Gd<PortolanLayer>> {
        let is_due = self.map.is_some() && std::mem::take(&mut self.are_scripts_stale);
        if is_due { self.audience.scripts() } else { Vec::new() }
    }

    fn start_scripts(&mut self, layers: Vec<Declaration>) {
        // A layer's script may have made them stale again as it declared itself.
        if let Some(map) =
            self.map.as_ref().filter(|_| !layers.is_empty() && !self.are_scripts_stale)
        {
            let started = ScriptStream::start(map, layers);
            self.scripts = started.inspect_err(|error| godot_error!("PortolanWorld: {error}")).ok();
        }
    }

    fn stop_streaming(&mut self) {
        self.stop_scripts();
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
        let surface = Surface::new(
            &self.to_gd().upcast(),
            self.collision_layer,
            self.collision_mask,
            self.physics_material.as_ref(),
        );
        match (&mut self.stream, &self.map) {
            (Some(stream), _) => stream.ground.set_surface(surface),
            (None, Some(map)) => {
                let threads = self
                    .settings
                    .as_ref()
                    .map_or(0, |settings| settings.bind().usable_thread_count());
                let started = Stream::start(map, threads, surface);
                match started {
                    Ok(stream) => self.stream = Some(stream),
                    Err(error) => {
                        self.adopt(None);
                        self.notices.push_back(Notice::Failed(error.to_string()));
                    }
                }
            }
            (None, None) => {}
        }
        self.aim()
    }

    /// Does one small piece of work, unless a notice is already due. False if there is none.
    fn advance(&mut self) -> bool {
        if !self.notices.is_empty() {
            return true;
        }
        match self.generator.next_event() {
            Some(GenerationEvent::Progressed { stage, fraction }) => {
                self.notices.push_back(Notice::Progressed(stage, fraction))
            }
            Some(GenerationEvent::Finished(Ok(map))) => {
                let flora = self.generator.take_flora();
                self.adopt(Some(PortolanMap::wrap(map, flora)))
            }
            Some(GenerationEvent::Finished(Err(error))) => {
                self.notices.push_back(Notice::Failed(error.to_string()))
            }
            _ => {
                // They take turns, so that neither can starve the other.
                self.is_scripts_turn ^= true;
                return (self.is_scripts_turn && self.advance_scripts())
                    || self.advance_stream()
                    || self.advance_scripts();
            }
        }
        true
    }

    fn advance_stream(&mut self) -> bool {
        let take = |it: &mut Stream| it.take_event(self.origin, &self.audience, &mut self.notices);
        self.stream.as_mut().is_some_and(take)
    }

    fn advance_scripts(&mut self) -> bool {
        let done = self.scripts.as_mut().and_then(ScriptStream::advance);
        done.map(|notice| self.notices.extend(notice)).is_some()
    }

    fn end_frame(&mut self, watchers: &[Watcher]) -> Vec<Notice> {
        let Some(stream) = &mut self.stream else { return Vec::new() };
        let mut notices = stream.refresh_patches(self.origin);
        notices.extend(
            watchers.iter().filter_map(|watcher| stream.check_footing(watcher, self.origin)),
        );
        notices
    }
}
