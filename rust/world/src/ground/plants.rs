//! Which plants edits have removed and added.

use glam::{IVec2, Vec2};

use super::Ground;
use super::lattice::Window;
use super::placed::Order;
use crate::edits::{Action, plant_id};
use crate::math::random::Seed;
use crate::terrain::Area;

/// A plant that an edit has added.
pub struct Added {
    pub id: u64,
    pub species: usize,
    /// A sample of level 0, and the share of a step from it.
    pub spot: (IVec2, Vec2),
}

impl Ground {
    /// Whether any edit may add, remove or move a plant among some samples of level 0.
    pub(crate) fn touches_plants(&self, area: Area) -> bool {
        let window = Window { area, level: 0 };
        self.touches(window) || self.index().of_plants.find(window).next().is_some()
    }

    pub(crate) fn is_removed(&self, id: u64, spot: (IVec2, Vec2)) -> bool {
        self.is_removed_after(id, spot, None)
    }

    /// Those that are still there, in the order of their edits.
    pub(crate) fn added_plants(&self, area: Area) -> Vec<Added> {
        let is_addition = |action: &Action| matches!(action, Action::AddPlant { .. });
        let window = Window { area, level: 0 };
        let edits = self.index().of_plants.gather_if(window, |it| is_addition(&it.edit.action));
        let added = edits.iter().filter_map(|edit| {
            let Action::AddPlant { species } = edit.placed.edit.action else { return None };
            let (sample, share) = self.lattice.split(edit.placed.position);
            let share = Vec2::from(share.map(|it| (it as f32).min(1f32.next_down())));
            let spot = (sample + IVec2::new(edit.lap, 0), share);
            let (id, species) = (plant_id::at(edit.placed.position, true), species as usize);
            let stands = area.contains(spot.0)
                && species < self.map.flora().species.len()
                && !self.is_removed_after(id, spot, Some(&edit.placed.order));
            stands.then_some(Added { id, species, spot })
        });
        added.collect()
    }

    fn is_removed_after(&self, id: u64, spot: (IVec2, Vec2), after: Option<&Order>) -> bool {
        let (index, lot) = (self.index(), Seed::new(id as i64).unit());
        let mut near = index.of_plants.find(Window::quad(spot.0, 0));
        near.any(|(placed, lap)| {
            Some(&placed.order) > after
                && placed.removes(id, lot, (spot.0 - IVec2::new(lap, 0), spot.1), self.lattice)
        })
    }
}
