//! Says when the chunks are to hear of edits.

use std::sync::Arc;
use std::time::{Duration, Instant};

use portolan_layers::Rect;
use portolan_world::{Change, Ground};

/// That of an edit, and the next.
const HURRIED_FRAMES: u8 = 2;
/// The shortest and the longest wait for workers that have yet to finish with the last edits.
const PAUSES: [Duration; 2] = [Duration::from_millis(30), Duration::from_millis(400)];

pub struct EditFeed {
    ground: Option<Arc<Ground>>,
    /// Where the ground has changed since the world last asked.
    changed: Vec<Rect>,
    hurried_frames: u8,
    last_fed: Option<Instant>,
    pause: Duration,
}

impl EditFeed {
    pub fn new(ground: Option<Arc<Ground>>) -> Self {
        Self { ground, changed: Vec::new(), hurried_frames: 0, last_fed: None, pause: PAUSES[0] }
    }

    /// A wide brush can outdate chunks faster than they are made, and would keep all others waiting
    /// for as long as it is held. So its changes are gathered for longer while the workers are behind.
    pub fn take_if_due(&mut self, are_workers_done: bool) -> Vec<Change> {
        let waited = self.last_fed.map_or(Duration::MAX, |last| last.elapsed());
        if !self.has_changes() || (!are_workers_done && waited < self.pause) {
            return Vec::new();
        }
        let is_behind = !are_workers_done && waited < self.pause + PAUSES[0];
        self.pause = if is_behind { (2 * self.pause).min(PAUSES[1]) } else { PAUSES[0] };
        (self.last_fed, self.hurried_frames) = (Some(Instant::now()), HURRIED_FRAMES);
        self.take()
    }

    pub fn take(&mut self) -> Vec<Change> {
        let changes = self.ground.as_ref().map(|ground| ground.take_changes()).unwrap_or_default();
        self.changed.extend(changes.iter().filter(|it| it.is_of_ground).map(|it| it.area));
        changes
    }

    pub fn revision(&self) -> u64 {
        self.ground.as_ref().map_or(0, |ground| ground.revision())
    }

    /// Whether the chunks of an edit are expected in this frame.
    pub fn is_hurried(&self) -> bool {
        self.hurried_frames > 0
    }

    /// Gives the areas in which the ground has changed.
    pub fn end_frame(&mut self) -> Vec<Rect> {
        self.hurried_frames = self.hurried_frames.saturating_sub(1);
        std::mem::take(&mut self.changed)
    }

    pub fn is_settled(&self) -> bool {
        !self.has_changes() && self.changed.is_empty()
    }

    fn has_changes(&self) -> bool {
        self.ground.as_ref().is_some_and(|ground| ground.has_changes())
    }
}
