use std::sync::Arc;

use godot::classes::mesh::ArrayType;
use godot::prelude::*;
use portolan_world::addon::WaterChunk;

use crate::support::convert::{mesh_arrays, packed};
use crate::support::reals::{vector2, vector3};

/// The surfaces of some lakes and rivers, as a `PortolanWaterLayer` delivers them. Squares without
/// water are not delivered.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanWaterChunk {
    /// The world position of its west edge.
    #[var(no_set)]
    x: f64,
    /// The world position of its north edge.
    #[var(no_set)]
    z: f64,
    chunk: Arc<WaterChunk>,
}

#[godot_api]
impl PortolanWaterChunk {
    /// Triangles for `ArrayMesh.add_surface_from_arrays`, from the chunk's corner. On a river, UV is
    /// the way from its middle to that edge in metres, UV2 the way that it runs, as long as it is
    /// steep, and the colour's alpha fades where it merges into still water. On a lake both are zero.
    #[func]
    fn get_mesh_arrays(&self) -> VarArray {
        let vertices = || self.chunk.vertices.iter();
        mesh_arrays([
            (ArrayType::VERTEX, packed(vertices().map(|it| vector3(it.position)))),
            (ArrayType::TEX_UV, packed(vertices().map(|it| vector2(it.outward)))),
            (ArrayType::TEX_UV2, packed(vertices().map(|it| vector2(it.flow)))),
            (ArrayType::COLOR, packed(vertices().map(|it| Color::WHITE.with_alpha(it.opacity)))),
            (ArrayType::INDEX, packed(self.chunk.indices.iter().copied())),
        ])
    }
}

impl PortolanWaterChunk {
    pub fn wrap(chunk: Arc<WaterChunk>) -> Gd<Self> {
        Gd::from_object(Self { x: chunk.bounds.min.x, z: chunk.bounds.min.z, chunk })
    }
}
