use std::sync::Arc;

use godot::prelude::*;
use portolan_world::{Error, Generation, GenerationEvent, Settings};

use crate::flora::PortolanFlora;

/// Where a map is to come from.
#[derive(Clone)]
pub enum Order {
    /// With the flora that the map is to keep.
    Generate(Box<Settings>, Gd<PortolanFlora>),
    Load {
        name: String,
        bytes: Arc<[u8]>,
        thread_count: usize,
    },
}

impl Order {
    fn start(&self) -> Result<Generation, Error> {
        match self.clone() {
            Self::Generate(settings, _) => Generation::start(*settings),
            Self::Load { name, bytes, thread_count } => Generation::load(name, bytes, thread_count),
        }
    }
}

/// Runs one generation at a time, and never makes the main thread wait for a cancelled one.
#[derive(Default)]
pub struct Generator {
    current: Option<(Generation, Order)>,
    /// Cancelled, but still winding down.
    retired: Vec<Generation>,
    /// Starts once no retired one is left, so that calling for maps quickly cannot pile up threads.
    queued: Option<Result<Order, Error>>,
    /// That of the newest order, unless it is for a file.
    flora: Option<Gd<PortolanFlora>>,
}

impl Generator {
    pub fn start(&mut self, order: Result<Order, Error>) {
        self.cancel();
        self.flora =
            if let Ok(Order::Generate(_, flora)) = &order { Some(flora.clone()) } else { None };
        self.queued = Some(order);
    }

    /// The flora of the map that has just been finished, unless that came from a file.
    pub fn take_flora(&mut self) -> Option<Gd<PortolanFlora>> {
        self.flora.take()
    }

    pub fn cancel(&mut self) {
        self.queued = None;
        self.retired
            .extend(self.current.take().map(|current| current.0).inspect(Generation::cancel));
    }

    /// Joins every thread. What was under way starts again with the next call for an event.
    pub fn suspend(&mut self) {
        self.queued = self.queued.take().or(self.current.take().map(|(_, order)| Ok(order)));
        self.retired.clear();
    }

    pub fn is_busy(&self) -> bool {
        self.current.is_some() || self.queued.is_some()
    }

    pub fn next_event(&mut self) -> Option<GenerationEvent> {
        let has_ended = |generation: &Generation| {
            std::iter::from_fn(|| generation.next_event()).any(|event| is_last(&event))
        };
        self.retired.retain(|generation| !has_ended(generation));
        if let Some(order) = self.queued.take_if(|_| self.retired.is_empty()) {
            match order.and_then(|order| Ok((order.start()?, order))) {
                Ok(current) => self.current = Some(current),
                Err(error) => return Some(GenerationEvent::Finished(Err(error))),
            }
        }
        let event = self.current.as_ref()?.0.next_event()?;
        self.current.take_if(|_| is_last(&event));
        Some(event)
    }
}

fn is_last(event: &GenerationEvent) -> bool {
    matches!(event, GenerationEvent::Finished(_))
}
