//! Portolan's classes for Godot. They convert and forward; the algorithms are in `portolan-world`.

mod hooks;
mod layer;
mod map;
mod port;
mod settings;
mod terrain_chunk;
mod viewer;
mod water_chunk;
mod world;

use godot::prelude::*;

struct Portolan;

// SAFETY: this is the library's only entry point, and it keeps no Godot value past unloading.
#[gdextension(entry_symbol = portolan_init)]
unsafe impl ExtensionLibrary for Portolan {}
