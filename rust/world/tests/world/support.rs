use std::sync::LazyLock;

use portolan_world::{Heightmap, Map, Point, Settings};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub const STEPS: i32 = 128;
pub const SIDES: [[i32; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// Default-sized planets of seeds 0 to 5.
pub static PLANETS: LazyLock<Vec<World>> =
    LazyLock::new(|| (0..6).map(|seed| World::new(settings(|it| it.seed = seed))).collect());
pub static EARTH: LazyLock<World> =
    LazyLock::new(|| World::new(settings(|it| it.heightmap = Some(earth()))));

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 16,
        ..Config::default()
    }
}

pub fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

pub fn earth() -> Heightmap {
    let bytes = std::fs::read(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../godot_project/earth/earth_1024x512.png"
    ))
    .unwrap();
    Heightmap::new("earth.png", bytes, -11000.0, 54535.0)
}

pub fn png(size: [i32; 2], color: png::ColorType, depth: png::BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0] as u32, size[1] as u32);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == png::ColorType::Indexed {
        encoder.set_palette((0..=255).rev().flat_map(|grey| [grey; 3]).collect::<Vec<u8>>());
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

pub fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
    (sum / count) as f32
}

pub fn places([width, height]: [i32; 2]) -> impl Iterator<Item = [i32; 2]> {
    (0..height).flat_map(move |z| (0..width).map(move |x| [x, z]))
}

/// Settings that import a map of `size`, in steps of a quarter of a game metre.
pub fn drawn(size: [i32; 2], metres: impl Fn(i32, i32) -> f32) -> Settings {
    let data: Vec<_> = places(size)
        .flat_map(|[x, z]| ((metres(x, z) * 4.0 + 32768.0) as u16).to_be_bytes())
        .collect();
    let bytes = png(size, png::ColorType::Grayscale, png::BitDepth::Sixteen, &data);
    settings(|it| {
        it.map_size = size;
        it.height_scale = 1.0;
        it.heightmap = Some(Heightmap::new("drawn.png", bytes, -8192.0, 8191.75));
    })
}

/// Small and odd worlds: generated ones, and heightmaps made to break the guarantees.
pub fn any_settings() -> impl Strategy<Value = Settings> {
    let size = (16..50, 8..27).prop_map(|(width, height)| [width, height]);
    let sailing = (
        prop_oneof![Just(1024.0), 128.0..3000.0],
        0.5..60f32,
        prop_oneof![Just(0.0625), 0.01..0.5],
    );
    (any::<i64>(), size, 0..9, 0.15..0.95, sailing).prop_map(
        |(seed, size, kind, sea_fraction, sailing)| {
            let middle = size[1] / 2;
            let random = |x: i32, z: i32| {
                ((i64::from(x * 7919 + z * 104_729) ^ seed).wrapping_mul(0x2545_f491_4f6c_dd1d)
                    >> 52) as f32
            };
            let mut settings = match kind {
                0 => drawn(size, |x, z| if (x + z) % 2 == 0 { 3000.0 } else { -3000.0 }),
                1 => drawn(size, |_, _| -0.25),
                // A strait of one corner, between cliffs.
                2 => drawn(
                    size,
                    |x, z| if (5..9).contains(&x) && z != middle { 4000.0 } else { -0.25 },
                ),
                // Land at exactly 0 beside an abyss.
                3 => drawn(size, |x, z| if random(x / 2, z / 2) > 500.0 { 0.0 } else { -8000.0 }),
                // A maze of barely wet corners among mountains.
                4 => drawn(size, |x, z| (random(x, z) - 600.0).max(-0.25)),
                5 => drawn(size, |x, z| random(x, z) - 600.0),
                _ => settings(|it| (it.map_size, it.sea_fraction) = (size, sea_fraction)),
            };
            (settings.seed, settings.cell_size, settings.channel_depth) =
                (seed, sailing.0, sailing.1);
            settings.channel_width = sailing.0 * sailing.2;
            // Enough rain for rivers on so small a map, and planets from frozen to baked.
            (settings.rainfall, settings.temperature_offset) =
                (4.0, [0.0, 0.0, -40.0, 12.0][seed as usize % 4]);
            settings.port_count = 12;
            settings
        },
    )
}

