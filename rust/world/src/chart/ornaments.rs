//! What fills the empty parts of a chart.

use glam::Vec2;

use super::room::{Area, Room, cheapest, lattice};
use super::survey::Survey;
use super::towns::Spot;
use crate::Map;
use crate::stages::biomes::is_forest;

/// Pixels between the places where a hill or a tree may stand.
const SPACING: f32 = 21.0;
/// Real metres. Lower ground gets no hills, and higher ground the largest.
const HILL_HEIGHTS: [f32; 2] = [750.0, 3500.0];

/// In the corner where it hides least.
pub fn cartouche(survey: &Survey, towns: &[Spot], size: Vec2, room: &mut Room) -> Area {
    let inner = room.frame.grown(-14.0);
    let size = size.min(inner.size());
    let corners = [Vec2::Y, Vec2::ONE, Vec2::ZERO, Vec2::X]
        .map(|corner| Area::new(inner.min + (inner.size() - size) * corner, size));
    let cost = |area: Area| {
        let hidden = towns.iter().filter(|town| area.grown(24.0).contains(town.pixel)).count();
        let land = survey.land_share(area);
        hidden as f32 + land.min(1.0 - land) * survey.hearsay.knowledge(area.center())
    };
    let area = cheapest(corners.into_iter(), cost).unwrap_or(corners[0]);
    room.take(area.grown(6.0));
    area
}

/// The longest of 1, 2 or 5 times a power of ten that is at most `metres`.
pub fn round_length(metres: f64) -> f64 {
    let power = libm::exp10(libm::log10(metres).floor());
    [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&it| it <= metres).unwrap_or(power)
}

/// Hills and trees, each with its foot and its size.
pub fn landscape(map: &Map, survey: &Survey, room: &Room) -> (Vec<[f32; 3]>, Vec<[f32; 3]>) {
    let mut random = survey.hearsay.seed.named("landscape").stream();
    let (mut hills, mut trees) = (Vec::new(), Vec::new());
    for at in lattice(room.frame, SPACING) {
        let at = at + random.direction() * random.between(0.0, 0.6 * SPACING);
        let luck = random.between(0.0, 1.0);
        let fits = |size: f32| {
            let middle = at - Vec2::Y * size / 2.0;
            survey.inland(middle) > size + 3.0
                && survey.hearsay.knowledge(at) > 0.9
                && room.is_free(Area::around(middle, Vec2::new(2.0 * size, size)))
        };
        let real_height = survey.height(at) / map.height_scale();
        let rise = (real_height - HILL_HEIGHTS[0]) / (HILL_HEIGHTS[1] - HILL_HEIGHTS[0]);
        if rise > 0.0 {
            let size = (9.0 + 12.0 * rise.min(1.0)) * random.between(0.75, 1.25);
            hills.extend(
                (luck < (0.12 + 0.9 * rise).min(0.7) && fits(size)).then_some([at.x, at.y, size]),
            );
        } else if luck < 0.45 && fits(10.0) && is_forest(map.biome_at(survey.hearsay.position(at)))
        {
            trees.push([at.x, at.y, random.between(10.0, 13.0)]);
        }
    }
    hills.sort_by(|a, b| a[1].total_cmp(&b[1]));
    (hills, trees)
}
