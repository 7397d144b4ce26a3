use super::*;

fn rise(ground: &Ground, x: f64, z: f64) -> f32 {
    ground.height_at(at(x, z)) - MAP.terrain().height_at(at(x, z))
}

fn shaped(shape: Shape, action: Action) -> Ground {
    edited([Edit::new(WOOD, shape, 0.0, action).unwrap()])
}

#[track_caller]
fn assert_near(actual: f32, expected: f32) {
    assert!((actual - expected).abs() < 0.002, "{actual} is not {expected}");
}

#[test]
fn pad_of_six_metres_is_level_and_ends_with_its_falloff() {
    let ground = edited([disc(WOOD, 3.0, 2.0, level(712.5))]);
    for (x, z) in [(0.0, 0.0), (3.0, 0.0), (0.0, -3.0), (-1.7, 1.3), (2.0, 2.0)] {
        assert_eq!(ground.height_at(at(x, z)), 712.5);
    }
    assert_near(rise(&ground, 4.0, 0.0), (712.5 - MAP.terrain().height_at(at(4.0, 0.0))) / 2.0);
    assert_eq!([(5.0, 0.0), (-5.3, 0.4), (4.6, 4.6)].map(|(x, z)| rise(&ground, x, z)), [0.0; 3]);
}

#[test]
fn later_edits_work_on_what_earlier_ones_left() {
    let [raise, pad] =
        [Action::Raise { metres: -2.0 }, level(700.0)].map(|it| disc(WOOD, 5.0, 0.0, it));
    assert_eq!(edited([raise.clone(), pad.clone()]).height_at(WOOD), 700.0);
    assert_eq!(edited([pad, raise]).height_at(WOOD), 698.0);
}

#[test]
fn rectangle_turns_anticlockwise_from_above() {
    let shape = Shape::Rectangle { size: [30.0, 4.0], angle: std::f32::consts::FRAC_PI_4 };
    let ground = shaped(shape, Action::Raise { metres: 3.0 });
    assert_near(rise(&ground, 10.0, -10.0), 3.0);
    assert_eq!([rise(&ground, 10.0, 10.0), rise(&ground, 12.0, -12.0)], [0.0; 2]);
}

#[test]
fn polygon_may_be_concave_and_wind_either_way() {
    let mut corners =
        vec![[0.0, 0.0], [20.0, 0.0], [20.0, 6.0], [6.0, 6.0], [6.0, 20.0], [0.0, 20.0]];
    for _ in 0..2 {
        let ground = shaped(Shape::Polygon(corners.clone().into()), Action::Raise { metres: 3.0 });
        [(3.0, 17.0), (17.0, 3.0), (3.0, 6.0)]
            .iter()
            .for_each(|&(x, z)| assert_near(rise(&ground, x, z), 3.0));
        assert_eq!([rise(&ground, 12.0, 12.0), rise(&ground, -2.0, 6.0)], [0.0; 2]);
        corners.reverse();
    }
}

#[test]
fn stamp_has_its_first_pixel_in_the_north_west() {
    let picture = Picture::new([2, 2], vec![1.0, 0.5, 0.0, -0.25]).unwrap();
    let ground = shaped(
        Shape::Rectangle { size: [20.0, 10.0], angle: 0.0 },
        Action::Stamp { picture, metres: 8.0 },
    );
    for (x, z, metres) in [
        (-10.0, -5.0, 8.0),
        (10.0, -5.0, 4.0),
        (10.0, 5.0, -2.0),
        (0.0, 0.0, 2.5),
        (12.0, 0.0, 0.0),
    ] {
        assert_near(rise(&ground, x, z), metres);
    }
}

#[test]
fn each_smoothing_softens_an_earlier_step_and_leaves_level_ground_level() {
    let mut all =
        vec![disc(WOOD, 80.0, 0.0, level(700.0)), disc(at(-20.0, 0.0), 20.0, 0.0, level(706.0))];
    let mut steepest = Vec::new();
    for _ in 0..4 {
        let ground = edited(all.clone());
        let step = |x: i32| {
            ground.height_at(at(x.into(), 0.0)) - ground.height_at(at((x + 1).into(), 0.0))
        };
        steepest.push((-12..12).map(step).fold(0.0, f32::max));
        all.push(disc(WOOD, 10.0, 5.0, Action::Smooth { strength: 1.0 }));
    }
    assert!(steepest.is_sorted_by(|a, b| a > b) && steepest[1] < steepest[0] / 5.0, "{steepest:?}");
    all.push(disc(at(45.0, 0.0), 8.0, 2.0, Action::Smooth { strength: 1.0 }));
    assert_near(edited(all).height_at(at(45.0, 0.0)), 700.0);
}

