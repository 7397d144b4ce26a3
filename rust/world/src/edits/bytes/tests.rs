//! Content that has a sound checksum but was not written by `to_bytes`.

use std::sync::LazyLock;

use super::*;
use crate::edits::Sum;
use crate::math::random::Stream;

static SOUND: LazyLock<Vec<u8>> = LazyLock::new(|| {
    container::open(&KIND, include_bytes!("../../../tests/fixtures/format_1.edits")).unwrap()
});

#[test]
fn newer_format_is_refused_with_its_remedy() {
    let bytes = container::seal(&KIND, Versions { format: 2, ..VERSIONS }, &SOUND);
    assert!(Edits::from_bytes(&bytes).unwrap_err().to_string().contains("update Portolan"));
}

/// Sound bytes with a few changed, under a checksum that fits.
pub fn fuzzed(random: &mut Stream) -> Vec<u8> {
    let mut content = SOUND.clone();
    for _ in 0..=random.below(3) {
        let (index, byte) = (random.below(content.len()), random.bits() as u8);
        match random.below(8) {
            0 => content.insert(index, byte),
            1 => _ = content.remove(index),
            2 => content[index] = [0x7f, 0xff, 0][random.below(3)],
            _ => content[index] = byte,
        }
    }
    container::seal(&KIND, VERSIONS, &with_its_digest(content))
}

/// Otherwise the digest would refuse nearly every case before anything else was tried.
fn with_its_digest(content: Vec<u8>) -> Vec<u8> {
    let Ok(mut changes) = postcard::from_bytes::<Read>(&content) else { return content };
    changes.digest =
        changes.added.iter().fold(0, |all, (id, edit)| all ^ Sum::of(*id, edit).digest);
    postcard::to_stdvec(&changes).unwrap()
}
