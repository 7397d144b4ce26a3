//! Says which buildings need collision because a body is near them. A renderer makes that collision.

use std::collections::BTreeSet;

use portolan_layers::Point;
use portolan_world::local::{Building, Town};

/// Metres from a building's middle within which a body waits for it, has it made, and keeps it.
const WAITED_FOR: f64 = 16.0;
const MADE: f64 = 40.0;
const KEPT: f64 = 56.0;
/// Metres. A body that is higher above a floor than this may go on falling.
const SAFE_HEIGHT: f64 = 50.0;

/// Positions are the town's own.
#[derive(Default)]
pub struct Shells {
    /// `None` while no renderer makes any.
    made: Option<BTreeSet<usize>>,
    bodies: Vec<Point>,
    /// The buildings whose collision is to be made or freed, from the last on.
    changes: Vec<usize>,
}

impl Shells {
    pub fn set_served(&mut self, is_served: bool) {
        *self = Self { made: is_served.then(BTreeSet::new), ..Self::default() };
    }

    pub fn follow(&mut self, town: &Town, bodies: Vec<Point>) {
        let Some(made) = self.made.as_ref().filter(|_| bodies != self.bodies) else { return };
        let nearest = |building| {
            bodies.iter().map(|&it| distance(building, it)).fold(f64::INFINITY, f64::min)
        };
        let is_due = |(index, away): &(usize, f64)| {
            if made.contains(index) { *away > KEPT } else { *away < MADE }
        };
        let mut due = Vec::from_iter(town.buildings.iter().map(nearest).enumerate().filter(is_due));
        due.sort_by(|a, b| b.1.total_cmp(&a.1));
        (self.changes, self.bodies) = (due.into_iter().map(|it| it.0).collect(), bodies);
    }

    pub fn take_change(&mut self) -> Option<usize> {
        let (made, building) = (self.made.as_mut()?, self.changes.pop()?);
        if !made.remove(&building) {
            made.insert(building);
        }
        Some(building)
    }

    pub fn is_coming_under(&self, town: &Town, body: Point, height: f64) -> bool {
        let Some(made) = &self.made else { return false };
        town.buildings.iter().enumerate().any(|(index, building)| {
            distance(building, body) < WAITED_FOR
                && height < f64::from(building.position[1]) + SAFE_HEIGHT
                && !made.contains(&index)
        })
    }
}

fn distance(building: &Building, body: Point) -> f64 {
    let [x, _, z] = building.position.map(f64::from);
    (body - Point::new(x, z)).length()
}