#[test]
fn smoothing_goes_by_a_shapes_width_whichever_way_it_lies() {
    let strip = |length: f32, angle| {
        let shape = Shape::Rectangle { size: [length, 8.0], angle };
        Edit::new(WOOD, shape, 0.0, Action::Smooth { strength: 1.0 })
    };
    for angle in [0.0, 0.8] {
        let hill = disc(WOOD, 0.0, 60.0, Action::Raise { metres: 40.0 });
        let peak = rise(&edited([hill, strip(150.0, angle).unwrap()]), 0.0, 0.0);
        assert!((39.0..40.0).contains(&peak), "{peak}");
    }
    assert!(strip(1400.0, 0.8).unwrap_err().to_string().contains("in parts"));
}

#[test]
fn few_long_lines_cannot_fill_the_memory() {
    let line = path(&[[-8000.0, 0.0, 0.0], [8000.0, 0.0, 0.0]], 10.0, true);
    let mut edits = Edits::default();
    assert!(edits.add_all(vec![line; 2000]).unwrap_err().to_string().contains("size of all edits"));
    assert_eq!(edits.to_bytes(), Edits::default().to_bytes());
}

fn path(points: &[[f32; 3]], max_slope: f32, follows_ground: bool) -> Edit {
    let shape = Shape::Line { points: points.into(), width: 2.0 };
    Edit::new(WOOD, shape, 3.0, Action::Path { max_slope, follows_ground, surface: None }).unwrap()
}

#[test]
fn path_keeps_to_its_slope_is_level_across_and_meets_the_ground_at_both_ends() {
    let hill = disc(at(0.0, -60.0), 5.0, 20.0, Action::Raise { metres: 25.0 });
    let end = disc(at(0.0, -120.0), 4.0, 0.0, level(715.0));
    let ground = edited([hill, end, path(&[[0.0; 3], [0.0, 0.0, -120.0]], 10.0, true)]);
    let along = Vec::from_iter((0..=120).map(|z| ground.height_at(at(0.0, -f64::from(z)))));
    let steepest = along.array_windows().map(|[a, b]| (a - b).abs()).fold(0.0, f32::max);
    assert_near(steepest, 10f32.to_radians().tan());
    assert_near(along[0], MAP.terrain().height_at(WOOD));
    assert_near(along[120], 715.0);
    [-1.0, 1.0].iter().for_each(|&x| assert_near(ground.height_at(at(x, -60.0)), along[60]));
    assert!(ground.height_at(at(4.0, -60.0)) > along[60] + 5.0, "it is cut through the hill");
}

#[test]
fn path_takes_its_points_heights_if_it_does_not_follow_the_ground() {
    let ground = edited([path(&[[0.0, 720.0, 0.0], [40.0, 724.0, 0.0]], 10.0, false)]);
    assert_near(ground.height_at(at(10.0, 0.0)), 721.0);
}

#[test]
fn long_path_claims_only_the_land_along_it() {
    let ground = edited([path(&[[0.0; 3], [4000.0, 0.0, -4000.0]], 20.0, true)]);
    let is_edited = |x, z| ground.is_edited_in(portolan_layers::Rect::around(at(x, z), 10.0));
    assert!(is_edited(2000.0, -2000.0) && !is_edited(2200.0, -2000.0));
}

#[test]
fn values_out_of_range_are_named() {
    let refusal = |position, shape, falloff, action| {
        Edit::new(position, shape, falloff, action).unwrap_err().to_string()
    };
    let of = |radius| Shape::Disc { radius };
    let raise = |metres| Action::Raise { metres };
    let long =
        Shape::Line { points: [[-8e3, 0.0, 0.0], [8e3, 0.0, 0.0], [0.0; 3]].into(), width: 2.0 };
    for (message, part) in [
        (refusal(WOOD, of(-1.0), 0.0, raise(1.0)), "radius is -1, but must be from 0 to 8192"),
        (refusal(WOOD, of(9000.0), 0.0, raise(1.0)), "radius is 9000"),
        (refusal(WOOD, of(1.0), f32::NAN, raise(1.0)), "falloff is NaN"),
        (refusal(at(f64::NAN, 0.0), of(1.0), 0.0, raise(1.0)), "x is NaN"),
        (refusal(WOOD, of(1.0), 0.0, level(f32::INFINITY)), "height is inf"),
        (refusal(WOOD, Shape::Polygon([[0.0; 2]].into()), 0.0, raise(1.0)), "corners is 1"),
        (refusal(WOOD, long, 0.0, raise(1.0)), "length is 24000"),
        (
            refusal(WOOD, of(1.0), 0.0, Action::Paint { surface: Some(11), strength: 1.0 }),
            "surface is 11",
        ),
        (
            refusal(
                WOOD,
                of(1.0),
                0.0,
                Action::Path { max_slope: 5.0, follows_ground: true, surface: None },
            ),
            "a line",
        ),
    ] {
        assert!(message.contains(part), "{message}");
    }
}
