use godot::builtin::RealConv;
use godot::prelude::*;
use portolan_world::{ChartSettings, Point};

use crate::support::convert::to_vector;
use crate::support::resources::setters;

/// Which chart a `PortolanChart` shows. The same settings give the same chart.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanChartSettings {
    /// What its cartouche says.
    #[export]
    #[var(set)]
    title: GString,
    /// The world x and z of its middle.
    #[export]
    #[var(set)]
    center: Vector2,
    /// From its west edge to its east edge. More than once around the planet counts as once.
    #[export(range = (256.0, 1000000.0, 1.0, or_greater, exp, suffix = "m"))]
    #[var(set)]
    width: f64,
    /// Its pixels, each way from 256 to 4096. Names and icons keep their size, so a larger chart
    /// has room for more.
    #[export]
    #[var(set)]
    size: Vector2i,
    /// How far coasts and towns stray. At 1 it is up to 4% of the chart's longer side.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    inaccuracy: f32,
    /// The share that is left blank. Its middle is known best.
    #[export(range = (0.0, 1.0, 0.01))]
    #[var(set)]
    incompleteness: f32,
    /// Decides the errors, the gaps and the stains.
    #[export]
    #[var(set)]
    seed: i64,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanChartSettings {
    fn init(base: Base<Resource>) -> Self {
        let defaults = ChartSettings::default();
        Self {
            title: "A new chart of the sea".into(),
            center: to_vector(defaults.center),
            width: defaults.width,
            size: Vector2i::from_array(defaults.size),
            inaccuracy: defaults.inaccuracy,
            incompleteness: defaults.incompleteness,
            seed: defaults.seed,
            base,
        }
    }
}

impl PortolanChartSettings {
    pub fn load(&self) -> ChartSettings {
        let mut settings = ChartSettings::default();
        settings.center = Point::new(self.center.x.as_f64(), self.center.y.as_f64());
        settings.width = self.width;
        settings.size = self.size.to_array();
        settings.inaccuracy = self.inaccuracy;
        settings.incompleteness = self.incompleteness;
        settings.seed = self.seed;
        settings
    }
}

setters! {
    PortolanChartSettings:
    set_title(title: GString),
    set_center(center: Vector2),
    set_width(width: f64),
    set_size(size: Vector2i),
    set_inaccuracy(inaccuracy: f32),
    set_incompleteness(incompleteness: f32),
    set_seed(seed: i64)
}
