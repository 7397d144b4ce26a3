use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crossbeam_channel::{Receiver, Sender};

use crate::inbox::Inbox;
use crate::interest::Footprint;
use crate::job::Outcome;
use crate::planner::{Maker, Planner};
use crate::{
    ChunkKey, Coord, Event, Interest, LayerGraph, LayerId, LayerReport, SetupError, Task, Workers,
};

/// Keeps the chunks that viewers are interested in, making the nearest first.
///
/// Only [`Scheduler::wait_for_event`], [`Scheduler::settle`] and dropping wait for chunks. Dropping lets the chunks
/// that are under way finish, and joins every thread.
pub struct Scheduler {
    shared: Arc<Shared>,
    inbox: Inbox,
    /// Rings when the workers have finished some revision.
    settled: Receiver<()>,
    footprints: Vec<Footprint>,
    revision: u64,
    workers: Workers,
}

pub(crate) struct Shared {
    pub graph: Arc<LayerGraph>,
    /// The newest interests that no worker has seen yet, with their revision.
    request: Mutex<Option<(u64, Vec<Footprint>)>>,
    planner: Mutex<Planner>,
    /// Each token wakes one idle worker. Tokens keep, so no wake-up is lost.
    bell: (Sender<()>, Receiver<()>),
    stopping: AtomicBool,
}

impl Scheduler {
    /// Starts `thread_count` workers for `graph`. 0 means all cores but one, and at least one.
    pub fn new(graph: LayerGraph, thread_count: usize) -> Result<Self, SetupError> {
        let workers = Workers::new(thread_count)?;
        let graph = Arc::new(graph);
        let (sender, receiver) = crossbeam_channel::unbounded();
        let (on_settled, settled) = crossbeam_channel::bounded(1);
        let shared = Arc::new(Shared {
            planner: Mutex::new(Planner::new(graph.clone(), sender, on_settled)),
            graph,
            request: Mutex::new(None),
            bell: crossbeam_channel::bounded(workers.count()),
            stopping: AtomicBool::new(false),
        });
        let for_workers = shared.clone();
        workers.spawn_on_each(move || for_workers.work());
        Ok(Self {
            shared,
            inbox: Inbox::new(receiver),
            settled,
            footprints: Vec::new(),
            revision: 0,
            workers,
        })
    }

    /// Replaces the interests of all viewers. It is cheap enough to call every frame.
    pub fn set_interests(&mut self, interests: &[Interest]) -> Result<(), SetupError> {
        let footprints = interests.iter().map(|interest| interest.footprint(&self.shared.graph));
        let footprints = footprints.collect::<Result<Vec<_>, _>>()?;
        let unchanged = footprints.len() == self.footprints.len()
            && footprints.iter().zip(&self.footprints).all(|(new, old)| new.covers_same_as(old));
        if !unchanged {
            self.revision += 1;
            self.footprints = footprints.clone();
            *lock(&self.shared.request) = Some((self.revision, footprints));
            self.shared.wake_one();
        }
        Ok(())
    }

    /// The next event, if one is waiting.
    pub fn next_event(&mut self) -> Option<Event> {
        self.inbox.next_event()
    }

    /// The most urgent chunk of a manual layer that can be made now.
    pub fn next_task(&mut self) -> Option<Task> {
        let mut planner = lock(&self.shared.planner);
        let job = planner.next_job(Maker::Owner);
        if planner.has_queued_work() {
            self.shared.wake_one();
        }
        Some(Task::new(self.shared.clone(), job?))
    }

    /// What each level of each layer is doing, in the order that they were added. It never waits,
    /// and so gives `None` in the moments when a worker is planning.
    pub fn report(&self) -> Option<Vec<LayerReport>> {
        Some(self.shared.planner.try_lock().ok()?.report())
    }

    /// The next event, waiting for it if need be; `None` once settled. With a manual layer it does
    /// not wait, since it might be waiting for its own caller.
    pub fn wait_for_event(&mut self) -> Option<Event> {
        let has_manual = self.has_manual_layer();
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
            if self.has_manual_layer() || self.is_settled() || self.settled.recv().is_err() {
                return events;
            }
        }
    }

    fn has_manual_layer(&self) -> bool {
        self.shared.graph.stages.iter().any(|stage| stage.generate.is_none())
    }

    /// Whether the events taken so far account for every chunk that is wanted.
    pub fn is_settled(&self) -> bool {
        self.inbox.is_settled_at(self.revision)
    }

    /// A chunk, from its [`Event::Ready`] until its [`Event::Released`].
    pub fn chunk<T: Send + Sync + 'static>(
        &self,
        layer: LayerId<T>,
        coord: Coord,
    ) -> Option<Arc<T>> {
        let tiling = self.shared.graph.stage(layer.graph, layer.stage).ok()?.tiling;
        self.chunk_of(ChunkKey::new(layer, tiling.wrap(coord).0))
    }

    /// The same by its key, which is the only way for a cube. `None` if it is no `T`.
    pub fn chunk_of<T: Send + Sync + 'static>(&self, key: ChunkKey) -> Option<Arc<T>> {
        self.inbox.delivered(key)?.clone().downcast().ok()
    }
}

impl Drop for Scheduler {
    fn drop(&mut self) {
        self.shared.stopping.store(true, Ordering::SeqCst);
        (0..self.workers.count()).for_each(|_| self.shared.wake_one());
    }
}

impl Shared {
    fn work(&self) {
        let mut done = None;
        while !self.stopping.load(Ordering::SeqCst) {
            let mut planner = lock(&self.planner);
            let request = lock(&self.request).take();
            if let Some((revision, footprints)) = request {
                planner.replan(revision, &footprints);
            }
            if let Some(outcome) = done.take() {
                planner.finish(outcome);
            }
            let job = planner.next_job(Maker::Workers);
            if planner.has_queued_work() {
                self.wake_one();
            }
            drop(planner);
            match job {
                Some(job) => {
                    let generate = self.graph.stages[job.key.stage].generate.as_ref();
                    done = generate.map(|generate| job.run(&self.graph, generate));
                }
                None => self.bell.1.recv().expect("the sender lives beside the receiver"),
            }
        }
    }

    pub fn hand_in(&self, outcome: Outcome) {
        let mut planner = lock(&self.planner);
        planner.finish(outcome);
        if planner.has_queued_work() {
            self.wake_one();
        }
    }

    fn wake_one(&self) {
        // A full bell already wakes every worker.
        let _ = self.bell.0.try_send(());
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
