use std::sync::Arc;

use godot::classes::Image;
use godot::classes::image::Format;
use godot::prelude::*;
use portolan_world::{Field, Map, Point};

use crate::port::PortolanPort;
use crate::settings::PortolanSettings;

/// A whole planet. It never changes, and answers for any place, whether or not chunks are loaded
/// there. Positions are world positions: metres east and south of the map's north-west corner.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanMap {
    pub map: Arc<Map>,
    ports: Vec<Gd<PortolanPort>>,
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
        let map = settings.bind().load().and_then(|settings| Map::generate(&settings));
        map.map(|map| Self::wrap(Arc::new(map)))
            .inspect_err(|error| godot_error!("PortolanMap.generate: {error}"))
            .ok()
    }

    /// A hash of the whole planet. Equal fingerprints mean equal worlds.
    #[func]
    fn get_fingerprint(&self) -> GString {
        self.map.fingerprint().into()
    }

    /// Corners from west to east and from north to south.
    #[func]
    fn get_size(&self) -> Vector2i {
        Vector2i::from_array(self.map.size().map(|corners| corners as i32))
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
        let position = Point::new(x, z);
        if !position.is_finite() {
            godot_error!("PortolanMap.get_height: the position is ({x}, {z}), but must be finite");
            return 0.0;
        }
        self.map.terrain().height_at(position).into()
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
        let [from, to] = [from, to].map(|vector| Point::new(vector.x.into(), vector.y.into()));
        to_vector(self.map.terrain().space().offset(from, to))
    }
}

impl PortolanMap {
    pub fn wrap(map: Arc<Map>) -> Gd<Self> {
        Gd::from_object(Self { ports: map.ports().iter().map(PortolanPort::wrap).collect(), map })
    }

    fn field(&self, name: &GString) -> Option<&Field> {
        let field = self.map.field(&name.to_string());
        if field.is_none() {
            let names: Vec<_> = self.map.fields().iter().map(Field::name).collect();
            godot_error!(
                "PortolanMap: there is no field \"{name}\"; this map has {}",
                names.join(", ")
            );
        }
        field
    }
}

pub fn to_vector(point: Point) -> Vector2 {
    Vector2::new(point.x as f32, point.z as f32)
}

pub fn float_image(size: Vector2i, values: &[f32]) -> Option<Gd<Image>> {
    Image::create_from_data(
        size.x,
        size.y,
        false,
        Format::RF,
        &PackedFloat32Array::from(values).to_byte_array(),
    )
}
