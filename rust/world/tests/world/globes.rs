use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::sync::LazyLock;

use glam::DVec3;
use portolan_world::{Error, Globe, GlobeSettings, Interrupt, Map, TilingKind};
use proptest::prelude::*;

use crate::support::*;

const KINDS: [TilingKind; 2] = [TilingKind::Icosahedral, TilingKind::Fibonacci];

/// Seeds 0 to 3, of each kind in turn.
static GLOBES: LazyLock<Vec<Globe>> = LazyLock::new(|| {
    let of_seed = |seed| {
        globe(|it| (it.seed, it.tiling, it.tile_count) = (seed, KINDS[seed as usize % 2], 20_000))
    };
    (0..4).map(of_seed).collect()
});

fn globe_settings(change: impl FnOnce(&mut GlobeSettings)) -> GlobeSettings {
    let mut settings = GlobeSettings::default();
    change(&mut settings);
    settings
}

pub fn globe(change: impl FnOnce(&mut GlobeSettings)) -> Globe {
    Globe::generate(&globe_settings(change)).unwrap()
}

fn field<'a>(globe: &'a Globe, name: &str) -> &'a [f32] {
    globe.field(name).unwrap().values()
}

fn mean_where(values: &[f32], is_meant: impl Fn(usize) -> bool) -> f32 {
    mean((0..values.len()).filter(|&tile| is_meant(tile)).map(|tile| values[tile]))
}

fn check_tiling(globe: &Globe, kind: TilingKind) {
    let tiles = globe.tiles();
    let (mut corners, mut edges, mut by_sides) = (BTreeSet::new(), BTreeSet::new(), [0; 16]);
    for tile in 0..tiles.count() {
        let ring: Vec<_> = tiles.corners(tile).map(DVec3::from).collect();
        let center = DVec3::from(tiles.center(tile));
        by_sides[ring.len()] += 1;
        for (index, other) in tiles.neighbours(tile).enumerate() {
            assert_eq!(
                tiles.neighbours(other).filter(|&it| it == tile).count(),
                1,
                "{tile} and {other}"
            );
            let (from, to) = (ring[(index + ring.len() - 1) % ring.len()], ring[index]);
            assert!((from - center).cross(to - center).dot(center) > 0.0, "tile {tile} is flipped");
            assert!([from, to].iter().all(|&it| tiles.corners(other).any(|own| it == own.into())));
            edges.insert((tile.min(other), tile.max(other)));
            corners.insert(to.to_array().map(f64::to_bits));
            assert_eq!(tiles.at(center.lerp(from.midpoint(to), 0.98).into()), Some(tile));
        }
    }
    assert_eq!(corners.len() + tiles.count(), edges.len() + 2);
    let areas: Vec<_> = (0..tiles.count()).map(|tile| tiles.area(tile)).collect();
    assert!((areas.iter().sum::<f64>() - 4.0 * PI).abs() < 1e-9);
    if kind == TilingKind::Icosahedral {
        assert_eq!(by_sides[5..=7].iter().sum::<usize>(), tiles.count());
        assert_eq!(by_sides[5], by_sides[7] + 12);
        let mean = 4.0 * PI / tiles.count() as f64;
        let odd = areas.iter().map(|area| area / mean).find(|share| !(0.6..1.5).contains(share));
        assert_eq!(odd, None, "a tile is far from the mean area");
    }
}

fn check_rivers(globe: &Globe) {
    let (tiles, heights, flow) = (globe.tiles(), field(globe, "elevation"), field(globe, "river"));
    let has_sea = heights.iter().any(|&it| it < 0.0);
    for tile in 0..tiles.count() {
        assert_eq!(globe.downstream(tile).is_some(), has_sea && heights[tile] >= 0.0);
        if let Some(next) = globe.downstream(tile) {
            assert!(heights[next] < heights[tile] && tiles.neighbours(tile).any(|it| it == next));
        }
    }
    let mut drawn = 0;
    for river in globe.rivers() {
        let (&end, course) = river.tiles.split_last().unwrap();
        drawn += course.len();
        assert!(river.tiles.windows(2).all(|pair| globe.downstream(pair[0]) == Some(pair[1])));
        assert!(river.widths.is_sorted() && river.widths[0] > 0.0);
        assert!(heights[end] < 0.0 || flow[end] > flow[course[course.len() - 1]]);
        if heights[end] < 0.0 {
            let mouth = DVec3::from(river.points[course.len()]);
            for tile in [end, course[course.len() - 1]] {
                assert_eq!(
                    tiles.at(mouth.lerp(tiles.center(tile).into(), 0.01).into()),
                    Some(tile)
                );
            }
        }
    }
    assert_eq!(drawn, flow.iter().filter(|&&it| it > 0.0).count());
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn tiles_cover_the_sphere_and_rivers_descend_to_the_coast(
        seed: i64, kind in 0..2usize, tile_count in prop_oneof![12..100, 100..6000],
        irregularity in prop_oneof![Just(0.0), Just(1.0), 0.0..1f32],
        sea_fraction in prop_oneof![Just(0.0), Just(1.0), 0.1..0.9, 0.1..0.9], plate_count in 2..=64,
    ) {
        let globe = globe(|it| {
            (it.seed, it.tiling, it.tile_count, it.irregularity) = (seed, KINDS[kind], tile_count, irregularity);
            (it.sea_fraction, it.plate_count) = (sea_fraction, plate_count);
        });
        check_tiling(&globe, KINDS[kind]);
        check_rivers(&globe);
        prop_assert!(kind == 0 || globe.tiles().count() == tile_count as usize);
        prop_assert!(globe.fields().iter().flat_map(|it| it.values()).all(|it| it.is_finite()));
        let sea = mean(field(&globe, "elevation").iter().map(|&it| f32::from(it < 0.0)));
        prop_assert!((f64::from(sea) - sea_fraction).abs() <= 1.01 / globe.tiles().count() as f64);
    }
}

