//! Content that has a sound checksum but was not written by `to_bytes`.

use std::sync::LazyLock;

use portolan_layers::Point;

use super::*;
use crate::edits::Sum;
use crate::math::random::Seed;
use crate::{Ground, Map, Raster, Settings};

static SOUND: LazyLock<Vec<u8>> = LazyLock::new(|| {
    container::open(&KIND, include_bytes!("../../../tests/fixtures/format_1.edits")).unwrap()
});

#[test]
fn newer_format_is_refused_with_its_remedy() {
    let bytes = container::seal(&KIND, Versions { format: 2, ..VERSIONS }, &SOUND);
    assert!(Edits::from_bytes(&bytes).unwrap_err().to_string().contains("update Portolan"));
}

/// Set PORTOLAN_FUZZ_CASES for a longer run.
#[test]
fn fuzzed_content_is_refused_or_gives_ground_that_answers() {
    let cases = std::env::var("PORTOLAN_FUZZ_CASES").map_or(1500, |it| it.parse().unwrap());
    let settings = Settings { map_size: [32, 16], ..Settings::default() };
    let (ground, mut accepted) = (Ground::new(Arc::new(Map::generate(&settings).unwrap())), 0);
    for case in 0..cases {
        let (mut random, mut content) = (Seed::new(case).stream(), SOUND.clone());
        for _ in 0..=random.below(3) {
            let (index, byte) = (random.below(content.len()), random.bits() as u8);
            match random.below(8) {
                0 => content.insert(index, byte),
                1 => _ = content.remove(index),
                2 => content[index] = [0x7f, 0xff, 0][random.below(3)],
                _ => content[index] = byte,
            }
        }
        let mut edits = Edits::default();
        if edits.apply(&container::seal(&KIND, VERSIONS, &with_its_digest(content))).is_err() {
            assert_eq!(edits.to_bytes(), Edits::default().to_bytes());
            continue;
        }
        accepted += 1;
        ground.set_edits(&edits);
        for Point { x, z } in edits.iter().map(Edit::position).skip(random.below(18)).take(2) {
            let heights = Raster::of_ground(&ground, Point::new(x, z), [9, 9], -2).unwrap().values;
            assert!(heights.iter().all(|height| height.is_finite()));
            ground.plants_near(Point::new(x, z), 5.0).unwrap();
        }
    }
    assert!((cases / 10..cases * 9 / 10).contains(&accepted), "{accepted} were accepted");
}

/// Otherwise the digest would refuse nearly every case before anything else was tried.
fn with_its_digest(content: Vec<u8>) -> Vec<u8> {
    let Ok(mut changes) = postcard::from_bytes::<Read>(&content) else { return content };
    changes.digest =
        changes.added.iter().fold(0, |all, (id, edit)| all ^ Sum::of(*id, edit).digest);
    postcard::to_stdvec(&changes).unwrap()
}
