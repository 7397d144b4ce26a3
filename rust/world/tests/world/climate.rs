use std::collections::BTreeSet;

use portolan_world::{Settings, Weather};

use crate::support::*;

fn weather(world: &World, latitude: f32, longitude: f32, month: f32) -> Weather {
    let [x, z] = world.corner_at(latitude, longitude);
    world.map.weather_at(world.position(x.into(), z.into()), month)
}

fn on_earth(field: &str, latitude: f32, longitude: f32) -> f32 {
    EARTH.value(field, EARTH.corner_at(latitude, longitude))
}

/// The share of the land in a box whose biome is one of `biomes`.
fn share_of(biomes: &[&str], [south, north]: [f32; 2], [west, east]: [f32; 2]) -> f32 {
    let (first, last) = (EARTH.corner_at(north, west), EARTH.corner_at(south, east));
    let corners =
        places([last[0] - first[0], last[1] - first[1]]).map(|[x, z]| [first[0] + x, first[1] + z]);
    mean(
        corners
            .filter(|&corner| !EARTH.is_sea(corner))
            .map(|corner| f32::from(biomes.contains(&EARTH.class("biome", corner)))),
    )
}

#[test]
fn earths_landmarks_are_where_they_belong() {
    assert!(share_of(&["Hot desert"], [19.0, 29.0], [-10.0, 30.0]) > 0.9, "Sahara");
    assert!(
        share_of(
            &["Tropical rain forest", "Tropical seasonal forest"],
            [-7.0, 3.0],
            [-74.0, -52.0]
        ) > 0.8,
        "Amazon"
    );
    assert!(
        share_of(&["Taiga", "Cold deciduous forest"], [58.0, 65.0], [65.0, 130.0]) > 0.7,
        "Siberia"
    );
    assert!(share_of(&["Ice/polar desert"], [-85.0, -72.0], [0.0, 140.0]) > 0.9, "Antarctica");
    let (chile, patagonia) =
        (on_earth("precipitation", -45.0, -73.0), on_earth("precipitation", -45.0, -68.5));
    assert!(chile > 3.0 * patagonia && patagonia < 400.0, "{chile} and {patagonia} mm");
    assert!(on_earth("precipitation", -23.0, -69.5) < 200.0, "Atacama");
}

#[test]
fn ridge_casts_a_rain_shadow_whichever_way_the_wind_blows() {
    let continent = |ridge: f32| {
        let land = |x: i32| 100.0 + ridge * (1.0 - (x - 120).abs() as f32 / 5.0).max(0.0);
        let mut settings =
            drawn([256, 128], |x, _| if (100..140).contains(&x) { land(x) } else { -500.0 });
        // Without seasons there is no monsoon to turn the wind round.
        settings.axial_tilt = 0.0;
        World::new(settings)
    };
    let (flat, ridged) = (continent(0.0), continent(3000.0));
    // Westerlies at 48° N, and trade winds at 12° S.
    for (row, downwind) in [(29, 1), (72, -1)] {
        let gain =
            |x| ridged.value("precipitation", [x, row]) / flat.value("precipitation", [x, row]);
        assert!(
            gain(120 - 3 * downwind) > 1.3 && gain(120 + 3 * downwind) < 0.5,
            "{} and {}",
            gain(120 - 3 * downwind),
            gain(120 + 3 * downwind)
        );
    }
}

#[test]
fn seasons_are_opposite_and_strongest_inland() {
    let july_less_january = |latitude, longitude| {
        weather(&EARTH, latitude, longitude, 7.0).temperature
            - weather(&EARTH, latitude, longitude, 1.0).temperature
    };
    let (siberia, ireland) = (july_less_january(55.0, 95.0), july_less_january(53.0, -8.0));
    assert!(siberia > 30.0 && (4.0..18.0).contains(&ireland), "{siberia} and {ireland}");
    assert!(july_less_january(-30.0, 135.0) < -10.0 && july_less_january(0.0, -60.0).abs() < 5.0);
    assert!(
        on_earth("temperature", 32.0, 88.0) < on_earth("temperature", 32.0, 116.0) - 15.0,
        "Tibet"
    );
    assert_eq!(weather(&EARTH, 10.0, 10.0, 0.5), weather(&EARTH, 10.0, 10.0, 24.5));
}

