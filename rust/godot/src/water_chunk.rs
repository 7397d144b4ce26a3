use std::sync::Arc;

use godot::classes::mesh::ArrayType;
use godot::prelude::*;
use portolan_world::local::WaterChunk;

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
        let mut arrays = VarArray::new();
        arrays.resize(ArrayType::MAX.ord() as usize, &Variant::nil());
        let mut set = |kind: ArrayType, values: Variant| arrays.set(kind.ord() as usize, &values);
        set(
            ArrayType::VERTEX,
            packed(vertices().map(|vertex| Vector3::from_array(vertex.position))),
        );
        set(
            ArrayType::TEX_UV,
            packed(vertices().map(|vertex| Vector2::from_array(vertex.outward))),
        );
        set(ArrayType::TEX_UV2, packed(vertices().map(|vertex| Vector2::from_array(vertex.flow))));
        set(
            ArrayType::COLOR,
            packed(vertices().map(|vertex| Color::WHITE.with_alpha(vertex.opacity))),
        );
        set(ArrayType::INDEX, packed(self.chunk.indices.iter().copied()));
        arrays
    }
}

impl PortolanWaterChunk {
    pub fn wrap(chunk: Arc<WaterChunk>) -> Gd<Self> {
        Gd::from_object(Self { x: chunk.bounds.min.x, z: chunk.bounds.min.z, chunk })
    }
}

fn packed<T: godot::meta::PackedElement>(values: impl Iterator<Item = T>) -> Variant {
    PackedArray::from(values.collect::<Vec<_>>()).to_variant()
}
