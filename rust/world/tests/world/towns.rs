use glam::Vec2;
use portolan_world::Point;
use portolan_world::local::{Building, BuildingKind, Town};
use proptest::prelude::*;

use crate::support::*;

fn middle(building: &Building) -> Vec2 {
    Vec2::new(building.position[0], building.position[2])
}

/// A grid over the footprint, `count` points each way, its edges included.
fn points(building: &Building, count: i32) -> impl Iterator<Item = Vec2> {
    let (facing, size) = (Vec2::from(building.facing), Vec2::from(building.kind.footprint()));
    places([count; 2]).map(move |[x, z]| {
        let own = (Vec2::new(x as f32, z as f32) / (count - 1) as f32 - 0.5) * size;
        middle(building) + facing.perp() * own.x + facing * own.y
    })
}

fn covers(building: &Building, point: Vec2) -> bool {
    let (way, facing) = (point - middle(building), Vec2::from(building.facing));
    let half = Vec2::from(building.kind.footprint()) / 2.0 - 0.001;
    facing.perp_dot(way).abs() < half.x && facing.dot(way).abs() < half.y
}

fn from_lanes(town: &Town, point: Vec2) -> f32 {
    let distance =
        |lane: &[[f32; 2]; 2]| {
            let [from, to] = lane.map(Vec2::from);
            point.distance(from.lerp(
                to,
                ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0),
            ))
        };
    town.lanes.iter().map(distance).fold(f32::MAX, f32::min)
}

fn houses(town: &Town) -> impl Iterator<Item = &Building> {
    town.buildings.iter().filter(|building| building.kind != BuildingKind::Pier)
}

fn assert_town_is_sound(world: &World, index: usize) {
    let (port, town, terrain) =
        (&world.map.ports()[index], world.map.town(index).unwrap(), world.map.terrain());
    let in_world = |point: Vec2| port.position + Point::new(point.x.into(), point.y.into());
    for (place, building) in town.buildings.iter().enumerate() {
        for other in
            town.buildings[..place].iter().filter(|it| middle(it).distance(middle(building)) < 30.0)
        {
            assert!(
                !points(building, 16).any(|point| covers(other, point)),
                "{building:?} {other:?}"
            );
        }
    }
    for house in houses(&town) {
        let below: Vec<_> = points(house, 3)
            .map(|it| house.position[1] - terrain.height_at(in_world(it)))
            .collect();
        assert!(below.iter().all(|gap| (0.0..4.0).contains(gap)), "{house:?} {below:?}");
        assert!(points(house, 2).all(|it| terrain.water_level_at(in_world(it)).is_none()
            && it.length() <= port.clearing[0] + 0.01));
        assert!(points(house, 4).all(|point| from_lanes(&town, point) > 1.0), "{house:?}");
        let door = middle(house) + Vec2::from(house.facing) * house.kind.footprint()[1] / 2.0;
        assert!(from_lanes(&town, door) < 7.0, "{house:?}");
    }
    let berth = terrain.space().offset(port.position, port.berth);
    let berth = Vec2::new(berth.x as f32, berth.z as f32);
    for section in town.buildings.iter().filter(|building| building.kind == BuildingKind::Pier) {
        assert!(middle(section).normalize().dot(berth.normalize()) > 0.999);
        assert!(
            points(section, 2)
                .all(|it| it.distance(berth) >= world.settings.channel_width as f32 / 2.0 - 0.01)
        );
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn houses_stand_apart_on_dry_ground_along_lanes(settings in any_settings()) {
        let world = World::new(settings);
        (0..world.map.ports().len().min(5)).for_each(|port| assert_town_is_sound(&world, port));
    }
}

#[test]
fn default_towns_are_sound_and_the_same_each_time() {
    let world = &PLANETS[0];
    for port in (0..120).step_by(5) {
        assert_town_is_sound(world, port);
        assert_eq!(world.map.town(port), world.map.town(port));
    }
    assert_eq!(world.map.town(120), None);
}

#[test]
fn towns_grow_with_their_population_and_have_piers_over_water() {
    for world in [&PLANETS[0], &PLANETS[1], &*EARTH] {
        let (mut sizes, mut with_pier) = (Vec::new(), 0);
        for (index, port) in world.map.ports().iter().enumerate() {
            let town = world.map.town(index).unwrap();
            let count = houses(&town).count();
            let wanted = 0.39 * (port.population as f32).powf(0.69);
            assert!(
                count as f32 >= 0.5 * wanted && count as f32 <= wanted + 1.0,
                "{count} houses in {port:?}"
            );
            let has = |kind| town.buildings.iter().any(|building| building.kind == kind);
            assert!(
                count < 100
                    || BuildingKind::ALL[..5].iter().filter(|&&kind| has(kind)).count() >= 4
            );
            let tip = town.buildings.last().filter(|it| it.kind == BuildingKind::Pier).map(middle);
            let is_afloat = |tip: Vec2| {
                world
                    .map
                    .terrain()
                    .height_at(port.position + Point::new(tip.x.into(), tip.y.into()))
                    < 0.0
            };
            with_pier += usize::from(tip.is_some_and(is_afloat));
            sizes.push(count);
        }
        assert!(sizes.iter().any(|&count| count < 12) && sizes.iter().any(|&count| count > 250));
        assert!(with_pier >= 114, "{with_pier}");
    }
}
