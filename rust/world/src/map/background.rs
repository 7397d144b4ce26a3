use std::sync::Arc;

use crossbeam_channel::Receiver;
use portolan_layers::{Interrupt, Workers};

use super::{file, pipeline};
use crate::progress::Progress;
use crate::{Error, Map, Settings};

/// News from a [`Generation`].
#[derive(Debug)]
#[non_exhaustive]
pub enum GenerationEvent {
    /// A stage begins.
    Progressed {
        /// The stage's name.
        stage: &'static str,
        /// How much of the whole is done, from 0 to 1.
        fraction: f32,
    },
    /// The last event.
    Finished(Result<Arc<Map>, Error>),
}

/// A map being generated or loaded in the background. Dropping it cancels it and joins its threads,
/// which takes moments.
pub struct Generation {
    events: Receiver<GenerationEvent>,
    interrupt: Interrupt,
    _workers: Workers,
}

impl Generation {
    /// Starts, or refuses bad settings at once.
    pub fn start(settings: Settings) -> Result<Self, Error> {
        settings.validate()?;
        Self::run(settings.thread_count as usize, move |progress| {
            pipeline::run(&settings, progress)
        })
    }

    /// The same for [`Map::from_bytes`]. A `thread_count` of 0 means all cores but one.
    pub fn load(name: String, bytes: Arc<[u8]>, thread_count: usize) -> Result<Self, Error> {
        Self::run(thread_count, move |progress| {
            progress.begin("file", 0.0)?;
            file::read(&name, &bytes)
        })
    }

    fn run(
        thread_count: usize,
        work: impl FnOnce(&Progress) -> Result<Map, Error> + Send + 'static,
    ) -> Result<Self, Error> {
        let (interrupt, (sender, events)) = (Interrupt::default(), crossbeam_channel::unbounded());
        let (workers, own) =
            (Workers::interruptible(thread_count, interrupt.clone())?, interrupt.clone());
        workers.spawn(move || {
            // Nobody listens once the generation has been dropped.
            let send = |event| _ = sender.send(event);
            let on_stage = &|stage, fraction| send(GenerationEvent::Progressed { stage, fraction });
            let result = Progress { interrupt: &own, on_stage }.watch(work);
            send(GenerationEvent::Finished(result.map(Arc::new)));
        });
        Ok(Self { events, interrupt, _workers: workers })
    }

    /// The next event, if one is waiting.
    pub fn next_event(&self) -> Option<GenerationEvent> {
        self.events.try_recv().ok()
    }

    /// The next event, waiting for it if need be; `None` after the last.
    pub fn wait_for_event(&self) -> Option<GenerationEvent> {
        self.events.recv().ok()
    }

    /// Stops it, without waiting.
    pub fn cancel(&self) {
        self.interrupt.raise();
    }
}

impl Drop for Generation {
    fn drop(&mut self) {
        self.cancel();
    }
}
