//! Sea routes. A leg is safe if it runs along an edge between sea corners or through cells that
//! are all sea, because local terrain keeps those deep to half a channel's width beyond them.

use glam::IVec2;
use pathfinding::prelude::astar;
use portolan_layers::Point;

use super::Port;
use crate::Terrain;
use crate::math::grid::{CELL_CORNERS, Grid, square};

const STRAIGHT_COST: u32 = 100;
const DIAGONAL_COST: u32 = 141;

pub fn between(
    from: &Port,
    to: &Port,
    navigable: &Grid<bool>,
    terrain: &Terrain,
) -> Option<Vec<Point>> {
    if from == to {
        return Some(vec![from.berth]);
    }
    let corners = shortest_way(from.approach, to.approach, navigable)?;
    let turns = straighten(&corners, navigable).into_iter();
    let turns = turns.map(|place| {
        terrain.corner_position(navigable.shape.place(navigable.shape.clamped_index(place)))
    });
    let mut route: Vec<_> = [from.berth].into_iter().chain(turns).chain([to.berth]).collect();
    route.dedup();
    Some(route)
}

/// Adjacent corners whose x counts on past the wrap.
fn shortest_way(start: usize, goal: usize, navigable: &Grid<bool>) -> Option<Vec<IVec2>> {
    let shape = navigable.shape;
    let offset =
        |from, to| shape.offset(shape.place(from).as_vec2(), shape.place(to).as_vec2()).as_ivec2();
    let steps = |&corner: &usize| {
        let place = shape.place(corner);
        square(1)
            .filter(move |&step| step != IVec2::ZERO && is_clear(place, place + step, navigable))
            .map(move |step| {
                (
                    shape.clamped_index(place + step),
                    if step.x * step.y == 0 { STRAIGHT_COST } else { DIAGONAL_COST },
                )
            })
    };
    let estimate = |&corner: &usize| {
        let way = offset(corner, goal).abs().as_uvec2();
        way.max_element() * STRAIGHT_COST + way.min_element() * (DIAGONAL_COST - STRAIGHT_COST)
    };
    let (corners, _) = astar(&start, steps, estimate, |&corner| corner == goal)?;
    let mut places = vec![shape.place(start)];
    for pair in corners.windows(2) {
        places.push(places[places.len() - 1] + offset(pair[0], pair[1]));
    }
    Some(places)
}

/// Keeps only the corners at which a ship has to turn.
fn straighten(places: &[IVec2], navigable: &Grid<bool>) -> Vec<IVec2> {
    // A longer leg could be mistaken for the other way around the planet.
    let longest = navigable.shape.width as i32 / 4;
    let mut turns = vec![places[0]];
    for pair in places.windows(2) {
        let last = turns[turns.len() - 1];
        if (pair[1].x - last.x).abs() > longest || !is_clear(last, pair[1], navigable) {
            turns.push(pair[0]);
        }
    }
    turns.extend(places.last());
    turns
}

fn is_clear(from: IVec2, to: IVec2, navigable: &Grid<bool>) -> bool {
    let is_open = |place| navigable.shape.index(place).is_some_and(|corner| navigable[corner]);
    let (west, east) = if from.x <= to.x { (from, to) } else { (to, from) };
    let way = east - west;
    if way.x == 0 || way.y == 0 {
        return (0..=way.abs().max_element()).all(|step| is_open(west + way.signum() * step));
    }
    (0..way.x).all(|column| {
        let (enters, leaves) = (way.y * column, way.y * (column + 1));
        let mut rows =
            enters.min(leaves).div_euclid(way.x)..=(enters.max(leaves) - 1).div_euclid(way.x);
        rows.all(|row| {
            CELL_CORNERS.iter().all(|&corner| is_open(west + IVec2::new(column, row) + corner))
        })
    })
}
