//! A globe's surface with its relief.

use godot::classes::ArrayMesh;
use godot::classes::mesh::{ArrayType, PrimitiveType};
use godot::prelude::*;
use portolan_world::{Globe, GlobeMesh};

use super::class::PortolanGlobe;
use crate::support::convert::{mesh_arrays, packed, to_vector3};
use crate::support::reals::{vector2, vector3};
use crate::support::task::PortolanTask;

const MAX_RELIEF: f64 = 0.5;

#[godot_api(secondary)]
impl PortolanGlobe {
    /// A fan of triangles for each tile, and a second surface for any rivers. `relief` is the share
    /// of the radius by which the highest peaks rise, up to 0.5. A vertex's colour is its natural
    /// one in sRGB, with an alpha of 0 at sea. UV.x is its tile, and UV.y goes from 0 in the middle
    /// of the tile or the river to ±1 at the edge.
    #[func]
    fn get_mesh(&self, relief: f64) -> Option<Gd<ArrayMesh>> {
        Some(to_mesh(surfaces(&self.globe, checked(relief)?)))
    }

    /// The same in the background.
    #[func]
    fn start_mesh(&self, relief: f64) -> Option<Gd<PortolanTask>> {
        let (globe, relief) = (self.globe.clone(), checked(relief)?);
        Some(PortolanTask::start(move || surfaces(&globe, relief), to_mesh))
    }

    /// Where the middle of a tile is on the mesh of that relief.
    #[func]
    fn get_surface_point(&self, tile: i64, relief: f64) -> Vector3 {
        let asked = self.tile(tile).zip(checked(relief));
        asked.map_or(Vector3::ZERO, |(tile, relief)| {
            to_vector3(self.globe.surface_point(tile, relief))
        })
    }

    /// The tile that a ray meets first on the mesh of that relief, or -1.
    #[func]
    fn pick(&self, origin: Vector3, direction: Vector3, relief: f64) -> i64 {
        let [origin, direction] = [origin, direction].map(|it| it.to_array().map(f64::from));
        let tile = checked(relief).and_then(|relief| self.globe.pick(origin, direction, relief));
        tile.map_or(-1, |tile| tile as i64)
    }
}

fn checked(relief: f64) -> Option<f64> {
    let is_usable = (0.0..=MAX_RELIEF).contains(&relief);
    if !is_usable {
        godot_error!("PortolanGlobe: relief is {relief}, but must be from 0 to {MAX_RELIEF}");
    }
    is_usable.then_some(relief)
}

fn surfaces(globe: &Globe, relief: f64) -> [GlobeMesh; 2] {
    [globe.mesh(relief), globe.river_mesh(relief)]
}

fn to_mesh(surfaces: [GlobeMesh; 2]) -> Gd<ArrayMesh> {
    let mut mesh = ArrayMesh::new_gd();
    for surface in surfaces.into_iter().filter(|it| !it.indices.is_empty()) {
        let color = |[red, green, blue, alpha]: [f32; 4]| Color::from_rgba(red, green, blue, alpha);
        let arrays = mesh_arrays([
            (ArrayType::VERTEX, packed(surface.positions.into_iter().map(vector3))),
            (ArrayType::NORMAL, packed(surface.normals.into_iter().map(vector3))),
            (ArrayType::COLOR, packed(surface.colors.into_iter().map(color))),
            (ArrayType::TEX_UV, packed(surface.uvs.into_iter().map(vector2))),
            (ArrayType::INDEX, packed(surface.indices.into_iter())),
        ]);
        mesh.add_surface_from_arrays(PrimitiveType::TRIANGLES, &arrays);
    }
    mesh
}
