use std::sync::Arc;

use crate::math::grid::Grid;

/// One value for each corner of a map, or for each tile of a globe.
#[derive(Clone, Debug)]
pub struct Field {
    name: String,
    pub(crate) grid: Arc<Grid<f32>>,
    legend: Vec<String>,
}

impl Field {
    pub(crate) fn new(name: String, grid: impl Into<Arc<Grid<f32>>>, legend: Vec<String>) -> Self {
        Self { name, grid: grid.into(), legend }
    }

    pub(crate) fn measure(name: &'static str, grid: impl Into<Arc<Grid<f32>>>) -> Self {
        Self::new(name.into(), grid, Vec::new())
    }

    pub(crate) fn classes(
        name: &'static str,
        grid: &Grid<u8>,
        legend: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self::new(name.into(), grid.map(f32::from), legend.into_iter().map(Into::into).collect())
    }

    /// Its name, such as "elevation".
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its values from west to east and from north to south.
    pub fn size(&self) -> [usize; 2] {
        [self.grid.shape.width, self.grid.shape.height]
    }

    /// The values, row by row, north first.
    pub fn values(&self) -> &[f32] {
        &self.grid.values
    }

    /// For a field of classes, the name of each value from 0 on. Otherwise empty.
    pub fn legend(&self) -> &[String] {
        &self.legend
    }
}
