//! Changes to the ground and the plants, as small data that needs no map.
//!
//! ```
//! use std::sync::Arc;
//! use portolan_world::edits::{Action, Edit, Edits, Shape};
//! use portolan_world::{Ground, Map, Settings};
//!
//! let map = Arc::new(Map::generate(&Settings::default())?);
//! let place = map.start_port().expect("this world has ports").position;
//!
//! let mut edits = Edits::default();
//! let level = Action::Level { height: 12.0, strength: 1.0 };
//! edits.add(Edit::new(place, Shape::Disc { radius: 6.0 }, 4.0, level)?)?;
//!
//! let ground = Ground::new(map);
//! ground.set_edits(&Edits::from_bytes(&edits.to_bytes())?);
//! assert_eq!(ground.height_at(place), 12.0);
//! # Ok::<(), portolan_world::Error>(())
//! ```

mod bytes;
mod edit;
mod picture;
pub(crate) mod plant_id;
mod shape;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

#[cfg(test)]
pub(crate) use bytes::tests::fuzzed;
pub use edit::{Action, Edit};
pub use picture::Picture;
pub use shape::Shape;

use crate::Error;
use crate::error::check;

/// How many surfaces can be painted: dirt, rock, sand and paving, and then the user's own.
pub const SURFACE_COUNT: u8 = 10;
/// Metres.
const MAX_HEIGHT: f32 = 10_000.0;
const MAX_REACH: f32 = 8192.0;
const MAX_EDITS: usize = 1_000_000;
/// Of the edits and their pictures, before they are compressed.
const MAX_BYTES: usize = 128 << 20;
/// What a line takes once it is on a map, though its points may be few.
const BYTES_PER_METRE: f32 = 8.0;
/// So many are remembered, for those who ask what has changed.
const MAX_REMOVALS: usize = 65_536;

/// An ordered list of edits. Each is applied to what those before it have left.
#[derive(Clone, Debug)]
pub struct Edits {
    /// The [fingerprint](crate::Map::fingerprint) of the map that they were made on, or empty.
    pub map_fingerprint: String,
    protects_channels: bool,
    revision: u64,
    /// An id is the revision that added the edit.
    by_id: BTreeMap<u64, Arc<Edit>>,
    /// Each removal's revision and id, from `known_since` on.
    removals: VecDeque<(u64, u64)>,
    known_since: u64,
    /// Each with the number of edits that use it.
    pictures: BTreeMap<[u8; 16], (Picture, usize)>,
    sum: Sum,
}

/// What some edits add up to.
#[derive(Clone, Copy, Debug, Default)]
struct Sum {
    digest: u64,
    bytes: usize,
}

impl Sum {
    fn of(id: u64, edit: &Edit) -> Self {
        let bytes = postcard::to_stdvec(&(id, edit)).expect("memory can be written to");
        let hash = blake3::hash(&bytes);
        let digest = u64::from_le_bytes(std::array::from_fn(|index| hash.as_bytes()[index]));
        Self {
            digest,
            bytes: bytes.len() + (edit.shape.length() * BYTES_PER_METRE) as u32 as usize,
        }
    }
}

impl Default for Edits {
    fn default() -> Self {
        Self {
            map_fingerprint: String::new(),
            protects_channels: true,
            revision: 0,
            by_id: BTreeMap::new(),
            removals: VecDeque::new(),
            known_since: 0,
            pictures: BTreeMap::new(),
            sum: Sum::default(),
        }
    }
}

impl Edits {
    /// Adds an edit at the end, and gives its id. A list holds up to a million edits, and 128 MB.
    pub fn add(&mut self, edit: Edit) -> Result<u64, Error> {
        self.insert(self.revision + 1, edit)?;
        self.revision += 1;
        Ok(self.revision)
    }

    /// Adds them all, or none.
    pub fn add_all(&mut self, edits: impl IntoIterator<Item = Edit>) -> Result<Vec<u64>, Error> {
        let before = self.revision;
        let added = edits.into_iter().map(|edit| self.add(edit)).collect::<Result<_, _>>();
        added.inspect_err(|_| {
            (before + 1..=self.revision).for_each(|id| _ = self.take_out(id));
            self.revision = before;
        })
    }

    /// False if there is no such edit.
    pub fn remove(&mut self, id: u64) -> bool {
        let was_there = self.take_out(id);
        if was_there {
            self.revision += 1;
            self.note_removal(self.revision, id);
        }
        was_there
    }

    /// The edit of that id.
    pub fn get(&self, id: u64) -> Option<&Edit> {
        self.by_id.get(&id).map(Arc::as_ref)
    }

    /// The edits, in the order in which they are applied.
    pub fn iter(&self) -> impl Iterator<Item = &Edit> {
        self.by_id.values().map(Arc::as_ref)
    }

    /// Their ids, in that order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        self.by_id.keys().copied()
    }

    /// How many changes the list has had.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// A hash of the edits and their ids.
    pub fn digest(&self) -> u64 {
        self.sum.digest
    }

    /// Whether the guaranteed channels and berths keep their depth, as they do at first.
    pub fn protects_channels(&self) -> bool {
        self.protects_channels
    }

    /// Changes that, for all edits.
    pub fn set_protects_channels(&mut self, protects: bool) {
        self.revision +=
            u64::from(std::mem::replace(&mut self.protects_channels, protects) != protects);
    }

    pub(crate) fn shared(&self, id: u64) -> Option<&Arc<Edit>> {
        self.by_id.get(&id)
    }

    /// It changes nothing if there is no room.
    fn insert(&mut self, id: u64, mut edit: Edit) -> Result<(), Error> {
        let sum = Sum::of(id, &edit);
        let new_picture = edit.picture().filter(|it| !self.pictures.contains_key(&it.digest));
        let bytes = self.sum.bytes + sum.bytes + new_picture.map_or(0, Picture::bytes);
        check("the number of edits", self.by_id.len() + 1, 0..=MAX_EDITS)?;
        check("the size of all edits, in bytes,", bytes, 0..=MAX_BYTES)?;
        if let Some(picture) = edit.picture_mut() {
            let known = self.pictures.entry(picture.digest).or_insert((picture.clone(), 0));
            (*picture, known.1) = (known.0.clone(), known.1 + 1);
        }
        self.sum = Sum { digest: self.sum.digest ^ sum.digest, bytes };
        self.by_id.insert(id, Arc::new(edit));
        Ok(())
    }

    fn take_out(&mut self, id: u64) -> bool {
        let Some(edit) = self.by_id.remove(&id) else { return false };
        let sum = Sum::of(id, &edit);
        self.sum = Sum { digest: self.sum.digest ^ sum.digest, bytes: self.sum.bytes - sum.bytes };
        if let Some(picture) = edit.picture() {
            let users = &mut self.pictures.get_mut(&picture.digest).expect("it is counted").1;
            *users -= 1;
            if *users == 0 {
                self.pictures.remove(&picture.digest);
                self.sum.bytes -= picture.bytes();
            }
        }
        true
    }

    fn note_removal(&mut self, revision: u64, id: u64) {
        self.removals.push_back((revision, id));
        if self.removals.len() > MAX_REMOVALS {
            self.known_since = self.removals.pop_front().map_or(0, |oldest| oldest.0);
        }
    }
}
