use std::sync::Arc;

use crossbeam_channel::Receiver;

use crate::change::Change;
use crate::inbox::Inbox;
use crate::interest::Footprint;
use crate::planner::{Planner, Request};
use crate::queue::Maker;
use crate::shared::Shared;
use crate::{
    ChunkKey, Coord, Event, Interest, LayerGraph, LayerId, LayerReport, Rect, SetupError, Task,
    Workers,
};

/// Keeps the chunks that viewers are interested in, making the nearest first.
///
/// Only [`Scheduler::wait_for_event`], [`Scheduler::settle`] and dropping wait for chunks. Dropping
/// cancels the chunks that are under way, and joins every thread.
pub struct Scheduler {
    graph: Arc<LayerGraph>,
    shared: Arc<Shared>,
    inbox: Inbox,
    /// Rings when the workers have finished some revision.
    settled: Receiver<()>,
    footprints: Vec<Footprint>,
    revision: u64,
    /// Otherwise an owner that changes something in every frame would always find the planner busy.
    must_wait_for_planner: bool,
    workers: Workers,
}

impl Scheduler {
    /// Starts `thread_count` workers for `graph`. 0 means all cores but one, and at least one.
    pub fn new(graph: LayerGraph, thread_count: usize) -> Result<Self, SetupError> {
        let (graph, workers) = (Arc::new(graph), Workers::new(thread_count)?);
        let (sender, receiver) = crossbeam_channel::unbounded();
        let (on_settled, settled) = crossbeam_channel::bounded(1);
        let planner = Planner::new(graph.clone(), sender, on_settled);
        let shared = Arc::new(Shared::new(planner, workers.count()));
        let for_workers = shared.clone();
        workers.spawn_on_each(move || for_workers.work());
        Ok(Self {
            graph,
            shared,
            inbox: Inbox::new(receiver),
            settled,
            footprints: Vec::new(),
            revision: 0,
            must_wait_for_planner: false,
            workers,
        })
    }

    /// Replaces the interests of all viewers. It is cheap enough to call every frame.
    pub fn set_interests(&mut self, interests: &[Interest]) -> Result<(), SetupError> {
        let footprints = interests.iter().map(|interest| interest.footprint(&self.graph.stages));
        let footprints = footprints.collect::<Result<Vec<_>, _>>()?;
        let unchanged = footprints.len() == self.footprints.len()
            && footprints.iter().zip(&self.footprints).all(|(new, old)| new.covers_same_as(old));
        if !unchanged {
            self.footprints = footprints;
            self.post(None);
        }
        Ok(())
    }

    /// Says that what `layer` makes is now different within `area`, and nowhere else. Its chunks
    /// there are made again, and so are those that read them, through any chain of providers. Each
    /// stays as it is until its successor's [`Event::Ready`].
    ///
    /// The area may cross the wrap, and may be [`Rect::EVERYWHERE`]. Change the layer's data first.
    pub fn invalidate<T>(&mut self, layer: LayerId<T>, area: Rect) -> Result<(), SetupError> {
        self.invalidate_all([(layer, area)])
    }

    /// The same for many areas at once. After an error, none is invalidated.
    pub fn invalidate_all<T>(
        &mut self,
        areas: impl IntoIterator<Item = (LayerId<T>, Rect)>,
    ) -> Result<(), SetupError> {
        let mut changes = Vec::new();
        for (layer, area) in areas {
            let (name, size) = (&self.graph.stages.get(layer)?.spec.name, area.max - area.min);
            SetupError::check(name, "the changed area's width", size.x, 0.0, f64::INFINITY)?;
            SetupError::check(name, "the changed area's depth", size.z, 0.0, f64::INFINITY)?;
            changes.extend(self.graph.stages.levels(layer)?.map(|stage| Change { stage, area }));
        }
        self.must_wait_for_planner = true;
        self.post(changes);
        Ok(())
    }

    /// Adds, removes, replaces or links layers while streaming. Only the layers that end up different,
    /// and their readers, are made again, as after [`Scheduler::invalidate`]. The chunks of a removed
    /// layer are released. If `change` gives an error, the graph stays as it was.
    ///
    /// # Panics
    /// If `change` swaps the whole graph for another.
    pub fn edit<T, E>(
        &mut self,
        change: impl FnOnce(&mut LayerGraph) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut graph = self.graph.draft();
        let result = change(&mut graph)?;
        assert!(graph.stages.tag == self.graph.stages.tag, "a scheduler keeps its own graph");
        if graph.is_same_as(&self.graph) {
            return Ok(result);
        }
        self.must_wait_for_planner = true;
        self.footprints.retain(|footprint| graph.stages.all.contains_key(&footprint.stage));
        self.graph = Arc::new(graph);
        self.post(None);
        Ok(result)
    }

