//! The windrose network: lines along the winds from a middle hub, and from a circle of others.

use glam::Vec2;

use super::room::{Area, Room, cheapest, directions, lattice};
use super::survey::Survey;

const OUTER_HUBS: u32 = 8;
/// The circle's radius, and the largest and the smallest rose's, as shares of the shorter side.
const CIRCLE: f32 = 0.46;
const ROSES: [f32; 2] = [0.095, 0.045];
const MAX_ROSES: usize = 3;

/// A piece of a line of the windrose network.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rhumb {
    /// Its two ends.
    pub ends: [[f32; 2]; 2],
    /// 0 along one of the eight main winds, 1 along a half-wind, and 2 along a quarter-wind.
    pub rank: u8,
}

/// The first is in the most open water.
pub fn hubs(survey: &Survey, room: &Room) -> Vec<Vec2> {
    let (frame, side) = (room.frame, room.frame.size().min_element());
    let rose = Vec2::splat(2.4 * ROSES[0] * side);
    let places = lattice(frame, 12.0)
        .filter(|&at| survey.hearsay.knows(at) && room.is_free(Area::around(at, rose)));
    let cost = |at: Vec2| survey.inland(at).max(-rose.x) + 0.12 * at.distance(frame.center());
    let middle = cheapest(places, cost).unwrap_or(frame.center());
    [middle]
        .into_iter()
        .chain(directions(OUTER_HUBS).map(|way| middle + way * CIRCLE * side))
        .collect()
}

pub fn roses(survey: &Survey, hubs: &[Vec2], room: &mut Room) -> Vec<[f32; 3]> {
    let side = room.frame.size().min_element();
    let fit = |(index, &hub): (usize, &Vec2)| {
        let wanted = ROSES[index.min(1)] * side;
        let area = |radius: f32| Area::around(hub, Vec2::splat(2.0 * radius));
        let radius = [1.0, 0.8, 0.6].map(|share| share * wanted).into_iter().find(|&radius| {
            room.is_free(area(radius * 1.2)) && survey.inland(hub) < -radius * 1.2
        })?;
        survey.hearsay.knows(hub).then(|| {
            room.take(area(radius));
            [hub.x, hub.y, radius]
        })
    };
    hubs.iter().enumerate().filter_map(fit).take(MAX_ROSES).collect()
}

pub fn network(survey: &Survey, hubs: &[Vec2]) -> Vec<Rhumb> {
    let chart = Area::new(Vec2::ZERO, survey.hearsay.size);
    let is_sea = |at: Vec2| chart.contains(at) && !survey.is_land(at) && survey.hearsay.knows(at);
    let reach = (chart.size().length() * (1.0 + CIRCLE)) as u32;
    let mut drawn: Vec<(u32, f32)> = Vec::new();
    let mut rhumbs = Vec::new();
    for (index, &hub) in hubs.iter().enumerate() {
        for (wind, way) in (0..16u32).zip(directions(32)) {
            let rank = 2 - wind.trailing_zeros().min(2) as u8;
            // Many lines run through two hubs.
            let offset = way.perp_dot(hub);
            let is_new = !drawn.iter().any(|it| it.0 == wind && (it.1 - offset).abs() < 1.0);
            if !is_new || (rank == 2 && index % 2 == 1) {
                continue;
            }
            drawn.push((wind, offset));
            let points = (0..2 * reach).map(|step| hub + way * (step as f32 - reach as f32));
            let points: Vec<_> = points.collect();
            let runs = points.split(|&at| !is_sea(at)).filter(|run| run.len() > 3);
            rhumbs.extend(
                runs.map(|run| Rhumb { ends: [run[0].into(), run[run.len() - 1].into()], rank }),
            );
        }
    }
    rhumbs
}
