use std::io::Cursor;

use exr::prelude::{Image, SpecificChannels, Vec2, WritableImage, f16};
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

/// Its values are whole metres below 2048, which a half float holds exactly.
fn half_exr() -> Vec<u8> {
    let metres = |Vec2(x, z): Vec2<usize>| f32::from(level([x as i32, z as i32])) * 10.0 - 1000.0;
    let channels = SpecificChannels::build()
        .with_channel("Y")
        .with_pixel_fn(|at| (f16::from_f32(metres(at)),));
    let mut file = Cursor::new(Vec::new());
    Image::from_channels((32, 16), channels).write().non_parallel().to_buffered(&mut file).unwrap();
    file.into_inner()
}

/// The `png` crate cannot write one, so this lays out the seven passes of Adam7 itself.
fn interlaced_png() -> Vec<u8> {
    let passes = [
        [0, 0, 8, 8],
        [4, 0, 8, 8],
        [0, 4, 4, 8],
        [2, 0, 4, 4],
        [0, 2, 2, 4],
        [1, 0, 2, 2],
        [0, 1, 1, 2],
    ];
    let mut rows = Vec::new();
    for [left, top, across, down] in passes {
        for z in (top..SIZE[1]).step_by(down as usize) {
            rows.push(0);
            rows.extend((left..SIZE[0]).step_by(across as usize).map(|x| level([x, z])));
        }
    }
    let mut info = png::Info::with_size(SIZE[0] as u32, SIZE[1] as u32);
    info.interlaced = true;
    let mut file = Vec::new();
    let mut writer = png::Encoder::with_info(&mut file, info).unwrap().write_header().unwrap();
    writer
        .write_chunk(png::chunk::IDAT, &miniz_oxide::deflate::compress_to_vec_zlib(&rows, 6))
        .unwrap();
    drop(writer);
    file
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
        ("half.EXR", half_exr()),
        ("interlaced.png", interlaced_png()),
        ("mön île.png", png(SIZE, ColorType::Rgb, BitDepth::Eight, &bytes(|level| [level; 3]))),
        ("rgba16.png", png(SIZE, ColorType::Rgba, BitDepth::Sixteen, &bytes(|level| [level; 8]))),
        (
            "grey and alpha.png",
            png(SIZE, ColorType::GrayscaleAlpha, BitDepth::Eight, &bytes(|level| [level, 9])),
        ),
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
        assert!(!map.warnings().iter().any(|it| it.contains("heightmap")), "{name} is sound");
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
fn eight_bits_give_no_terraces() {
    // A cone that falls one level in eight pixels.
    let truth =
        |[x, z]: [i32; 2]| 120.0 - ((x - 64).pow(2) as f32 + (z - 32).pow(2) as f32).sqrt() / 8.0;
    let levels: Vec<_> = places([128, 64]).map(|place| truth(place).round() as u8).collect();
    let doubled: Vec<_> = levels.iter().flat_map(|&level| [level; 2]).collect();
    for (depth, data) in [(BitDepth::Eight, levels), (BitDepth::Sixteen, doubled)] {
        let file = png([128, 64], ColorType::Grayscale, depth, &data);
        let world = World::new(settings(|it| {
            (it.map_size, it.height_scale) = ([128, 64], 1.0);
            it.heightmap = Some(Heightmap::new("cone.png", file, 0.0, 2550.0));
        }));
        for x in 72..120 {
            let [here, next] = [x, x + 1].map(|x| world.value("elevation", [x, 36]));
            assert!((0.5..2.0).contains(&(here - next)), "it falls {} m at {x}", here - next);
            assert!((here - 10.0 * truth([x, 36])).abs() < 1.5, "it is {here} m at {x}");
        }
    }
}

#[test]
fn square_and_odd_sizes_give_the_same_hill() {
    for size in [[64, 64], [65, 65], [65, 33], [127, 64]] {
        let step = |[x, z]: [i32; 2]| {
            let away = |at: i32, side: i32| ((at as f32 + 0.5) / side as f32 - 0.5).powi(2);
            (60_000.0 - 30_000.0 * (away(x, size[0]) + away(z, size[1]))) as u16
        };
        let map = import("hill.r16", places(size).map(step).flat_map(u16::to_le_bytes).collect());
        let middle = map.unwrap().field("elevation").unwrap().values()[8 * 32 + 16];
        assert!((middle - 1333.0).abs() < 2.0, "{size:?} gives {middle} m");
    }
}

#[test]
fn doubtful_file_gets_a_warning_with_the_cause() {
    let warnings = |file| import("a.png", file).unwrap().warnings().join("\n");
    let ramp: Vec<_> = places(SIZE).map(|[x, _]| 8 * x as u8).collect();
    let seam = warnings(png(SIZE, ColorType::Grayscale, BitDepth::Eight, &ramp));
    assert!(seam.contains("\"a.png\", its west and east edges do not match"), "{seam}");
    let tinted = warnings(png(SIZE, ColorType::Rgb, BitDepth::Eight, &bytes(|it| [it, 90, 20])));
    assert!(tinted.contains("only their red is read"), "{tinted}");
    assert_eq!(EARTH.map.warnings(), [""; 0]);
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
    let floats: Vec<_> = (0..256).flat_map(|it| (0.37 + it as f32 / 777.0).to_le_bytes()).collect();
    assert!(refusal("a.raw", &floats).contains("32-bit floats"));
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
    fn damaged_file_gives_a_map_or_a_message(kind in 0..14usize, damage in prop::collection::vec(any::<(u16, u8)>(), 1..4)) {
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

    #[test]
    fn any_raw_file_gives_a_map_or_a_message(side in 0..12usize, extra in 0..3usize, bytes in prop::collection::vec(any::<u8>(), 1..9)) {
        let file = bytes.into_iter().cycle().take(2 * side * side + extra / 2).collect();
        match import("any.r16", file) {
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