    /// Its layers as they are now.
    pub fn graph(&self) -> &LayerGraph {
        &self.graph
    }

    /// How many workers it has.
    pub fn thread_count(&self) -> usize {
        self.workers.count()
    }

    /// The next event, if one is waiting.
    pub fn next_event(&mut self) -> Option<Event> {
        self.inbox.next_event(&self.graph.stages)
    }

    /// The most urgent chunk of a manual layer that can be made now. It may give `None` while a
    /// worker is planning, but not twice running, and not after a change: then it waits for that.
    pub fn next_task(&mut self) -> Option<Task> {
        self.task_for(Maker::Owner(&|_| true))
    }

    /// The same among some of the manual layers.
    pub fn next_task_of<T>(&mut self, layers: &[LayerId<T>]) -> Option<Task> {
        let stages =
            Vec::from_iter(layers.iter().flat_map(|&it| self.graph.stages.levels(it)).flatten());
        self.task_for(Maker::Owner(&|stage| stages.contains(&stage)))
    }

    /// What each level of each layer is doing, in the order that they were added. It never waits,
    /// and so gives `None` in the moments when a worker is planning.
    pub fn report(&self) -> Option<Vec<LayerReport>> {
        self.shared.report()
    }

    /// The next event, waiting for it if need be; `None` once settled. With a manual layer it does
    /// not wait, since it might be waiting for its own caller.
    pub fn wait_for_event(&mut self) -> Option<Event> {
        let has_manual = self.graph.has_manual_layer();
        loop {
            let event = self.next_event();
            if event.is_some() || has_manual || self.is_settled() || !self.inbox.wait() {
                return event;
            }
        }
    }

    /// All events until it is settled. It sleeps meanwhile, which leaves the workers more time than
    /// waking for each does. With a manual layer it does not wait.
    pub fn settle(&mut self) -> Vec<Event> {
        let mut events = Vec::new();
        loop {
            events.extend(std::iter::from_fn(|| self.next_event()));
            if self.graph.has_manual_layer() || self.is_settled() || self.settled.recv().is_err() {
                return events;
            }
        }
    }

    /// Whether the events taken so far account for every chunk that is wanted, as it now should be.
    pub fn is_settled(&self) -> bool {
        self.inbox.is_settled_at(self.revision)
    }

    /// Whether every chunk of one interest has had its [`Event::Ready`].
    pub fn has_all_of(&self, interest: &Interest) -> bool {
        let has_all =
            |it: Footprint| it.wanted().all(|(key, _)| self.inbox.delivered(key).is_some());
        interest.footprint(&self.graph.stages).is_ok_and(has_all)
    }

    /// A chunk, from its [`Event::Ready`] until its [`Event::Released`].
    pub fn chunk<T: Send + Sync + 'static>(
        &self,
        layer: LayerId<T>,
        coord: Coord,
    ) -> Option<Arc<T>> {
        self.chunk_of(ChunkKey::new(layer, self.graph.tiling(layer)?.wrap(coord).0))
    }

    /// The chunk of an event's key, or `None` if that is of another layer.
    pub fn chunk_in<T: Send + Sync + 'static>(
        &self,
        layer: LayerId<T>,
        key: ChunkKey,
    ) -> Option<Arc<T>> {
        key.is_of(layer).then(|| self.chunk_of(key))?
    }

    /// The same for any layer. `None` if it is no `T`.
    pub fn chunk_of<T: Send + Sync + 'static>(&self, key: ChunkKey) -> Option<Arc<T>> {
        self.inbox.delivered(key)?.clone().downcast().ok()
    }

    fn task_for(&mut self, maker: Maker) -> Option<Task> {
        let job = self.shared.next_manual_job(maker, self.must_wait_for_planner);
        self.must_wait_for_planner = job.is_none();
        Some(Task::new(self.shared.clone(), job??))
    }

    fn post(&mut self, changes: impl IntoIterator<Item = Change>) {
        self.revision += 1;
        self.shared.post(Request {
            revision: self.revision,
            graph: self.graph.clone(),
            footprints: self.footprints.clone(),
            changes: changes.into_iter().collect(),
        });
    }
}

impl Drop for Scheduler {
    fn drop(&mut self) {
        self.shared.stop();
    }
}
