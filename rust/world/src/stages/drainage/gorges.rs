use super::flood::Flood;
use crate::math::grid::Grid;
use crate::stages::sea::LOWEST_LAND;

/// The largest lake, as a share of the map, not counting land that was below sea level.
const MAX_LAKE_SHARE: f32 = 0.0002;
const SMALLEST_LIMIT: usize = 6;
/// Draining a hollow can leave smaller ones on its floor that are still too large.
const MAX_ROUNDS: usize = 6;

/// Cuts gorges out of basins that would fill to inland seas: real ones, such as the Congo's, drain
/// through gorges too narrow for a map to show. Hollows no deeper than `shallow` metres are drained
/// altogether, or every river would be a string of ponds.
pub fn drain_basins(elevation: &mut Grid<f32>, shallow: f32) {
    let limit = ((elevation.shape.len() as f32 * MAX_LAKE_SHARE) as usize).max(SMALLEST_LIMIT);
    for _ in 0..MAX_ROUNDS {
        let mut flood = Flood::from_sea(elevation);
        let levels = flood.hollows(elevation).into_iter().filter_map(|hollow| {
            let mut floor: Vec<_> = hollow
                .iter()
                .map(|&corner| elevation[corner])
                .filter(|&height| height > LOWEST_LAND)
                .collect();
            floor.sort_unstable_by(f32::total_cmp);
            let was_sea = hollow.len() - floor.len() > limit;
            let bottom = if floor.len() < hollow.len() { LOWEST_LAND } else { floor[0] };
            let level = floor.get(limit).copied().unwrap_or(flood.level[hollow[0]]);
            let level = if level - bottom <= shallow && !was_sea { bottom } else { level };
            (level < flood.level[hollow[0]]).then_some((hollow, level))
        });
        let levels: Vec<_> = levels.collect();
        if levels.is_empty() {
            return;
        }
        for (hollow, level) in levels {
            let pool: Vec<_> =
                hollow.into_iter().filter(|&corner| elevation[corner] <= level).collect();
            pool.into_iter().for_each(|corner| cut_to_sea(elevation, &mut flood, corner, level));
        }
    }
}

fn cut_to_sea(elevation: &mut Grid<f32>, flood: &mut Flood, mut corner: usize, level: f32) {
    while flood.level[corner] > level {
        elevation[corner] = elevation[corner].min(level);
        flood.level[corner] = level;
        corner = flood.parent[corner] as usize;
    }
}
