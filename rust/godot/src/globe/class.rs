use std::sync::Arc;

use godot::classes::Image;
use godot::prelude::*;
use portolan_world::{Error, Field, Globe, GlobeSettings};

use super::settings::PortolanGlobeSettings;
use crate::support::convert::{find_field, float_image, indices, required, to_vector3};
use crate::support::task::PortolanTask;

/// A planet of tiles on a real sphere, for strategy games. It never changes. Its radius is 1, its
/// y is north, and its heights are real metres. A tile is a number from 0 up to `get_tile_count()`.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanGlobe {
    pub globe: Arc<Globe>,
}

#[godot_api]
impl PortolanGlobe {
    /// For `find_path`: any tiles.
    #[constant]
    const ANYWHERE: i64 = 0;
    /// For `find_path`: land only.
    #[constant]
    const LAND: i64 = 1;
    /// For `find_path`: sea only.
    #[constant]
    const SEA: i64 = 2;
    /// Pixels in a row of `get_field_image`.
    #[constant]
    const IMAGE_WIDTH: i32 = 1024;

    /// Generates a globe and waits for it. On bad settings it logs the cause and returns null.
    #[func]
    fn generate(settings: Option<Gd<PortolanGlobeSettings>>) -> Option<Gd<Self>> {
        Self::wrap(Globe::generate(&load("PortolanGlobe.generate", settings)?))
    }

    /// The same in the background, with progress, and a way to cancel.
    #[func]
    fn start(settings: Option<Gd<PortolanGlobeSettings>>) -> Option<Gd<PortolanTask>> {
        let settings = load("PortolanGlobe.start", settings)?;
        Some(PortolanTask::start_watched(
            move |watch| {
                Globe::generate_watched(&settings, &watch.interrupt, |stage, done| {
                    watch.begin(stage, done)
                })
            },
            Self::wrap,
        ))
    }

    /// A hash of the whole globe. Equal fingerprints mean equal globes.
    #[func]
    fn get_fingerprint(&self) -> GString {
        self.globe.fingerprint().into()
    }

    /// The number of its tiles.
    #[func]
    fn get_tile_count(&self) -> i64 {
        self.globe.tiles().count() as i64
    }

    /// The tiles that share an edge with one, anticlockwise as seen from outside.
    #[func]
    fn get_neighbors(&self, tile: i64) -> PackedInt32Array {
        indices(self.tile(tile).into_iter().flat_map(|tile| self.globe.tiles().neighbours(tile)))
    }

    /// The direction of a tile's middle.
    #[func]
    fn get_center(&self, tile: i64) -> Vector3 {
        self.vector(tile, |tile| self.globe.tiles().center(tile))
    }

    /// A tile's corners. Each lies between the neighbour in the same place and the next.
    #[func]
    fn get_corners(&self, tile: i64) -> PackedVector3Array {
        let corners = self.tile(tile).into_iter().flat_map(|tile| self.globe.tiles().corners(tile));
        corners.map(to_vector3).collect()
    }

    /// A tile's area. Those of all tiles sum to 4π.
    #[func]
    fn get_area(&self, tile: i64) -> f64 {
        self.tile(tile).map_or(0.0, |tile| self.globe.tiles().area(tile))
    }

    /// The tile in a direction from the globe's middle; -1 if that is zero or not finite.
    #[func]
    fn get_tile_at(&self, direction: Vector3) -> i64 {
        self.globe.tiles().at(direction.to_array().map(f64::from)).map_or(-1, |tile| tile as i64)
    }

    /// The names that `get_field` takes.
    #[func]
    fn get_field_names(&self) -> PackedStringArray {
        self.globe.fields().iter().map(|field| GString::from(field.name())).collect()
    }

    /// One value for each tile.
    #[func]
    fn get_field(&self, name: GString) -> PackedFloat32Array {
        self.field(&name).map(|field| field.values().into()).unwrap_or_default()
    }

    /// One tile's value.
    #[func]
    fn get_value(&self, name: GString, tile: i64) -> f32 {
        self.field(&name).zip(self.tile(tile)).map_or(0.0, |(field, tile)| field.values()[tile])
    }

    /// For a field of classes, the name of each value from 0 on. Otherwise empty.
    #[func]
    fn get_legend(&self, name: GString) -> PackedStringArray {
        self.field(&name).iter().flat_map(|field| field.legend()).map(GString::from).collect()
    }

