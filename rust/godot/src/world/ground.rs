//! What scripts ask a world about its ground and plants, after edits.

use godot::prelude::*;
use portolan_layers::Point;
use portolan_world::{Ground, Raster};

use super::node::PortolanWorld;
use crate::edits::PortolanEdits;
use crate::map::PortolanRaster;
use crate::ocean::{PortolanSeaSurface, PortolanWaves};
use crate::physics::Solid;
use crate::plants::PortolanPlants;
use crate::support::convert::{narrow, required};
use crate::support::engine::lineage;

/// `town_drawing.gd` marks each building's scene with its "id" and its "port".
const BUILDING_META: &str = "_portolan_building";

#[godot_api(secondary)]
impl PortolanWorld {
    /// The height of the ground at a scene position, after edits; 0 while there is no map.
    #[func]
    fn get_ground_height(&self, scene_position: Vector3) -> f64 {
        let Point { x, z } = self.origin.to_world(scene_position);
        self.ask("get_ground_height", x, z, Ground::height_at).unwrap_or(0.0).into()
    }

    /// The same at a world position.
    #[func]
    fn get_ground_height_at(&self, x: f64, z: f64) -> f64 {
        self.ask("get_ground_height_at", x, z, Ground::height_at).unwrap_or(0.0).into()
    }

    /// The height of the sea, lake or river that covers the edited ground at a world position, or
    /// `-INF` where it is dry.
    #[func]
    fn get_water_level_at(&self, x: f64, z: f64) -> f32 {
        self.ask("get_water_level_at", x, z, Ground::water_level_at)
            .flatten()
            .unwrap_or(f32::NEG_INFINITY)
    }

    /// The plants within `radius` of a world position, after edits. Their positions count from there,
    /// at sea level. The radius may be up to 1024 m.
    #[func]
    fn get_plants_near(&self, x: f64, z: f64, radius: f64) -> Gd<PortolanPlants> {
        let found = self.shaping.ground.as_ref().and_then(|ground| {
            let plants = ground.plants_near(Point::new(x, z), radius);
            let plants =
                plants.inspect_err(|it| godot_error!("PortolanWorld.get_plants_near: {it}"));
            Some(PortolanPlants::wrap(&plants.ok()?, ground.map().flora()))
        });
        found.unwrap_or_else(PortolanPlants::none)
    }

    /// What a ray or a shape has hit, by the result of `intersect_ray` or its like. `"kind"` is
    /// `"ground"`, `"ice"`, `"plant"` or `"building"`. `"id"` is the plant's id, or the building's index
    /// in the town of the `PortolanPort` `"port"`, and otherwise 0. For anything else it is empty.
    #[func]
    pub(super) fn identify(&self, hit: VarDictionary) -> VarDictionary {
        let body = hit.get("rid").and_then(|rid| rid.try_to::<Rid>().ok());
        let shape = hit.get("shape").and_then(|shape| shape.try_to::<u32>().ok());
        match body.and_then(|body| self.delivery.identify(body, shape.unwrap_or(0) as usize)) {
            Some(Solid::Ground) => vdict! { "kind" => "ground", "id" => 0 },
            Some(Solid::Ice) => vdict! { "kind" => "ice", "id" => 0 },
            Some(Solid::Plant(id)) => vdict! { "kind" => "plant", "id" => id as i64 },
            None => self.building_of(&hit).unwrap_or_default(),
        }
    }

    /// For an anchor that holds a modifier, which must not climb its own work.
    #[func]
    fn _get_height_under_modifiers(&self, x: f64, z: f64) -> f64 {
        self.ask("_get_height_under_modifiers", x, z, Ground::height_under_modifiers)
            .unwrap_or(0.0)
            .into()
    }

    /// The edits of the modifier that has that instance id, or null once it has none.
    #[func]
    fn _portolan_set_modifier(
        &mut self,
        node: i64,
        priority: i64,
        edits: Option<Gd<PortolanEdits>>,
    ) {
        self.shaping.set_modifier(node as u64, priority, edits.map(|it| it.bind().list.clone()));
    }

    /// The `PortolanTerrainChunk`s of coarse ground that are drawn where no other has come yet.
    #[func]
    fn _portolan_get_stand_ins(&self) -> Array<Gd<RefCounted>> {
        self.delivery.stand_ins().into_iter().collect()
    }

    /// False once the world has been given a map since, even the same one.
    #[func]
    fn _portolan_has_sea(&self, sea: Option<Gd<PortolanSeaSurface>>) -> bool {
        sea.zip(self.shaping.ground.as_ref())
            .is_some_and(|(sea, ground)| sea.bind().is_over(ground))
    }

    /// A sea that follows this world's edits.
    #[func]
    fn _portolan_create_sea(&self, waves: Gd<PortolanWaves>) -> Option<Gd<PortolanSeaSurface>> {
        Some(PortolanSeaSurface::over(self.shaping.ground.clone()?, waves))
    }
}

impl PortolanWorld {
    fn ask<T>(&self, method: &str, x: f64, z: f64, query: fn(&Ground, Point) -> T) -> Option<T> {
        let (ground, position) = (self.shaping.ground.as_ref()?, Point::new(x, z));
        if !position.is_finite() {
            godot_error!("PortolanWorld.{method}: the position is ({x}, {z}), but must be finite");
        }
        position.is_finite().then(|| query(ground, position))
    }

    fn building_of(&self, hit: &VarDictionary) -> Option<VarDictionary> {
        let collider = hit.get("collider")?.try_to::<Gd<Node>>().ok()?;
        let building = lineage(collider).find(|node| node.has_meta(BUILDING_META))?;
        let mut found: VarDictionary = vdict! { "kind" => "building" };
        found.extend_dictionary(
            &building.get_meta(BUILDING_META).try_to::<VarDictionary>().ok()?,
            true,
        );
        self.base().is_ancestor_of(&building).then_some(found)
    }
}

#[godot_api(secondary)]
impl PortolanRaster {
    /// As `from_terrain`, but with a world's edits. `lod` may go below 0, down to the edits' own
    /// detail, which is -3 at the default `cell_size`.
    #[func]
    fn from_ground(
        world: Option<Gd<PortolanWorld>>,
        x: f64,
        z: f64,
        size: Vector2i,
        lod: i64,
    ) -> Option<Gd<Self>> {
        const METHOD: &str = "PortolanRaster.from_ground";
        let ground = required(METHOD, "world", world)?.bind().shaping.ground.clone();
        let ground = required(METHOD, "the world's map", ground)?;
        let raster = Raster::of_ground(&ground, Point::new(x, z), size.to_array(), narrow(lod));
        raster.inspect_err(|error| godot_error!("{METHOD}: {error}")).ok().map(Self::wrap)
    }
}
