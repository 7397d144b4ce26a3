use std::thread::JoinHandle;

use godot::prelude::*;

/// Makes Godot's value, on the main thread.
type Finish = Box<dyn FnOnce() -> Variant + Send>;

/// Work on another thread. Freeing it waits for the work to end.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanTask {
    thread: Option<JoinHandle<Finish>>,
    result: Variant,
}

#[godot_api]
impl PortolanTask {
    /// Whether `get_result` would return at once.
    #[func]
    fn is_done(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// What it made, waiting for it if need be; null if it failed.
    #[func]
    fn get_result(&mut self) -> Variant {
        match self.thread.take().map(JoinHandle::join) {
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
        let thread = std::thread::Builder::new().name("portolan-task".into()).spawn(move || {
            let made = work();
            Box::new(move || wrap(made).to_variant()) as Finish
        });
        let thread = thread.inspect_err(|error| godot_error!("PortolanTask cannot start: {error}"));
        Gd::from_object(Self { thread: thread.ok(), result: Variant::nil() })
    }
}

impl Drop for PortolanTask {
    fn drop(&mut self) {
        // No thread may outlive the library.
        self.thread.take().map(JoinHandle::join);
    }
}
