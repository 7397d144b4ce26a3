use godot::classes::Image;
use godot::classes::image::Format;
use godot::prelude::*;
use portolan_world::{Chart, ChartTown, Point};

use super::settings::PortolanChartSettings;
use crate::map::PortolanMap;
use crate::support::convert::{required, to_size};
use crate::support::reals::{singles, vector2, vector3};
use crate::support::task::PortolanTask;

/// A sea chart's lines and places, in pixels from its top left corner. A `PortolanChart` draws it.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanChartLayout {
    /// The box for the title and the scale bar.
    #[var(no_set)]
    cartouche: Rect2,
    /// The scale.
    #[var(no_set)]
    metres_per_pixel: f64,
    /// A round length for the scale bar.
    #[var(no_set)]
    scale_bar_metres: f64,
    chart: Chart,
}

#[godot_api]
impl PortolanChartLayout {
    /// Pixels along each edge that are kept clear for a frame.
    #[constant]
    const BORDER: i32 = Chart::BORDER as i32;

    /// Starts on a layout. `label_sizes` has the size of each port's name, in the order of the
    /// map's `get_ports()`. On a bad argument it logs the cause and returns null.
    #[func]
    fn start(
        map: Option<Gd<PortolanMap>>,
        settings: Option<Gd<PortolanChartSettings>>,
        label_sizes: PackedVector2Array,
        cartouche_size: Vector2,
    ) -> Option<Gd<PortolanTask>> {
        let map = required("PortolanChartLayout.start", "map", map)?.bind().map.clone();
        let mut settings =
            required("PortolanChartLayout.start", "settings", settings)?.bind().load();
        settings.label_sizes =
            label_sizes.as_slice().iter().map(|it| singles(it.to_array())).collect();
        settings.cartouche_size = singles(cartouche_size.to_array());
        let report = |error: &_| godot_error!("PortolanChartSettings: {error}");
        settings.validate().inspect_err(report).ok()?;
        Some(PortolanTask::start(
            move || Chart::lay_out(&map, &settings),
            |chart| {
                chart.inspect_err(|it| godot_error!("PortolanChart: {it}")).ok().map(Self::wrap)
            },
        ))
    }

    /// Where the chart shows a world position, errors included.
    #[func]
    fn locate(&self, x: f64, z: f64) -> Vector2 {
        let position = Point::new(x, z);
        if position.length() > 1e9 || !position.is_finite() {
            godot_error!("PortolanChartLayout.locate: ({x}, {z}) must be finite and near the map");
            return Vector2::ZERO;
        }
        vector2(self.chart.locate(position))
    }

    /// Each is closed, unless it leaves the chart or its known part.
    #[func]
    fn get_coastlines(&self) -> Array<PackedVector2Array> {
        let pack =
            |line: &Vec<_>| line.iter().copied().map(vector2).collect::<PackedVector2Array>();
        self.chart.coastlines.iter().map(pack).collect()
    }

    /// It covers the chart. In bytes, red is 128 plus twice the pixels inland, green numbers the
    /// nearest landmass, blue is how well the place is known, and alpha is above 127 on land.
    #[func]
    fn get_land_image(&self) -> Option<Gd<Image>> {
        let (size, bytes) = (to_size(self.chart.land_size), self.chart.land.as_flattened().into());
        Image::create_from_data(size.x, size.y, false, Format::RGBA8, &bytes)
    }

    /// The two ends of each piece of the windrose network, for the main winds (rank 0), the
    /// half-winds (1) or the quarter-winds (2).
    #[func]
    fn get_rhumbs(&self, rank: i64) -> PackedVector2Array {
        let rhumbs = self.chart.rhumbs.iter().filter(|rhumb| i64::from(rhumb.rank) == rank);
        rhumbs.flat_map(|rhumb| rhumb.ends).map(vector2).collect()
    }

    /// The middle of each compass rose, with its radius in z.
    #[func]
    fn get_roses(&self) -> PackedVector3Array {
        marks(&self.chart.roses)
    }

    /// The foot of each hill, with its size in z, from north to south.
    #[func]
    fn get_hills(&self) -> PackedVector3Array {
        marks(&self.chart.hills)
    }

    /// The foot of each tree, with its size in z.
    #[func]
    fn get_trees(&self) -> PackedVector3Array {
        marks(&self.chart.trees)
    }

    /// The ports that it shows, as indices into the map's `get_ports()`.
    #[func]
    fn get_ports(&self) -> PackedInt32Array {
        self.chart.towns.iter().map(|town| town.port as i32).collect()
    }

    /// The box of the icon of each of `get_ports`.
    #[func]
    fn get_icons(&self) -> Array<Rect2> {
        self.boxes(|town| town.icon)
    }

    /// The box of the name of each of `get_ports`. None overlaps another, or an icon.
    #[func]
    fn get_labels(&self) -> Array<Rect2> {
        self.boxes(|town| town.label)
    }
}

impl PortolanChartLayout {
    fn wrap(chart: Chart) -> Gd<Self> {
        Gd::from_object(Self {
            cartouche: to_rect(chart.cartouche),
            metres_per_pixel: chart.metres_per_pixel,
            scale_bar_metres: chart.scale_bar_metres,
            chart,
        })
    }

    fn boxes(&self, of: fn(&ChartTown) -> [f32; 4]) -> Array<Rect2> {
        self.chart.towns.iter().map(of).map(to_rect).collect()
    }
}

fn to_rect([x, y, width, height]: [f32; 4]) -> Rect2 {
    Rect2::new(vector2([x, y]), vector2([width, height]))
}

fn marks(marks: &[[f32; 3]]) -> PackedVector3Array {
    marks.iter().copied().map(vector3).collect()
}
