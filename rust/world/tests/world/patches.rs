//! The squares of ground that are drawn cover the view once, and meet without cracks.

use std::collections::BTreeMap;

use portolan_layers::Rect;
use portolan_world::Point;
use portolan_world::addon::{GroundKey, select_patches};
use portolan_world::local::View;
use proptest::prelude::*;

use crate::support::*;

/// Each patch's area on the lap where it is drawn, and its level.
fn drawn_areas(
    world: &World,
    views: &[View],
    is_loaded: impl Fn(GroundKey) -> bool,
) -> Vec<(Rect, i32)> {
    let (terrain, origin) = (world.map.terrain(), views[0].position);
    let selection: BTreeMap<_, _> = select_patches(terrain, views, origin, &is_loaded);
    let mut areas = Vec::new();
    for (key, patches) in selection {
        assert!(is_loaded(key));
        let chunk = world.position(key.coord.x as f64, key.coord.z as f64) * 2f64.powi(key.lod);
        let placed = origin + terrain.space().offset(origin, chunk);
        for patch in patches {
            let side = terrain.cell_size() / 8.0 * 2f64.powi(patch.level);
            let size =
                Point::new(side.min(terrain.circumference() - chunk.x - patch.corner.x), side);
            areas.push((
                Rect::new(Point::default(), size)
                    .moved(placed + patch.corner + Point::new(patch.lap_offset, 0.0)),
                patch.level,
            ));
        }
    }
    areas
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn patches_cover_the_views_once_and_morph_where_levels_meet(
        width in 16..90i32,
        spots in prop::collection::vec((-40_000..40_000i32, 0..9000i32), 1..3),
        missing_every in prop::option::of(2..6i64),
        cell_size in prop_oneof![Just(1024.0), Just(2048.0), Just(512.0)],
    ) {
        let mut settings = drawn([width, 8], |_, _| 5.0);
        settings.cell_size = cell_size;
        let world = World::new(settings);
        let views: Vec<_> = spots.iter().map(|&(x, z)| View { position: Point::new(x.into(), z.into()), distance: 25_000.0 }).collect();
        let is_loaded = |key: GroundKey| key.lod == GroundKey::MAX_LOD || missing_every.is_none_or(|nth| (key.coord.x + key.coord.z) % nth != 0);
        let areas = drawn_areas(&world, &views, is_loaded);

        for (view, step) in views.iter().flat_map(|view| (0..300).map(move |step| (view, f64::from(step)))) {
            let spot = view.position + Point::new(step.cos(), step.sin()) * (step * step * 0.277);
            prop_assert_eq!(areas.iter().filter(|area| area.0.contains(spot)).count(), 1, "{:?}", spot);
        }
        if missing_every.is_some() {
            return Ok(());
        }
        let distance = |point: Point| views.iter().map(|view| (point - view.position).length()).fold(f64::MAX, f64::min);
        for &(fine, level) in &areas {
            for &(coarse, coarse_level) in areas.iter().filter(|other| other.1 > level && other.0.grown(0.5).overlaps(fine)) {
                prop_assert_eq!(coarse_level, level + 1);
                // The shader morphs between 70% and 99% of a level's range.
                let range = cell_size * 2f64.powi(level);
                let shared = [fine.min, fine.max].map(|end| Point::new(end.x.clamp(coarse.min.x, coarse.max.x), end.z.clamp(coarse.min.z, coarse.max.z)));
                prop_assert!(shared.iter().all(|&end| (0.99 * range..0.7 * 2.0 * range).contains(&distance(end))));
            }
        }
    }
}
