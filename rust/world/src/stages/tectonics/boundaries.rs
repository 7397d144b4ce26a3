use glam::{BVec4A, IVec2, Vec2, Vec4, Vec4Swizzles};
use rayon::prelude::*;

use super::LAYOUT;
use super::plates::Plates;
use crate::math::distance::to_nearest;
use crate::math::grid::{Grid, SIDES, square};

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
    let is_on_boundary = plate.border(&SIDES);
    let corners: Vec<_> = LAYOUT.corners().filter(|&index| is_on_boundary[index]).collect();
    let mut numbers = Grid::filled(LAYOUT, u32::MAX);
    (0..).zip(&corners).for_each(|(number, &index)| numbers[index] = number);
    let measure = |&index: &usize| {
        let other = LAYOUT.neighbours(index).map(|it| plate[it]).find(|&it| it != plate[index])?;
        Some(measure(LAYOUT.place(index), other, plate, crust, plates))
    };
    let (ways, measured) = rayon::join(
        || to_nearest(&is_on_boundary),
        || corners.par_iter().filter_map(measure).collect::<Vec<_>>(),
    );
    Grid::from_places(LAYOUT, |place| {
        let nearest = measured.get(numbers.at(place + ways.at(place)) as usize);
        let distance = ways.at(place).as_vec2().length() + 0.5;
        Boundary { distance, ..nearest.copied().unwrap_or_default() }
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
    // The sums of each side's steps, of its crust and of its corners.
    let mut sums = [Vec4::ZERO; 2];
    square(SURVEY_CELLS).for_each(|step| {
        let index = LAYOUT.clamped_index(place + step);
        let part = Vec4::from((step.as_vec2(), crust[index], 1.0));
        for (sum, side) in sums.iter_mut().zip([own, other]) {
            *sum += Vec4::select(BVec4A::splat(plate[index] == side), part, Vec4::ZERO);
        }
    });
    let [(own_middle, own_crust), (other_middle, other_crust)] =
        sums.map(|sum| (sum.xy() / sum.w, sum.z / sum.w));
    let outward = (other_middle - own_middle).normalize_or_zero();
    let motion = plates.velocity(own, place.as_vec2()) - plates.velocity(other, place.as_vec2());
    Boundary::between((own, own_crust), (other, other_crust), motion, outward)
}
