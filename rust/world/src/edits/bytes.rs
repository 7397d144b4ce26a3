//! Edits as bytes: all of them, or what has changed since a revision.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::picture::Pixels;
use super::{Edit, Edits, MAX_BYTES, MAX_REMOVALS, Picture};
use crate::Error;
use crate::container::{self, Kind, Versions, damaged};

const VERSIONS: Versions = Versions { format: 1, generator: 1 };
const KIND: Kind = Kind {
    signature: b"PORTEDIT",
    stranger: "it is something else; pass what to_bytes or get_changes_since gave",
    newest: VERSIONS,
    max_content_bytes: MAX_BYTES + (8 << 20),
};
/// Scripts count in signed numbers, and no list has had this many changes.
const MAX_REVISION: u64 = 1 << 53;

/// The content, in postcard's encoding. It borrows its parts for writing.
#[derive(Serialize, Deserialize)]
struct Changes<E, P> {
    /// 0 for a whole list.
    since: u64,
    revision: u64,
    /// That of the list once these changes are in it.
    digest: u64,
    map_fingerprint: String,
    protects_channels: bool,
    known_since: u64,
    removals: Vec<(u64, u64)>,
    pictures: Vec<P>,
    added: Vec<(u64, E)>,
}

type Read = Changes<Edit, Pixels>;

impl Edits {
    /// The whole list. The same list gives the same bytes on every machine.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.changes_since(0)
    }

    /// What brings a copy from `revision` up to date. For a revision that the list does not
    /// remember, or has not reached, that is the whole list.
    pub fn changes_since(&self, revision: u64) -> Vec<u8> {
        let since =
            if (self.known_since..=self.revision).contains(&revision) { revision } else { 0 };
        let added = Vec::from_iter(self.by_id.range(since + 1..).map(|(&id, edit)| (id, &**edit)));
        let pictures = added.iter().filter_map(|(_, edit)| edit.picture());
        let pictures = BTreeMap::from_iter(pictures.map(|it| (it.digest, &*it.pixels)));
        let first_removal = self.removals.partition_point(|removal| removal.0 <= since);
        let changes = Changes {
            since,
            revision: self.revision,
            digest: self.digest(),
            map_fingerprint: self.map_fingerprint.clone(),
            protects_channels: self.protects_channels,
            known_since: self.known_since,
            removals: self.removals.range(first_removal..).copied().collect(),
            pictures: pictures.into_values().collect(),
            added,
        };
        let content = postcard::to_stdvec(&changes).expect("memory can be written to");
        container::seal(&KIND, VERSIONS, &content)
    }

    /// Reads what [`Edits::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut edits = Self::default();
        edits.apply(bytes).map(|_| edits)
    }

    /// Takes in what [`Edits::changes_since`] gave, or becomes the list that [`Edits::to_bytes`] gave.
    /// It gives the ids of the edits that may have come or gone. After an error nothing has changed.
    pub fn apply(&mut self, bytes: &[u8]) -> Result<Vec<u64>, Error> {
        let changes = read(bytes).map_err(Error::Edits)?;
        if changes.since > 0 {
            return self.take_in(changes).map_err(Error::Edits);
        }
        let mut whole = Self::default();
        let mut ids = whole.take_in(changes).map_err(Error::Edits)?;
        ids.extend(std::mem::replace(self, whole).ids());
        Ok(ids)
    }

    fn take_in(&mut self, mut changes: Read) -> Result<Vec<u64>, String> {
        if !(changes.since..=changes.revision).contains(&self.revision) {
            return Err(format!(
                "it has the changes from revision {} to {}, but this list is at {}; ask for the changes since that, or for all the bytes",
                changes.since, changes.revision, self.revision
            ));
        }
        changes.removals.retain(|removal| removal.0 > self.revision);
        changes.added.retain(|edit| edit.0 > self.revision);
        let removed = changes.removals.iter().filter_map(|&(_, id)| self.by_id.get_key_value(&id));
        let removed = Vec::from_iter(removed.map(|(&id, edit)| (id, edit.clone())));
        let added = Vec::from_iter(changes.added.iter().map(|edit| edit.0));
        if let Err(problem) = self.exchange(&removed, changes.added, changes.digest) {
            added.iter().for_each(|&id| _ = self.take_out(id));
            for (id, edit) in removed {
                self.take_out(id);
                self.insert(id, Arc::unwrap_or_clone(edit)).expect("it had room before");
            }
            return Err(problem);
        }
        changes.removals.iter().for_each(|&(revision, id)| self.note_removal(revision, id));
        self.known_since = self.known_since.max(changes.known_since);
        self.revision = changes.revision;
        self.map_fingerprint = changes.map_fingerprint;
        self.protects_channels = changes.protects_channels;
        Ok(removed.iter().map(|edit| edit.0).chain(added).collect())
    }

    fn exchange(
        &mut self,
        removed: &[(u64, Arc<Edit>)],
        added: Vec<(u64, Edit)>,
        digest: u64,
    ) -> Result<(), String> {
        removed.iter().for_each(|edit| _ = self.take_out(edit.0));
        for (id, edit) in added {
            self.insert(id, edit).map_err(|error| error.to_string())?;
        }
        let parted = "it is from a list that differs from this one, which may have had edits of its own; ask for all the bytes";
        (self.digest() == digest).then_some(()).ok_or_else(|| parted.into())
    }
}

/// Every edit of the result is in range, and has its picture.
fn read(bytes: &[u8]) -> Result<Read, String> {
    let content = container::open(&KIND, bytes)?;
    let mut changes: Read = postcard::from_bytes(&content).map_err(damaged)?;
    let Changes { since, revision, known_since, .. } = changes;
    let is_rising = |revisions: Vec<u64>| {
        [&[since], &*revisions, &[revision.saturating_add(1)]].concat().is_sorted_by(|a, b| a < b)
    };
    let is_orderly = revision <= MAX_REVISION
        && known_since <= revision
        && changes.removals.len() <= MAX_REMOVALS
        && is_rising(changes.added.iter().map(|edit| edit.0).collect())
        && is_rising(changes.removals.iter().map(|removal| removal.0).collect());
    if !is_orderly {
        return Err(damaged("its revisions are out of order"));
    }
    let mut pictures = BTreeMap::new();
    for Pixels { size, values } in changes.pictures.drain(..) {
        let picture = Picture::new(size, values).map_err(damaged)?;
        pictures.insert(picture.digest, picture);
    }
    for (_, edit) in &mut changes.added {
        edit.check().map_err(damaged)?;
        if let Some(picture) = edit.picture_mut() {
            let found = pictures.get(&picture.digest);
            *picture = found.ok_or_else(|| damaged("a stamp has no image"))?.clone();
        }
    }
    Ok(changes)
}

#[cfg(test)]
pub mod tests;
