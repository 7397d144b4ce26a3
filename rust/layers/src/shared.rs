//! What a scheduler's owner shares with its workers, and the workers' loop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crossbeam_channel::{Receiver, Sender};

use crate::LayerReport;
use crate::job::{Job, Outcome};
use crate::planner::{Planner, Request};
use crate::queue::Maker;

pub(crate) struct Shared {
    planner: Mutex<Planner>,
    mail: Mutex<Mail>,
    /// Each token wakes one idle worker. Tokens keep, so no wake-up is lost.
    bell: (Sender<()>, Receiver<()>),
    stopping: AtomicBool,
}

/// What the owner leaves for the planner, so as not to wait for it.
#[derive(Default)]
struct Mail {
    request: Option<Request>,
    outcomes: Vec<Outcome>,
}

impl Shared {
    pub fn new(planner: Planner, worker_count: usize) -> Self {
        Self {
            planner: Mutex::new(planner),
            mail: Mutex::default(),
            bell: crossbeam_channel::bounded(worker_count),
            stopping: AtomicBool::new(false),
        }
    }

    pub fn work(&self) {
        let mut done = None;
        loop {
            let mut planner = lock(&self.planner);
            if self.stopping.load(Ordering::SeqCst) {
                return;
            }
            // The request comes first, since it may cancel the outcomes.
            let Mail { request, outcomes } = std::mem::take(&mut *lock(&self.mail));
            request.into_iter().for_each(|request| planner.follow(request));
            outcomes.into_iter().chain(done.take()).for_each(|outcome| planner.finish(outcome));
            let job = planner.next_job(Maker::Workers);
            self.wake_for(&planner);
            drop(planner);
            match job {
                Some(job) => done = Some(job.run()),
                None => self.bell.1.recv().expect("the sender lives beside the receiver"),
            }
        }
    }

    pub fn post(&self, mut request: Request) {
        let mut mail = lock(&self.mail);
        if let Some(unread) = mail.request.take() {
            let later = std::mem::replace(&mut request.changes, unread.changes);
            request.changes.extend(later);
        }
        mail.request = Some(request);
        drop(mail);
        self.wake_one();
    }

    /// `None` while a worker is planning, unless the caller `must_wait`.
    pub fn next_manual_job(&self, maker: Maker, must_wait: bool) -> Option<Option<Job>> {
        let mut planner =
            if must_wait { lock(&self.planner) } else { self.planner.try_lock().ok()? };
        // A mere move is left to the workers.
        let request = lock(&self.mail).request.take_if(|request| planner.is_changed_by(request));
        request.into_iter().for_each(|request| planner.follow(request));
        let outcomes = std::mem::take(&mut lock(&self.mail).outcomes);
        outcomes.into_iter().for_each(|outcome| planner.finish(outcome));
        let job = planner.next_job(maker);
        self.wake_for(&planner);
        Some(job)
    }

    pub fn hand_in(&self, outcome: Outcome) {
        let is_current = |planner: &MutexGuard<Planner>| {
            lock(&self.mail).request.as_ref().is_none_or(|it| !planner.is_changed_by(it))
        };
        if let Some(mut planner) = self.planner.try_lock().ok().filter(is_current) {
            planner.finish(outcome);
            self.wake_for(&planner);
        } else {
            lock(&self.mail).outcomes.push(outcome);
            self.wake_one();
        }
    }

    pub fn report(&self) -> Option<Vec<LayerReport>> {
        Some(self.planner.try_lock().ok()?.report())
    }

    pub fn stop(&self) {
        self.stopping.store(true, Ordering::SeqCst);
        lock(&self.planner).stop();
        (0..self.bell.0.capacity().unwrap_or(0)).for_each(|_| self.wake_one());
    }

    fn wake_for(&self, planner: &Planner) {
        if planner.has_work_for_workers() {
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
