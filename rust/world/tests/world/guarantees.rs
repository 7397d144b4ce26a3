//! One ocean, cells that keep their nature, channels, no seams and one ground.

use portolan_world::local::{TerrainChunk, TerrainKey};
use proptest::prelude::*;

use crate::support::*;

fn assert_one_ocean(world: &World) {
    assert!(world.regions(|corner| world.is_sea(corner)).len() <= 1);
}

fn assert_cells_keep_their_nature(world: &World, ground: &Ground) {
    let [width, height] = world.size();
    for cell in places([width, height - 1]) {
        let first = cell.map(|corner| corner * STEPS);
        assert_eq!(ground.at(first), world.value("elevation", cell), "corner {cell:?}");
        let mut heights = ground.within(first, first.map(|sample| sample + STEPS));
        let keeps_it =
            match cell_corners(cell).iter().filter(|&&corner| world.is_sea(corner)).count() {
                0 => heights.all(|height| height >= 0.0),
                4 => heights.all(|height| height < 0.0),
                _ => heights.all(f32::is_finite),
            };
        assert!(keeps_it, "cell {cell:?}");
    }
}

fn assert_channels(world: &World, ground: &Ground) {
    let reach = (world.settings.channel_width / 2.0 / world.map.terrain().spacing()).ceil() as i32;
    for from in places(world.size()).filter(|&corner| world.is_sea(corner)) {
        for to in [[from[0] + 1, from[1]], [from[0], from[1] + 1]] {
            if to[1] < world.size()[1] && world.is_sea(to) {
                let mut channel = ground
                    .within(from.map(|at| at * STEPS - reach), to.map(|at| at * STEPS + reach));
                assert!(
                    channel.all(|height| height <= -world.settings.channel_depth),
                    "from {from:?} to {to:?}"
                );
            }
        }
    }
}

/// Whether ice-free sea leads from some corner to the same corner one lap on.
fn has_way_around(world: &World) -> bool {
    let [width, height] = world.size();
    world.regions(|corner| world.is_open_sea(corner)).iter().any(|sea| {
        let steps = |&[x, z]: &[i32; 2]| {
            let near = SIDES.into_iter().map(move |side| [x + side[0], z + side[1]]);
            near.filter(|&[x, z]| {
                x.abs() < 4 * width && (0..height).contains(&z) && world.is_open_sea([x, z])
            })
        };
        pathfinding::prelude::bfs(&sea[0], steps, |&corner| {
            corner == [sea[0][0] + width, sea[0][1]]
        })
        .is_some()
    })
}

#[test]
fn full_sized_worlds_have_one_ocean_and_a_way_around() {
    assert_one_ocean(&EARTH);
    for world in PLANETS.iter() {
        assert_one_ocean(world);
        assert!(has_way_around(world));
    }
}

