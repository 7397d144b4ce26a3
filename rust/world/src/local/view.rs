use portolan_layers::Point;

use crate::Terrain;

/// Beyond this, the coarsest chunks would become too many.
const MAX_VIEW_CELLS: f64 = 128.0;

/// Where a viewer is, and how far it sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// Its x may count on past the wrap.
    pub position: Point,
    /// Metres. More than 128 cells counts as 128 cells.
    pub distance: f64,
}

impl View {
    pub(super) fn reach(self, terrain: &Terrain) -> f64 {
        self.distance.min(MAX_VIEW_CELLS * terrain.cell_size())
    }
}
