use portolan_world::{Chart, ChartSettings, Map, Point};
use proptest::prelude::*;

use crate::support::*;

const SIZE: [i32; 2] = [768, 512];

fn chart(map: &Map, center: Point, width: f64, change: impl FnOnce(&mut ChartSettings)) -> Chart {
    let mut settings = ChartSettings::default();
    (settings.center, settings.width, settings.size) = (center, width, SIZE);
    settings.label_sizes =
        map.ports().iter().map(|port| [8.0 * port.name.chars().count() as f32, 19.0]).collect();
    change(&mut settings);
    Chart::lay_out(map, &settings).unwrap()
}

fn texel(chart: &Chart, [x, y]: [f32; 2]) -> [u8; 4] {
    let [width, height] = chart.land_size;
    chart.land[((y / 2.0) as usize).min(height - 1) * width + ((x / 2.0) as usize).min(width - 1)]
}

fn inland(chart: &Chart, pixel: [f32; 2]) -> f32 {
    (f32::from(texel(chart, pixel)[0]) - 128.0) / 2.0
}

fn overlap(a: [f32; 4], b: [f32; 4]) -> bool {
    (0..2).all(|axis| a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2])
}

fn distance(a: [f32; 2], b: [f32; 2]) -> f32 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn nothing_written_overlaps_and_rhumbs_keep_to_the_sea(
        planet in 0..6usize, port in 0..100usize, width in 2e4..6e5, seed: i64,
        inaccuracy in 0.0..1f32, incompleteness in prop_oneof![Just(0.0), 0.0..0.6f32],
    ) {
        let map = &PLANETS[planet].map;
        let chart = chart(map, map.ports()[port].position, width, |it| {
            (it.seed, it.inaccuracy, it.incompleteness) = (seed, inaccuracy, incompleteness);
        });
        prop_assert!(incompleteness > 0.0 || !chart.towns.is_empty());
        let mut boxes: Vec<_> = chart.towns.iter().flat_map(|it| [it.icon, it.label]).collect();
        boxes.push(chart.cartouche);
        boxes.extend(chart.roses.iter().map(|&[x, y, radius]| [x - radius, y - radius, 2.0 * radius, 2.0 * radius]));
        for (index, &one) in boxes.iter().enumerate() {
            prop_assert!(!boxes[..index].iter().any(|&other| overlap(one, other)), "{one:?}");
            let is_framed = |axis: usize| one[axis] >= Chart::BORDER && one[axis] + one[axis + 2] <= SIZE[axis] as f32 - Chart::BORDER + 0.01;
            prop_assert!(is_framed(0) && is_framed(1), "{one:?}");
        }
        for rhumb in &chart.rhumbs {
            let [from, to] = rhumb.ends;
            for share in (0..=20).map(|step| step as f32 / 20.0) {
                let at = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
                prop_assert!(inland(&chart, at) < 3.0, "{at:?}");
            }
        }
    }
}

#[test]
fn icons_stand_on_land_and_names_keep_off_coasts() {
    let (mut nudged, mut centred, mut crossed, mut shown) = (vec![], vec![], vec![], vec![]);
    for world in PLANETS.iter() {
        let map = &world.map;
        let chart = chart(map, map.start_port().unwrap().position, 9e4, |_| {});
        let coast: Vec<_> = chart.coastlines.iter().flatten().collect();
        for town in &chart.towns {
            let [x, y, width, height] = town.icon;
            let spot = chart.locate(map.ports()[town.port].position);
            assert!(distance(spot, [x + width / 2.0, y + height / 2.0]) <= 0.76 * width);
            let footing = |[x, y]: [f32; 2]| {
                mean([-0.4, 0.0, 0.4].into_iter().map(|side| {
                    f32::from(texel(&chart, [x + side * width, y + 0.3 * height])[3] > 127)
                }))
            };
            nudged.push(footing([x + width / 2.0, y + height / 2.0]));
            centred.push(footing(spot));
            let is_crossed =
                coast.iter().any(|&&[x, y]| overlap([x, y, 0.0, 0.0], shrunk(town.label)));
            crossed.push(f32::from(is_crossed));
        }
        let is_well_inside =
            |at: &[f32; 2]| (60.0..708.0).contains(&at[0]) && (60.0..452.0).contains(&at[1]);
        let inside = (0..map.ports().len())
            .filter(|&port| is_well_inside(&chart.locate(map.ports()[port].position)));
        shown
            .extend(inside.map(|port| f32::from(chart.towns.iter().any(|town| town.port == port))));
    }
    let [nudged, centred, crossed, shown] =
        [nudged, centred, crossed, shown].map(|it| mean(it.into_iter()));
    assert!(nudged > 0.85 && centred < 0.7, "{nudged} nudged and {centred} centred");
    assert!(crossed < 0.15, "{crossed} of the names are crossed");
    assert!(shown > 0.85, "{shown} of the ports are shown");
}