#[test]
fn imported_wall_from_pole_to_pole_is_left_standing() {
    assert!(!has_way_around(&World::new(drawn([24, 12], |x, _| if x < 5 { 9.0 } else { -9.0 }))));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn sea_and_land_are_where_the_map_says(settings in any_settings()) {
        let world = World::new(settings);
        let ground = Ground::of(&world);
        assert_one_ocean(&world);
        prop_assert!(world.settings.heightmap.is_some() || has_way_around(&world));
        assert_cells_keep_their_nature(&world, &ground);
        assert_channels(&world, &ground);
    }

    #[test]
    fn chunks_agree_with_their_neighbours_and_their_finer_selves(settings in any_settings(), row in -2..27i32) {
        let world = World::new(settings);
        let (terrain, last_column) = (world.map.terrain(), world.size()[0] - 1);
        let fine = terrain.cell_heights([last_column, row], 0).unwrap();
        for lod in 0..=7 {
            let every_nth = fine.chunks(129).step_by(1 << lod).flat_map(|samples| samples.iter().step_by(1 << lod));
            prop_assert!(every_nth.eq(&terrain.cell_heights([-1, row], lod).unwrap()), "lod {}", lod);
        }

        let sample = |chunk: &TerrainChunk, x: usize, z: usize| (chunk.heights[z * 129 + x], chunk.normals[z * 129 + x]);
        for lod in 0..=TerrainKey::MAX_LOD {
            let chunk_at = |position| TerrainChunk::generate(terrain, TerrainKey::at(terrain, position, lod));
            let last = chunk_at(world.position(f64::from(last_column) + 0.5, f64::from(row) + 0.5));
            let beyond = |east, south| chunk_at(last.bounds.max + world.position(east, south));
            let (across_the_wrap, south) = (beyond(0.5, -0.5), beyond(-0.5, 0.5));
            let east_edge = ((last.bounds.max - last.bounds.min).x / terrain.spacing()).round() as usize >> lod;
            for step in 0..129 {
                prop_assert_eq!(sample(&last, east_edge, step), sample(&across_the_wrap, 0, step));
                prop_assert_eq!(sample(&last, step, 128), sample(&south, step, 0));
            }
            let cell = [last.key.coord().x, last.key.coord().z].map(|index| (index << lod) as i32);
            let first_cell = last.heights.chunks(129).take((128 >> lod) + 1).flat_map(|samples| &samples[..=128 >> lod]);
            prop_assert!(first_cell.eq(&terrain.cell_heights(cell, lod).unwrap()));
        }
    }

    #[test]
    fn height_query_lies_on_the_full_detail_triangles(cell in [-600..600i32, -3..260i32], quad in [0..128usize, 0..128usize], along in [0.0..0.5, 0.0..0.5]) {
        let (world, [east, south]): (_, [f64; 2]) = (&PLANETS[0], along);
        let heights = world.map.terrain().cell_heights(cell, 0).unwrap();
        let corner = |x, z| f64::from(heights[(quad[1] + z) * 129 + quad[0] + x]);
        let query = |x: f64, z: f64| {
            let [x, z] = [(0, x), (1, z)].map(|(axis, part)| f64::from(cell[axis]) + (quad[axis] as f64 + part) / 128.0);
            f64::from(world.map.terrain().height_at(world.position(x, z)))
        };
        prop_assert_eq!(query(0.0, 0.0), corner(0, 0));
        let north_west = corner(0, 0) * (1.0 - east - south) + corner(1, 0) * east + corner(0, 1) * south;
        let south_east = corner(1, 1) * (1.0 - east - south) + corner(0, 1) * east + corner(1, 0) * south;
        prop_assert!((query(east, south) - north_west).abs() < 1e-3);
        prop_assert!((query(1.0 - east, 1.0 - south) - south_east).abs() < 1e-3);
    }
}

#[test]
fn normals_stand_on_the_heights() {
    let world = World::new(drawn([32, 16], |x, z| 500.0 + (x.min(32 - x) * 150 + z * 60) as f32));
    let terrain = world.map.terrain();
    let chunk =
        TerrainChunk::generate(terrain, TerrainKey::at(terrain, world.position(8.5, 8.5), 0));
    for index in (2..127).map(|step| step * 130) {
        for (channel, reach) in [(0, 1), (2, 2)] {
            let slope = |stride: usize| {
                (chunk.heights[index + stride * reach] - chunk.heights[index - stride * reach])
                    / (16.0 * reach as f32)
            };
            let expected = glam::vec3(-slope(1), 1.0, -slope(129)).normalize() * 127.0 + 128.0;
            let [x, z] =
                [channel, channel + 1].map(|channel| f32::from(chunk.normals[index][channel]));
            assert!((x - expected.x).abs() <= 0.51 && (z - expected.z).abs() <= 0.51);
        }
    }
}

#[test]
fn ground_answers_for_any_place() {
    let terrain = PLANETS[0].map.terrain();
    for far in [-1e300, -1e9, -1e-300, 1e9, 1e300] {
        assert!(terrain.height_at(portolan_world::Point::new(far, far)).is_finite());
    }
    for far in [i32::MIN, i32::MAX] {
        assert!(
            terrain.cell_heights([far, far], 0).unwrap().iter().all(|height| height.is_finite())
        );
    }
    assert_eq!([8, 32, u32::MAX].map(|lod| terrain.cell_heights([0, 0], lod)), [None, None, None]);
}
