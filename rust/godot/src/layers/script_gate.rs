//! Knows which layers' scripts are running off the main thread, so that nothing is taken from under
//! one. It is shared by all worlds, as scripts are.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use godot::classes::RenderingServer;
use godot::init::is_main_thread;
use godot::prelude::*;
use portolan_layers::Interrupt;

/// A script that is waited for may itself be waiting for the rendering server.
const SYNC_INTERVAL: Duration = Duration::from_millis(2);

static GATE: Mutex<Gate> = Mutex::new(Gate { round: 0, running: Vec::new(), runs: 0 });
static SCRIPT_ENDED: Condvar = Condvar::new();

struct Gate {
    /// A permit is good only for the round in which it was given.
    round: u64,
    running: Vec<(u64, InstanceId, Interrupt)>,
    runs: u64,
}

/// The main thread's leave to run a layer's script once.
pub struct Permit {
    layer: InstanceId,
    round: u64,
}

/// The script counts as running until this is dropped.
pub struct Run(u64);

impl Permit {
    pub fn new(layer: InstanceId) -> Self {
        Self { layer, round: lock().round }
    }

    /// `None` if it has been revoked. `interrupt` is raised if the script should stop early.
    pub fn enter(self, interrupt: Interrupt) -> Option<Run> {
        let mut gate = Some(lock()).filter(|gate| gate.round == self.round)?;
        gate.runs += 1;
        let run = gate.runs;
        gate.running.push((run, self.layer, interrupt));
        Some(Run(run))
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        lock().running.retain(|running| running.0 != self.0);
        SCRIPT_ENDED.notify_all();
    }
}

/// Revokes all permits, interrupts the scripts of the layers that are meant, and waits for them. False
/// if one outlasts the patience. Nothing that a script can reach may be borrowed meanwhile.
pub fn clear(is_meant: impl Fn(InstanceId) -> bool, patience: Duration) -> bool {
    // A script cannot wait for itself.
    if !is_main_thread() {
        return true;
    }
    let started = Instant::now();
    let is_busy = |gate: &mut Gate| gate.running.iter().any(|running| is_meant(running.1));
    let mut gate = lock();
    gate.round += 1;
    gate.running.iter().filter(|it| is_meant(it.1)).for_each(|it| it.2.raise());
    loop {
        let waited = SCRIPT_ENDED.wait_timeout_while(gate, SYNC_INTERVAL, is_busy);
        let is_clear = !waited.unwrap_or_else(PoisonError::into_inner).1.timed_out();
        if is_clear || started.elapsed() > patience {
            return is_clear;
        }
        RenderingServer::singleton().force_sync();
        gate = lock();
    }
}

fn lock() -> MutexGuard<'static, Gate> {
    GATE.lock().unwrap_or_else(PoisonError::into_inner)
}
