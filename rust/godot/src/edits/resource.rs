use std::sync::{Arc, Weak};

use godot::global::Error;
use godot::prelude::*;
use portolan_world::Ground;
use portolan_world::addon::Author;
use portolan_world::edits::{Action, Edit, Edits, SURFACE_COUNT};

use crate::support::convert::{required, to_rect};
use crate::support::engine::is_in_editor;
use crate::support::resources::{Lifeline, emit_changed};

/// An ordered list of changes to the ground and the plants, such as `PortolanWorld.edits`.
///
/// Positions are world positions, and lengths are in metres. Each method that makes an edit gives
/// its id. If a value is out of range, it logs the cause, changes nothing and gives -1.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct PortolanEdits {
    /// Whether the guaranteed channels and the ways to the berths keep their depth, whatever is
    /// raised there. That includes all of the open sea. A world's own list decides this for its
    /// layers and modifiers too.
    #[var(get, set, usage_flags = [EDITOR])]
    protects_channels: PhantomVar<bool>,
    /// The fingerprint of the map that the edits were made on. A world with another map warns, and
    /// keeps them. Empty it to accept that map.
    #[var(get, set, usage_flags = [EDITOR])]
    map_fingerprint: PhantomVar<GString>,
    #[var(get = _portolan_get_data, set = _portolan_set_data, usage_flags = [STORAGE])]
    _data: PhantomVar<PackedByteArray>,

    pub(crate) list: Edits,
    /// Stored bytes that could not be read. They are stored again, so that saving loses nothing.
    unread: Option<PackedByteArray>,
    /// Those of the worlds that have this list.
    grounds: Vec<Weak<Ground>>,
    base: Base<Resource>,
}

#[godot_api]
impl PortolanEdits {
    /// No surface. Painting with it brings the ground's own back.
    #[constant]
    pub(super) const SURFACE_NONE: i64 = -1;
    /// Bare earth.
    #[constant]
    pub(super) const SURFACE_DIRT: i64 = 0;
    /// Bare rock.
    #[constant]
    const SURFACE_ROCK: i64 = 1;
    /// Sand.
    #[constant]
    const SURFACE_SAND: i64 = 2;
    /// Cobbles.
    #[constant]
    const SURFACE_PAVING: i64 = 3;
    /// The first of `PortolanTerrainRenderer.surfaces`. Add 1 for the second, and so on.
    #[constant]
    const SURFACE_CUSTOM: i64 = 4;
    /// The number of surfaces.
    #[constant]
    const SURFACE_MAX: i64 = SURFACE_COUNT as i64;

    /// `protects_channels` has kept the ground lower than a new edit would have it.
    #[signal]
    fn held_back(edit_id: i64);

    /// Takes an edit out, which leaves the ground as if it had never been made. If there is no such
    /// edit, it logs that and returns false.
    #[func]
    fn remove(&mut self, edit_id: i64) -> bool {
        self.remove_ids("remove", &[edit_id])
    }

    /// Takes several edits out, or none if one of them is missing.
    #[func]
    fn remove_all(&mut self, edit_ids: PackedInt64Array) -> bool {
        self.remove_ids("remove_all", edit_ids.as_slice())
    }

    /// Takes every edit out.
    #[func]
    fn clear(&mut self) {
        self.remove_all(self.get_ids());
    }

    /// Whether it has an edit of that id.
    #[func]
    fn has(&self, edit_id: i64) -> bool {
        self.list.get(edit_id as u64).is_some()
    }

    /// The number of edits.
    #[func]
    fn get_count(&self) -> i64 {
        self.list.ids().len() as i64
    }

    /// The ids, in the order in which the edits are applied.
    #[func]
    fn get_ids(&self) -> PackedInt64Array {
        self.list.ids().map(|id| id as i64).collect()
    }

    /// The world positions that an edit reaches, or an empty rectangle if there is no such edit.
    #[func]
    fn get_bounds(&self, edit_id: i64) -> Rect2 {
        self.list.get(edit_id as u64).map(|edit| to_rect(edit.bounds())).unwrap_or_default()
    }

    /// Whether `protects_channels` keeps the ground lower than an edit would have it. It is false
    /// until the list belongs to a world that has a map.
    #[func]
    fn is_held_back(&self, edit_id: i64) -> bool {
        self.grounds().any(|ground| ground.holds_back(&Arc::new(Author::World), edit_id as u64))
    }

