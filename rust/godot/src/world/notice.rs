use godot::prelude::*;

use super::PortolanWorld;
use crate::hooks::is_in_editor;
use crate::layer::PortolanLayer;
use crate::scripts::PortolanChunk;
use crate::terrain_chunk::PortolanTerrainChunk;
use crate::viewer::PortolanViewer;

/// A signal that is due. Signals wait until the world is no longer borrowed, so that a handler may
/// call back into it, or free it.
pub enum Notice {
    Progressed(&'static str, f32),
    MapReady,
    Failed(String),
    ChunkReady(Gd<PortolanLayer>, Gd<RefCounted>),
    ChunkReleased(Gd<PortolanLayer>, Gd<RefCounted>),
    /// No signal, but it runs a script too.
    Generate(Gd<PortolanLayer>, Gd<PortolanChunk>),
    /// So may freeing what a script has kept in a chunk.
    Unkept(Gd<PortolanChunk>),
    PatchesChanged(Gd<PortolanTerrainChunk>),
    GroundReady(Gd<PortolanViewer>),
}

impl Notice {
    pub fn emit(self, world: &mut Gd<PortolanWorld>) {
        match self {
            Self::Progressed(stage, fraction) => {
                _ = world.emit_signal("generation_progressed", vslice![stage, fraction])
            }
            Self::MapReady => {
                world.update_configuration_warnings();
                world.emit_signal("map_ready", &[]);
            }
            Self::Failed(message) => {
                // In the editor, the node's warning and the dock say it.
                if !is_in_editor() {
                    godot_error!("PortolanWorld: {message}");
                }
                world.bind_mut().failure = Some(message.clone());
                world.update_configuration_warnings();
                world.emit_signal("generation_failed", vslice![message]);
            }
            Self::ChunkReady(layer, chunk) => PortolanLayer::announce(layer, &chunk),
            Self::ChunkReleased(layer, chunk) => PortolanLayer::release(layer, &chunk),
            Self::Generate(layer, chunk) => PortolanChunk::generate(chunk, layer),
            Self::Unkept(chunk) => drop(chunk),
            Self::PatchesChanged(mut chunk) => _ = chunk.emit_signal("patches_changed", &[]),
            Self::GroundReady(mut viewer) if viewer.is_instance_valid() => {
                _ = viewer.emit_signal("ground_ready", &[])
            }
            Self::GroundReady(_) => {}
        }
    }
}
