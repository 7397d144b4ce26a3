//! Portolan's classes for Godot. They convert and forward; the algorithms are in `portolan-world`.

mod chart_layout;
mod chart_settings;
mod convert;
#[cfg(feature = "editor")]
mod export_hook;
mod files;
mod flora;
mod globe;
mod globe_mesh;
mod globe_settings;
mod hooks;
mod language;
mod layer;
mod map;
mod map_climate;
mod map_file;
mod map_pictures;
mod plants;
mod port;
mod raster;
mod report;
mod scripts;
mod sea_surface;
mod settings;
mod species;
mod sprite_settings;
mod task;
mod terrain_chunk;
mod town;
mod viewer;
mod volume_chunk;
mod volume_settings;
mod water_chunk;
mod waves;
mod world;

use godot::prelude::*;

struct Portolan;

// SAFETY: this is the library's only entry point, and it keeps no Godot value past unloading.
#[gdextension(entry_symbol = portolan_init)]
unsafe impl ExtensionLibrary for Portolan {}