#[test]
fn large_and_wholly_irregular_tilings_hold_too() {
    for kind in KINDS {
        let globe = globe(|it| (it.tiling, it.tile_count, it.irregularity) = (kind, 100_000, 1.0));
        check_tiling(&globe, kind);
        check_rivers(&globe);
        let tiles = globe.tiles();
        let heptagons = (0..tiles.count()).filter(|&it| tiles.neighbours(it).len() == 7).count();
        assert!(heptagons > tiles.count() / 8, "{heptagons} heptagons");
        assert!(
            globe.rivers().iter().any(|it| it.widths[it.widths.len() - 1] > 3.0 * it.widths[0])
        );
    }
}

#[test]
fn fibonacci_tiles_are_voronoi_cells() {
    let tiles = GLOBES[1].tiles();
    for tile in (0..tiles.count()).step_by(401) {
        for corner in tiles.corners(tile).map(DVec3::from) {
            let nearness = |tile| corner.dot(tiles.center(tile).into());
            assert!((0..tiles.count()).all(|other| nearness(other) < nearness(tile) + 1e-12));
        }
    }
}

#[test]
fn mountains_stand_where_plates_collide() {
    for globe in GLOBES.iter() {
        let [heights, pressure, distance] =
            ["elevation", "pressure", "boundary_distance"].map(|it| field(globe, it));
        let land = |is_meant: &dyn Fn(usize) -> bool| {
            mean_where(heights, |it| heights[it] >= 0.0 && is_meant(it))
        };
        let colliding = land(&|it| distance[it] < 5.0 && pressure[it] > 0.5);
        let parting = land(&|it| distance[it] < 5.0 && pressure[it] < -0.5);
        let inner = land(&|it| distance[it] > 14.0);
        assert!(colliding > 2.0 * inner.max(parting), "{colliding}, {parting} and {inner} m");
    }
}

#[test]
fn pressure_is_how_fast_plates_close() {
    let globe = &GLOBES[0];
    let (tiles, plate, pressure) = (globe.tiles(), field(globe, "plate"), field(globe, "pressure"));
    let pairs = (0..tiles.count()).flat_map(|a| tiles.neighbours(a).map(move |b| (a, b)));
    let across = pairs.filter(|&(a, b)| plate[a] != plate[b] && pressure[a].abs() > 0.5);
    let agreement = across.map(|(a, b)| {
        let way = DVec3::from(tiles.center(b)) - DVec3::from(tiles.center(a));
        let closing = (DVec3::from(globe.drift(a)) - DVec3::from(globe.drift(b))).dot(way);
        f32::from((closing > 0.0) == (pressure[a] > 0.0))
    });
    assert!(mean(agreement) > 0.75);
}

#[test]
fn poles_are_cold_and_the_lee_of_mountains_is_dry() {
    for globe in GLOBES.iter() {
        let tiles = globe.tiles();
        let [heights, warmth, rain] =
            ["elevation", "temperature", "precipitation"].map(|it| field(globe, it));
        let north = |tile| tiles.center(tile)[1].abs();
        assert!(
            mean_where(warmth, |it| north(it) < 0.2)
                > mean_where(warmth, |it| north(it) > 0.95) + 30.0
        );

        let (mut windward, mut lee) = (Vec::new(), Vec::new());
        for peak in (0..tiles.count()).filter(|&it| heights[it] > 2500.0) {
            let (center, wind) = (DVec3::from(tiles.center(peak)), DVec3::from(globe.wind(peak)));
            let rain_at =
                |side: f64| rain[tiles.at((center + wind.normalize() * side).into()).unwrap()];
            if wind.length() > 3.0 {
                windward.push(rain_at(-0.08));
                lee.push(rain_at(0.08));
            }
        }
        assert!(mean(windward.into_iter()) > 1.3 * mean(lee.into_iter()));
    }
}

#[test]
fn globe_is_the_same_at_any_thread_count_and_on_any_machine() {
    for (kind, golden) in KINDS
        .into_iter()
        .zip(["95170b7d7d38e7922a730180d014bb04", "31e662d602d1fa075a098ce2f635ec21"])
    {
        for threads in [1, 2, 5] {
            let globe =
                globe(|it| (it.tiling, it.tile_count, it.thread_count) = (kind, 5000, threads));
            assert_eq!(globe.fingerprint(), golden);
        }
    }
}

