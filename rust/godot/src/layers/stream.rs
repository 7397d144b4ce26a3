use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{
    ChunkKey, Event, Interest, LayerGraph, LayerReport, Point, Scheduler, SetupError, Space,
};
use portolan_world::{Change, Ground};

use super::edit_feed::EditFeed;
use super::notice::Notice;
use super::roster::{Member, Roster};
use super::source::{Aim, Arrival, LayerKind, Setup, Source, Start, Stays};
use crate::map::PortolanMap;
use crate::origin::Origin;
use crate::physics::Bodies;
use crate::physics::tracking::Spot;
use crate::viewers::Viewpoint;

/// The streaming of one map, or of an endless world: its graph, its workers, and what they have
/// delivered.
pub struct Stream {
    scheduler: Scheduler,
    /// Each with the name of its kind.
    sources: Vec<(&'static str, Box<dyn Source>)>,
    delivered: BTreeMap<ChunkKey, Delivered>,
    pub bodies: Bodies,
    pub edits: EditFeed,
    interests: Vec<Interest>,
    /// Why an interest was refused in the last frame, which is logged once.
    refusal: Option<String>,
    /// Whether the sources' own work comes before the workers' events next time.
    is_sources_turn: bool,
}

struct Delivered {
    source: usize,
    objects: Vec<Gd<RefCounted>>,
    only_for: Option<InstanceId>,
    stays: Option<Box<Stays>>,
}

impl Stream {
    /// A kind that cannot start is reported and left out.
    pub fn start(
        planet: Option<(&Gd<PortolanMap>, &Arc<Ground>)>,
        kinds: &[LayerKind],
        thread_count: usize,
        bodies: Bodies,
    ) -> Result<Self, SetupError> {
        let space = planet.map_or(Space::ENDLESS, |it| it.1.map().terrain().space());
        let mut scheduler = Scheduler::new(LayerGraph::new(space), thread_count)?;
        let thread_count = scheduler.thread_count();
        let (mut sources, mut providers) = (Vec::new(), Vec::new());
        for &LayerKind { name, start } in kinds {
            let started = match (start, planet) {
                (Start::Anywhere(start), _) => Ok(start()),
                (Start::OnPlanet(start), Some((godot_map, ground))) => scheduler.edit(|graph| {
                    let (map, providers) = (ground.map(), &providers);
                    start(&mut Setup { graph, map, ground, godot_map, thread_count, providers })
                }),
                (Start::OnPlanet(_), None) => continue,
            };
            match started {
                Ok(source) => {
                    providers.extend(source.provider().map(|provider| (name, provider)));
                    sources.push((name, source));
                }
                Err(error) => godot_error!("PortolanWorld: \"{name}\" gets no chunks: {error}"),
            }
        }
        Ok(Self {
            scheduler,
            sources,
            delivered: BTreeMap::new(),
            bodies,
            edits: EditFeed::new(planet.map(|it| it.1.clone())),
            interests: Vec::new(),
            refusal: None,
            is_sources_turn: false,
        })
    }

    pub fn follow_nodes(&mut self, roster: &Roster) {
        for (_, source) in &mut self.sources {
            source.follow_nodes(roster.members(), &mut self.scheduler);
        }
    }

    /// Takes away at once what was only for a node that has left.
    pub fn forget(&mut self, node: InstanceId) {
        let own = self.delivered.iter().filter(|(_, chunk)| chunk.only_for == Some(node));
        let keys: Vec<_> = own.map(|(&key, _)| key).collect();
        keys.into_iter().for_each(|key| _ = self.release(key));
    }

    pub fn follow_origin(&mut self, origin: Origin) {
        self.bodies.follow(origin);
        self.sources.iter_mut().for_each(|(_, source)| source.follow_origin(origin));
    }

    pub fn aim(
        &mut self,
        viewers: &[Viewpoint],
        bodies: &[Spot],
        roster: &Roster,
        is_drawing: bool,
    ) {
        let changes = self.edits.take_if_due(self.scheduler.is_settled());
        self.outdate(changes);
        let mut interests = Vec::new();
        for (kind, source) in &mut self.sources {
            let aim = Aim { viewers, bodies, has_node: roster.wants(kind, is_drawing) };
            source.add_interests(&aim, &mut interests);
        }
        let refusal = self.scheduler.set_interests(&interests).err().map(|it| it.to_string());
        if let Some(error) = &refusal {
            if refusal != self.refusal {
                godot_error!("PortolanWorld: {error}");
            }
            // One kind's mistake must not stop the others.
            interests.retain(|interest| interest.check(self.scheduler.graph()).is_ok());
            self.scheduler.set_interests(&interests).expect("each has been checked");
        }
        (self.interests, self.refusal) = (interests, refusal);
    }

    /// Does one small piece of work. False if there is none.
    pub fn advance(&mut self, origin: Origin, roster: &Roster, due: &mut VecDeque<Notice>) -> bool {
        // They take turns, so that neither can starve the other.
        self.is_sources_turn = !self.is_sources_turn;
        let is_first = self.is_sources_turn;
        is_first && self.work(origin, due)
            || self.take_event(origin, roster, due)
            || !is_first && self.work(origin, due)
    }

    pub fn end_frame(&mut self, origin: Origin) -> Vec<Notice> {
        let callbacks = self.sources.iter_mut().flat_map(|(_, source)| source.end_frame(origin));
        callbacks.map(Notice::Callback).collect()
    }

    /// The chunks that came before a node did.
    pub fn catch_up(&self, member: &Member) -> impl Iterator<Item = Notice> {
        self.objects_for(member).map(|object| Notice::Chunks {
            layer: member.node.clone(),
            released: Vec::new(),
            ready: vec![object],
        })
    }

