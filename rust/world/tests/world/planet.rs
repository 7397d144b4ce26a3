//! A generated world is like a planet.

use crate::support::*;

#[test]
fn heights_are_as_common_as_on_earth() {
    // From above 4 km down to below -6 km, in per cent.
    const EARTH_BY_KILOMETRE: [f32; 12] =
        [0.5, 0.9, 1.8, 4.4, 21.1, 8.5, 3.1, 5.9, 15.8, 23.2, 14.2, 0.5];
    for world in PLANETS.iter() {
        let band = |height: &f32| (4.0 - (height / 400.0).floor()).clamp(0.0, 11.0) as usize;
        for (index, expected) in EARTH_BY_KILOMETRE.into_iter().enumerate() {
            let share = 100.0
                * mean(
                    world.field("elevation").iter().map(|height| f32::from(band(height) == index)),
                );
            assert!((share - expected).abs() < 0.3 + 0.1 * expected, "band {index} has {share}%");
        }
        assert!(
            (2200.0..2800.0)
                .contains(&world.field("elevation").iter().copied().fold(0.0, f32::max))
        );
    }
}

#[test]
fn sea_fraction_is_met() {
    for (seed, sea_fraction) in [(1, 0.25), (2, 0.5), (3, 0.7), (4, 0.92)] {
        let world = World::new(settings(|it| (it.seed, it.sea_fraction) = (seed, sea_fraction)));
        let share = mean(places(world.size()).map(|corner| f32::from(world.is_sea(corner))));
        assert!((f64::from(share) - sea_fraction).abs() < 0.02, "{share} for {sea_fraction}");
    }
}

#[test]
fn there_are_several_continents_and_many_islands() {
    for world in PLANETS.iter() {
        let lands = world.regions(|corner| !world.is_sea(corner));
        assert!(lands.iter().filter(|land| land.len() > 1500).count() >= 3);
        assert!(lands.iter().filter(|land| land.len() < 100).count() >= 40);
    }
}

#[test]
fn mountains_and_trenches_lie_along_plate_boundaries() {
    let world = &PLANETS[0];
    let near_boundary = |[x, z]: [i32; 2]| {
        SIDES.iter().any(|side| {
            world.value("plate", [x + 12 * side[0], (z + 12 * side[1]).clamp(0, 255)])
                != world.value("plate", [x, z])
        })
    };
    let share_near = |heights: std::ops::Range<f32>| {
        mean(
            places(world.size())
                .filter(|&corner| heights.contains(&world.value("elevation", corner)))
                .map(|corner| f32::from(near_boundary(corner))),
        )
    };
    assert!(share_near(1600.0..9999.0) > 0.8 && share_near(-9999.0..-2500.0) > 0.8);
    assert!(share_near(-9999.0..9999.0) < 0.55);
}

#[test]
fn wrap_has_no_seam() {
    let step_after = |x| {
        let rise = |world: &World, z| {
            (world.value("elevation", [x + 1, z]) - world.value("elevation", [x, z])).abs()
        };
        mean(PLANETS.iter().flat_map(|world| (0..256).map(move |z| rise(world, z))))
    };
    assert!(step_after(511) < 1.15 * step_after(510).max(step_after(0)));
}

#[test]
fn poles_are_frozen_and_the_tropics_are_not() {
    for world in PLANETS.iter().chain([&*EARTH]) {
        assert!(
            (0..512)
                .all(|x| world.value("ice", [x, 0]) == 1.0 && world.value("ice", [x, 255]) == 1.0)
        );
        assert!((0..512).all(|x| !world.is_sea([x, 128]) || world.is_open_sea([x, 128])));
    }
}

#[test]
fn seed_gives_the_same_continents_at_every_size() {
    for map_size in [[128, 64], [301, 199], [1024, 512]] {
        let world = World::new(settings(|it| it.map_size = map_size));
        let at_default_size =
            |[x, z]: [i32; 2]| [(2 * x + 1) * 256 / map_size[0], (2 * z + 1) * 128 / map_size[1]];
        let agreement = mean(places(map_size).map(|corner| {
            f32::from(world.is_sea(corner) == PLANETS[0].is_sea(at_default_size(corner)))
        }));
        assert!(agreement > 0.96, "{agreement} at {map_size:?}");
    }
}

#[test]
fn plains_stay_plains_and_mountains_are_rugged() {
    let bumpiness = |rise_per_cell: i32| {
        let world =
            World::new(drawn([32, 16], |x, _| (100 + x.min(32 - x) * rise_per_cell) as f32));
        let heights: Vec<_> =
            (4..12).map(|z| world.map.terrain().cell_heights([8, z], 3).unwrap()).collect();
        mean(
            heights
                .iter()
                .flat_map(|cell| cell.chunks(17))
                .flat_map(|row| row.windows(3))
                .map(|run| (run[0] - 2.0 * run[1] + run[2]).abs()),
        )
    };
    assert!(bumpiness(2) < 1.5 && bumpiness(300) > 8.0, "{} and {}", bumpiness(2), bumpiness(300));
}

#[test]
fn cell_edges_have_no_creases_and_do_not_attract_the_coast() {
    for world in [&PLANETS[0], &*EARTH] {
        // By column within a cell: how sharply the land bends, and how often the coast crosses.
        let (mut bends, mut coast) = ([0.0; 128], [0.0; 128]);
        let has_land =
            |cell: &[i32; 2]| cell_corners(*cell).iter().any(|&corner| !world.is_sea(corner));
        for [x, z] in places([512, 255]).filter(has_land).step_by(13) {
            let [west, east] =
                [x - 1, x].map(|x| world.map.terrain().cell_heights([x, z], 0).unwrap());
            for (west, east) in west.chunks(129).zip(east.chunks(129)) {
                for (column, run) in [&west[127..128], east].concat().windows(3).enumerate() {
                    bends[column] += (run[0] - 2.0 * run[1] + run[2]).abs();
                    coast[column] += f32::from((run[1] < 0.0) != (run[2] < 0.0));
                }
            }
        }
        let like_the_edge = mean([16, 48, 80, 112].into_iter().map(|column| bends[column]));
        assert!(bends[0] < 1.15 * like_the_edge, "{bends:?}");
        let busiest =
            coast.chunks(4).map(|columns| mean(columns.iter().copied())).fold(0.0, f32::max);
        assert!(busiest < 1.8 * mean(coast.into_iter()), "{coast:?}");
    }
}

#[test]
fn erosion_cuts_fjords_into_cold_coasts_only() {
    let inlets = |world: &World, degrees: std::ops::Range<f32>| {
        let is_high = |corner| world.value("elevation", corner) > 150.0;
        let is_inlet = |&[x, z]: &[i32; 2]| {
            world.is_sea([x, z])
                && ((is_high([x - 1, z]) && is_high([x + 1, z]))
                    || (is_high([x, z - 1]) && is_high([x, z + 1])))
        };
        places(world.size())
            .filter(|corner| degrees.contains(&world.latitude(corner[1]).abs()))
            .filter(is_inlet)
            .count()
    };
    let unworn = World::new(settings(|it| it.erosion = 0.0));
    assert!(inlets(&PLANETS[0], 45.0..80.0) > 20 + 3 * inlets(&unworn, 45.0..80.0));
    assert!(inlets(&PLANETS[0], 0.0..35.0) <= 5 + inlets(&unworn, 0.0..35.0));
}
