use super::{DiggingCost, dig};
use crate::math::bodies::{Bodies, DRY};
use crate::math::frontier::Frontier;
use crate::math::grid::{Grid, SIDES, now_and_then};

/// A sea earns a strait if it has this many corners for the square of the strait's length.
const AREA_PER_SQUARED_LENGTH: usize = 8;

/// Joins large seas to the ocean through barriers of up to `max_length` corners. A chain of seas
/// is joined one through the next.
pub fn open_straits(elevation: &mut Grid<f32>, max_length: u32, depth: f32) {
    let bodies = Bodies::find(&elevation.map(|height| height < 0.0));
    let Some(ocean) = bodies.largest() else { return };
    let mut search = Search::from_ocean(elevation, &bodies, ocean);
    let mut reached = vec![false; bodies.sizes.len()];
    let price = DiggingCost::new(elevation);

    let mut to_dig = Vec::new();
    while let Some((cost, corner)) = search.frontier.pop() {
        now_and_then(corner);
        let Step { cost: best, mut dug, .. } = search.steps[corner];
        if cost > best {
            continue;
        }
        let body = bodies.of_corner[corner];
        if body != DRY && dug > 0 {
            let earns_it =
                bodies.sizes[body as usize] >= AREA_PER_SQUARED_LENGTH * (dug * dug) as usize;
            if earns_it && !std::mem::replace(&mut reached[body as usize], true) {
                to_dig.extend(search.way_back(corner));
            }
            // Ponds along the way are free to cross, but do not start the count afresh.
            if reached[body as usize] {
                dug = 0;
            }
        }
        for next in elevation.shape.neighbours(corner) {
            let step = Step {
                cost: cost + price.of(elevation[next]),
                from: corner as u32,
                dug: dug + u32::from(elevation[next] >= 0.0),
            };
            if step.dug <= max_length && step.cost < search.steps[next].cost {
                search.steps[next] = step;
                search.frontier.push(step.cost, next);
            }
        }
    }
    to_dig.into_iter().for_each(|corner| dig(elevation, corner, depth));
}

/// The cheapest known way from the ocean to a corner.
#[derive(Clone, Copy)]
struct Step {
    cost: u64,
    from: u32,
    /// Land corners since the last sea that is joined.
    dug: u32,
}

struct Search {
    steps: Vec<Step>,
    frontier: Frontier,
}

impl Search {
    fn from_ocean(elevation: &Grid<f32>, bodies: &Bodies, ocean: u32) -> Self {
        let step = |&body| Step { cost: if body == ocean { 0 } else { u64::MAX }, from: 0, dug: 0 };
        let (shape, mut frontier) = (elevation.shape, Frontier::default());
        let shore = bodies.of_corner.border(&SIDES);
        let starts = shape.corners().filter(|&it| shore[it] && bodies.of_corner[it] == ocean);
        starts.for_each(|corner| frontier.push(0, corner));
        Self { steps: bodies.of_corner.values.iter().map(step).collect(), frontier }
    }

    /// The corners back to the last sea that is joined.
    fn way_back(&self, corner: usize) -> impl Iterator<Item = usize> {
        let way =
            std::iter::successors(Some(corner), |&corner| Some(self.steps[corner].from as usize));
        way.take_while(|&corner| self.steps[corner].dug > 0)
    }
}
