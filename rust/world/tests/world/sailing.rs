//! A ship of the promised draught and beam gets from every berth to every other.

use portolan_world::{Point, Port};
use proptest::prelude::*;

use crate::support::*;

/// For each sample, whether a square hull fits over it. It is two running counts, one for each axis.
fn room_for_ship(world: &World, ground: &Ground) -> Vec<bool> {
    let reach = (world.settings.channel_width / 2.0 / world.map.terrain().spacing()).ceil() as i32;
    let mut fits: Vec<_> = places(ground.size)
        .map(|sample| ground.at(sample) <= -world.settings.channel_depth)
        .collect();
    for axis in [0, 1] {
        let before = fits.clone();
        for line in 0..ground.size[1 - axis] {
            let index = |along| ground.index(if axis == 0 { [along, line] } else { [line, along] });
            let mut run = 0;
            for along in -reach..ground.size[axis] + reach {
                run = if before[index(along)] { run + 1 } else { 0 };
                if along >= reach {
                    fits[index(along - reach)] = run > 2 * reach;
                }
            }
        }
    }
    fits
}

fn assert_route_is_safe(world: &World, from: &Port, to: &Port) -> Vec<Point> {
    let (terrain, settings) = (world.map.terrain(), &world.settings);
    let route = world.map.find_sea_route(from, to).unwrap();
    assert_eq!((route[0], route[route.len() - 1]), (from.berth, to.berth));
    for leg in route.windows(2) {
        let way = terrain.space().offset(leg[0], leg[1]);
        let abeam = Point::new(-way.z, way.x) * (0.4999 * settings.channel_width / way.length());
        let soundings = (way.length() / settings.cell_size * 8.0) as u32 + 12;
        for at in
            (0..=soundings).map(|step| leg[0] + way * (f64::from(step) / f64::from(soundings)))
        {
            for side in [at - abeam, at, at + abeam] {
                assert!(
                    terrain.height_at(side) <= 1e-3 - settings.channel_depth,
                    "aground at {side:?} on {leg:?}"
                );
            }
            let is_approach = leg.contains(&from.berth) || leg.contains(&to.berth);
            assert!(
                is_approach
                    || world.is_open_sea(
                        [at.x, at.z].map(|metres| (metres / settings.cell_size).round() as i32)
                    )
            );
        }
    }
    route
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn flood_of_the_real_terrain_joins_every_berth_to_the_open_sea(settings in any_settings()) {
        let world = World::new(settings);
        let Some(first) = world.map.ports().first() else { return Err(TestCaseError::reject("no ports")) };
        let ground = Ground::of(&world);
        let sample_at = |position: Point| [position.x, position.z].map(|metres| (metres / world.map.terrain().spacing()).round() as i32);
        let is_iced = |sample: [i32; 2]| {
            let corners = cell_corners(sample.map(|at| at.div_euclid(STEPS)));
            !corners.iter().any(|&corner| (0..world.size()[1]).contains(&corner[1]) && world.is_open_sea(corner))
        };
        let iced_cells: Vec<_> = places(world.size()).map(|cell| is_iced(cell.map(|at| at * STEPS))).collect();

        let fits = room_for_ship(&world, &ground);
        let mut reached = vec![false; fits.len()];
        let mut open = vec![sample_at(first.berth)];
        while let Some([x, z]) = open.pop() {
            let (x, index) = (x.rem_euclid(ground.size[0]), ground.index([x, z]));
            if fits[index] && !reached[index] && !iced_cells[(z / STEPS * world.size()[0] + x / STEPS) as usize] {
                reached[index] = true;
                open.extend(SIDES.map(|side| [x + side[0], (z + side[1]).clamp(0, ground.size[1] - 1)]));
            }
        }

        for port in world.map.ports() {
            prop_assert!(reached[ground.index(sample_at(port.berth))], "{:?}", port);
        }
        let seas = world.regions(|corner| world.is_open_sea(corner));
        let is_reached = |sea: &Vec<[i32; 2]>| sea.iter().all(|corner| reached[ground.index(corner.map(|at| at * STEPS))]);
        prop_assert!(seas.iter().take_while(|sea| sea.len() == seas[0].len()).any(is_reached));
    }

    #[test]
    fn routes_keep_to_deep_and_open_water(settings in any_settings()) {
        let world = World::new(settings);
        prop_assume!(world.map.ports().len() > 1);
        for pair in world.map.ports().windows(2) {
            assert_route_is_safe(&world, &pair[0], &pair[1]);
        }
    }
}

#[test]
fn routes_on_full_sized_worlds_are_safe() {
    for world in [&PLANETS[0], &*EARTH] {
        for pair in world.map.ports().chunks(2).take(8) {
            assert_route_is_safe(world, &pair[0], &pair[1]);
        }
    }
}

#[test]
fn route_takes_the_short_way_across_the_wrap() {
    let world =
        World::new(drawn(
            [64, 32],
            |x, z| if [4, 60].contains(&x) && z == 12 { 90.0 } else { -90.0 },
        ));
    let port_near = |column: i32| {
        world.map.ports().iter().find(|port| (port.cell[0] - column).abs() <= 1).unwrap()
    };
    let route = assert_route_is_safe(&world, port_near(4), port_near(60));
    let length: f64 = route
        .windows(2)
        .map(|leg| world.map.terrain().space().offset(leg[0], leg[1]).length())
        .sum();
    assert!(length < 13.0 * 1024.0, "{length} m");
}

#[test]
fn port_of_another_map_has_no_route() {
    assert_eq!(
        PLANETS[0].map.find_sea_route(&PLANETS[0].map.ports()[0], &PLANETS[1].map.ports()[0]),
        None
    );
}
