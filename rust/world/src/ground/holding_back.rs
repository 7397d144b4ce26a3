//! Finds out whether the channels have held an edit back.

use std::sync::Arc;

use glam::Vec2;
use portolan_layers::Point;

use super::placed::{Author, Order, Placed, Sighting};
use super::{Ground, Window, channels};
use crate::edits::Action;
use crate::terrain::Area;

/// An edit is tried on about this many samples each way, and at as many places around its outline.
const TRIALS: i32 = 64;

#[doc(hidden)]
impl Ground {
    /// Whether a channel keeps the ground lower than edits would have it, where this one raises it.
    pub fn holds_back(&self, author: &Arc<Author>, id: u64) -> bool {
        let order = Order { author: author.clone(), id };
        let placed = self.index().get(&order).filter(|it| it.moves_ground()).cloned();
        let Some(placed) = placed.filter(|_| self.index().protects_channels) else { return false };
        let digs = matches!(placed.edit.action, Action::Raise { metres } if metres <= 0.0);
        let (trials, edit) = (self.trials(&placed), Sighting { placed, lap: 0 });
        !digs && trials.into_iter().any(|window| self.holds_back_in(window, &edit))
    }

    fn trials(&self, placed: &Placed) -> Vec<Window> {
        let spread =
            |area: Area| Window::within(area, (area.size().max_element() / TRIALS + 1).ilog2());
        let mut trials = Vec::from_iter(placed.areas(self.lattice).into_iter().map(spread));
        // A thin shape may lie between the samples of a coarse level.
        let sides = if trials.iter().any(|it| it.level > 0) {
            placed.edit.shape.sides()
        } else {
            Vec::new()
        };
        let steps = (TRIALS as usize).div_ceil(sides.len().max(1));
        for ([from, to], step) in
            sides.iter().flat_map(|&side| (0..steps).map(move |step| (side, step)))
        {
            let Vec2 { x, y } = from.lerp(to, step as f32 / steps as f32);
            let sample = self.lattice.split(placed.position + Point::new(x.into(), y.into())).0;
            trials.push(Window::quad(sample, 0));
        }
        trials
    }

    fn holds_back_in(&self, window: Window, edit: &Sighting) -> bool {
        let is_held = |(part, generated): (Window, Vec<f32>)| {
            let wanted = self.unguarded(part, &generated, None);
            let (mut kept, mut is_held) = (wanted.clone(), false);
            channels::keep(&mut kept, &generated, &self.map, self.lattice);
            edit.each(part, self.lattice, |it| {
                is_held |= kept.heights[it.index] < wanted.heights[it.index]
            });
            is_held
        };
        window.area.len() > 0
            && channels::are_near(window, &self.map, self.lattice)
            && self.touched_parts(window, &self.generate(window)).any(is_held)
    }
}
