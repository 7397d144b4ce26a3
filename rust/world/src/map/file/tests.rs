//! Files with a good checksum and bad content, which only this module can make.

use std::sync::LazyLock;

use super::format1::{Content, Floats};
use super::{Map, VERSIONS};
use crate::container::{Versions, seal};
use crate::math::random::{Seed, Stream};
use crate::{Point, Settings};

static SOUND: LazyLock<Content> = LazyLock::new(|| {
    let settings = Settings { seed: 5, map_size: [48, 24], rainfall: 3.0, ..Settings::default() };
    let mut content = Content::of(&Map::generate(&settings).unwrap());
    assert!(content.ports.len() > 2 && content.wet_corners.len() > 2);
    // It would take most of the time.
    content.climate.fill(0);
    content
});

fn problem_of(versions: Versions, content: &Content) -> String {
    Map::from_bytes("file", &seal(&super::KIND, versions, &content.encode()))
        .unwrap_err()
        .to_string()
}

#[test]
fn newer_format_or_generator_asks_for_an_update() {
    for versions in [Versions { format: 2, ..VERSIONS }, Versions { generator: 2, ..VERSIONS }] {
        let problem = problem_of(versions, &SOUND);
        assert!(problem.contains("newer") && problem.contains("update Portolan"), "{problem}");
    }
}

#[test]
fn huge_size_is_refused_by_name() {
    let mut content = SOUND.clone();
    content.settings.map_size = [i32::MAX; 2];
    assert!(problem_of(VERSIONS, &content).contains("map_size.x is 2147483647"));
}

/// Set PORTOLAN_FUZZ_CASES for a longer run.
#[test]
fn fuzzed_content_is_refused_or_gives_a_map_that_answers() {
    let cases = std::env::var("PORTOLAN_FUZZ_CASES").map_or(300, |it| it.parse().unwrap());
    let mut accepted = 0;
    for case in 0..cases {
        match Map::from_bytes(
            "file",
            &seal(&super::KIND, VERSIONS, &fuzzed(&mut Seed::new(case).stream())),
        ) {
            Ok(map) => {
                ask_everything(&map);
                accepted += 1;
            }
            Err(error) => {
                let message = error.to_string();
                assert!(message.contains("damaged") && !message.contains("report"), "{message}");
            }
        }
    }
    assert!((cases / 10..cases * 9 / 10).contains(&accepted), "{accepted} were accepted");
}

fn fuzzed(random: &mut Stream) -> Vec<u8> {
    const ODD: [f32; 9] = [0.0, -1.0, 1e-30, 1.5, 200.0, 4e3, -9e6, 9e8, f32::NAN];
    let mut content = SOUND.clone();
    let odd = ODD[random.below(ODD.len())];
    let (port, wet) = (random.below(3), random.below(content.wet_corners.len()));
    match random.below(12) {
        0..3 => {
            let field = &mut content.fields[[0, 1, random.below(SOUND.fields.len())][port]];
            let (mut values, step) = (field.values.to_values(), 1 + random.below(40));
            values.iter_mut().step_by(step).for_each(|value| *value = odd);
            field.values = Floats::of(&values);
        }
        3 => content.ports[port].position[random.below(2)] = odd.into(),
        4 => content.ports[port].clearing[random.below(2)] = odd,
        5 => content.wet_corners[wet].surface = odd,
        6 => content.wet_corners[wet].outflow = [(); 2].map(|()| random.below(3) as i32 - 1),
        7 => content.climate[random.below(SOUND.climate.len())] = random.bits() as i32,
        _ => {
            // Settings, ports and rivers come first.
            let mut bytes = content.encode();
            (0..=port).for_each(|_| bytes[random.below(4000)] = random.bits() as u8);
            return bytes;
        }
    }
    content.encode()
}

fn ask_everything(map: &Map) {
    for (index, port) in map.ports().iter().enumerate().take(3) {
        assert!(map.terrain().cell_heights(port.cell, 0).unwrap().iter().all(|it| it.is_finite()));
        assert!(map.weather_at(port.position, 1.0).temperature.is_finite());
        assert!(map.language_at(port.position) < map.languages().len());
        assert!(map.find_sea_route(port, &map.ports()[0]).is_some());
        assert!(map.town(index).is_some());
        map.biome_at(port.position);
        map.cell_plants(port.cell);
    }
    for (at, _) in map.terrain().rivers().flatten().step_by(20).chain([(Point::default(), 0.0)]) {
        assert!(map.terrain().height_at(at).is_finite());
    }
}
