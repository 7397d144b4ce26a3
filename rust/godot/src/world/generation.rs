use godot::prelude::*;
use portolan_world::{Error, Generation as Run, GenerationEvent};

use super::order::Order;
use crate::map::PortolanMap;

/// What has become of an order.
pub enum Progress {
    Stage(&'static str, f32),
    Made(Gd<PortolanMap>),
    Failed(String),
}

/// Makes a world's maps, one at a time, and never has the main thread wait for a cancelled one.
#[derive(Default)]
pub struct Generation {
    /// Whether anyone has asked for a map, cancelled one or set one yet.
    has_had_orders: bool,
    current: Option<(Run, Order)>,
    /// Cancelled, but still winding down.
    retired: Vec<Run>,
    /// Starts once no retired one is left, so that calling for maps quickly cannot pile up threads.
    queued: Option<Result<Order, Error>>,
    /// Started before anybody asked.
    head_start: Option<(Run, Order)>,
    /// Why the last order gave no map.
    pub failure: Option<String>,
}

impl Generation {
    pub fn start(&mut self, order: Result<Order, Error>) {
        let wanted = order.as_ref().ok().and_then(Order::settings);
        let head_start =
            self.head_start.take_if(|it| wanted.is_some() && it.1.settings() == wanted);
        self.cancel();
        match (head_start, order) {
            (Some((run, _)), Ok(order)) => self.current = Some((run, order)),
            (_, order) => self.queued = Some(order),
        }
    }

    /// Begins on an order that is likely to come. Nothing shows of it unless that does.
    pub fn anticipate(&mut self, order: Order) {
        self.head_start = order.start().ok().map(|run| (run, order));
    }

    pub fn drop_head_start(&mut self) {
        self.retired.extend(self.head_start.take().map(|it| it.0).inspect(Run::cancel));
    }

    pub fn cancel(&mut self) {
        (self.queued, self.has_had_orders) = (None, true);
        self.drop_head_start();
        self.retired.extend(self.current.take().map(|current| current.0).inspect(Run::cancel));
    }

    /// Has `next_progress` report a map that could not be streamed.
    pub fn fail(&mut self, error: Error) {
        self.start(Err(error));
    }

    /// Joins every thread. What was under way starts again with the next call for progress.
    pub fn suspend(&mut self) {
        self.queued = self.queued.take().or(self.current.take().map(|(_, order)| Ok(order)));
        self.head_start = None;
        self.retired.clear();
    }

    pub fn has_had_orders(&self) -> bool {
        self.has_had_orders
    }

    pub fn is_busy(&self) -> bool {
        self.current.is_some() || self.queued.is_some()
    }

    pub fn next_progress(&mut self) -> Option<Progress> {
        let is_last = |event| matches!(event, GenerationEvent::Finished(_));
        self.retired.retain(|run| !std::iter::from_fn(|| run.next_event()).any(is_last));
        if let Some(order) = self.queued.take_if(|_| self.retired.is_empty()) {
            match order.and_then(|order| Ok((order.start()?, order))) {
                Ok(current) => self.current = Some(current),
                Err(error) => return Some(self.failed(error)),
            }
        }
        match self.current.as_ref()?.0.next_event()? {
            GenerationEvent::Progressed { stage, fraction } => {
                Some(Progress::Stage(stage, fraction))
            }
            GenerationEvent::Finished(made) => {
                let (_, order) = self.current.take()?;
                Some(
                    made.map_or_else(|it| self.failed(it), |map| Progress::Made(order.finish(map))),
                )
            }
            _ => None,
        }
    }

    fn failed(&mut self, error: Error) -> Progress {
        Progress::Failed(self.failure.insert(error.to_string()).clone())
    }
}
