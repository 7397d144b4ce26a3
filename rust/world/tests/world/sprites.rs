use portolan_world::{Sprite, SpriteSettings};

use crate::support::*;

const SIDE: usize = 96;

/// Unlit, so that pixels have their bands' own colours.
fn plain(change: impl FnOnce(&mut SpriteSettings)) -> SpriteSettings {
    let mut settings = SpriteSettings::default();
    (settings.size, settings.frame_count, settings.tilt) = (SIDE as i32, 24, 0.0);
    (settings.ambient, settings.clouds, settings.air) = (1.0, 0.0, [0.0; 4]);
    change(&mut settings);
    settings
}

fn difference(a: &[[u8; 4]], b: &[[u8; 4]]) -> f32 {
    mean(a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| a.abs_diff(*b).into()))
}

#[test]
fn edge_is_round_smooth_and_has_no_dark_fringe() {
    let frame = Sprite::of_noise(&plain(|it| it.bands = vec![[1.0, 0.5, 0.0]])).unwrap().frame(0);
    assert!(frame.iter().all(|pixel| pixel[..3] == [255, 128, 0]));
    for ([x, y], pixel) in places([SIDE as i32; 2]).zip(&frame) {
        let radius = (x as f32 - 47.5).hypot(y as f32 - 47.5);
        assert!(if radius < 46.5 { pixel[3] == 255 } else { radius < 47.5 || pixel[3] == 0 });
    }
    let area: f32 = frame.iter().map(|pixel| f32::from(pixel[3]) / 255.0).sum();
    assert!((area / (std::f32::consts::PI * 47.0 * 47.0) - 1.0).abs() < 0.002);
}

#[test]
fn turning_has_no_seam_and_moves_the_ground_by_arc_length() {
    let sprite =
        Sprite::of_noise(&plain(|it| it.bands = (0..64).map(|it| [it as f32 / 63.0; 3]).collect()))
            .unwrap();
    let frames: Vec<_> = (0..=24).map(|index| sprite.frame(index)).collect();
    assert_eq!(frames[24], frames[0]);
    let steps: Vec<_> = frames.windows(2).map(|pair| difference(&pair[0], &pair[1])).collect();
    let usual = mean(steps.iter().copied());
    assert!(
        usual > 3.0 && steps.iter().all(|step| (0.5..1.6).contains(&(step / usual))),
        "{steps:?}"
    );

    // After 60°, what was in the middle is at the sine of that, and not at two thirds of the radius.
    let miss = |share: f32| {
        let moved = 47 * SIDE + (48.0 + 47.0 * share) as usize;
        mean(
            (0..20)
                .map(|it| frames[it][47 * SIDE + 48][0].abs_diff(frames[it + 4][moved][0]).into()),
        )
    };
    assert!(
        miss(0.866) < 8.0 && miss(0.667) > 2.0 * miss(0.866),
        "{} and {}",
        miss(0.866),
        miss(0.667)
    );
}

#[test]
fn seed_bands_and_light_have_their_effects() {
    let first =
        |change: fn(&mut SpriteSettings)| Sprite::of_noise(&plain(change)).unwrap().frame(0);
    assert_eq!(first(|_| {}), first(|_| {}));
    assert!(difference(&first(|_| {}), &first(|it| it.seed = 1)) > 5.0);
    let lit =
        first(|it| (it.ambient, it.light, it.bands) = (0.1, [-1.0, 0.0, 0.0], vec![[1.0; 3]]));
    assert!(lit[48 * SIDE + 12][0] > 180 && lit[48 * SIDE + 80][0] < 30);

    let sprite = Sprite::of_noise(&plain(|it| {
        (it.waves, it.bands) = (20.0, vec![[0.0; 3], [0.0; 3], [0.0; 3], [1.0; 3]])
    }))
    .unwrap();
    let pixels = (0..24).flat_map(|index| sprite.frame(index)).filter(|pixel| pixel[3] == 255);
    assert!((mean(pixels.map(|pixel| f32::from(pixel[0]) / 255.0)) - 0.25).abs() < 0.05);
}

#[test]
fn sprites_of_a_map_and_a_globe_have_their_land_in_its_place() {
    let (world, globe) = (&PLANETS[0], crate::globes::globe(|it| it.tile_count = 10_000));
    let heights = globe.field("elevation").unwrap().values();
    let of_map = Sprite::of_map(&plain(|_| {}), &world.map).unwrap().frame(0);
    let of_globe = Sprite::of_globe(&plain(|_| {}), &globe).unwrap().frame(0);
    let (mut on_map, mut on_globe) = (Vec::new(), Vec::new());
    for [x, y] in places([60, 60]).map(|at| at.map(|it| it + 18)) {
        let (right, up) = ((x as f32 - 47.5) / 47.0, (47.5 - y as f32) / 47.0);
        let out = (1.0 - right * right - up * up).sqrt();
        let looks_like_sea = |frame: &[[u8; 4]]| {
            frame[y as usize * SIDE + x as usize][2] > frame[y as usize * SIDE + x as usize][1]
        };
        let corner = world.corner_at(up.asin().to_degrees(), right.atan2(out).to_degrees());
        on_map.push(f32::from(looks_like_sea(&of_map) == world.is_sea(corner)));
        let tile = globe.tiles().at([right, up, out].map(f64::from)).unwrap();
        on_globe.push(f32::from(looks_like_sea(&of_globe) == (heights[tile] < 0.0)));
    }
    assert!(mean(on_map.into_iter()) > 0.93 && mean(on_globe.into_iter()) > 0.93);
}
