use portolan_world::local::Plant;
use portolan_world::{Error, Generation, GenerationEvent, Map, Settings};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn thread_count_and_order_of_asking_change_nothing(mut settings in any_settings(), threads in 2..6) {
        settings.thread_count = 1;
        let first = Map::generate(&settings).unwrap();
        settings.thread_count = threads;
        let second = Map::generate(&settings).unwrap();
        prop_assert_eq!(first.fingerprint(), second.fingerprint());
        prop_assert_eq!(first.ports(), second.ports());
        prop_assert!(first.fields().iter().zip(second.fields()).all(|(a, b)| a.values() == b.values()));

        let cells: Vec<_> = places([5, 4]).collect();
        let forward: Vec<_> = cells.iter().map(|&cell| first.terrain().cell_heights(cell, 0)).collect();
        prop_assert!(cells.iter().rev().map(|&cell| second.terrain().cell_heights(cell, 0)).eq(forward.into_iter().rev()));
    }
}

/// It fails on a CPU or a compiler that computes differently, and after any change to generation.
/// In the second case, record the new values.
#[test]
fn default_world_has_the_recorded_bits() {
    let map = &PLANETS[0].map;
    let heights =
        map.ports().iter().flat_map(|port| map.terrain().cell_heights(port.cell, 0).unwrap());
    let terrain = blake3::hash(&heights.flat_map(f32::to_le_bytes).collect::<Vec<_>>()).to_hex();
    // The hash is older than the ids, which follow from the positions.
    let plant = |it: &Plant| format!("{it:?}").replace(&format!(", id: {}", it.id), "");
    let plants =
        |port: usize| Vec::from_iter(map.cell_plants(map.ports()[port].cell).iter().map(plant));
    let life = (0..12).map(|port| format!("{:?}[{}]", map.town(port), plants(port).join(", ")));
    let life = blake3::hash(String::from_iter(life).as_bytes()).to_hex();
    assert_eq!(
        [map.fingerprint(), &terrain[..32], &life[..32]],
        [
            "22db9976deb4e67a477d99bb2416a2f4",
            "b885ef01be2bb0a8d44ad32631c70456",
            "5953733f98c280c40cd424b92c1ebec2"
        ]
    );
}

#[test]
fn fingerprint_tells_worlds_apart() {
    let changes: [fn(&mut Settings); 6] = [
        |it| it.flora.species[0].share = 2.0,
        |_| (),
        |it| it.seed = i64::MIN,
        |it| it.cell_size = 512.0,
        |it| it.channel_width = 9.0,
        |it| it.height_scale = 2.0,
    ];
    let fingerprints = changes.map(|change| {
        let mut settings = drawn([16, 8], |_, _| 100.0);
        change(&mut settings);
        Map::generate(&settings).unwrap().fingerprint().to_owned()
    });
    assert_eq!(std::collections::BTreeSet::from(fingerprints).len(), 6);
}

#[test]
fn background_generation_reports_progress_and_gives_the_same_map() {
    let generation = Generation::start(Settings::default()).unwrap();
    let mut events: Vec<_> = std::iter::from_fn(|| generation.wait_for_event()).collect();
    assert!(
        matches!(events.pop(), Some(GenerationEvent::Finished(Ok(map))) if map.fingerprint() == PLANETS[0].map.fingerprint())
    );
    let fraction = |event: &GenerationEvent| {
        if let GenerationEvent::Progressed { fraction, .. } = *event { fraction } else { f32::NAN }
    };
    assert!(events.len() >= 4 && events.iter().map(fraction).chain([1.0]).is_sorted());
}

#[test]
fn cancelled_generation_gives_no_map() {
    let generation = Generation::start(settings(|it| it.map_size = [2048, 1024])).unwrap();
    generation.cancel();
    assert!(matches!(
        std::iter::from_fn(|| generation.wait_for_event()).last(),
        Some(GenerationEvent::Finished(Err(Error::Cancelled)))
    ));
}

#[test]
fn bad_setting_is_named_with_its_range() {
    let message =
        |change: fn(&mut Settings)| Map::generate(&settings(change)).unwrap_err().to_string();
    assert_eq!(message(|it| it.map_size[0] = -4), "map_size.x is -4, but must be from 16 to 8192");
    assert_eq!(
        message(|it| it.map_size[1] = i32::MAX),
        "map_size.y is 2147483647, but must be from 8 to 4096"
    );
    assert_eq!(
        message(|it| it.sea_fraction = f64::NAN),
        "sea_fraction is NaN, but must be from 0 to 1"
    );
    assert_eq!(
        message(|it| it.channel_width = 600.0),
        "channel_width is 600, but must be from 1 to 512"
    );
    assert_eq!(message(|it| it.thread_count = -1), "thread_count is -1, but must be from 0 to 256");
}

#[test]
fn every_setting_works_at_both_ends_of_its_range() {
    let low = settings(|it| {
        (it.map_size, it.cell_size, it.plate_count, it.continent_count, it.port_count) =
            ([16, 8], 128.0, 2, 1, 0);
        (it.channel_depth, it.channel_width, it.height_scale, it.sea_fraction) =
            (0.5, 1.0, 0.01, 0.01);
    });
    let high = settings(|it| {
        (it.map_size, it.cell_size, it.plate_count, it.continent_count, it.port_count) =
            ([8192, 8], 8192.0, 64, 64, 4096);
        (it.channel_depth, it.channel_width, it.height_scale, it.seed) =
            (100.0, 4096.0, 4.0, i64::MAX);
    });
    for world in [low, high, settings(|it| it.map_size = [16, 4096])].map(World::new) {
        assert!(
            world
                .map
                .fields()
                .iter()
                .flat_map(|field| field.values())
                .all(|value| value.is_finite())
        );
    }
}