pub struct World {
    pub settings: Settings,
    pub map: Map,
}

impl World {
    pub fn new(settings: Settings) -> Self {
        Self { map: Map::generate(&settings).unwrap(), settings }
    }

    pub fn size(&self) -> [i32; 2] {
        self.settings.map_size
    }

    pub fn field(&self, name: &str) -> &[f32] {
        self.map.field(name).unwrap().values()
    }

    pub fn value(&self, name: &str, [x, z]: [i32; 2]) -> f32 {
        self.field(name)[(z * self.size()[0] + x.rem_euclid(self.size()[0])) as usize]
    }

    pub fn class(&self, name: &str, corner: [i32; 2]) -> &str {
        &self.map.field(name).unwrap().legend()[self.value(name, corner) as usize]
    }

    pub fn is_sea(&self, corner: [i32; 2]) -> bool {
        self.value("elevation", corner) < 0.0
    }

    pub fn is_open_sea(&self, corner: [i32; 2]) -> bool {
        self.is_sea(corner) && self.value("ice", corner) < 0.5
    }

    pub fn corner_at(&self, latitude: f32, longitude: f32) -> [i32; 2] {
        let [width, height] = self.size().map(|corners| corners as f32);
        [((longitude + 180.0) / 360.0 * width) as i32, ((90.0 - latitude) / 180.0 * height) as i32]
    }

    pub fn latitude(&self, row: i32) -> f32 {
        90.0 - 180.0 * (row as f32 + 0.5) / self.size()[1] as f32
    }

    pub fn position(&self, x: f64, z: f64) -> Point {
        Point::new(x, z) * self.settings.cell_size
    }

    /// The groups of corners that pass `test` and that cell edges join, largest first.
    pub fn regions(&self, test: impl Fn([i32; 2]) -> bool) -> Vec<Vec<[i32; 2]>> {
        let mut left: std::collections::BTreeSet<_> =
            places(self.size()).filter(|&corner| test(corner)).collect();
        let mut regions = Vec::new();
        while let Some(start) = left.pop_first() {
            let (mut region, mut next) = (vec![start], 0);
            while let Some(&[x, z]) = region.get(next) {
                region.extend(SIDES.iter().filter_map(|side| {
                    left.take(&[(x + side[0]).rem_euclid(self.size()[0]), z + side[1]])
                }));
                next += 1;
            }
            regions.push(region);
        }
        regions.sort_by_key(|region| std::cmp::Reverse(region.len()));
        regions
    }
}

pub fn cell_corners([x, z]: [i32; 2]) -> [[i32; 2]; 4] {
    [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]]
}

/// A world's whole terrain in full detail.
pub struct Ground {
    pub size: [i32; 2],
    heights: Vec<f32>,
}

impl Ground {
    pub fn of(world: &World) -> Self {
        let [columns, rows] = world.size();
        let size = [columns * STEPS, rows * STEPS];
        let mut heights = vec![0.0; (size[0] * size[1]) as usize];
        for [x, z] in places([columns, rows]) {
            let cell = world.map.terrain().cell_heights([x, z], 0).unwrap();
            for (row, samples) in (0..STEPS).zip(cell.chunks(STEPS as usize + 1)) {
                let start = ((z * STEPS + row) * size[0] + x * STEPS) as usize;
                heights[start..][..STEPS as usize].copy_from_slice(&samples[..STEPS as usize]);
            }
        }
        Self { size, heights }
    }

    pub fn index(&self, [x, z]: [i32; 2]) -> usize {
        (z.clamp(0, self.size[1] - 1) * self.size[0] + x.rem_euclid(self.size[0])) as usize
    }

    pub fn at(&self, sample: [i32; 2]) -> f32 {
        self.heights[self.index(sample)]
    }

    /// The heights from `first` to `last`, both included.
    pub fn within(&self, first: [i32; 2], last: [i32; 2]) -> impl Iterator<Item = f32> {
        (first[1]..=last[1]).flat_map(move |z| (first[0]..=last[0]).map(move |x| self.at([x, z])))
    }
}