fn shrunk([x, y, width, height]: [f32; 4]) -> [f32; 4] {
    [x + 1.0, y + 1.0, width - 2.0, height - 2.0]
}

#[test]
fn coastlines_follow_the_shore_across_the_wrap_and_leave_out_lakes() {
    // An island astride the wrap with a hollow below sea level, and a smaller one beside it.
    let world = World::new(drawn([64, 32], |x, z| {
        let from = |cx: i32| {
            ((((x - cx + 32).rem_euclid(64) - 32).pow(2) + (z - 16).pow(2)) as f32).sqrt()
        };
        if from(0) < 1.5 { -50.0 } else { 60.0 * (7.0 - from(0)).max(2.5 - from(14)) }
    }));
    let (map, center) = (&world.map, Point::new(0.0, 16.0 * 1024.0));
    let chart = chart(map, center, 40_000.0, |_| {});
    let long: Vec<_> = chart.coastlines.iter().filter(|line| line.len() > 60).collect();
    assert_eq!(long.len(), 2);
    for line in long {
        assert_eq!(line.first(), line.last());
        for &[x, y] in line {
            let at = center
                + Point::new(f64::from(x) - 384.0, f64::from(y) - 256.0) * chart.metres_per_pixel;
            let around = places([9, 9])
                .map(|[x, z]| Point::new((x - 4).into(), (z - 4).into()) * chart.metres_per_pixel);
            let land =
                mean(around.map(|step| f32::from(map.terrain().height_at(at + step) >= 0.0)));
            assert!(land > 0.0 && land < 1.0, "({x}, {y}) is far from any shore");
        }
    }
    let islet = chart.locate(Point::new(14.0 * 1024.0, center.z));
    assert_eq!([[384.0, 256.0], islet].map(|at| texel(&chart, at)[1]), [0, 1]);
    assert!(inland(&chart, [384.0, 256.0]) > 60.0);
    assert!(inland(&chart, islet) > 25.0 && inland(&chart, islet) < 60.0);
}

#[test]
fn errors_and_gaps_follow_their_settings_and_seed() {
    let map = &PLANETS[0].map;
    let center = map.start_port().unwrap().position;
    let with = |seed, inaccuracy, incompleteness| {
        chart(map, center, 2e5, |it| {
            (it.seed, it.inaccuracy, it.incompleteness) = (seed, inaccuracy, incompleteness)
        })
    };
    let (truth, wrong) = (with(1, 0.0, 0.0), with(1, 1.0, 0.4));
    assert_eq!(truth.coastlines, with(2, 0.0, 0.0).coastlines);
    assert_eq!(
        (&wrong.coastlines, &wrong.towns),
        (&with(1, 1.0, 0.4).coastlines, &with(1, 1.0, 0.4).towns)
    );
    assert_ne!(wrong.coastlines, with(2, 1.0, 0.4).coastlines);

    let places = truth.towns.iter().map(|town| map.ports()[town.port].position);
    let errors: Vec<_> = places.map(|at| distance(truth.locate(at), wrong.locate(at))).collect();
    assert!(
        errors.iter().all(|&error| error <= 0.04 * 768.0 + 0.1) && mean(errors.into_iter()) > 6.0
    );
    let blank = |chart: &Chart| mean(chart.land.iter().map(|it| f32::from(it[2] < 128)));
    assert_eq!(blank(&truth), 0.0);
    assert!((blank(&wrong) - 0.4).abs() < 0.03);
    let nothing = with(1, 0.0, 1.0);
    assert!(nothing.coastlines.is_empty() && nothing.towns.is_empty() && nothing.rhumbs.is_empty());
}

#[test]
fn extreme_charts_are_laid_out() {
    let map = &PLANETS[0].map;
    for (center, width, size) in
        [(1e8, 256.0, [256, 256]), (-1e8, 1e8, [256, 1024]), (0.0, 256.0, [1024, 256])]
    {
        let chart = chart(map, Point::new(center, center), width, |it| {
            (it.size, it.inaccuracy) = (size, 1.0)
        });
        assert!(chart.scale_bar_metres / chart.metres_per_pixel < chart.cartouche[2].into());
    }
}
