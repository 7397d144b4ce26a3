use std::sync::Arc;

use godot::builtin::RealConv;
use godot::classes::Image;
use godot::prelude::*;
use portolan_world::{Field, Map, Point};

use super::language::PortolanLanguage;
use super::port::PortolanPort;
use super::settings::PortolanSettings;
use crate::flora::PortolanFlora;
use crate::support::convert::{find_field, float_image, to_size, to_vector};
use crate::support::engine::is_in_editor;

/// A whole planet. It never changes, and answers for any place, whether or not chunks are loaded
/// there. Positions are world positions: metres east and south of the map's north-west corner.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanMap {
    pub map: Arc<Map>,
    pub ports: Vec<Gd<PortolanPort>>,
    languages: Vec<Gd<PortolanLanguage>>,
    pub flora: Gd<PortolanFlora>,
}

#[godot_api]
impl PortolanMap {
    /// Generates a map and waits for it. On bad settings it logs the cause and returns null.
    #[func]
    fn generate(settings: Option<Gd<PortolanSettings>>) -> Option<Gd<Self>> {
        let Some(settings) = settings else {
            godot_error!("PortolanMap.generate: settings is null; pass a PortolanSettings");
            return None;
        };
        let map = settings.bind().load(true).and_then(|(settings, flora)| {
            Ok(Self::wrap(Arc::new(Map::generate(&settings)?), flora))
        });
        map.inspect_err(|error| godot_error!("PortolanMap.generate: {error}")).ok()
    }

    /// A hash of the whole planet. Equal fingerprints mean equal worlds.
    #[func]
    fn get_fingerprint(&self) -> GString {
        self.map.fingerprint().into()
    }

    /// What generation could not do as asked, such as fit every port. They are logged too.
    #[func]
    fn get_warnings(&self) -> PackedStringArray {
        self.map.warnings().iter().map(GString::from).collect()
    }

    /// Corners from west to east and from north to south.
    #[func]
    fn get_size(&self) -> Vector2i {
        to_size(self.map.size())
    }

    /// Metres between corners.
    #[func]
    fn get_cell_size(&self) -> f64 {
        self.map.terrain().cell_size()
    }

    /// Metres once around the planet.
    #[func]
    fn get_circumference(&self) -> f64 {
        self.map.terrain().circumference()
    }

    /// The names that `get_field` takes.
    #[func]
    fn get_field_names(&self) -> PackedStringArray {
        self.map.fields().iter().map(|field| GString::from(field.name())).collect()
    }

    /// One value for each corner, row by row, north first.
    #[func]
    fn get_field(&self, name: GString) -> PackedFloat32Array {
        self.field(&name).map(|field| field.values().into()).unwrap_or_default()
    }

    /// For a field of classes, the name of each value from 0 on. Otherwise empty.
    #[func]
    fn get_legend(&self, name: GString) -> PackedStringArray {
        self.field(&name).iter().flat_map(|field| field.legend()).map(GString::from).collect()
    }

    /// A field's values as they are, one pixel for each corner, in `Image.FORMAT_RF`.
    #[func]
    fn get_field_image(&self, name: GString) -> Option<Gd<Image>> {
        float_image(self.get_size(), self.field(&name)?.values())
    }

    /// The height of the ground, exactly as the full-detail mesh and the collision have it.
    #[func]
    pub fn get_height(&self, x: f64, z: f64) -> f64 {
        finite("get_height", x, z)
            .map_or(0.0, |position| self.map.terrain().height_at(position).into())
    }

    /// The height of the sea, lake or river that covers the ground, or `-INF` where it is dry.
    #[func]
    fn get_water_level(&self, x: f64, z: f64) -> f32 {
        let level = finite("get_water_level", x, z)
            .and_then(|position| self.map.terrain().water_level_at(position));
        level.unwrap_or(f32::NEG_INFINITY)
    }

    /// The biome that the ground is drawn with, as an index into `get_legend("biome")`. It is 0,
    /// the ocean, below sea level.
    #[func]
    fn get_biome(&self, x: f64, z: f64) -> i64 {
        finite("get_biome", x, z).map_or(0, |position| self.map.biome_at(position).into())
    }

