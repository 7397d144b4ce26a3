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
    /// `None` for a file.
    fn settings(&self) -> Option<&Settings> {
        if let Self::Generate(settings, _) = self { Some(settings) } else { None }
    }

    pub fn into_flora(self) -> Option<Gd<PortolanFlora>> {
        if let Self::Generate(_, flora) = self { Some(flora) } else { None }
    }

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
    /// Started before anybody asked.
    head_start: Option<(Generation, Order)>,
}

impl Generator {
    pub fn start(&mut self, order: Result<Order, Error>) {
        let wanted = order.as_ref().ok().and_then(Order::settings);
        let head_start =
            self.head_start.take_if(|it| wanted.is_some() && it.1.settings() == wanted);
        self.cancel();
        match (head_start, order) {
            (Some((generation, _)), Ok(order)) => self.current = Some((generation, order)),
            (_, order) => self.queued = Some(order),
        }
    }

    /// Begins on an order that is likely to come. Nothing shows of it unless that does.
    pub fn anticipate(&mut self, order: Order) {
        self.head_start = order.start().ok().map(|generation| (generation, order));
    }

    pub fn drop_head_start(&mut self) {
        self.retired.extend(self.head_start.take().map(|it| it.0).inspect(Generation::cancel));
    }

    pub fn cancel(&mut self) {
        self.queued = None;
        self.drop_head_start();
        self.retired
            .extend(self.current.take().map(|current| current.0).inspect(Generation::cancel));
    }

    /// Joins every thread. What was under way starts again with the next call for an event.
    pub fn suspend(&mut self) {
        self.queued = self.queued.take().or(self.current.take().map(|(_, order)| Ok(order)));
        self.head_start = None;
        self.retired.clear();
    }

    pub fn is_busy(&self) -> bool {
        self.current.is_some() || self.queued.is_some()
    }

    /// The last event of a generation comes with its order.
    pub fn next_event(&mut self) -> Option<(GenerationEvent, Option<Order>)> {
        let has_ended = |generation: &Generation| {
            std::iter::from_fn(|| generation.next_event()).any(|event| is_last(&event))
        };
        self.retired.retain(|generation| !has_ended(generation));
        if let Some(order) = self.queued.take_if(|_| self.retired.is_empty()) {
            match order.and_then(|order| Ok((order.start()?, order))) {
                Ok(current) => self.current = Some(current),
                Err(error) => return Some((GenerationEvent::Finished(Err(error)), None)),
            }
        }
        let event = self.current.as_ref()?.0.next_event()?;
        let order = self.current.take_if(|_| is_last(&event)).map(|it| it.1);
        Some((event, order))
    }
}

fn is_last(event: &GenerationEvent) -> bool {
    matches!(event, GenerationEvent::Finished(_))
}
