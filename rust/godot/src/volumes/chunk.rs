use std::sync::Arc;

use godot::classes::PhysicsServer3D;
use godot::classes::mesh::ArrayType;
use godot::prelude::*;
use portolan_world::volume::{self, Volume, VolumeChunk};

use crate::physics::{Part, Shape, Solid};
use crate::support::convert::{mesh_arrays, packed, to_vector3};
use crate::support::reals::vector3;

/// The surface in a cube of 32 voxels, as a `PortolanVolumeLayer` delivers it. Cubes that are all
/// rock or all air are not delivered.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanVolumeChunk {
    /// The world position of its west side.
    #[var(no_set)]
    x: f64,
    /// The height of its floor.
    #[var(no_set)]
    y: f64,
    /// The world position of its north side.
    #[var(no_set)]
    z: f64,
    /// Metres along its edge.
    #[var(no_set)]
    size: f64,
    chunk: Arc<VolumeChunk>,
}

#[godot_api]
impl PortolanVolumeChunk {
    /// Triangles for `ArrayMesh.add_surface_from_arrays`, in metres east of its corner, up from 0,
    /// and south of its corner. UV and UV2.x are x, z and y in a texture that repeats every 256
    /// voxels. UV2.y goes from 1 in the open to 0 deep in a cave.
    #[func]
    fn get_mesh_arrays(&self) -> VarArray {
        let (chunk, period) = (&*self.chunk, Volume::PERIOD as real);
        let start = vector3(chunk.first.map(|it| it.rem_euclid(Volume::PERIOD) as f32));
        let uvs = || chunk.mesh.positions.iter().map(|&it| (start + vector3(it)) / period);
        mesh_arrays([
            (ArrayType::VERTEX, packed(positions(chunk))),
            (ArrayType::NORMAL, packed(chunk.mesh.normals.iter().copied().map(vector3))),
            (ArrayType::TEX_UV, packed(uvs().map(|it| Vector2::new(it.x, it.z)))),
            (
                ArrayType::TEX_UV2,
                packed(
                    uvs().zip(&chunk.openness).map(|(it, &open)| Vector2::new(it.y, open as real)),
                ),
            ),
            (ArrayType::INDEX, packed(chunk.mesh.indices.iter().copied())),
        ])
    }

    /// Meshes densities of your own, above 0 in rock, as a cube of `side` voxels of one metre. There
    /// are `(side + 3)³`, in the order of x, then y, then z, from -1 on. The outermost serve only
    /// the normals, which so match those of neighbouring cubes. It is empty if there is no surface.
    #[func]
    fn march(densities: PackedFloat32Array, side: i64) -> VarArray {
        let mesh = volume::march(densities.as_slice(), side.max(0) as usize);
        let mesh = mesh.inspect_err(|error| godot_error!("PortolanVolumeChunk.march: {error}"));
        let Some(mesh) = mesh.ok().filter(|it| !it.indices.is_empty()) else {
            return VarArray::new();
        };
        mesh_arrays([
            (ArrayType::VERTEX, packed(mesh.positions.into_iter().map(vector3))),
            (ArrayType::NORMAL, packed(mesh.normals.into_iter().map(vector3))),
            (ArrayType::INDEX, packed(mesh.indices.into_iter())),
        ])
    }
}

impl PortolanVolumeChunk {
    pub fn wrap(chunk: Arc<VolumeChunk>) -> Gd<Self> {
        let [x, y, z] = chunk.first.map(|samples| samples as f64 * chunk.voxel_size);
        Gd::from_object(Self { x, y, z, size: Volume::DRAWN_SIDE as f64 * chunk.voxel_size, chunk })
    }
}

/// Metres east of the chunk's corner, up from 0, and south of the corner.
fn positions(chunk: &VolumeChunk) -> impl Iterator<Item = Vector3> {
    chunk.mesh.positions.iter().map(|&[x, y, z]| {
        let samples = [x.into(), f64::from(y) + chunk.first[1] as f64, z.into()];
        to_vector3(samples.map(|it| it * chunk.voxel_size))
    })
}

pub fn shapes(chunk: &VolumeChunk) -> Vec<Part> {
    if chunk.mesh.indices.is_empty() {
        return Vec::new();
    }
    let positions: Vec<_> = positions(chunk).collect();
    let faces = packed(chunk.mesh.indices.iter().map(|&index| positions[index as usize]));
    let data: VarDictionary = vdict! { "faces" => &faces, "backface_collision" => false };
    let shape = Shape::new(PhysicsServer3D::singleton().concave_polygon_shape_create(), &data);
    vec![Part { shape, place: Transform3D::IDENTITY, solid: Solid::Ground }]
}
