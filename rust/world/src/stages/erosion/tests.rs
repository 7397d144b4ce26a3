use glam::Vec2;
use portolan_layers::Workers;

use super::*;

const SHAPE: Shape = Shape::new(256, 256);
const USUAL: Rock = Rock { softness: 1.0, base_level: 0.0 };

fn from_middle(index: usize) -> Vec2 {
    SHAPE.place(index).as_vec2() - 127.5
}

/// A rough cone of an island, before and after.
fn eroded_cone(rock: Rock, threads: usize) -> (Grid<f32>, Grid<f32>) {
    Workers::new(threads).unwrap().run(|| {
        let bump = |index: usize| 60.0 * Seed::new(index as i64).unit();
        let before = Grid::from_fn(SHAPE, |index| {
            100.0 * (110.0 - from_middle(index).length()) + bump(index)
        });
        let mut after = before.clone();
        erode(Seed::new(1), &mut after, &Grid::filled(SHAPE, rock));
        (before, after)
    })
}

fn sum(values: impl Iterator<Item = f32>) -> f64 {
    values.map(f64::from).sum()
}

fn moved((before, after): &(Grid<f32>, Grid<f32>)) -> f64 {
    sum((0..SHAPE.len()).map(|index| (before[index] - after[index]).max(0.0)))
}

#[test]
fn material_is_conserved_with_and_without_a_base_level() {
    for rock in [USUAL, Rock { softness: 4.0, base_level: -1e6 }] {
        let cone = eroded_cone(rock, 2);
        let gained = sum(cone.1.values.iter().copied()) - sum(cone.0.values.iter().copied());
        assert!(
            moved(&cone) > 1e5 && gained.abs() < 1e-4 * moved(&cone),
            "{gained} of {}",
            moved(&cone)
        );
    }
}

#[test]
fn thread_count_changes_nothing() {
    assert_eq!(eroded_cone(USUAL, 1).1, eroded_cone(USUAL, 5).1);
}

#[test]
fn softer_rock_wears_more_and_only_glaciers_dig_below_the_sea() {
    assert!(
        moved(&eroded_cone(Rock { softness: 2.0, ..USUAL }, 2))
            > 1.3 * moved(&eroded_cone(USUAL, 2))
    );
    let drowned = |base_level| {
        let (before, after) = eroded_cone(Rock { softness: 4.0, base_level }, 2);
        (0..SHAPE.len()).filter(|&index| before[index] > 100.0 && after[index] < 0.0).count()
    };
    assert!(drowned(-500.0) > 50 + 10 * drowned(0.0), "{} and {}", drowned(-500.0), drowned(0.0));
}

#[test]
fn valleys_are_as_deep_along_the_axes_as_between_them() {
    let (before, after) = eroded_cone(USUAL, 2);
    // By angle from the nearest axis, in thirds of the way to the diagonal.
    let mut cuts = [const { Vec::new() }; 3];
    for index in
        (0..SHAPE.len()).filter(|&index| (30.0..100.0).contains(&from_middle(index).length()))
    {
        let way = from_middle(index).abs();
        let degrees = libm::atan2f(way.min_element(), way.max_element()).to_degrees();
        cuts[((degrees / 15.0) as usize).min(2)].push(before[index] - after[index]);
    }
    let relief = cuts.map(|cuts| {
        let mean = sum(cuts.iter().copied()) / cuts.len() as f64;
        (sum(cuts.iter().map(|cut| cut * cut)) / cuts.len() as f64 - mean * mean).sqrt()
    });
    assert!(
        relief.iter().all(|&depth| depth > 15.0 && (0.75..1.33).contains(&(depth / relief[1]))),
        "{relief:?}"
    );
}

#[test]
fn valleys_fork_to_cover_a_widening_slope() {
    // Around a cone, unbranched valleys would be as many near the top as near the foot.
    let (before, after) = eroded_cone(USUAL, 2);
    let valleys_at = |radius: f32| {
        let cut = |step: i32| {
            let place = 127.5 + Vec2::from_angle(step as f32 / radius / 2.0) * radius;
            crate::math::grid::bilinear(place, |corner| before.at(corner) - after.at(corner))
        };
        let ring: Vec<_> = (0..(4.0 * std::f32::consts::PI * radius) as i32).map(cut).collect();
        let mean = (sum(ring.iter().copied()) / ring.len() as f64) as f32;
        ring.windows(2).filter(|pair| pair[0] < mean && pair[1] >= mean).count()
    };
    assert!(valleys_at(25.0) > 10 && valleys_at(100.0) > 2 * valleys_at(25.0));
}
