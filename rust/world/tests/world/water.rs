//! Rivers and lakes, on the map and in the terrain.

use std::collections::BTreeMap;

use portolan_layers::{Event, LayerGraph, Scheduler};
use portolan_world::addon::{WaterLayer, WaterVertex};
use portolan_world::local::View;
use portolan_world::{Map, Point};
use proptest::prelude::*;

use crate::support::*;

#[derive(Clone, Copy, Debug)]
struct Spot {
    position: Point,
    level: f32,
    vertex: WaterVertex,
}

/// The strips of water around a place, as a renderer gets them.
#[derive(Default)]
struct Surfaces {
    /// Points along the middle of each reach.
    rivers: Vec<Vec<Spot>>,
    lake_quads: Vec<[Spot; 4]>,
}

fn surfaces(map: &Map, view: View) -> Surfaces {
    let mut graph = LayerGraph::new(map.terrain().space());
    let layer = WaterLayer::add_to(&mut graph, map.terrain()).unwrap();
    let mut scheduler = Scheduler::new(graph, 1).unwrap();
    scheduler.set_interests(&[layer.interest(view)]).unwrap();

    let mut surfaces = Surfaces::default();
    while let Some(event) = scheduler.wait_for_event() {
        let Event::Ready(key) = event else { panic!("{event:?}") };
        let chunk = scheduler.chunk(layer.id, key.coord).unwrap();
        let spot = |index: i32| {
            let vertex = chunk.vertices[index as usize];
            let [x, z] =
                [vertex.position[0] - vertex.outward[0], vertex.position[2] - vertex.outward[1]];
            Spot {
                position: chunk.bounds.min + Point::new(x.into(), z.into()),
                level: vertex.position[1],
                vertex,
            }
        };
        let lefts: Vec<_> = chunk.indices.iter().copied().step_by(6).collect();
        for strip in lefts.chunk_by(|a, b| *b == a + 2) {
            if spot(strip[0]).vertex.outward == [0.0; 2] {
                surfaces.lake_quads.push([0, 1, 2, 3].map(|corner| spot(strip[0] + corner)));
            } else {
                surfaces.rivers.push(
                    strip.iter().copied().chain([strip[strip.len() - 1] + 2]).map(spot).collect(),
                );
            }
        }
    }
    surfaces
}

fn everywhere(world: &World) -> Surfaces {
    let middle = world.position(f64::from(world.size()[0]) / 2.0, f64::from(world.size()[1]) / 2.0);
    surfaces(&world.map, View { position: middle, distance: f64::INFINITY })
}

