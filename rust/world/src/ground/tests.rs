use super::*;
use crate::Settings;
use crate::edits::{Edit, fuzzed};
use crate::math::random::Seed;

/// Set PORTOLAN_FUZZ_CASES for a longer run.
#[test]
fn fuzzed_edits_are_refused_or_give_ground_that_answers() {
    let cases = std::env::var("PORTOLAN_FUZZ_CASES").map_or(1500, |it| it.parse().unwrap());
    let settings = Settings { map_size: [32, 16], ..Settings::default() };
    let (ground, mut accepted) = (Ground::new(Arc::new(Map::generate(&settings).unwrap())), 0);
    for case in 0..cases {
        let (mut random, mut edits) = (Seed::new(case).stream(), Edits::default());
        if edits.apply(&fuzzed(&mut random)).is_err() {
            assert_eq!(edits.to_bytes(), Edits::default().to_bytes());
            continue;
        }
        accepted += 1;
        ground.set_edits(&edits);
        for position in edits.iter().map(Edit::position).skip(random.below(18)).take(2) {
            let window = Window::within(ground.lattice.around(Rect::around(position, 9.0)), 1);
            assert!(ground.heights(window).iter().all(|height| height.is_finite()));
            ground.plants_near(position, 5.0).unwrap();
        }
    }
    assert!((cases / 10..cases * 9 / 10).contains(&accepted), "{accepted} were accepted");
}