    /// A pixel for each tile, in rows of `IMAGE_WIDTH` and in `Image.FORMAT_RF`, for shaders.
    #[func]
    fn get_field_image(&self, name: GString) -> Option<Gd<Image>> {
        let mut values = self.field(&name)?.values().to_vec();
        let rows = values.len().div_ceil(Self::IMAGE_WIDTH as usize);
        values.resize(rows * Self::IMAGE_WIDTH as usize, 0.0);
        float_image(Vector2i::new(Self::IMAGE_WIDTH, rows as i32), &values)
    }

    /// The year's mean wind along the surface, in metres a second.
    #[func]
    fn get_wind(&self, tile: i64) -> Vector3 {
        self.vector(tile, |tile| self.globe.wind(tile))
    }

    /// How a tile moves with its plate. The fastest drift is 1.
    #[func]
    fn get_drift(&self, tile: i64) -> Vector3 {
        self.vector(tile, |tile| self.globe.drift(tile))
    }

    /// The neighbour that a tile drains to, which is lower; -1 for the sea.
    #[func]
    fn get_downstream(&self, tile: i64) -> i64 {
        self.tile(tile).and_then(|tile| self.globe.downstream(tile)).map_or(-1, |it| it as i64)
    }

    /// Each river's tiles from its source on. The last is sea, or one of the river that it joins.
    #[func]
    fn get_rivers(&self) -> Array<PackedInt32Array> {
        self.globe.rivers().into_iter().map(|river| indices(river.tiles)).collect()
    }

    /// The shortest way `ANYWHERE`, over `LAND` or by `SEA`, with both ends, which may be of either
    /// kind. It is empty if there is none.
    #[func]
    fn find_path(&self, from: i64, to: i64, #[opt(default = 0)] over: i64) -> PackedInt32Array {
        if ![Self::ANYWHERE, Self::LAND, Self::SEA].contains(&over) {
            godot_error!(
                "PortolanGlobe.find_path: over is {over}, but must be ANYWHERE, LAND or SEA"
            );
            return PackedInt32Array::new();
        }
        let heights = self.globe.field("elevation").map_or(&[][..], Field::values);
        self.path(from, to, |tile| {
            let is_right_kind = (heights[tile] >= 0.0) == (over == Self::LAND);
            f32::from(over == Self::ANYWHERE || is_right_kind || tile as i64 == to)
        })
    }

    /// The cheapest way, where a step costs its length times the cost of the tile that it enters.
    /// A tile whose cost is 0, negative or `INF` cannot be entered.
    #[func]
    fn find_cheapest_path(
        &self,
        from: i64,
        to: i64,
        costs: PackedFloat32Array,
    ) -> PackedInt32Array {
        let (costs, count) = (costs.as_slice(), self.globe.tiles().count());
        if costs.len() != count {
            godot_error!(
                "PortolanGlobe.find_cheapest_path: there are {} costs, but there must be one for each of the {count} tiles",
                costs.len()
            );
            return PackedInt32Array::new();
        }
        self.path(from, to, |tile| costs[tile])
    }
}

impl PortolanGlobe {
    /// Logs an error for a tile that is out of range.
    pub fn tile(&self, tile: i64) -> Option<usize> {
        let count = self.globe.tiles().count();
        let known = usize::try_from(tile).ok().filter(|&tile| tile < count);
        if known.is_none() {
            godot_error!(
                "PortolanGlobe: the tile is {tile}, but must be 0 or more and less than {count}"
            );
        }
        known
    }

    fn wrap(globe: Result<Globe, Error>) -> Option<Gd<Self>> {
        match globe {
            Ok(globe) => return Some(Gd::from_object(Self { globe: Arc::new(globe) })),
            Err(Error::Cancelled) => {}
            Err(error) => godot_error!("PortolanGlobe: {error}"),
        }
        None
    }

    fn field(&self, name: &GString) -> Option<&Field> {
        find_field("PortolanGlobe", "field", self.globe.fields(), name)
    }

    fn vector(&self, tile: i64, of: impl Fn(usize) -> [f64; 3]) -> Vector3 {
        self.tile(tile).map(of).map_or(Vector3::ZERO, to_vector3)
    }

    fn path(&self, from: i64, to: i64, cost: impl Fn(usize) -> f32) -> PackedInt32Array {
        let ends = self.tile(from).zip(self.tile(to));
        indices(
            ends.and_then(|(from, to)| self.globe.tiles().find_path(from, to, cost))
                .unwrap_or_default(),
        )
    }
}

fn load(method: &str, settings: Option<Gd<PortolanGlobeSettings>>) -> Option<GlobeSettings> {
    let loaded = required(method, "settings", settings)?.bind().load();
    loaded.inspect_err(|error| godot_error!("{method}: {error}")).ok()
}
