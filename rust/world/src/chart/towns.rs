use std::cmp::Reverse;

use glam::Vec2;

use super::hearsay::Hearsay;
use super::room::{Area, Room, cheapest, directions};
use super::survey::Survey;
use crate::Map;

/// Each icon's size, after the least population that gets it.
const ICONS: [(u32, Vec2); 3] =
    [(8000, Vec2::new(30.0, 24.0)), (1500, Vec2::new(22.0, 19.0)), (0, Vec2::new(15.0, 14.0))];
/// How far an icon may be nudged, as shares of its width.
const NUDGES: [f32; 4] = [0.0, 0.25, 0.5, 0.75];
/// Pixels that a label may stand off from its icon.
const GAPS: [f32; 4] = [3.0, 9.0, 16.0, 24.0];
/// The most of a label that may lie across a coast.
const MAX_CROSSING: f32 = 0.12;

/// A port on a chart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChartTown {
    /// Its place in [`Map::ports`].
    pub port: usize,
    /// The box of its icon, which is larger for a larger town.
    pub icon: [f32; 4],
    /// The box of its name.
    pub label: [f32; 4],
}

/// Where a port lies on the chart.
pub struct Spot {
    port: usize,
    pub pixel: Vec2,
    icon_size: Vec2,
}

/// Of the first `count` ports, those that the chart knows of, the largest first.
pub fn spots(map: &Map, hearsay: &Hearsay, count: usize) -> Vec<Spot> {
    let mut ports: Vec<_> = map.ports().iter().enumerate().take(count).collect();
    ports.sort_by_key(|(_, port)| Reverse(port.population));
    let spots = ports.into_iter().filter_map(|(index, port)| {
        let icon_size = ICONS.iter().find(|icon| port.population >= icon.0)?.1;
        Some(Spot { port: index, pixel: hearsay.locate(port.position), icon_size })
    });
    let frame = Room::new(hearsay.size).frame;
    spots.filter(|spot| frame.contains(spot.pixel) && hearsay.knows(spot.pixel)).collect()
}

/// A town without room for both its icon and its name is left out.
pub fn place(
    survey: &Survey,
    spots: &[Spot],
    label_sizes: &[[f32; 2]],
    room: &mut Room,
) -> Vec<ChartTown> {
    let place_one = |(rank, spot): (usize, &Spot)| {
        let icon = nudge_onto_land(survey, spot, room)?;
        let size = label_sizes[spot.port].into();
        let label = find_label(survey, icon, size, &spots[rank + 1..], room)?;
        room.take(icon.grown(1.0));
        room.take(label.grown(2.0));
        Some(ChartTown { port: spot.port, icon: icon.into(), label: label.into() })
    };
    spots.iter().enumerate().filter_map(place_one).collect()
}

fn nudge_onto_land(survey: &Survey, spot: &Spot, room: &Room) -> Option<Area> {
    let size = spot.icon_size;
    let nudges = NUDGES.into_iter().flat_map(|share| directions(8).map(move |way| way * share));
    let options = nudges.map(|nudge| (Area::around(spot.pixel + nudge * size.x, size), nudge));
    let cost = |(icon, nudge): (Area, Vec2)| {
        // Its towers may rise over the sea, but it has to stand on land.
        let foot = Area { min: icon.min + Vec2::Y * size.y / 2.0, ..icon };
        0.3 * nudge.length() - survey.land_share(foot)
    };
    cheapest(options.filter(|option| room.is_free(option.0)), cost).map(|best| best.0)
}

fn find_label(
    survey: &Survey,
    icon: Area,
    size: Vec2,
    waiting: &[Spot],
    room: &Room,
) -> Option<Area> {
    let options = GAPS.into_iter().flat_map(|gap| {
        directions(24).map(move |way| {
            let to_edge = way / way.abs().max_element();
            let center = icon.center() + to_edge * ((icon.size() + size) / 2.0 + gap);
            (Area::around(center, size), gap, way)
        })
    });
    let options = options.filter(|option| room.is_free(option.0));
    let options = options.map(|(label, gap, way)| (label, gap, way, survey.land_share(label)));
    let crossing = |land: f32| land.min(1.0 - land);
    let cost = |(label, gap, way, land): (Area, f32, Vec2, f32)| {
        let crossing = crossing(land);
        let hidden = waiting.iter().filter(|spot| label.grown(12.0).contains(spot.pixel)).count();
        // Beside the icon reads best, and on land is the custom.
        let awkwardness = 0.03 * gap + 0.1 * way.y.abs() - 0.03 * way.x - 0.12 * land;
        f32::from(crossing > 0.0) + 8.0 * crossing + 2.0 * hidden as f32 + awkwardness
    };
    cheapest(options.filter(|option| crossing(option.3) <= MAX_CROSSING), cost).map(|best| best.0)
}
