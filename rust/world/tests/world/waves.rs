use std::f64::consts::TAU;
use std::sync::{Arc, LazyLock};

use glam::{Vec3, Vec3Swizzles};
use portolan_world::addon::Horizon;
use portolan_world::{
    HeightModel, Hull, Map, Point, Sea, SeaState, Settings, Waves, pierson_moskowitz,
};
use proptest::prelude::*;

use crate::support::{drawn, mean, seeded};

const LAP: f64 = 524_288.0;

/// An ocean 200 m deep, with an island in the middle whose western shore shelves gently.
static SHELF: LazyLock<Arc<Map>> = LazyLock::new(|| {
    let height = |x: i32, z: i32| match (x - 32).abs().max((z - 16).abs()) {
        0..=2 => 20.0,
        3 => -8.0,
        _ => -200.0,
    };
    Arc::new(Map::generate(&drawn([64, 32], height)).unwrap())
});

fn waves(speed: f64, direction: f64) -> Waves {
    let mut state = SeaState::default();
    (state.wind_speed, state.wind_direction) = (speed, direction);
    Waves::new(LAP, state).unwrap()
}

/// Places and times that are spread evenly, and with no period.
fn scattered(count: u32) -> impl Iterator<Item = (Point, f64)> {
    (0..count).map(|index| {
        let share = |step: f64| (f64::from(index) * step).fract();
        (Point::new(share(0.819_172_5), share(0.671_043_6)) * 90_000.0, share(0.549_700_5) * 9000.0)
    })
}

fn four_deviations(heights: impl Iterator<Item = f32>) -> f32 {
    let heights: Vec<_> = heights.collect();
    let middle = mean(heights.iter().copied());
    4.0 * mean(heights.iter().map(|height| (height - middle).powi(2))).sqrt()
}

#[test]
fn height_models_give_the_published_values() {
    for (model, deep, shallow) in
        [(HeightModel::Bretschneider, 1.5359, 1.6303), (HeightModel::YoungVerhagen, 1.4156, 1.6371)]
    {
        assert!((model.significant_height(10.0, 100_000.0, 4000.0) - deep).abs() < 1e-4);
        assert!((model.significant_height(21.9444, 53_890.0, 7.0) - shallow).abs() < 1e-4);
        assert_eq!(model.significant_height(0.0, 1000.0, 10.0), 0.0);
    }
}

#[test]
fn spectrum_has_the_published_peak_and_area() {
    let mast_head = 15.0 * 1.026;
    let spectrum = (1..20_000).map(|step| f64::from(step) / 1000.0);
    let spectrum = spectrum.map(|frequency| (frequency, pierson_moskowitz(frequency, 15.0)));
    let peak = spectrum.clone().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;
    assert!((peak - 0.877 * 9.81 / mast_head).abs() < 1e-3);
    let variance = spectrum.map(|it| it.1 / 1000.0).sum::<f64>();
    assert!((4.0 * variance.sqrt() / (0.209 * mast_head * mast_head / 9.81) - 1.0).abs() < 0.005);
}

#[test]
fn sampled_sea_is_as_high_as_the_model_and_the_beaufort_table_say() {
    let speeds = [6.0, 6.7, 9.4, 12.3, 15.5, 19.0, 22.6, 26.5, 30.6];
    for (speed, table) in speeds.into_iter().zip([0.88, 1.0, 2.0, 3.0, 4.0, 5.5, 7.0, 9.0, 11.5]) {
        let waves = waves(speed, speed);
        let sampled =
            four_deviations(scattered(6000).map(|(at, time)| waves.surface(at, time).height));
        let model = HeightModel::Bretschneider.significant_height(speed, 400_000.0, 4000.0) as f32;
        assert!((sampled / model - 1.0).abs() < 0.05, "{sampled} m, not {model}, at {speed} m/s");
        assert!((sampled / table - 1.0).abs() < 0.3, "{sampled} m, not {table}, at {speed} m/s");
    }
}

