use godot::prelude::*;
use portolan_world::{Error, Generation, GenerationEvent, Settings};

use crate::flora::PortolanFlora;

/// Runs one generation at a time, and never makes the main thread wait for a cancelled one.
#[derive(Default)]
pub struct Generator {
    current: Option<(Generation, Settings)>,
    /// Cancelled, but still finishing a stage.
    retired: Vec<Generation>,
    /// Starts once no retired one is left, so that calling for maps quickly cannot pile up threads.
    queued: Option<Result<Settings, Error>>,
    /// That of the newest settings.
    flora: Option<Gd<PortolanFlora>>,
}

impl Generator {
    pub fn start(&mut self, loaded: Result<(Settings, Gd<PortolanFlora>), Error>) {
        self.cancel();
        self.flora = loaded.as_ref().ok().map(|loaded| loaded.1.clone());
        self.queued = Some(loaded.map(|loaded| loaded.0));
    }

    /// The flora of the map that has just been finished.
    pub fn take_flora(&mut self) -> Gd<PortolanFlora> {
        self.flora.take().unwrap_or_else(PortolanFlora::new_gd)
    }

    pub fn cancel(&mut self) {
        self.queued = None;
        self.retired
            .extend(self.current.take().map(|current| current.0).inspect(Generation::cancel));
    }

    /// Joins every thread. What was under way starts again with the next call for an event.
    pub fn suspend(&mut self) {
        self.queued = self.queued.take().or(self.current.take().map(|(_, settings)| Ok(settings)));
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
        if let Some(settings) = self.queued.take_if(|_| self.retired.is_empty()) {
            match settings.and_then(|settings| Ok((Generation::start(settings.clone())?, settings)))
            {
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
