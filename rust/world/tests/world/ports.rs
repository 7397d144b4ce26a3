use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::support::*;

fn assert_ports_stand_on_the_coast(world: &World) {
    let (terrain, ports) = (world.map.terrain(), world.map.ports());
    for port in ports {
        assert!(terrain.height_at(port.position) > 0.0, "{port:?}");
        assert!(terrain.height_at(port.berth) <= 1e-3 - world.settings.channel_depth, "{port:?}");
        assert_eq!(
            [port.position.x, port.position.z]
                .map(|metres| (metres / terrain.cell_size()).floor() as i32),
            port.cell
        );
        let corners = cell_corners(port.cell);
        assert!(
            corners.iter().any(|&corner| world.is_open_sea(corner))
                && !corners.iter().all(|&corner| world.is_sea(corner))
        );
    }
    assert_eq!(ports.iter().map(|port| &port.name).collect::<BTreeSet<_>>().len(), ports.len());
    assert_eq!(world.map.start_port().is_some(), !ports.is_empty());
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn ports_stand_on_dry_land_in_coast_cells(settings in any_settings()) {
        assert_ports_stand_on_the_coast(&World::new(settings));
    }
}

#[test]
fn default_worlds_have_all_their_ports_well_apart_with_berths_near() {
    for world in PLANETS.iter().chain([&*EARTH]) {
        assert_ports_stand_on_the_coast(world);
        let (ports, space) = (world.map.ports(), world.map.terrain().space());
        assert_eq!(ports.len(), 120);
        // 120 ports on the default map give squares of 8 cells, and a spacing of 0.6 squares.
        assert_eq!(
            ports.iter().map(|port| port.cell.map(|at| at / 8)).collect::<BTreeSet<_>>().len(),
            120
        );
        for (index, port) in ports.iter().enumerate() {
            assert!(
                ports[..index]
                    .iter()
                    .all(|other| space.offset(port.position, other.position).length()
                        >= 4.8 * 1024.0)
            );
            assert!((80..=40_000).contains(&port.population));
        }
        assert!(
            ports
                .iter()
                .filter(|port| space.offset(port.position, port.berth).length() < 400.0)
                .count()
                > 100
        );
    }
}

#[test]
fn ports_favour_mild_latitudes() {
    // Coasts run from pole to pole, so every latitude has as much coast as any other.
    let mut settings =
        drawn([512, 256], |x, z| if x % 32 < 16 && z % 64 > 2 { 50.0 } else { -50.0 });
    settings.port_count = 200;
    let world = World::new(settings);
    let within = |degrees: std::ops::Range<f32>| {
        world
            .map
            .ports()
            .iter()
            .filter(|port| degrees.contains(&world.latitude(port.cell[1]).abs()))
            .count()
    };
    assert!(within(30.0..45.0) > 2 * within(57.0..72.0));
    assert_eq!(within(75.0..90.0), 0);
}

#[test]
fn worlds_without_a_coast_have_no_ports() {
    for sea_fraction in [0.0, 1.0] {
        let world =
            World::new(settings(|it| (it.sea_fraction, it.map_size) = (sea_fraction, [64, 32])));
        assert!(places(world.size()).all(|corner| world.is_sea(corner) == (sea_fraction == 1.0)));
        assert_eq!(world.map.ports(), []);
    }
}

#[test]
fn ports_prefer_livable_coasts_and_river_mouths_and_never_freeze() {
    let world = &PLANETS[0];
    let share = |cells: &[[i32; 2]], test: &dyn Fn([i32; 2]) -> bool| {
        mean(cells.iter().map(|&cell| f32::from(cell_corners(cell).into_iter().any(test))))
    };
    let is_coast = |&cell: &[i32; 2]| {
        cell_corners(cell).iter().any(|&corner| world.is_open_sea(corner))
            && !cell_corners(cell).iter().all(|&corner| world.is_sea(corner))
    };
    let coast: Vec<_> = places([512, 255]).filter(is_coast).collect();
    let ports: Vec<_> = world.map.ports().iter().map(|port| port.cell).collect();

    let (has_river, is_desert) = (
        |corner| world.value("river", corner) > 0.0,
        |corner| world.class("biome", corner) == "Hot desert",
    );
    assert!(share(&ports, &has_river) > 2.0 * share(&coast, &has_river));
    assert!(share(&ports, &is_desert) < 0.6 * share(&coast, &is_desert));
    for port in world.map.ports() {
        assert_eq!(world.map.terrain().water_level_at(port.position), None);
        assert!(
            (1..=12).all(|month| world.map.weather_at(port.berth, month as f32).sea_ice < 0.5),
            "{port:?}"
        );
    }
}

#[test]
fn shortage_of_ports_is_told_with_its_cause() {
    let told = |sea_fraction, port_count| {
        let map = World::new(settings(|it| {
            (it.map_size, it.sea_fraction, it.port_count) = ([32, 16], sea_fraction, port_count)
        }))
        .map;
        (map.ports().len(), map.warnings().join(""))
    };
    let (count, crowded) = told(0.7, 4096);
    assert!(
        count > 0 && crowded.contains(&format!("port_count is 4096, but only {count} ports fit"))
    );
    assert!(matches!(told(1.0, 5), (0, text) if text.contains("the map is all sea")));
    assert!(matches!(told(0.0, 5), (0, text) if text.contains("the map is all land")));
    assert_eq!(told(0.7, 2), (2, String::new()));
}
