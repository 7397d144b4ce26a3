use portolan_world::Point;

use crate::support::*;

#[test]
fn noise_wraps_and_has_features_of_the_size_asked_for() {
    let map = &PLANETS[0].map;
    let (noise, lap) = (map.noise("reefs", 200.0, 1).unwrap(), map.terrain().circumference());
    let places = || places([40, 40]).map(|[x, z]| Point::new((x - 20).into(), z.into()) * 731.0);
    let difference =
        |step: Point| mean(places().map(|at| (noise.at(at + step) - noise.at(at)).abs() as f32));
    assert_eq!(difference(Point::new(lap, 0.0)), 0.0);
    for way in [Point::new(1.0, 0.0), Point::new(0.0, 1.0)] {
        let [near, across, far] = [2.0, 200.0, 5000.0].map(|metres| difference(way * metres));
        assert!(near < 0.03 * far && across > 0.8 * far && far > 0.2, "{near}, {across}, {far}");
    }
    let seam = |x| noise.at(Point::new(x, 77.0));
    assert!((seam(-0.001) - seam(0.001)).abs() < 1e-4);
}

#[test]
fn noise_follows_from_the_seed_and_the_name() {
    let at = |planet: usize, name| {
        PLANETS[planet].map.noise(name, 500.0, 4).unwrap().at(Point::new(1234.5, 6789.0))
    };
    assert_eq!(at(0, "reefs"), -0.06594941188389151, "it is the same on every machine");
    assert!(at(0, "reefs") != at(0, "camps") && at(0, "reefs") != at(1, "reefs"));
}

#[test]
fn noise_refuses_bad_settings_and_answers_anywhere() {
    let map = &PLANETS[0].map;
    let message = |size, octaves| map.noise("", size, octaves).err().unwrap().to_string();
    assert_eq!(message(f64::NAN, 1), "feature_size is NaN, but must be from 0.1 to 1000000");
    assert_eq!(message(1.0, 0), "octaves is 0, but must be from 1 to 12");
    let finest = map.noise("", 0.1, 12).unwrap();
    assert!(finest.at(Point::new(f64::MAX, f64::MIN)).abs() <= 1.0);
    assert!(finest.at(Point::new(f64::INFINITY, 0.0)).is_nan());
}
