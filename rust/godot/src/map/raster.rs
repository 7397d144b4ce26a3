use godot::classes::file_access::ModeFlags;
use godot::classes::{FileAccess, Image, Json};
use godot::global::Error;
use godot::prelude::*;
use portolan_world::{Point, Raster, RasterFormat};

use super::class::PortolanMap;
use crate::support::convert::{float_image, narrow, required, to_size};

/// A field, or a region's local terrain, as a picture that other tools can read.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanRaster {
    /// Its columns and rows.
    #[var(no_set)]
    size: Vector2i,
    /// The world position of its first pixel, eastward.
    #[var(no_set)]
    x: f64,
    /// The world position of its first pixel, southward.
    #[var(no_set)]
    z: f64,
    /// Metres between its pixels.
    #[var(no_set)]
    spacing: f64,
    /// What black means in a 16-bit file.
    #[var(no_set)]
    min_value: f32,
    /// What white means in a 16-bit file. For classes it is 65535, so each pixel is its class.
    #[var(no_set)]
    max_value: f32,
    raster: Raster,
}

#[godot_api]
impl PortolanRaster {
    /// One of a map's fields. On a bad argument it logs the cause and returns null.
    #[func]
    fn from_field(map: Option<Gd<PortolanMap>>, name: GString) -> Option<Gd<Self>> {
        let map = required("PortolanRaster.from_field", "map", map)?;
        let map = map.bind();
        Some(Self::wrap(Raster::of_field(&map.map, map.field(&name)?)))
    }

    /// The heights before any edit, from a world position on, on every `2^lod`-th sample of full detail.
    /// `size` is from 2 to 8193 each way, and `lod` from 0 to 7.
    #[func]
    fn from_terrain(
        map: Option<Gd<PortolanMap>>,
        x: f64,
        z: f64,
        size: Vector2i,
        lod: i64,
    ) -> Option<Gd<Self>> {
        let map = required("PortolanRaster.from_terrain", "map", map)?;
        Raster::of_terrain(&map.bind().map, Point::new(x, z), size.to_array(), narrow(lod))
            .inspect_err(|error| godot_error!("PortolanRaster.from_terrain: {error}"))
            .ok()
            .map(Self::wrap)
    }

    /// Its values as they are, in `Image.FORMAT_RF`.
    #[func]
    fn get_image(&self) -> Option<Gd<Image>> {
        float_image(self.size, &self.raster.values)
    }

    /// Writes a 16-bit `.png`, a float `.exr`, or a raw 16-bit `.r16` or `.raw`. Beside it goes a
    /// file of the same name plus `.json`, with its range, size and place.
    #[func]
    fn save(&self, path: GString) -> Error {
        let path = path.to_string();
        let refuse = |code, problem: &str| {
            godot_error!("PortolanRaster.save: cannot write \"{path}\": {problem}");
            code
        };
        let Some(format) = RasterFormat::of_file(&path) else {
            return refuse(
                Error::ERR_FILE_UNRECOGNIZED,
                "end its name in .png, .exr, .r16 or .raw",
            );
        };
        match self.raster.encode(format) {
            Err(error) => refuse(Error::FAILED, &error.to_string()),
            Ok(bytes) if write(&path, &bytes) && write(&format!("{path}.json"), &self.notes()) => {
                Error::OK
            }
            Ok(_) => refuse(
                Error::ERR_FILE_CANT_WRITE,
                "check that its folder exists, may be written to, and has room",
            ),
        }
    }
}

impl PortolanRaster {
    pub(crate) fn wrap(raster: Raster) -> Gd<Self> {
        Gd::from_object(Self {
            size: to_size(raster.size),
            x: raster.corner.x,
            z: raster.corner.z,
            spacing: raster.spacing,
            min_value: raster.range[0],
            max_value: raster.range[1],
            raster,
        })
    }

    fn notes(&self) -> Vec<u8> {
        let mut notes: VarDictionary = vdict! {
            "min" => self.min_value,
            "max" => self.max_value,
            "width" => self.size.x,
            "height" => self.size.y,
            "spacing" => self.spacing,
            "x" => self.x,
            "z" => self.z,
        };
        self.raster.height_scale.into_iter().for_each(|scale| notes.set("height_scale", scale));
        let text = Json::stringify_ex(&notes.to_variant()).indent("\t").full_precision(true).done();
        format!("{text}\n").into_bytes()
    }
}

fn write(path: &str, bytes: &[u8]) -> bool {
    FileAccess::open(path, ModeFlags::WRITE)
        .is_some_and(|mut file| file.store_buffer(&bytes.into()))
}
