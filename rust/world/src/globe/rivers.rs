//! Where rain goes on a globe. Hollows are filled, so every land tile has a way down to the sea.

use glam::DVec3;

use super::Tiles;
use crate::math::grid::Grid;
use crate::stages::drainage::Flood;

/// Real metres that the ground falls from tile to tile at the least.
const LEAST_FALL: f32 = 0.05;
/// How far a stream that drains one steradian would wear its bed down toward the next tile's, beside 1
/// for staying, where tiles are a radian apart. It goes with the root of the area (stream power).
const EROSION: f32 = 0.09;
const EROSION_ROUNDS: usize = 2;
/// Cubic kilometres a year for each steradian and millimetre of runoff, on a planet of Earth's size.
const FLOW_SCALE: f32 = 6371.0 * 6371.0 / 1e6;
/// A stream is a river from this flow on, or from this many millimetres of runoff on one tile.
const RIVER_FLOW: f32 = 22.0;
const RIVER_RUNOFF: f32 = 1500.0;

/// A river from its source to the coast, or to the river that it joins.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct River {
    /// The tiles that it runs through. The last is sea, or one of another river.
    pub tiles: Vec<usize>,
    /// Directions, one for each of `tiles`: their middles, but for the sea the middle of the shore.
    pub points: Vec<[f64; 3]>,
    /// Its width at each of them, in radians. Rivers are drawn far wider than they would be.
    pub widths: Vec<f32>,
}

pub struct Drainage {
    flood: Flood,
    /// For land, the neighbour that it drains to. Otherwise, and with no sea, the tile itself.
    pub downstream: Grid<u32>,
}

impl Drainage {
    /// Fills the hollows of `heights`.
    pub fn survey(tiles: &Tiles, heights: &mut Grid<f32>) -> Self {
        let flood = Flood::over(heights, |tile| tiles.neighbours(tile));
        for &tile in &flood.order {
            heights[tile] =
                heights[tile].max(heights[flood.parent[tile] as usize].max(0.0) + LEAST_FALL);
        }
        let downstream = tiles.each(|tile| {
            let slope = |next: usize| {
                (heights[tile] - heights[next])
                    / tiles.direction(tile).distance(tiles.direction(next)) as f32
            };
            let steepest = tiles.neighbours(tile).max_by(|&a, &b| slope(a).total_cmp(&slope(b)));
            steepest.filter(|_| heights[tile] >= 0.0 && !flood.order.is_empty()).unwrap_or(tile)
                as u32
        });
        // The flood's own order holds only for its parents, and water takes the steepest way.
        let mut drainage = Self { flood, downstream };
        drainage.flood.order.sort_unstable_by_key(|&tile| (heights[tile].to_bits(), tile));
        drainage
    }

    /// Cubic kilometres a year on each tile of a river, and 0 elsewhere.
    pub fn rivers(&self, tiles: &Tiles, heights: &Grid<f32>, runoff: &Grid<f32>) -> Grid<f32> {
        let own = tiles.each(|tile| runoff[tile] * tiles.area(tile) as f32 * FLOW_SCALE);
        let mean_area = 4.0 * std::f32::consts::PI / tiles.count() as f32;
        let least = RIVER_FLOW.max(RIVER_RUNOFF * mean_area * FLOW_SCALE);
        let flow = self.accumulate(own);
        let is_river =
            |tile| heights[tile] >= 0.0 && flow[tile] >= least && self.next(tile) != tile;
        tiles.each(|tile| if is_river(tile) { flow[tile] } else { 0.0 })
    }

    fn next(&self, tile: usize) -> usize {
        self.downstream[tile] as usize
    }

    fn accumulate(&self, amounts: Grid<f32>) -> Grid<f32> {
        self.flood.accumulate(amounts, |tile| self.next(tile))
    }
}

/// Wears valleys, by the implicit method of Braun and Willett (2013).
pub fn erode(tiles: &Tiles, heights: &mut Grid<f32>) {
    let mean_area = 4.0 * std::f32::consts::PI / tiles.count() as f32;
    for _ in 0..EROSION_ROUNDS {
        let drainage = Drainage::survey(tiles, heights);
        let catchment = drainage.accumulate(tiles.each(|_| mean_area));
        for &tile in &drainage.flood.order {
            let power =
                EROSION * (catchment[tile] - mean_area).max(0.0).sqrt() / tiles.spacing() as f32;
            heights[tile] =
                (heights[tile] + power * heights[drainage.next(tile)].max(0.0)) / (1.0 + power);
        }
    }
}

/// At each meeting, the greater river goes on.
pub fn trace(tiles: &Tiles, downstream: &[u32], flow: &[f32]) -> Vec<River> {
    let main_feeder = |tile: usize| {
        let feeders =
            tiles.neighbours(tile).filter(|&it| downstream[it] as usize == tile && flow[it] > 0.0);
        feeders.max_by(|&a, &b| flow[a].total_cmp(&flow[b]))
    };
    let from_source = |source: usize| {
        let mut river = River { tiles: Vec::new(), points: Vec::new(), widths: Vec::new() };
        let mut add = |tile, point: DVec3, flow: f32| {
            river.tiles.push(tile);
            river.points.push(point.into());
            river.widths.push(width(tiles, flow));
        };
        let mut tile = source;
        add(tile, tiles.direction(tile), flow[tile] / 8.0);
        loop {
            let next = downstream[tile] as usize;
            let shore = tiles.sides(tile).find(|side| side.across == next && flow[next] == 0.0);
            let goes_on = shore.is_none() && main_feeder(next) == Some(tile);
            let point =
                shore.map_or(tiles.direction(next), |side| (side.from + side.to).normalize());
            add(next, point, flow[if goes_on { next } else { tile }]);
            if !goes_on {
                return river;
            }
            tile = next;
        }
    };
    let sources =
        (0..tiles.count()).filter(|&tile| flow[tile] > 0.0 && main_feeder(tile).is_none());
    sources.map(from_source).collect()
}

fn width(tiles: &Tiles, flow: f32) -> f32 {
    (0.00034 * libm::powf(flow, 0.4)).min(0.5 * tiles.spacing() as f32)
}
