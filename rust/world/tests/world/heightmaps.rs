use std::io::Cursor;

use exr::prelude::{Image, SpecificChannels, Vec2, WritableImage};
use png::{BitDepth, ColorType};
use portolan_world::{Heightmap, Map};
use proptest::prelude::*;

use crate::support::*;

const SIZE: [i32; 2] = [32, 16];

/// A hill in the sea, in steps of 10 m up from -1000 m.
fn level([x, z]: [i32; 2]) -> u8 {
    (254 - 16 * ((x - 14).abs() + (z - 7).abs()).min(15)) as u8
}

fn import(name: &str, bytes: Vec<u8>) -> Result<Map, String> {
    let heightmap = Heightmap::new(name, bytes, -1000.0, 1550.0);
    Map::generate(&settings(|it| {
        (it.map_size, it.height_scale, it.heightmap) = (SIZE, 1.0, Some(heightmap))
    }))
    .map_err(|error| error.to_string())
}

fn bytes<const N: usize>(pixel: impl Fn(u8) -> [u8; N]) -> Vec<u8> {
    places(SIZE).map(level).flat_map(pixel).collect()
}

fn exr(value: impl Fn([i32; 2]) -> f32 + Sync) -> Vec<u8> {
    let channels =
        SpecificChannels::rgb(|Vec2(x, z): Vec2<usize>| (value([x as i32, z as i32]), 0f32, 0f32));
    let mut file = Cursor::new(Vec::new());
    Image::from_channels((32, 16), channels).write().non_parallel().to_buffered(&mut file).unwrap();
    file.into_inner()
}

fn files() -> Vec<(&'static str, Vec<u8>)> {
    // Not quite the same in both bytes, so that their order matters.
    let wide = |level: u8| u16::from(level) * 257 + 1;
    vec![
        ("grey8.png", png(SIZE, ColorType::Grayscale, BitDepth::Eight, &bytes(|level| [level]))),
        (
            "grey16.PNG",
            png(
                SIZE,
                ColorType::Grayscale,
                BitDepth::Sixteen,
                &bytes(|level| wide(level).to_be_bytes()),
            ),
        ),
        (
            "rgba8.png",
            png(SIZE, ColorType::Rgba, BitDepth::Eight, &bytes(|level| [level, level, level, 255])),
        ),
        ("rgb16.png", png(SIZE, ColorType::Rgb, BitDepth::Sixteen, &bytes(|level| [level; 6]))),
        (
            "palette.png",
            png(SIZE, ColorType::Indexed, BitDepth::Eight, &bytes(|level| [255 - level])),
        ),
        ("shares.exr", exr(|place| f32::from(level(place)) / 255.0)),
        ("metres.exr", exr(|place| f32::from(level(place)) * 10.0 - 1000.0)),
        (
            "hole.exr",
            exr(|place| if place == [31, 0] { f32::NAN } else { f32::from(level(place)) / 255.0 }),
        ),
        ("little.r16", bytes(|level| wide(level).to_le_bytes())),
    ]
}

#[test]
fn every_format_gives_the_heights_that_were_saved() {
    for (name, file) in files() {
        let map = import(name, file).unwrap();
        for (place, height) in places(SIZE).zip(map.field("elevation").unwrap().values()) {
            assert!(
                (height - (f32::from(level(place)) * 10.0 - 1000.0)).abs() < 0.05,
                "{name} has {height} at {place:?}"
            );
        }
        assert!(!map.ports().is_empty(), "later stages run on {name}");
    }
}

#[test]
fn raw_keeps_all_16_bits_in_either_byte_order() {
    let step = |[x, z]: [i32; 2]| (40_000 + 37 * x + 91 * z) as u16;
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let map = import("land.RAW", places(SIZE).map(step).flat_map(order).collect()).unwrap();
        for (place, height) in places(SIZE).zip(map.field("elevation").unwrap().values()) {
            assert!((height - (f32::from(step(place)) * 2550.0 / 65535.0 - 1000.0)).abs() < 0.001);
        }
    }
}

#[test]
fn unusable_file_is_refused_with_the_cause_and_the_fix() {
    let refusal = |name, file: &[u8]| import(name, file.to_vec()).unwrap_err();
    let files = files();
    assert_eq!(refusal("a.png", b""), "cannot use the heightmap \"a.png\": the file is empty");
    assert!(refusal("a.jpg", b"\xff\xd8\xff\xe0").contains("neither PNG nor OpenEXR; save it as"));
    assert!(refusal("a.png", &files[1].1[..90]).contains("damaged or cut short"));
    assert!(refusal("a.exr", &files[5].1[..400]).contains("damaged, cut short"));
    assert!(refusal("a.r16", &[0; 1001]).contains("1001 bytes"));
    assert!(refusal("a.exr", &exr(|_| f32::NAN)).contains("no pixel holds a number"));
    assert!(
        refusal("a.png", &png([40_000, 2], ColorType::Grayscale, BitDepth::Eight, &[0; 80_000]))
            .contains("40000 × 2 pixels")
    );
    let backwards = settings(|it| it.heightmap = Some(Heightmap::new("a.png", [0], 5.0, 5.0)));
    assert_eq!(
        backwards.validate().unwrap_err().to_string(),
        "heightmap_max is 5, but must be above heightmap_min, which is 5"
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_file_gives_a_map_or_a_message(kind in 0..9usize, damage in prop::collection::vec(any::<(u16, u8)>(), 1..4)) {
        let (name, mut file) = files().swap_remove(kind);
        for (place, byte) in damage {
            let place = usize::from(place) % file.len();
            file[place] = byte;
        }
        match import(name, file) {
            Ok(map) => prop_assert!(map.field("elevation").unwrap().values().iter().all(|height| height.is_finite())),
            Err(message) => prop_assert!(message.starts_with("cannot use the heightmap"), "{}", message),
        }
    }
}

#[test]
fn earth_keeps_its_inner_seas_and_its_land() {
    let seas = [
        ("Mediterranean", 35.0, 18.0),
        ("Black", 43.0, 34.0),
        ("Red", 20.0, 38.5),
        ("Baltic", 57.0, 20.0),
        ("Hudson", 60.0, -86.0),
    ];
    for (name, latitude, longitude) in seas {
        assert!(EARTH.is_sea(EARTH.corner_at(latitude, longitude)), "{name}");
    }
    for (name, latitude, longitude) in
        [("Caspian", 41.0, 51.0), ("Netherlands", 52.0, 6.0), ("Sri Lanka", 7.5, 80.7)]
    {
        assert!(!EARTH.is_sea(EARTH.corner_at(latitude, longitude)), "{name}");
    }
    assert!(
        (1800.0..2300.0).contains(&EARTH.value("elevation", EARTH.corner_at(33.0, 88.0))),
        "Tibet"
    );
}

#[test]
fn only_a_large_sea_behind_a_thin_barrier_gets_a_strait() {
    let is_kept = |barrier: i32, side: i32| {
        let is_basin =
            |x, z| (20 + barrier..20 + barrier + side).contains(&x) && (10..10 + side).contains(&z);
        World::new(drawn([64, 32], |x, z| if x < 20 || is_basin(x, z) { -50.0 } else { 50.0 }))
            .is_sea([20 + barrier, 10])
    };
    assert_eq!(
        [is_kept(1, 10), is_kept(2, 10), is_kept(8, 10), is_kept(2, 2)],
        [true, true, false, false]
    );
}
