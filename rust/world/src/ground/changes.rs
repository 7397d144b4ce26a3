//! Where the ground has changed, for those who keep chunks of it.

use std::collections::BTreeMap;

use portolan_layers::Rect;

use super::lattice::Lattice;
use crate::terrain::Area;

/// Each costs the planner a look at every chunk, so beyond this the nearest ones are joined.
const MAX_AREAS: usize = 64;
/// Areas are joined from the start if they begin in the same square of 2 to the this many samples.
const FIRST_SHIFT: u32 = 5;

/// An area in which edits have come or gone.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// In world positions. It may cross the wrap.
    pub area: Rect,
    /// False if only plants differ.
    pub is_of_ground: bool,
}

impl Change {
    /// Whether it holds one of the samples that are `spacing` metres apart.
    pub(crate) fn has_sample(self, spacing: f64) -> bool {
        let spans = |min: f64, max: f64| (min / spacing).ceil() * spacing <= max;
        spans(self.area.min.x, self.area.max.x) && spans(self.area.min.z, self.area.max.z)
    }
}

#[derive(Default)]
pub struct Changes {
    /// By whether they are of the ground, and by their squares.
    areas: BTreeMap<(bool, [i32; 2]), Area>,
    doublings: u32,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.areas.is_empty()
    }

    pub fn add(&mut self, area: Area, is_of_ground: bool) {
        self.join(area, is_of_ground);
        while self.areas.len() > MAX_AREAS {
            self.doublings += 1;
            std::mem::take(&mut self.areas)
                .into_iter()
                .for_each(|(key, area)| self.join(area, key.0));
        }
    }

    pub fn take(&mut self, lattice: Lattice) -> Vec<Change> {
        // A changed sample moves the quads all around it.
        let change = |((is_of_ground, _), area): (_, Area)| Change {
            area: lattice.bounds_of(area.grown(1)),
            is_of_ground,
        };
        std::mem::take(self).areas.into_iter().map(change).collect()
    }

    fn join(&mut self, area: Area, is_of_ground: bool) {
        let square = area.min >> (FIRST_SHIFT + self.doublings);
        let joined = self.areas.entry((is_of_ground, square.into())).or_insert(area);
        *joined = joined.with(area);
    }
}
