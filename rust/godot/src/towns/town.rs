use std::sync::Arc;

use godot::builtin::RealConv;
use godot::classes::mesh::ArrayType;
use godot::prelude::*;
use portolan_world::local::{Building, BuildingKind, Town};

use super::shells::Shells;
use crate::map::{PortolanMap, PortolanPort};
use crate::support::convert::{bounds_of, item, mesh_arrays, packed};
use crate::support::reals::{vector2, vector3};

/// A port's buildings and lanes, as a `PortolanTownLayer` delivers them. Positions are metres east
/// of the port, up from sea level, and south of the port.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanTown {
    /// Its port.
    #[var(no_set)]
    port: Gd<PortolanPort>,
    /// The world position of its port, eastward.
    #[var(no_set)]
    x: f64,
    /// The world position of its port, southward.
    #[var(no_set)]
    z: f64,
    /// A box around the middles of its buildings' floors.
    #[var(no_set)]
    bounds: Aabb,
    pub(super) town: Arc<Town>,
    pub(super) shells: Shells,
}

#[godot_api]
impl PortolanTown {
    /// A kind of building: in hamlets and on the outskirts.
    #[constant]
    const COTTAGE: i64 = BuildingKind::Cottage as i64;
    /// A kind of building: anywhere.
    #[constant]
    const HOUSE: i64 = BuildingKind::House as i64;
    /// A kind of building: in the middle of larger towns.
    #[constant]
    const TOWN_HOUSE: i64 = BuildingKind::TownHouse as i64;
    /// A kind of building: on low ground.
    #[constant]
    const WAREHOUSE: i64 = BuildingKind::Warehouse as i64;
    /// A kind of building: a town's landmark.
    #[constant]
    const HALL: i64 = BuildingKind::Hall as i64;
    /// A kind of building: one section of the pier.
    #[constant]
    const PIER: i64 = BuildingKind::Pier as i64;

    /// The width and the depth of a kind of building, in metres.
    #[func]
    fn get_footprint(kind: i64) -> Vector2 {
        let kind = item("PortolanTown.get_footprint", BuildingKind::ALL, kind);
        kind.map_or(Vector2::ZERO, |kind| vector2(kind.footprint()))
    }

    /// The number of its buildings, the pier's sections included.
    #[func]
    fn get_building_count(&self) -> i64 {
        self.town.buildings.len() as i64
    }

    /// One of the constants.
    #[func]
    fn get_building_kind(&self, building: i64) -> i64 {
        self.building(building).map_or(Self::COTTAGE, |it| it.kind as i64)
    }

    /// The middle of a building's floor, with +Z toward its lane.
    #[func]
    fn get_building_transform(&self, building: i64) -> Transform3D {
        self.building(building).map_or(Transform3D::IDENTITY, |it| {
            let [x, z] = it.facing.map(real::from_f32);
            let basis =
                Basis::from_cols(Vector3::new(z, 0.0, -x), Vector3::UP, Vector3::new(x, 0.0, z));
            Transform3D::new(basis, vector3(it.position))
        })
    }

    /// Shares the buildings of a kind out at random among `model_count` models, and gives those of one.
    #[func]
    fn _get_buildings_of(&self, kind: i64, model: i64, model_count: i64) -> PackedInt32Array {
        self.find(|it| {
            it.kind as i64 == kind && i64::from(it.variant).checked_rem(model_count) == Some(model)
        })
    }

    /// The buildings whose middles are within `distance` of a position, leaving height aside.
    #[func]
    fn get_buildings_near(&self, position: Vector3, distance: real) -> PackedInt32Array {
        self.find(|it| {
            let way = vector3(it.position) - position;
            Vector2::new(way.x, way.z).length() < distance
        })
    }

    /// Some buildings as the buffer of a `MultiMesh` that is laid out as for plants. With
    /// `stretched`, a mesh of 1 by 1 m covers each one's footprint.
    #[func]
    fn _get_buffer(&self, buildings: PackedInt32Array, stretched: bool) -> PackedFloat32Array {
        let buildings = buildings.as_slice().iter().map_while(|&index| self.building(index.into()));
        let scaled = buildings.map(|it| {
            let [width, depth] = if stretched { it.kind.footprint() } else { [1.0; 2] };
            (it, [width, 1.0, depth])
        });
        Building::batch(scaled).buffer.into()
    }

    /// A renderer says whether it gives buildings collision near bodies, which then wait for that.
    #[func]
    fn _serve_shells(&mut self, is_served: bool) {
        self.shells.set_served(is_served);
    }

    /// A building whose collision is to be made, or freed if it has some; -1 if there is none.
    #[func]
    fn _take_shell_change(&mut self) -> i64 {
        self.shells.take_change().map_or(-1, |building| building as i64)
    }

    /// The two ends of each straight piece of lane, east and south of the port.
    #[func]
    fn get_lanes(&self) -> PackedVector2Array {
        self.town.lanes.as_flattened().iter().copied().map(vector2).collect()
    }

    /// The lanes' triangles, for `ArrayMesh.add_surface_from_arrays`. UV is of length 1 at a lane's edge.
    #[func]
    fn get_lane_arrays(&self) -> VarArray {
        let vertices = || self.town.lane_vertices.iter();
        mesh_arrays([
            (ArrayType::VERTEX, packed(vertices().map(|it| vector3(it.position)))),
            (ArrayType::NORMAL, packed(vertices().map(|it| vector3(it.normal)))),
            (ArrayType::TEX_UV, packed(vertices().map(|it| vector2(it.outward)))),
            (ArrayType::INDEX, packed(self.town.lane_indices.iter().copied())),
        ])
    }
}

impl PortolanTown {
    pub fn wrap(town: Arc<Town>, port: Gd<PortolanPort>) -> Gd<Self> {
        let position = port.bind().port.position;
        let bounds = bounds_of(&Building::batch(town.buildings.iter().map(|it| (it, [1.0; 3]))));
        Gd::from_object(Self {
            port,
            x: position.x,
            z: position.z,
            bounds,
            town,
            shells: Shells::default(),
        })
    }

    fn building(&self, index: i64) -> Option<&Building> {
        item("PortolanTown", &self.town.buildings, index)
    }

    fn find(&self, is_wanted: impl Fn(&Building) -> bool) -> PackedInt32Array {
        (0..)
            .zip(&self.town.buildings)
            .filter(|(_, it)| is_wanted(it))
            .map(|(index, _)| index)
            .collect()
    }
}

#[godot_api(secondary)]
impl PortolanMap {
    /// Lays out a port's town.
    #[func]
    fn get_town(&self, port: Option<Gd<PortolanPort>>) -> Option<Gd<PortolanTown>> {
        let Some(index) = self.ports.iter().position(|it| Some(it) == port.as_ref()) else {
            godot_error!("PortolanMap.get_town: the port must come from this map's get_ports()");
            return None;
        };
        Some(PortolanTown::wrap(Arc::new(self.map.town(index)?), port?))
    }
}
