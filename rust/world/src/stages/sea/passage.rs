use glam::IVec2;
use pathfinding::prelude::astar;
use portolan_layers::checkpoint;

use super::{DiggingCost, dig, open_water};
use crate::math::bodies::Bodies;
use crate::math::grid::{Grid, SIDES, Shape};
use crate::stages::weather::FROZEN;

/// Far more than any digging.
const ICE_COST: u64 = 1 << 24;
const LIKELY_ICE_LATITUDE: f32 = 62.0;

/// A stand-in for the ice while the climate is not yet known.
pub fn likely_ice(shape: Shape) -> Grid<f32> {
    Grid::from_rows(shape, 0.0, |y, row| {
        row.fill(f32::from(shape.latitude(y as f32).abs() > LIKELY_ICE_LATITUDE));
    })
}

/// Digs the cheapest ice-free way around the planet, unless there is one, or no open sea at all.
/// Where ice shuts the open sea in, it thaws a lead.
pub fn open_passage(elevation: &mut Grid<f32>, ice: &mut Grid<f32>, depth: f32) {
    let (shape, bodies) = (elevation.shape, Bodies::find(&open_water(elevation, ice)));
    let Some(ocean) = bodies.largest().filter(|&it| !bodies.goes_around[it as usize]) else {
        return;
    };
    let corners = shape.corners().filter(|&corner| bodies.of_corner[corner] == ocean);
    let Some(deepest) = corners.min_by(|&a, &b| elevation[a].total_cmp(&elevation[b])) else {
        return;
    };

    // Places count on past the wrap, so the goal is the start one lap further east.
    let (start, lap) = (shape.place(deepest), shape.width as i32);
    let goal = start + IVec2::new(lap, 0);
    let price = DiggingCost::new(elevation);
    let steps = |&place: &IVec2| {
        checkpoint();
        let near = SIDES
            .into_iter()
            .map(move |side| place + side)
            .filter(|next| (start.x - lap..=goal.x + lap).contains(&next.x));
        let inland = near.filter(|next| (1..shape.height as i32 - 1).contains(&next.y));
        inland.map(|next| {
            (next, price.of(elevation.at(next)) + ICE_COST * u64::from(ice.at(next) >= FROZEN))
        })
    };
    let way =
        astar(&start, steps, |place| u64::from(place.x.abs_diff(goal.x)), |&place| place == goal);
    for place in way.into_iter().flat_map(|(places, _)| places) {
        let corner = shape.clamped_index(place);
        dig(elevation, corner, depth);
        ice[corner] = ice[corner].min(FROZEN / 2.0);
    }
}