    /// A cell's `((128 >> lod) + 1)²` heights, row by row. `lod` is from 0 to 7.
    #[func]
    fn get_chunk_heights(&self, cell: Vector2i, lod: i64) -> PackedFloat32Array {
        let heights = u32::try_from(lod)
            .ok()
            .and_then(|lod| self.map.terrain().cell_heights(cell.to_array(), lod));
        if heights.is_none() {
            godot_error!("PortolanMap.get_chunk_heights: lod is {lod}, but must be from 0 to 7");
        }
        heights.unwrap_or_default().into()
    }

    /// A copy of the flora that the map was generated with. Changes to it move no plant.
    #[func]
    fn get_flora(&self) -> Gd<PortolanFlora> {
        self.flora.clone()
    }

    /// The species that grow in a biome, as indices into those of `get_flora()`.
    #[func]
    fn get_species_of(&self, biome: i64) -> PackedInt32Array {
        self.map.flora().species_of(biome as usize).map(|index| index as i32).collect()
    }

    /// Every language, in the order of `get_legend("language")`.
    #[func]
    fn get_languages(&self) -> Array<Gd<PortolanLanguage>> {
        self.languages.iter().cloned().collect()
    }

    /// The language of the region that a place is in.
    #[func]
    fn get_language(&self, x: f64, z: f64) -> Option<Gd<PortolanLanguage>> {
        Some(self.languages[self.map.language_at(finite("get_language", x, z)?)].clone())
    }

    /// Up to `count` ports, the nearest to a place first.
    #[func]
    fn get_nearest_ports(&self, x: f64, z: f64, count: i64) -> Array<Gd<PortolanPort>> {
        let Some(position) = finite("get_nearest_ports", x, z) else { return Array::new() };
        let (ports, space) = (self.map.ports(), self.map.terrain().space());
        let mut order: Vec<_> = (0..ports.len()).collect();
        order.sort_by_cached_key(|&it| {
            space.offset(position, ports[it].position).length().to_bits()
        });
        order.iter().take(count.max(0) as usize).map(|&it| self.ports[it].clone()).collect()
    }

    /// Every port. There are fewer than `port_count` if no more fit.
    #[func]
    fn get_ports(&self) -> Array<Gd<PortolanPort>> {
        self.ports.iter().cloned().collect()
    }

    /// A good port to begin at, or null if there are no ports.
    #[func]
    fn get_start_port(&self) -> Option<Gd<PortolanPort>> {
        let start = self.map.start_port()?;
        self.ports.iter().find(|port| port.bind().port == *start).cloned()
    }

    /// Waypoints from berth to berth, with deep, wide and ice-free water along each leg. A leg may
    /// cross the wrap: `get_offset` gives its direction.
    #[func]
    fn find_sea_route(
        &self,
        from: Option<Gd<PortolanPort>>,
        to: Option<Gd<PortolanPort>>,
    ) -> PackedVector2Array {
        let route = from
            .zip(to)
            .and_then(|(from, to)| self.map.find_sea_route(&from.bind().port, &to.bind().port));
        if route.is_none() {
            godot_error!(
                "PortolanMap.find_sea_route: both ports must come from this map's get_ports()"
            );
        }
        route.into_iter().flatten().map(to_vector).collect()
    }

    /// The shortest way from one world position to another, which may cross the wrap.
    #[func]
    fn get_offset(&self, from: Vector2, to: Vector2) -> Vector2 {
        let [from, to] = [from, to].map(|vector| Point::new(vector.x.as_f64(), vector.y.as_f64()));
        to_vector(self.map.terrain().space().offset(from, to))
    }
}

impl PortolanMap {
    pub fn wrap(map: Arc<Map>, flora: Gd<PortolanFlora>) -> Gd<Self> {
        // In the editor, the world's node shows them.
        for warning in map.warnings().iter().filter(|_| !is_in_editor()) {
            godot_warn!("PortolanMap: {warning}");
        }
        let languages: Vec<_> =
            (0..map.languages().len()).map(|index| PortolanLanguage::wrap(&map, index)).collect();
        let ports = map
            .ports()
            .iter()
            .map(|port| PortolanPort::wrap(port, &languages[port.language]))
            .collect();
        Gd::from_object(Self { map, ports, languages, flora })
    }

    pub fn field(&self, name: &GString) -> Option<&Field> {
        find_field("PortolanMap", "field", self.map.fields(), name)
    }
}

pub fn finite(method: &str, x: f64, z: f64) -> Option<Point> {
    let position = Some(Point::new(x, z)).filter(|position| position.is_finite());
    if position.is_none() {
        godot_error!("PortolanMap.{method}: the position is ({x}, {z}), but must be finite");
    }
    position
}