#[test]
fn a_seed_gives_the_same_continents_with_other_tiles_and_on_a_flat_map() {
    let (fine, heights) = (&GLOBES[0], field(&GLOBES[0], "elevation"));
    let is_land = |direction| heights[fine.tiles().at(direction).unwrap()] >= 0.0;
    let coarse = globe(|it| (it.tiling, it.tile_count) = (TilingKind::Fibonacci, 3000));
    let same = (0..3000)
        .map(|it| is_land(coarse.tiles().center(it)) == (field(&coarse, "elevation")[it] >= 0.0));
    assert!(mean(same.map(f32::from)) > 0.95);

    let flat = World::new(settings(|it| {
        (it.map_size, it.globe) = ([256, 128], Some(globe_settings(|it| it.tile_count = 20_000)))
    }));
    let same = places([256, 128]).map(|[x, z]| {
        let (around, north) =
            (((f64::from(x) + 0.5) / 128.0 - 1.0) * PI, f64::from(flat.latitude(z)).to_radians());
        is_land([around.sin() * north.cos(), north.sin(), around.cos() * north.cos()])
            != flat.is_sea([x, z])
    });
    assert!(mean(same.map(f32::from)) > 0.95);
    let ports = flat.map.ports();
    assert!(
        ports.len() > 20
            && ports.iter().all(|port| flat.map.find_sea_route(&ports[0], port).is_some())
    );
}

#[test]
fn paths_are_cheapest_and_keep_to_what_can_be_entered() {
    let globe = &GLOBES[1];
    let (tiles, heights) = (globe.tiles(), field(globe, "elevation"));
    let length = |a, b| DVec3::from(tiles.center(a)).angle_between(tiles.center(b).into());
    let cost =
        |tile: usize| if heights[tile] < 0.0 { 1.0 + (tile % 3) as f32 } else { f32::INFINITY };
    let start = heights.iter().position(|&it| it < -5000.0).unwrap();
    let steps = |&tile: &usize| {
        let open = tiles.neighbours(tile).filter(|&it| cost(it).is_finite());
        open.map(move |it| (it, (length(tile, it) * f64::from(cost(it)) * 1e9) as u64))
    };
    let truth = pathfinding::prelude::dijkstra_all(&start, steps);
    for goal in (1..tiles.count()).step_by(997).filter(|&it| it != start) {
        let path = tiles.find_path(start, goal, cost);
        assert_eq!(path.is_some(), truth.contains_key(&goal));
        if let Some(path) = path {
            let price: f64 =
                path.windows(2).map(|it| length(it[0], it[1]) * f64::from(cost(it[1]))).sum();
            assert!((price - truth[&goal].1 as f64 / 1e9).abs() < 1e-5);
        }
    }
}

#[test]
fn mesh_is_closed_and_a_ray_finds_the_tile_that_is_drawn() {
    let (globe, relief) = (&GLOBES[0], 0.1);
    let mesh = globe.mesh(relief);
    assert_eq!(
        crate::volumes::open_edges(
            mesh.indices.iter().map(|&it| mesh.positions[it as usize].map(f32::to_bits))
        ),
        0
    );
    for triangle in mesh.indices.chunks(3).step_by(211) {
        let [a, b, c] =
            [0, 1, 2].map(|it| glam::Vec3::from(mesh.positions[triangle[it] as usize]).as_dvec3());
        let (middle, outward) = ((a + b + c) / 3.0, (c - a).cross(b - a).normalize());
        assert!(outward.dot(middle) > 0.0);
        let picked = globe.pick((middle + outward * 0.004).into(), (-outward).into(), relief);
        assert_eq!(picked, Some(mesh.uvs[triangle[0] as usize][0] as usize));
    }
    assert_eq!(
        globe.pick([0.0, 0.0, 3.0], [0.0, 0.0, -1.0], 0.0),
        globe.tiles().at([0.0, 0.0, 1.0])
    );
    for (origin, way) in
        [(3.0, [0.0, 0.0, 1.0]), (3.0, [1.0, 0.0, -1.0]), (f64::NAN, [1.0; 3]), (3.0, [0.0; 3])]
    {
        assert_eq!(globe.pick([0.0, 0.0, origin], way, relief), None);
    }
}

#[test]
fn generation_can_be_cancelled_and_bad_settings_are_named() {
    let (interrupt, stages) = (Interrupt::default(), std::sync::Mutex::new(Vec::new()));
    let on_stage = |stage, _| {
        stages.lock().unwrap().push(stage);
        if stage == "relief" {
            interrupt.raise();
        }
    };
    let small = globe_settings(|it| it.tile_count = 500);
    assert_eq!(
        Globe::generate_watched(&small, &interrupt, on_stage).unwrap_err(),
        Error::Cancelled
    );
    assert_eq!(*stages.lock().unwrap(), ["tiles", "plates", "relief"]);
    let huge = globe_settings(|it| it.tile_count = i32::MAX);
    assert!(Globe::generate(&huge).unwrap_err().to_string().starts_with("tile_count is"));
    assert!(Map::generate(&settings(|it| it.globe = Some(huge))).is_err());
}