    /// A new list with some of these edits. With `append`, it can redo what `remove_all` has undone.
    #[func]
    fn copy(&self, edit_ids: PackedInt64Array) -> Gd<Self> {
        let mut copy = Self::new_gd();
        let edits = edit_ids.as_slice().iter().filter_map(|&id| self.list.get(id as u64));
        copy.bind_mut().add_all("copy", edits.cloned().collect());
        copy
    }

    /// Adds another list's edits at the end, and gives their ids here.
    #[func(gd_self)]
    fn append(mut this: Gd<Self>, other: Option<Gd<Self>>) -> PackedInt64Array {
        let Some(other) = required("PortolanEdits.append", "other", other) else {
            return PackedArray::new();
        };
        let edits = other.bind().list.iter().cloned().collect();
        this.bind_mut().add_all("append", edits).into_iter().map(|id| id as i64).collect()
    }

    /// How many changes the list has had.
    #[func]
    fn get_revision(&self) -> i64 {
        self.list.revision() as i64
    }

    /// The whole list, for a saved game or a network. Later releases will read it.
    #[func]
    fn to_bytes(&self) -> PackedByteArray {
        self.list.to_bytes().into()
    }

    /// The bytes that bring a copy at `revision` up to date through `apply_bytes`. For a revision
    /// that the list does not know, they are the whole list.
    #[func]
    fn get_changes_since(&self, revision: i64) -> PackedByteArray {
        self.list.changes_since(revision as u64).into()
    }

    /// Reads what `to_bytes` gave. If the bytes cannot be used, it logs the cause and returns null.
    #[func]
    fn from_bytes(bytes: PackedByteArray) -> Option<Gd<Self>> {
        let mut edits = Self::new_gd();
        let is_read = edits.bind_mut().read("from_bytes", &bytes);
        is_read.then_some(edits)
    }

    /// Takes in what `get_changes_since` gave, or becomes the list that `to_bytes` gave. If the bytes
    /// are damaged, or do not follow on from this list, it logs the cause and changes nothing.
    #[func]
    fn apply_bytes(&mut self, bytes: PackedByteArray) -> Error {
        if self.read("apply_bytes", &bytes) { Error::OK } else { Error::ERR_INVALID_DATA }
    }

    #[func]
    fn get_protects_channels(&self) -> bool {
        self.list.protects_channels()
    }

    #[func]
    fn set_protects_channels(&mut self, protects: bool) {
        if protects != self.list.protects_channels() {
            self.list.set_protects_channels(protects);
            self.tell(&[]);
        }
    }

    #[func]
    fn get_map_fingerprint(&self) -> GString {
        self.list.map_fingerprint.as_str().into()
    }

    #[func]
    fn set_map_fingerprint(&mut self, fingerprint: GString) {
        let new = fingerprint.to_string().chars().take(64).collect();
        let old = std::mem::replace(&mut self.list.map_fingerprint, new);
        self.note_map();
        if old != self.list.map_fingerprint {
            self.tell(&[]);
        }
    }

    #[func]
    fn _portolan_get_data(&self) -> PackedByteArray {
        self.unread.clone().filter(|_| self.get_count() == 0).unwrap_or_else(|| self.to_bytes())
    }

    #[func]
    fn _portolan_set_data(&mut self, bytes: PackedByteArray) {
        self.unread = (!self.read("load", &bytes)).then_some(bytes);
    }
}

impl PortolanEdits {
    /// Has a ground follow this list from now on.
    pub fn attach(&mut self, ground: &Arc<Ground>) {
        self.grounds.retain(|ground| ground.strong_count() > 0);
        self.grounds.push(Arc::downgrade(ground));
        ground.set_edits(&self.list);
        self.note_map();
        self.warn_of_map();
    }

    pub fn duplicate(&self) -> Gd<Self> {
        let mut copy = Self::new_gd();
        let mut own = copy.bind_mut();
        (own.list, own.unread) = (self.list.clone(), self.unread.clone());
        drop(own);
        copy
    }

    pub fn detach(&mut self, ground: &Arc<Ground>) {
        self.grounds.retain(|other| other.as_ptr() != Arc::as_ptr(ground));
    }

    /// Whether there is anything in it that a scene would lose by not storing it.
    pub fn is_used(&self) -> bool {
        self.list.revision() > 0 || self.unread.is_some()
    }