/// The surroundings of the largest river or lake, on a default world and on Earth.
fn real_cases(field: &str) -> [(&'static World, Surfaces); 2] {
    [&PLANETS[0], &*EARTH].map(|world| {
        let largest = world.regions(|corner| world.value(field, corner) > 0.0)[0][0];
        (
            world,
            surfaces(
                &world.map,
                View {
                    position: world.position(largest[0].into(), largest[1].into()),
                    distance: 45_000.0,
                },
            ),
        )
    })
}

fn assert_rivers_descend_to_the_sea_or_a_lake(world: &World, rivers: &[Vec<Spot>]) {
    let corner_of = |spot: &Spot| {
        let [x, z] =
            [spot.position.x, spot.position.z].map(|metres| metres / world.settings.cell_size);
        ((x - x.round()).abs() + (z - z.round()).abs() < 1e-4)
            .then_some([(x.round() as i32).rem_euclid(world.size()[0]), z.round() as i32])
    };
    let starts: BTreeMap<_, _> =
        rivers.iter().filter_map(|reach| Some((corner_of(&reach[0])?, reach))).collect();
    assert!(
        starts.keys().copied().eq(places(world.size())
            .filter(|&corner| world.value("river", corner) > 0.0)
            .collect::<std::collections::BTreeSet<_>>())
    );

    for mut reach in rivers {
        assert!(reach.windows(2).all(|pair| pair[1].level <= pair[0].level), "{reach:?}");
        for _ in 0..rivers.len() {
            let end = &reach[reach.len() - 1];
            let Some(corner) = corner_of(end) else { break };
            reach = starts[&corner];
            assert_eq!(reach[0].level, end.level);
        }
        let end = &reach[reach.len() - 1];
        let near = cell_corners(
            [end.position.x, end.position.z]
                .map(|metres| (metres / world.settings.cell_size - 0.5).floor() as i32),
        )
        .map(cell_corners);
        let near =
            near.as_flattened().iter().filter(|corner| (0..world.size()[1]).contains(&corner[1]));
        let is_its_end = |&corner: &[i32; 2]| {
            world.value("lake", corner) == end.level && (end.level > 0.0 || world.is_sea(corner))
        };
        assert!(corner_of(end).is_none() && near.into_iter().any(is_its_end), "{end:?}");
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn rivers_descend_to_the_sea_or_a_lake_and_lakes_are_level_with_an_outflow(settings in any_settings()) {
        let world = World::new(settings);
        let Surfaces { rivers, .. } = everywhere(&world);
        assert_rivers_descend_to_the_sea_or_a_lake(&world, &rivers);

        for lake in world.regions(|corner| world.value("lake", corner) > 0.0) {
            let level = world.value("lake", lake[0]);
            for &corner in &lake {
                prop_assert_eq!(world.value("lake", corner), level);
                prop_assert_eq!(world.map.terrain().water_level_at(world.position(corner[0].into(), corner[1].into())), Some(level));
            }
            prop_assert!(rivers.iter().any(|reach| reach[0].level == level && reach[0].vertex.opacity < 1.0), "no outflow at {}", level);
        }
    }

    #[test]
    fn levels_of_detail_agree_along_rivers(settings in any_settings()) {
        let world = World::new(settings);
        let wet = places(world.size()).filter(|&corner| world.value("river", corner) + world.value("lake", corner) > 0.0);
        for [x, z] in wet.step_by(5).take(6) {
            let heights = |cell, lod| world.map.terrain().cell_heights(cell, lod).unwrap();
            let fine = heights([x, z], 0);
            for lod in 1..=7 {
                prop_assert!(fine.chunks(129).step_by(1 << lod).flat_map(|row| row.iter().step_by(1 << lod)).eq(&heights([x, z], lod)));
            }
            prop_assert!(fine.iter().step_by(129).eq(heights([x - 1, z], 0).iter().skip(128).step_by(129)));
            prop_assert_eq!(&fine[..129], &heights([x, z - 1], 0)[128 * 129..]);
        }
    }
}

#[test]
fn rivers_wind_in_beds_that_hold_their_water() {
    for (world, Surfaces { rivers, .. }) in real_cases("river") {
        let terrain = world.map.terrain();
        let spots: Vec<_> =
            rivers.iter().flatten().filter(|spot| spot.vertex.opacity == 1.0).step_by(3).collect();
        assert!(spots.len() > 2000);
        assert!(
            mean(spots.iter().map(|spot| f32::from(terrain.height_at(spot.position) < spot.level)))
                > 0.99
        );
        // An edge may lie in other water, where rivers meet.
        let is_held = |spot: &&Spot| {
            let edge = spot.position
                + Point::new(spot.vertex.outward[0].into(), spot.vertex.outward[1].into());
            terrain.water_level_at(edge).unwrap_or(terrain.height_at(edge)) >= spot.level - 0.3
        };
        let held = mean(spots.iter().map(|spot| f32::from(is_held(spot))));
        assert!(held > 0.99, "{held}");

        let sinuosity = |reach: &Vec<Spot>| {
            let length: f64 =
                reach.windows(2).map(|pair| (pair[1].position - pair[0].position).length()).sum();
            (length / (reach[reach.len() - 1].position - reach[0].position).length()) as f32
        };
        assert!(mean(rivers.iter().map(sinuosity)) > 1.08);
    }
}

#[test]
fn lakes_end_under_their_shores() {
    for (world, Surfaces { lake_quads, .. }) in real_cases("lake") {
        let terrain = world.map.terrain();
        let is_on_cell_edge = |spot: &&Spot| spot.position.x % 1024.0 == 0.0;
        let shore: Vec<_> =
            lake_quads.iter().flatten().filter(|spot| !is_on_cell_edge(spot)).step_by(3).collect();
        assert!(shore.len() > 500);
        let is_held = |spot: &&Spot| {
            terrain.water_level_at(spot.position).unwrap_or(terrain.height_at(spot.position))
                >= spot.level - 0.3
        };
        let held = mean(shore.iter().map(|spot| f32::from(is_held(spot))));
        assert!(held > 0.995, "{held}");
    }
}

#[test]
fn wet_regions_have_more_and_wider_rivers() {
    let world = &PLANETS[0];
    let rivers_where = |rain: std::ops::Range<f32>| {
        let land = places(world.size()).filter(|&corner| {
            !world.is_sea(corner) && rain.contains(&world.value("precipitation", corner))
        });
        mean(land.map(|corner| f32::from(world.value("river", corner) > 0.0)))
    };
    assert!(rivers_where(1800.0..1e6) > 4.0 * rivers_where(0.0..300.0));

    let widest = |rainfall| {
        let mut settings = drawn([64, 32], |x, z| {
            (400 - 20 * (x - 32).abs() + 30 * (z - 16).abs().min(5) - 9000 * i32::from(z % 31 == 0))
                as f32
        });
        settings.rainfall = rainfall;
        let Surfaces { rivers, .. } = everywhere(&World::new(settings));
        rivers
            .iter()
            .flatten()
            .map(|spot| spot.vertex.outward[0].hypot(spot.vertex.outward[1]))
            .fold(0.0, f32::max)
    };
    assert!(widest(3.0) > 1.4 * widest(1.0) && widest(1.0) > 0.0);
}

/// Points along the outlines of the surfaces within `reach` of a place, with the water's level there.
pub fn edges_of_water(map: &Map, position: Point, reach: f64) -> Vec<(Point, f32)> {
    let Surfaces { rivers, lake_quads } = surfaces(map, View { position, distance: reach });
    let is_wet = |&point: &Point| {
        lake_quads.iter().any(|quad| {
            portolan_layers::Rect::new(quad[0].position, quad[3].position).contains(point)
        })
    };
    let is_shore = |spot: &&Spot| {
        ![(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)]
            .map(|(x, z)| spot.position + Point::new(x, z))
            .iter()
            .all(is_wet)
    };
    let banks = rivers.iter().flatten().flat_map(|&spot| {
        let outward = Point::new(spot.vertex.outward[0].into(), spot.vertex.outward[1].into());
        [outward, outward * -1.0].map(|way| Spot { position: spot.position + way, ..spot })
    });
    let edges = lake_quads.iter().flatten().filter(is_shore).copied().chain(banks);
    let near = edges.filter(|spot| (spot.position - position).length() < reach);
    near.map(|spot| (spot.position, spot.level)).collect()
}