#[test]
fn wind_belts_follow_the_sun_and_monsoons_turn_round() {
    let pacific = |latitude, month| weather(&EARTH, latitude, -160.0, month).wind;
    assert!(pacific(15.0, 4.0)[0] < -3.0 && pacific(-48.0, 4.0)[0] > 5.0);
    assert!(
        pacific(0.0, 8.0)[1] < 0.0 && pacific(0.0, 2.0)[1] > 0.0,
        "the equator's wind blows toward summer"
    );
    let bay_of_bengal = |month| weather(&EARTH, 12.0, 88.0, month).wind;
    assert!(bay_of_bengal(7.5)[1] < 0.0 && bay_of_bengal(1.0)[1] > 0.0);
    let india = |month| weather(&EARTH, 20.0, 82.0, month).precipitation;
    assert!(
        india(7.5) > 60.0 && india(7.5) > 5.0 * india(1.0),
        "{} and {}",
        india(7.5),
        india(1.0)
    );
}

#[test]
fn sea_ice_comes_and_goes_with_the_year() {
    let frozen_degrees = |month| {
        (40..90)
            .filter(|&latitude| weather(&EARTH, latitude as f32, -175.0, month).sea_ice >= 0.5)
            .count()
    };
    assert!(frozen_degrees(3.0) > frozen_degrees(9.0) + 5 && frozen_degrees(9.0) > 0);
}

#[test]
fn settings_make_a_warmer_colder_wetter_or_drier_planet() {
    let planet = |change: fn(&mut Settings)| {
        let mut settings = settings(|it| (it.heightmap, it.map_size) = (Some(earth()), [256, 128]));
        change(&mut settings);
        World::new(settings)
    };
    let average = |world: &World, field| mean(world.field(field).iter().copied());
    let count = |world: &World, biome| {
        places(world.size()).filter(|&corner| world.class("biome", corner) == biome).count()
    };
    let usual = planet(|_| ());

    let (warm, cold) =
        (planet(|it| it.temperature_offset = 8.0), planet(|it| it.temperature_offset = -8.0));
    assert!(
        average(&warm, "temperature") > average(&usual, "temperature") + 7.9
            && average(&warm, "ice") < 0.7 * average(&usual, "ice")
    );
    assert!(
        average(&cold, "temperature") < average(&usual, "temperature") - 7.9
            && count(&cold, "Ice/polar desert") > count(&usual, "Ice/polar desert")
    );

    let (wet, dry) = (planet(|it| it.rainfall = 2.0), planet(|it| it.rainfall = 0.0));
    assert!(
        count(&wet, "Hot desert") < count(&usual, "Hot desert")
            && count(&usual, "Hot desert") < count(&dry, "Hot desert")
    );
    assert!(
        average(&wet, "river") > 2.0 * average(&usual, "river") && average(&dry, "river") == 0.0
    );

    let upright = planet(|it| it.axial_tilt = 0.0);
    assert!(
        (weather(&upright, 55.0, 95.0, 1.0).temperature
            - weather(&upright, 55.0, 95.0, 7.0).temperature)
            .abs()
            < 0.01
    );
}

#[test]
fn climate_knows_no_geography() {
    let land = |x: i32, z: i32| {
        ((x * x + z * z * 3) % 1500 - 900) as f32 * f32::from((x - 60).abs() < 50) - 10.0
    };
    let [home, turned] = [0, 77].map(|turn| {
        World::new(drawn([256, 128], |x, z| land((x + 256 - turn) % 256 / 8 * 8, z / 8 * 8)))
    });
    let corners = places([256, 128]).filter(|&corner| !home.is_sea(corner));
    assert!(
        mean(corners.map(|[x, z]| f32::from(
            home.class("koppen", [x, z])[..1] == turned.class("koppen", [x + 77, z])[..1]
        ))) > 0.97
    );
}

#[test]
fn default_worlds_have_most_biomes() {
    for world in PLANETS.iter() {
        let land = places(world.size()).filter(|&corner| !world.is_sea(corner));
        let biomes: BTreeSet<_> = land.map(|corner| world.class("biome", corner)).collect();
        assert!(biomes.len() >= 14 && !biomes.contains("Ocean"), "{biomes:?}");
    }
}

#[test]
fn local_biome_is_one_of_the_nearby_corners_with_borders_off_the_grid() {
    let world = &PLANETS[0];
    let mut own_corner = Vec::new();
    for [x, z] in places([512, 254]).skip(512).step_by(23) {
        let position = world.position(f64::from(x) + 0.3, f64::from(z) + 0.2);
        let biome = f32::from(world.map.biome_at(position));
        assert_eq!(biome == 0.0, world.map.terrain().height_at(position) < 0.0);
        let around: BTreeSet<_> = places([3, 3])
            .map(|step| world.value("biome", [x + step[0] - 1, z + step[1] - 1]) as u8)
            .collect();
        assert!(biome == 0.0 || around.contains(&(biome as u8)));
        if biome > 0.0 && around.len() > 1 && !world.is_sea([x, z]) {
            own_corner.push(f32::from(biome == world.value("biome", [x, z])));
        }
    }
    assert!((0.6..0.97).contains(&mean(own_corner.into_iter())));
}