    pub fn warning(&self) -> Option<&'static str> {
        let made_on = self.list.map_fingerprint.as_str();
        let is_other = |ground: Arc<Ground>| ground.map().fingerprint() != made_on;
        (self.get_count() > 0 && !made_on.is_empty() && self.grounds().any(is_other)).then_some(
            "The edits were made on another map, so they may not fit this one. They are kept. Go back to the former seed and settings, or empty the edits' map_fingerprint to accept this map.",
        )
    }

    pub(super) fn add(&mut self, method: &str, edit: Result<Edit, impl ToString>) -> i64 {
        let edit =
            edit.map_err(|error| error.to_string()).and_then(|edit| self.check_species(edit));
        let edit = edit.inspect_err(|error| godot_error!("PortolanEdits.{method}: {error}"));
        self.add_all(method, edit.into_iter().collect()).first().map_or(-1, |&id| id as i64)
    }

    fn add_all(&mut self, method: &str, edits: Vec<Edit>) -> Vec<u64> {
        let was_empty = self.get_count() == 0;
        let added = self.list.add_all(edits);
        let ids = added.inspect_err(|error| godot_error!("PortolanEdits.{method}: {error}"));
        let Some(ids) = ids.ok().filter(|ids| !ids.is_empty()) else { return Vec::new() };
        if was_empty {
            self.list.map_fingerprint.clear();
        }
        self.note_map();
        let _lifeline = Lifeline(self.to_gd().upcast());
        self.tell(&ids);
        // Finding out takes a while.
        let signal = self.signals().held_back().to_untyped();
        for id in ids.iter().filter(|_| !signal.connections().is_empty()).map(|&id| id as i64) {
            if self.is_held_back(id) {
                self.signals().held_back().emit(id);
            }
        }
        ids
    }

    fn check_species(&self, edit: Edit) -> Result<Edit, String> {
        let count = self.grounds().map(|ground| ground.map().flora().species.len()).min();
        match (edit.action(), count) {
            (&Action::AddPlant { species }, Some(count)) if species as usize >= count => {
                Err(format!("species is {species}, but must be less than the map's {count}"))
            }
            _ => Ok(edit),
        }
    }

    fn remove_ids(&mut self, method: &str, ids: &[i64]) -> bool {
        if let Some(missing) = ids.iter().find(|&&id| !self.has(id)) {
            godot_error!(
                "PortolanEdits.{method}: there is no edit {missing}; pass an id that this list gave, and only once"
            );
            return false;
        }
        let ids =
            Vec::from_iter(ids.iter().map(|&id| id as u64).filter(|&id| self.list.remove(id)));
        if !ids.is_empty() {
            self.tell(&ids);
        }
        true
    }

    fn read(&mut self, method: &str, bytes: &PackedByteArray) -> bool {
        let state = |list: &Edits| {
            (list.revision(), list.digest(), list.protects_channels(), list.map_fingerprint.clone())
        };
        let (had_warning, before) = (self.warning().is_some(), state(&self.list));
        let ids = self.list.apply(bytes.as_slice());
        match &ids {
            Ok(_) if state(&self.list) == before => {}
            Ok(ids) => self.tell(ids),
            Err(error) => godot_error!("PortolanEdits.{method}: {error}"),
        }
        if !had_warning {
            self.warn_of_map();
        }
        ids.is_ok()
    }

    fn tell(&mut self, ids: &[u64]) {
        let author = Arc::new(Author::World);
        self.grounds().for_each(|ground| ground.follow(&author, &self.list, ids));
        emit_changed(&mut self.base_mut());
    }

    fn note_map(&mut self) {
        let ground = self.grounds().next().filter(|_| self.get_count() > 0);
        if let Some(ground) = ground.filter(|_| self.list.map_fingerprint.is_empty()) {
            self.list.map_fingerprint = ground.map().fingerprint().into();
        }
    }

    /// In the editor, the world's own warning says it.
    fn warn_of_map(&self) {
        if let Some(warning) = self.warning().filter(|_| !is_in_editor()) {
            godot_warn!("PortolanEdits: {warning}");
        }
    }

    fn grounds(&self) -> impl Iterator<Item = Arc<Ground>> {
        self.grounds.iter().filter_map(Weak::upgrade)
    }
}
