//! Guarantee 9: the same edits give the same ground and plants, however they came about.

use portolan_world::addon::Author;
use portolan_world::local::Plant;

use super::*;

fn look(ground: &Ground, place: Point) -> (Vec<Vec<f32>>, Vec<Plant>) {
    let lods = [finest_lod(ground), finest_lod(ground) + 1, 0, 2];
    (
        lods.map(|lod| heights(ground, place, lod).values).into(),
        ground.plants_near(place, 70.0).unwrap(),
    )
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn ground_that_was_asked_at_every_step_ends_as_one_read_from_bytes(
        history in any_history(),
        cell_size in any_cell_size(),
        on_top in prop::collection::vec(any_edit(), 0..3),
    ) {
        let (map, place) = (hills(cell_size), Point::new(0.0, 5.5 * cell_size));
        let (ground, mut edits) = (Ground::new(map.clone()), Edits::default());
        let untouched = look(&ground, place);
        let (modifier, on_top) = (Arc::new(Author::Modifier(0, 0, 0)), list(on_top.iter().map(|it| it.moved(place).unwrap())));
        ground.replace(&modifier, &on_top);
        for step in &history {
            take_step(&mut edits, step, place);
            ground.set_edits(&edits);
            heights(&ground, place, finest_lod(&ground));
            ground.height_under_modifiers(place);
        }
        let fresh = ground_of(&map, &Edits::from_bytes(&edits.to_bytes()).unwrap());
        fresh.replace(&modifier, &on_top);
        prop_assert!(look(&ground, place) == look(&fresh, place));

        ground.set_edits(&Edits::default());
        ground.replace(&modifier, &Edits::default());
        prop_assert!(look(&ground, place) == untouched);
    }

    #[test]
    fn every_lap_and_level_of_detail_has_the_same_bits(
        all in prop::collection::vec(any_edit(), 1..30),
        cell_size in any_cell_size().prop_map(f64::round),
    ) {
        let (map, place) = (hills(cell_size), Point::new(0.0, 5.5 * cell_size));
        let lap = Point::new(map.terrain().circumference(), 0.0);
        let [ground, other] = [place, place + lap * 3.0].map(|place| ground_of(&map, &list(all.iter().map(|it| it.moved(place).unwrap()))));
        prop_assert!(look(&ground, place) == look(&other, place - lap));

        // This starts west of the wrap and counts on past it, and single heights are asked on the first lap.
        let fine = heights(&ground, place, finest_lod(&ground));
        for lod in finest_lod(&ground)..finest_lod(&ground) + 5 {
            let coarse = heights(&other, place, lod);
            for (index, &height) in coarse.values.iter().enumerate().step_by(7) {
                let position = coarse.corner + Point::new((index % 129) as f64, (index / 129) as f64) * coarse.spacing;
                let Point { x, z } = map.terrain().space().offset(fine.corner, position) * fine.spacing.recip();
                if (0.0..128.5).contains(&x) && (0.0..128.5).contains(&z) {
                    prop_assert_eq!(height, fine.values[z.round() as usize * 129 + x.round() as usize]);
                    prop_assert!((height - ground.height_at(position)).abs() < 1e-3);
                }
            }
        }
    }

    #[test]
    fn threads_that_ask_while_edits_come_and_go_leave_nothing_stale(history in any_history()) {
        let (ground, mut edits) = (Ground::new(MAP.clone()), Edits::default());
        let is_done = std::sync::atomic::AtomicBool::new(false);
        std::thread::scope(|scope| {
            for lod in [-3, -2] {
                let (ground, is_done) = (&ground, &is_done);
                scope.spawn(move || while !is_done.load(std::sync::atomic::Ordering::SeqCst) { heights(ground, WOOD, lod); });
            }
            for step in &history {
                take_step(&mut edits, step, WOOD);
                ground.set_edits(&edits);
                ground.height_at(WOOD);
            }
            is_done.store(true, std::sync::atomic::Ordering::SeqCst);
        });
        prop_assert!(look(&ground, WOOD) == look(&ground_of(&MAP, &edits), WOOD));
    }
}

#[test]
fn pile_of_dabs_adds_up_and_a_long_smoothing_stroke_needs_no_deep_stack() {
    let dabs = (0..6000).map(|_| disc(WOOD, 3.0, 0.0, Action::Raise { metres: 1.0 / 256.0 }));
    let pad = disc(WOOD, 9.0, 0.0, level(700.0));
    assert_eq!(edited([pad].into_iter().chain(dabs)).height_at(WOOD), 700.0 + 6000.0 / 256.0);

    let stroke = (0..6000)
        .map(|step| disc(at(step.into(), 0.0), 2.0, 1.0, Action::Smooth { strength: 1.0 }));
    let (ground, end) = (edited(stroke), at(5999.0, 0.0));
    let ask = || {
        std::thread::scope(|scope| {
            std::thread::Builder::new()
                .stack_size(256 << 10)
                .spawn_scoped(scope, || ground.height_at(end))
                .unwrap()
                .join()
                .unwrap()
        })
    };
    assert!((ask() - MAP.terrain().height_at(end)).abs() < 1.0);
}

#[test]
fn edit_that_is_wider_than_the_planet_meets_itself() {
    let map = hills(128.0);
    let place = Point::new(100.0, 700.0);
    let ground = ground_of(&map, &list([disc(place, 3000.0, 0.0, Action::Raise { metres: 1.0 })]));
    assert!((ground.height_at(place) - map.terrain().height_at(place) - 3.0).abs() < 1e-3);
}
