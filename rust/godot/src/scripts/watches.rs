//! Two things that Godot has no signal for: that a call to a script had an error, and that a script is
//! about to be reloaded. They are installed with the first script layer.

#![expect(clippy::too_many_arguments, reason = "a logger has Godot's signature")]

use std::cell::RefCell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use godot::classes::logger::ErrorType;
use godot::classes::{
    ILogger, IResourceFormatLoader, Logger, Os, ResourceFormatLoader, ResourceLoader, Script,
    ScriptBacktrace,
};
use godot::prelude::*;

use crate::layers::script_gate;

/// `script_layer.gd` preloads it, so Godot asks for its type whenever it compiles a layer's script.
const ALARM: &str = "res://addons/portolan/layers/reload_alarm.gd";
/// A script that is waited for may itself be waiting to load another.
const RELOAD_PATIENCE: Duration = Duration::from_secs(10);

/// The logger and the loader, which Godot holds.
static INSTALLED: Mutex<Option<[InstanceId; 2]>> = Mutex::new(None);
static COMPILATIONS: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static FIRST_ERROR: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub fn install() {
    let Ok(mut installed) = INSTALLED.lock() else { return };
    installed.get_or_insert_with(|| {
        let (logger, loader) = (PortolanErrorWatch::new_gd(), PortolanReloadWatch::new_gd());
        Os::singleton().add_logger(&logger);
        ResourceLoader::singleton().add_resource_format_loader_ex(&loader).at_front(true).done();
        [logger.instance_id(), loader.instance_id()]
    });
}

pub fn uninstall() {
    let Some([logger, loader]) = INSTALLED.lock().ok().and_then(|mut it| it.take()) else { return };
    if let Ok(logger) = Gd::<Logger>::try_from_instance_id(logger) {
        Os::singleton().remove_logger(&logger);
    }
    if let Ok(loader) = Gd::<ResourceFormatLoader>::try_from_instance_id(loader) {
        ResourceLoader::singleton().remove_resource_format_loader(&loader);
    }
}

/// Godot may keep what it has learnt of `script_layer.gd`, and would then not ask about the alarm. It
/// forgets that when the alarm is reloaded with other text than its file's.
pub fn set_alarm() {
    if let Some(mut alarm) = loaded_script(&ALARM.into()) {
        alarm.set_source_code("extends RefCounted");
        alarm.reload();
    }
}

/// `None` for one that is only now being read, or that was exported without its text.
fn loaded_script(path: &GString) -> Option<Gd<Script>> {
    let script = ResourceLoader::singleton().get_cached_ref(path)?.try_cast::<Script>().ok();
    script.filter(|script| script.has_source_code())
}

/// It grows whenever a script may have changed.
pub fn compilations() -> u64 {
    COMPILATIONS.load(Ordering::SeqCst)
}

/// The first script error on this thread during `call`. A release export detects few.
pub fn first_script_error(call: impl FnOnce()) -> Option<String> {
    FIRST_ERROR.set(None);
    call();
    FIRST_ERROR.take()
}

#[derive(GodotClass)]
#[class(tool, init, internal, base = Logger)]
struct PortolanErrorWatch;

#[godot_api]
impl ILogger for PortolanErrorWatch {
    #[func(gd_self)]
    fn log_error(
        _this: Gd<Self>,
        _function: GString,
        file: GString,
        line: i32,
        code: GString,
        rationale: GString,
        _editor_notify: bool,
        error_type: i32,
        _backtraces: Array<Gd<ScriptBacktrace>>,
    ) {
        if error_type == ErrorType::SCRIPT.ord() {
            let describe = || format!("{code}{rationale} ({file}:{line})");
            FIRST_ERROR.with_borrow_mut(|first| _ = first.get_or_insert_with(describe));
        }
    }
}

/// Loads nothing. Reloading frees a script's code, under any thread that is running it. But Godot first
/// asks its loaders for the type of a script that it reads from its file, and of any that one preloads.
#[derive(GodotClass)]
#[class(tool, init, internal, base = ResourceFormatLoader)]
struct PortolanReloadWatch;

#[godot_api]
impl IResourceFormatLoader for PortolanReloadWatch {
    fn get_resource_type(&self, path: GString) -> GString {
        if path == ALARM || path.ends_with(".gd") && loaded_script(&path).is_some() {
            COMPILATIONS.fetch_add(1, Ordering::SeqCst);
            if !script_gate::clear(|_| true, RELOAD_PATIENCE) {
                godot_error!(
                    "PortolanScriptLayer: a script is being compiled, and a _generate on a worker does not end; have it check chunk.is_cancelled(), and preload what it needs"
                );
            }
        }
        GString::new()
    }

    fn load(&self, _path: GString, _original: GString, _threaded: bool, _cache: i32) -> Variant {
        godot::global::Error::ERR_FILE_UNRECOGNIZED.to_variant()
    }
}