#[test]
fn surface_does_not_fold_in_the_strongest_wind() {
    let waves = waves(35.0, 1.0);
    let areas = scattered(40_000).map(|(at, time)| {
        let moved = |x, z| Vec3::from(waves.displacement(at + Point::new(x, z), time)).xz();
        let side =
            |x, z| (moved(x, z) - moved(0.0, 0.0)) / 0.05 + glam::vec2(x as f32, z as f32) / 0.05;
        side(0.05, 0.0).perp_dot(side(0.0, 0.05))
    });
    let least = areas.fold(f32::MAX, f32::min);
    assert!((0.0..0.7).contains(&least), "the crests are sharp but whole: {least}");
}

#[test]
fn bad_state_is_refused_and_changes_nothing() {
    let mut waves = waves(9.0, 0.0);
    let before = waves.displacement(Point::new(1.0, 2.0), 3.0);
    for speed in [-1.0, 36.0, f64::NAN] {
        let mut state = waves.state();
        state.wind_speed = speed;
        assert!(waves.set_state(state).unwrap_err().to_string().contains("from 0 to 35"));
    }
    assert_eq!(waves.displacement(Point::new(1.0, 2.0), 3.0), before);
}

#[test]
fn calm_sea_is_level() {
    for speed in [0.0, 1e-300, 1e-20] {
        let surface = waves(speed, 0.0).surface(Point::new(5.0, 7.0), 11.0);
        assert!(surface.height.abs() < 1e-9 && Vec3::Y.distance(surface.normal.into()) < 1e-9);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn wind_changes_amplitudes_alone_and_smoothly(speed in 0.0..34.9, direction in -TAU..TAU) {
        let (at, time) = (Point::new(3000.0, 70_000.0), 500.0);
        let (before, after) = (waves(speed, direction), waves(speed + 0.01, direction + 0.001));
        let step = Vec3::from(before.displacement(at, time)) - Vec3::from(after.displacement(at, time));
        prop_assert!(step.length() < 0.03);
        prop_assert!(before.terms(at, time).count() <= Waves::MAX_TERMS);
        let other = waves(35.0 - speed, direction + 1.0);
        let is_kept = |old: &[f32; 4]| other.terms(at, time).any(|new| (old[..2] == new[..2]) && old[3] == new[3]);
        prop_assert!(before.terms(at, time).filter(is_kept).count() > 38);
    }

    #[test]
    fn waves_have_no_seam_at_the_wrap(lap in 2048.0..6e7, z in 0.0..3e5, time in 0.0..1e7) {
        let waves = Waves::new(lap, waves(25.0, 0.3).state()).unwrap();
        let [west, east] = [0.0, lap].map(|x| Vec3::from(waves.displacement(Point::new(x, z), time)));
        prop_assert!(west.distance(east) < 1e-3);
        prop_assert!(waves.terms(Point::default(), time).count() <= Waves::MAX_TERMS);
    }

    #[test]
    fn queries_describe_the_displaced_surface_after_days_too(
        speed in 1.0..35.0, x in 0.0..LAP, time in 0.0..1e6,
    ) {
        let (waves, rest) = (waves(speed, x), Point::new(x, 1234.5));
        let moved = |x: f64, z: f64, later: f64| {
            Vec3::from(waves.displacement(rest + Point::new(x, z), time + later)) + Vec3::new(x as f32, 0.0, z as f32)
        };
        let here = moved(0.0, 0.0, 0.0);
        let surface = waves.surface(rest + Point::new(here.x.into(), here.z.into()), time);
        prop_assert!((surface.height - here.y).abs() < 0.002);
        let normal = (moved(0.0, 0.02, 0.0) - moved(0.0, -0.02, 0.0)).cross(moved(0.02, 0.0, 0.0) - moved(-0.02, 0.0, 0.0));
        prop_assert!(normal.normalize().distance(surface.normal.into()) < 0.005);
        let velocity = (moved(0.0, 0.0, 0.01) - moved(0.0, 0.0, -0.01)) / 0.02;
        prop_assert!(velocity.distance(surface.velocity.into()) < 0.01);
    }

    #[test]
    fn weather_changes_the_wind_smoothly_and_has_no_seam(z in 0.0..32_000.0, time in 0.0..1e6) {
        let wind = |x, time| glam::Vec2::from(SHELF.wind_at(Point::new(x, z), 6.0, time));
        prop_assert!(wind(-0.01, time).distance(wind(0.01, time)) < 0.01);
        prop_assert!(wind(0.0, time).distance(wind(0.0, time + 1.0)) < 0.4);
        let later = (1..20).map(|step| wind(0.0, time + 200.0 * f64::from(step)));
        prop_assert!(later.map(|it| it.distance(wind(0.0, time))).fold(0.0, f32::max) > 2.0);
    }

    #[test]
    fn horizon_hides_what_the_drawn_sea_hides(eye in 0.5..3000.0, distance in 100.0..60_000.0) {
        let sink = std::f64::consts::PI / LAP;
        let drop = |distance: f64| sink * (distance - 400.0).max(0.0).powi(2);
        let is_seen = |height: f64| (1..=4000).map(|step| f64::from(step) / 4000.0).all(|share| {
            eye + (height - drop(distance) - eye) * share >= -drop(distance * share)
        });
        let hidden = Horizon::new(sink, eye).hidden_height(distance);
        prop_assert!(is_seen(hidden + 0.05) && !is_seen(hidden - 0.05));
        prop_assert_eq!(Horizon::new(0.0, eye).hidden_height(distance), 0.0);
    }
}

#[test]
fn orbits_flatten_in_shallows_and_die_at_the_shore() {
    let (mut sea, waves) = (Sea::new(SHELF.clone()), waves(15.0, 0.0));
    let mut sizes = |depth: f32| {
        let line = (27 * 1024..31 * 1024).map(|x| Point::new(x.into(), 16.0 * 1024.0));
        let at = line.into_iter().find(|&at| SHELF.terrain().height_at(at) >= -depth).unwrap();
        let [here, deep] = [sea.displacement(&waves, at, 5.0), waves.displacement(at, 5.0)];
        (here[0] / deep[0], here[1] / deep[1])
    };
    let (deep, shelf, shallow, shore) = (sizes(150.0), sizes(16.0), sizes(3.0), sizes(0.0));
    assert!((deep.0 - 1.0).abs() < 1e-3 && (deep.1 - 1.0).abs() < 1e-3, "{deep:?}");
    assert!(shelf.0 > shelf.1 && shelf.1 > 1.0, "steeper: {shelf:?}");
    assert!(shallow.0 > 1.15 * shallow.1 && shallow.1 < 0.5, "flatter: {shallow:?}");
    assert_eq!(shore, (0.0, 0.0));
    assert_eq!(sea.displacement(&waves, Point::new(9000.0, -50.0), 5.0), [0.0; 3], "under ice");
}

#[test]
fn box_displaces_what_geometry_says() {
    let (mut sea, calm) = (Sea::new(SHELF.clone()), waves(0.0, 0.0));
    let mut lying = |height, heel: f32| {
        let turn = glam::Quat::from_rotation_z(heel);
        let edges = [Vec3::X * 6.0, Vec3::Y * 4.0, Vec3::Z * 20.0].map(|it| (turn * it).to_array());
        let hull = Hull { position: Point::new(5000.0, 16_000.0), height, edges, blur: 0.0 };
        sea.immersion(&calm, &hull, 0.0)
    };
    for (height, share, center) in [(3.0, 0.0, 0.0), (1.0, 0.25, -1.5), (-9.0, 1.0, 0.0)] {
        let immersion = lying(height, 0.0);
        assert!((immersion.share - share).abs() < 1e-4, "{immersion:?}");
        assert!((immersion.center[1] - center).abs() < 1e-3, "{immersion:?}");
    }
    // The metacentre is beam² / (12 × draught) above the centre of buoyancy, which is 1 m down.
    assert!((lying(0.0, 0.1).center[0] / 0.1 + 0.5).abs() < 0.06);
}

#[test]
fn sun_stands_over_the_tropics_at_the_solstices() {
    let tilt = Settings::default().axial_tilt;
    for (month, latitude) in [(6.2, tilt), (12.2, -tilt), (3.2, 0.0)] {
        assert!((SHELF.sun_declination(month) - latitude).abs() < 0.01);
    }
    assert_eq!(SHELF.latitude_at(15.5 * 1024.0), 0.0);
    assert_eq!(SHELF.latitude_at(-1e9), 90.0);
}
