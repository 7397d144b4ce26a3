use crate::Field;
use crate::heightmap::resample;
use crate::math::filter::resize;
use crate::math::grid::{Grid, Shape};
use crate::stages::tectonics::{LAYOUT, Tectonics};

/// Small copies of what the early stages made, for people to look at.
pub struct Drafts {
    pub fields: Vec<Field>,
    shape: Shape,
    height_scale: f32,
}

pub fn shape_for(map: Shape) -> Shape {
    Shape::new(map.width.min(LAYOUT.width), map.height.min(LAYOUT.height))
}

impl Drafts {
    pub fn new(map: Shape, height_scale: f32) -> Self {
        Self { fields: Vec::new(), shape: shape_for(map), height_scale }
    }

    pub fn keep(&mut self, name: &'static str, values: &Grid<f32>) {
        let fits = values.shape == self.shape;
        let values = if fits { values.clone() } else { resize(values, self.shape) };
        self.fields.push(Field::measure(name, values));
    }

    pub fn keep_heights(&mut self, name: &'static str, real_heights: &Grid<f32>) {
        let heights = resample(real_heights, self.shape).map(|real| real * self.height_scale);
        self.fields.push(Field::measure(name, heights));
    }

    pub fn keep_motion(&mut self, tectonics: &Tectonics) {
        self.keep("pressure", &tectonics.pressure);
        self.keep("drift_east", &tectonics.drift.map(|drift| drift.x));
        self.keep("drift_south", &tectonics.drift.map(|drift| drift.y));
    }
}
