use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use godot::prelude::*;
use portolan_layers::Interrupt;

/// Makes Godot's value, on the main thread.
type Finish = Box<dyn FnOnce() -> Variant + Send>;

/// What the work and its task tell each other.
#[derive(Default)]
pub struct Watch {
    progress: Mutex<(&'static str, f32)>,
    pub interrupt: Interrupt,
}

impl Watch {
    pub fn begin(&self, stage: &'static str, done: f32) {
        self.progress.lock().iter_mut().for_each(|progress| **progress = (stage, done));
    }

    fn progress(&self) -> (&'static str, f32) {
        self.progress.lock().map(|progress| *progress).unwrap_or_default()
    }
}

/// Work on another thread. Freeing it cancels it, and waits until it has stopped.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanTask {
    thread: Option<JoinHandle<Finish>>,
    watch: Arc<Watch>,
    result: Variant,
}

#[godot_api]
impl PortolanTask {
    /// Whether `get_result` would return at once.
    #[func]
    fn is_done(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// How much is done, from 0 to 1. Work that has no stages goes from 0 straight to 1.
    #[func]
    fn get_progress(&self) -> f32 {
        if self.is_done() { 1.0 } else { self.watch.progress().1 }
    }

    /// The name of the stage that it has reached, if it has stages.
    #[func]
    fn get_stage(&self) -> GString {
        self.watch.progress().0.into()
    }

    /// Stops it, without waiting.
    #[func]
    fn cancel(&self) {
        self.watch.interrupt.raise();
    }

    /// What it made, waiting for it if need be; null if it failed or was cancelled.
    #[func]
    pub fn get_result(&mut self) -> Variant {
        match self.thread.take().map(JoinHandle::join) {
            Some(Ok(_)) if self.watch.interrupt.is_raised() => {}
            Some(Ok(finish)) => self.result = finish(),
            Some(Err(_)) => godot_error!("PortolanTask failed; please report this"),
            None => {}
        }
        self.result.clone()
    }
}

impl PortolanTask {
    /// `wrap` turns the work's result into Godot's value.
    pub fn start<T: Send + 'static, V: ToGodot + 'static>(
        work: impl FnOnce() -> T + Send + 'static,
        wrap: fn(T) -> V,
    ) -> Gd<Self> {
        Self::start_watched(|_| work(), wrap)
    }

    pub fn start_watched<T: Send + 'static, V: ToGodot + 'static>(
        work: impl FnOnce(&Watch) -> T + Send + 'static,
        wrap: fn(T) -> V,
    ) -> Gd<Self> {
        let watch = Arc::new(Watch::default());
        let shared = watch.clone();
        let thread = std::thread::Builder::new().name("portolan-task".into()).spawn(move || {
            let made = work(&shared);
            Box::new(move || wrap(made).to_variant()) as Finish
        });
        let thread = thread.inspect_err(|error| godot_error!("PortolanTask cannot start: {error}"));
        Gd::from_object(Self { thread: thread.ok(), watch, result: Variant::nil() })
    }
}

impl Drop for PortolanTask {
    fn drop(&mut self) {
        self.cancel();
        // No thread may outlive the library.
        self.thread.take().map(JoinHandle::join);
    }
}
