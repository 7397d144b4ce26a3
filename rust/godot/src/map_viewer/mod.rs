//! What a map viewer needs of a map.

use godot::classes::Image;
use godot::classes::image::Format;
use godot::classes::mesh::ArrayType;
use godot::prelude::*;
use portolan_world::{BIOME_COLORS, Field, Terrain};

use crate::map::PortolanMap;
use crate::map::finite_month;
use crate::support::convert::{find_field, float_image, mesh_arrays, packed, to_size, to_vector};
use crate::support::task::PortolanTask;

#[godot_api(secondary)]
impl PortolanMap {
    /// Each biome's colour as seen from far above, in the order of its legend.
    #[func]
    fn get_biome_colors() -> PackedColorArray {
        BIOME_COLORS
            .iter()
            .map(|&[red, green, blue]| Color::from_rgba8(red, green, blue, 255))
            .collect()
    }

    /// The names that `get_draft_image` takes.
    #[func]
    fn get_draft_names(&self) -> PackedStringArray {
        self.map.drafts().iter().map(|draft| GString::from(draft.name())).collect()
    }

    /// What an early stage made, before later ones changed it, in `Image.FORMAT_RF`. It covers the
    /// map with at most 512 × 256 pixels.
    #[func]
    fn get_draft_image(&self, name: GString) -> Option<Gd<Image>> {
        let draft = find_field("PortolanMap", "draft", self.map.drafts(), &name)?;
        float_image(to_size(draft.size()), Field::values(draft))
    }

    /// Starts on an `Image` of one month, of a draft's size. Its channels are the temperature, the
    /// precipitation, the sea ice and the speed of the wind, as floats.
    #[func]
    fn _start_weather_image(&self, month: f64) -> Option<Gd<PortolanTask>> {
        let (map, month) = (self.map.clone(), finite_month("_start_weather_image", month)?);
        let work = move || {
            let (weather, size) = map.weather_of(month);
            let channels = weather.iter().flat_map(|it| {
                [it.temperature, it.precipitation, it.sea_ice, it.wind[0].hypot(it.wind[1])]
            });
            (channels.flat_map(f32::to_ne_bytes).collect::<Vec<_>>(), to_size(size))
        };
        Some(PortolanTask::start(work, |(bytes, size)| {
            Image::create_from_data(size.x, size.y, false, Format::RGBAF, &bytes.into())
        }))
    }

    /// Starts on the arrays of a 2D mesh of all rivers, or an empty array if there are none. Its
    /// vertices are world positions on their middle lines, and UV is the way from there to a bank.
    #[func]
    fn _start_river_arrays(&self) -> Gd<PortolanTask> {
        let terrain = self.map.terrain().clone();
        PortolanTask::start(move || Ribbons::of_rivers(&terrain), Ribbons::into_arrays)
    }
}

#[derive(Default)]
struct Ribbons {
    middles: Vec<Vector2>,
    to_banks: Vec<Vector2>,
    indices: Vec<i32>,
}

impl Ribbons {
    fn of_rivers(terrain: &Terrain) -> Self {
        let mut ribbons = Self::default();
        for points in terrain.rivers() {
            for (index, &(middle, width)) in points.iter().enumerate() {
                let (before, after) = (index.saturating_sub(1), (index + 1).min(points.len() - 1));
                let along = to_vector(points[after].0 - points[before].0).normalized_or_zero();
                let first = ribbons.middles.len() as i32;
                ribbons.middles.extend([to_vector(middle); 2]);
                ribbons
                    .to_banks
                    .extend([0.5, -0.5].map(|side| along.orthogonal() * width as real * side));
                if after > index {
                    ribbons.indices.extend([0, 1, 2, 1, 3, 2].map(|corner| first + corner));
                }
            }
        }
        ribbons
    }

    fn into_arrays(self) -> VarArray {
        if self.indices.is_empty() {
            return VarArray::new();
        }
        mesh_arrays([
            (ArrayType::VERTEX, packed(self.middles.into_iter())),
            (ArrayType::TEX_UV, packed(self.to_banks.into_iter())),
            (ArrayType::INDEX, packed(self.indices.into_iter())),
        ])
    }
}
