//! The threads on which scripts make chunks.
//!
//! They are not the scheduler's workers, so that a slow script cannot hold up the ground under a
//! player. Nor are they Godot's `WorkerThreadPool`, whose tasks cannot be taken back, so that leaving
//! the tree would wait behind whatever else the game has queued there.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};
use godot::prelude::*;
use portolan_layers::catch_panic;

use super::making;
use crate::layers::script_gate::{self, Permit};

/// Chunks are handed out once a frame, so each thread needs enough for one.
const CHUNKS_PER_THREAD: usize = 32;
/// Endless recursion has to meet GDScript's own limit before it meets this one.
const STACK_BYTES: usize = 32 << 20;

type Job = (InstanceId, Permit);

/// They start with the first chunk.
pub struct Threads {
    count: usize,
    jobs: Option<Sender<Job>>,
    handles: Vec<JoinHandle<()>>,
    unfinished: Arc<AtomicUsize>,
    /// Those whose scripts they have been given.
    layers: Vec<InstanceId>,
}

impl Threads {
    pub fn new(count: usize) -> Self {
        Self {
            count,
            jobs: None,
            handles: Vec::new(),
            unfinished: Arc::default(),
            layers: Vec::new(),
        }
    }

    pub fn has_room(&self) -> bool {
        self.unfinished.load(Ordering::SeqCst) < CHUNKS_PER_THREAD * self.count
    }

    /// False if the system starts no thread, and the caller has to make the chunk itself.
    pub fn give(&mut self, chunk: InstanceId, layer: InstanceId) -> bool {
        if self.jobs.is_none() {
            let (sender, receiver) = crossbeam_channel::unbounded();
            self.jobs = Some(sender);
            self.handles =
                (0..self.count).map_while(|index| self.spawn(index, &receiver)).collect();
        }
        let Some(jobs) = self.jobs.as_ref().filter(|_| !self.handles.is_empty()) else {
            return false;
        };
        if !self.layers.contains(&layer) {
            self.layers.push(layer);
        }
        self.unfinished.fetch_add(1, Ordering::SeqCst);
        jobs.send((chunk, Permit::new(layer))).is_ok()
    }

    fn spawn(&self, index: usize, jobs: &Receiver<Job>) -> Option<JoinHandle<()>> {
        let (jobs, unfinished) = (jobs.clone(), self.unfinished.clone());
        let work = move || {
            for (chunk, permit) in jobs {
                // A panic has been logged where it happened.
                let _ = catch_panic(|| making::run_if_permitted(chunk, permit));
                unfinished.fetch_sub(1, Ordering::SeqCst);
            }
        };
        let builder = std::thread::Builder::new().name(format!("portolan-script-{index}"));
        builder.stack_size(STACK_BYTES).spawn(work).ok()
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        if self.jobs.take().is_some() {
            script_gate::clear(|layer| self.layers.contains(&layer), Duration::MAX);
            self.handles.drain(..).for_each(|thread| _ = thread.join());
        }
    }
}
