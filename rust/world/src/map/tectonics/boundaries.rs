use glam::{IVec2, Vec2};

use super::LAYOUT;
use super::plates::Plates;
use crate::math::distance::to_nearest;
use crate::math::grid::{Grid, square};

/// A boundary's direction and crust are averaged this far, past its jags.
const SURVEY_CELLS: i32 = 6;

/// The nearest plate boundary, as seen from one side.
#[derive(Clone, Copy, Default)]
pub struct Boundary {
    pub distance: f32,
    /// How fast the plates close; negative where they part.
    pub pressure: f32,
    /// How fast they slide past each other.
    pub shear: f32,
    pub own_crust: f32,
    pub other_crust: f32,
    /// Whether this side stays on top where like crusts meet.
    pub overrides: bool,
}

impl Boundary {
    /// `motion` is this side's beside the other's, and `outward` points across to the other. Each
    /// side is its plate's number and its crust.
    pub fn between(own: (u8, f32), other: (u8, f32), motion: Vec2, outward: Vec2) -> Self {
        Self {
            distance: 0.0,
            pressure: motion.dot(outward),
            shear: motion.perp_dot(outward).abs(),
            own_crust: own.1,
            other_crust: other.1,
            overrides: own.0 < other.0,
        }
    }
}

pub fn survey(plate: &Grid<u8>, crust: &Grid<f32>, plates: &Plates) -> Grid<Boundary> {
    let on_boundary = Grid::from_fn(LAYOUT, |index| {
        let other = LAYOUT
            .neighbours(index)
            .map(|other| plate[other])
            .find(|&other| other != plate[index])?;
        Some(measure(LAYOUT.place(index), other, plate, crust, plates))
    });
    let ways = to_nearest(LAYOUT, |index| on_boundary[index].is_some());
    Grid::from_fn(LAYOUT, |index| Boundary {
        distance: ways[index].as_vec2().length() + 0.5,
        ..on_boundary.at(LAYOUT.place(index) + ways[index]).unwrap_or_default()
    })
}

fn measure(
    place: IVec2,
    other: u8,
    plate: &Grid<u8>,
    crust: &Grid<f32>,
    plates: &Plates,
) -> Boundary {
    let own = plate.at(place);
    let middle_and_crust = |side| {
        let steps = square(SURVEY_CELLS).filter(|&step| plate.at(place + step) == side);
        let (middle, thickness, count) = steps.fold((Vec2::ZERO, 0.0, 0.0), |sum, step| {
            (sum.0 + step.as_vec2(), sum.1 + crust.at(place + step), sum.2 + 1.0)
        });
        (middle / count, thickness / count)
    };
    let ((own_middle, own_crust), (other_middle, other_crust)) =
        (middle_and_crust(own), middle_and_crust(other));
    let outward = (other_middle - own_middle).normalize_or_zero();
    let motion = plates.velocity(own, place.as_vec2()) - plates.velocity(other, place.as_vec2());
    Boundary::between((own, own_crust), (other, other_crust), motion, outward)
}
