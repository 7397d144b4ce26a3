use portolan_world::{Heightmap, Map, Point, Raster, RasterFormat};
use proptest::prelude::*;

use crate::support::*;

const FILES: [&str; 3] = ["out.PNG", "out.exr", "out.r16"];

#[test]
fn exported_elevation_imports_as_the_same_heights() {
    for map in [&PLANETS[0].map, &PLANETS[3].map, &EARTH.map] {
        let raster = Raster::of_field(map, map.field("elevation").unwrap());
        let [low, high] = raster.range;
        for name in FILES {
            let format = RasterFormat::of_file(name).unwrap();
            let [min, max] = raster.range.map(|metres| metres / raster.height_scale.unwrap());
            let file = Heightmap::new(name, raster.encode(format).unwrap(), min, max);
            let again = Map::generate(&settings(|it| it.heightmap = Some(file))).unwrap();

            let pairs = raster.values.iter().zip(again.field("elevation").unwrap().values());
            let worst = pairs.map(|(before, after)| (before - after).abs()).fold(0.0, f32::max);
            let step = if format == RasterFormat::Exr { 1e-3 } else { (high - low) / 65535.0 };
            assert!(worst <= step, "{name}: a height is off by {worst} m, and a step is {step} m");
        }
    }
}

#[test]
fn classes_are_exported_as_their_own_numbers() {
    let map = &PLANETS[0].map;
    let biome = map.field("biome").unwrap();
    let bytes = Raster::of_field(map, biome).encode(RasterFormat::Raw).unwrap();
    let steps = bytes.as_chunks().0.iter().map(|&pair| f32::from(u16::from_le_bytes(pair)));
    assert!(steps.eq(biome.values().iter().copied()));
}

#[test]
fn each_early_stage_leaves_its_own_draft() {
    let map = &PLANETS[0].map;
    let draft = |name| map.drafts().iter().find(|it| it.name() == name).unwrap().values();
    let change = |a: &[f32], b: &[f32]| mean(a.iter().zip(b).map(|(a, b)| (a - b).abs()));
    let elevation = map.field("elevation").unwrap().values();
    assert!(change(draft("relief"), draft("erosion")) > 1.0);
    assert!(change(draft("heights"), elevation) < change(draft("relief"), elevation) / 2.0);
    let agrees =
        draft("coasts").iter().zip(elevation).map(|(a, b)| f32::from((*a < 0.0) == (*b < 0.0)));
    assert!(mean(agrees) > 0.95);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn exported_region_is_the_ground_itself(
        x in -1e6..1e6, z in -2e4..3e5, size in [2..40, 2..40], lod in 0..=7,
    ) {
        let map = &PLANETS[1].map;
        let raster = Raster::of_terrain(map, Point::new(x, z), size, lod).unwrap();
        let away = map.terrain().space().offset(raster.corner, Point::new(x, z));
        prop_assert!([away.x, away.z].iter().all(|it| (0.0..raster.spacing).contains(it)));
        for ([column, row], &height) in places(size).zip(&raster.values) {
            let at = raster.corner + Point::new(column.into(), row.into()) * raster.spacing;
            prop_assert_eq!(height, map.terrain().height_at(at));
        }
    }
}