    /// Joins the workers, and gives what its end makes due.
    pub fn stop(self, roster: &Roster) -> Vec<Notice> {
        let releases = roster.members().iter().flat_map(|member| {
            self.objects_for(member).map(|object| Notice::Chunks {
                layer: member.node.clone(),
                released: vec![object],
                ready: Vec::new(),
            })
        });
        let mut notices: Vec<_> = releases.collect();
        // Freeing what scripts have kept, or waiting for their threads, may run them.
        let Self { sources, delivered, .. } = self;
        notices.push(Notice::Callback(Box::new(move || drop((sources, delivered)))));
        notices
    }

    pub fn is_settled(&self) -> bool {
        self.edits.is_settled()
            && self.scheduler.is_settled()
            && self.sources.iter().all(|(_, source)| source.is_settled())
    }

    pub fn has_footing(&self, viewer: &Viewpoint) -> bool {
        self.sources.iter().all(|(_, source)| source.has_footing(viewer, &self.scheduler))
    }

    /// Whether all has come that is wanted around one viewer, but for chunks that have failed.
    pub fn has_all_for(&self, viewer: &Viewpoint) -> bool {
        let mut own = self.interests.iter().filter(|interest| interest.center() == viewer.position);
        self.is_settled() || self.has_footing(viewer) && own.all(|it| self.scheduler.has_all_of(it))
    }

    pub fn is_coming_under(&self, body: Spot) -> bool {
        self.sources.iter().any(|(_, source)| source.is_coming_under(body, &self.scheduler))
    }

    pub fn solid_height(&self, at: Point) -> Option<Option<f32>> {
        self.sources.iter().find_map(|(_, source)| source.solid_height(at))
    }

    pub fn stand_ins(&self) -> Vec<Gd<RefCounted>> {
        self.sources.iter().flat_map(|(_, source)| source.stand_ins()).collect()
    }

    pub fn report(&self) -> Option<Vec<LayerReport>> {
        self.scheduler.report()
    }

    fn work(&mut self, origin: Origin, due: &mut VecDeque<Notice>) -> bool {
        let revision = self.edits.revision();
        let callback = self.sources.iter_mut().find_map(|(_, source)| {
            source.build(&mut self.bodies, origin).or_else(|| source.work(&mut self.scheduler))
        });
        // Before the callback, which may hand in the chunk whose edits these are.
        if self.edits.revision() != revision {
            let changes = self.edits.take();
            self.outdate(changes);
        }
        callback.map(|callback| due.push_back(Notice::Callback(callback))).is_some()
    }

    fn outdate(&mut self, changes: Vec<Change>) {
        let mut outdated = Vec::new();
        for change in changes {
            self.sources.iter().for_each(|(_, source)| source.add_outdated(change, &mut outdated));
        }
        if !outdated.is_empty() {
            self.scheduler
                .invalidate_all(outdated)
                .expect("the layers and the areas are the ground's own");
        }
    }

    fn take_event(&mut self, origin: Origin, roster: &Roster, due: &mut VecDeque<Notice>) -> bool {
        let (key, is_ready) = match self.scheduler.next_event() {
            Some(Event::Ready(key)) => (key, true),
            Some(Event::Released(key)) => (key, false),
            Some(Event::Failed(failure)) => {
                godot_error!("PortolanWorld: {failure}");
                return true;
            }
            None => return false,
        };
        let stays = self.delivered.get(&key).and_then(|old| old.stays.as_ref());
        if is_ready && stays.is_some_and(|stays| stays(key, &self.scheduler)) {
            return true;
        }
        let old = self.release(key);
        let new = if is_ready { self.receive(key, origin) } else { None };
        for member in roster.members() {
            let [released, ready] = [&old, &new].map(|chunk| {
                Vec::from_iter(chunk.iter().flat_map(|it| self.objects_of(it, member)))
            });
            if !released.is_empty() || !ready.is_empty() {
                due.push_back(Notice::Chunks { layer: member.node.clone(), released, ready });
            }
        }
        self.delivered.extend(new.map(|new| (key, new)));
        true
    }

    fn receive(&mut self, key: ChunkKey, origin: Origin) -> Option<Delivered> {
        let mut sources = self.sources.iter_mut().enumerate();
        let (source, arrival) =
            sources.find_map(|(index, it)| Some((index, it.1.receive(key, &self.scheduler)?)))?;
        let Arrival { objects, only_for, body, stays } = arrival;
        if let Some((corner, parts)) = body {
            self.bodies.prepare((key, 0), corner, parts, origin);
            self.bodies.activate((key, 0));
        }
        Some(Delivered { source, objects, only_for, stays })
    }

    fn release(&mut self, key: ChunkKey) -> Option<Delivered> {
        let delivered = self.delivered.remove(&key)?;
        self.sources[delivered.source].1.release(key);
        self.bodies.remove((key, 0));
        Some(delivered)
    }

    fn objects_for(&self, member: &Member) -> impl Iterator<Item = Gd<RefCounted>> {
        self.delivered.values().flat_map(|chunk| self.objects_of(chunk, member))
    }

    fn objects_of(
        &self,
        chunk: &Delivered,
        member: &Member,
    ) -> impl Iterator<Item = Gd<RefCounted>> {
        let is_meant = self.sources[chunk.source].0 == member.kind
            && chunk.only_for.is_none_or(|node| node == member.id());
        chunk.objects.iter().filter(move |_| is_meant).cloned()
    }
}
