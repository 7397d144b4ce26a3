//! Every author's edits, and what has changed among them.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Bound::{Excluded, Unbounded};
use std::sync::Arc;

use portolan_layers::Space;

use super::changes::Changes;
use super::lattice::Lattice;
use super::placed::{Author, Order, Placed};
use super::shelf::Shelf;
use crate::edits::{Edit, Edits};
use crate::terrain::Area;

/// A tile that has missed more events than this is worked out from the start.
const MAX_EVENTS: usize = 4096;

pub struct Index {
    lattice: Lattice,
    space: Space,
    by_author: BTreeMap<Arc<Author>, BTreeMap<u64, Arc<Placed>>>,
    /// Those that read the ground.
    readers: BTreeMap<Order, Arc<Placed>>,
    /// The edits of the ground by layers and the world, of which any number may be at one place.
    pub piled: Shelf,
    /// Those by modifiers. They are apart so that a brush under one still adds to the end of a pile.
    pub on_top: Shelf,
    pub of_plants: Shelf,
    pub protects_channels: bool,
    /// What has lately happened to the piled edits, and how much has in all.
    events: VecDeque<Event>,
    pub event_count: u64,
    pub changes: Changes,
    /// How many changes there have been.
    pub revision: u64,
}

pub struct Event {
    pub area: Area,
    /// `None` if an edit has gone or changed.
    pub added: Option<Arc<Placed>>,
}

impl Index {
    pub fn new(lattice: Lattice, space: Space) -> Self {
        Self {
            lattice,
            space,
            by_author: BTreeMap::new(),
            readers: BTreeMap::new(),
            piled: Shelf::new(lattice),
            on_top: Shelf::new(lattice),
            of_plants: Shelf::new(lattice),
            protects_channels: true,
            events: VecDeque::new(),
            event_count: 0,
            changes: Changes::default(),
            revision: 0,
        }
    }

    pub fn get(&self, order: &Order) -> Option<&Arc<Placed>> {
        self.by_author.get(&order.author)?.get(&order.id)
    }

    pub fn ids_of(&self, author: &Arc<Author>) -> Vec<u64> {
        self.by_author.get(author).into_iter().flat_map(BTreeMap::keys).copied().collect()
    }

    /// `None` if they are no longer known.
    pub fn events_since(&self, count: u64) -> Option<impl Iterator<Item = &Event>> {
        let first = self.events.len().checked_sub((self.event_count - count) as usize)?;
        Some(self.events.range(first..))
    }

    /// Has an author's edits of those ids be as they are in `edits`.
    pub fn follow(&mut self, author: &Arc<Author>, edits: &Edits, ids: &[u64]) {
        let (removed, added) = self.exchange(author, edits, ids);
        let of_ground = if is_piled(author) { &mut self.piled } else { &mut self.on_top };
        of_ground.exchange(&removed, &added, Placed::is_of_ground);
        self.of_plants.exchange(&removed, &added, Placed::is_of_plants);
        removed.iter().for_each(|placed| self.note(placed, false));
        added.iter().for_each(|placed| self.note(placed, true));
        self.disturb_readers(removed.iter().chain(&added));
    }

    pub fn set_protects_channels(&mut self, protects: bool) {
        if std::mem::replace(&mut self.protects_channels, protects) != protects {
            self.revision += 1;
            let moving = self
                .by_author
                .values()
                .flat_map(BTreeMap::values)
                .filter(|placed| placed.moves_ground());
            for area in moving.flat_map(|placed| placed.areas(self.lattice)) {
                self.changes.add(area, true);
            }
        }
    }

    /// Gives the edits that have gone, and those that have come.
    fn exchange(
        &mut self,
        author: &Arc<Author>,
        edits: &Edits,
        ids: &[u64],
    ) -> (Vec<Arc<Placed>>, Vec<Arc<Placed>>) {
        let (own, mut removed, mut added) =
            (self.by_author.entry(author.clone()).or_default(), Vec::new(), Vec::new());
        for &id in ids {
            let edit = edits.shared(id);
            if own.get(&id).map(|placed| &placed.edit) != edit {
                let place = |edit: &Arc<Edit>| {
                    Placed::new(Order { author: author.clone(), id }, edit.clone(), self.space)
                };
                let new = edit.map(place).map(Arc::new);
                removed.extend(match &new {
                    Some(new) => own.insert(id, new.clone()),
                    None => own.remove(&id),
                });
                added.extend(new);
            }
        }
        if own.is_empty() {
            self.by_author.remove(author);
        }
        removed.iter().for_each(|placed| _ = self.readers.remove(&placed.order));
        let readers = added.iter().filter(|placed| placed.reads_ground());
        self.readers.extend(readers.map(|placed| (placed.order.clone(), placed.clone())));
        (removed, added)
    }

    fn note(&mut self, placed: &Arc<Placed>, is_new: bool) {
        self.revision += 1;
        for area in placed.areas(self.lattice) {
            self.changes.add(area, placed.is_of_ground());
            if placed.is_of_ground() && is_piled(&placed.order.author) {
                self.events.push_back(Event { area, added: is_new.then(|| placed.clone()) });
                self.event_count += 1;
                if self.events.len() > MAX_EVENTS {
                    self.events.pop_front();
                }
            }
        }
    }

    /// Has the later edits that read changed ground read it again, and so on from them.
    fn disturb_readers<'a>(&mut self, changed: impl Iterator<Item = &'a Arc<Placed>>) {
        if self.readers.is_empty() {
            return;
        }
        let mut changed = Vec::from_iter(changed.filter(|placed| placed.moves_ground()));
        changed.sort_unstable_by_key(|placed| &placed.order);
        let Some(&first) = changed.first() else { return };
        let (lattice, mut changed) = (self.lattice, changed.into_iter().peekable());
        let (mut differing, mut disturbed) = (Differing::default(), Vec::new());
        for (order, reader) in self.readers.range((Excluded(&first.order), Unbounded)) {
            while let Some(placed) = changed.next_if(|placed| placed.order < *order) {
                differing.add(placed.areas(lattice));
            }
            // One that is new itself has read nothing yet.
            let is_new = changed.peek().is_some_and(|placed| Arc::ptr_eq(placed, reader));
            if !is_new && differing.reaches(&reader.areas(lattice), lattice) {
                differing.add(reader.areas(lattice));
                disturbed.push(reader.clone());
            }
        }
        for reader in disturbed {
            reader.survey.iter().for_each(|survey| survey.forget());
            self.note(&reader, false);
        }
    }
}

fn is_piled(author: &Author) -> bool {
    !matches!(author, Author::Modifier(..))
}

#[derive(Default)]
struct Differing {
    areas: Vec<Area>,
    all: Option<Area>,
}

impl Differing {
    fn add(&mut self, areas: Vec<Area>) {
        self.all = areas.iter().copied().chain(self.all).reduce(Area::with);
        self.areas.extend(areas);
    }

    fn reaches(&self, areas: &[Area], lattice: Lattice) -> bool {
        areas.iter().any(|&area| {
            let overlaps = |other: &Area| lattice.laps_onto(area, *other).next().is_some();
            // Along a stroke, the latest is the nearest.
            self.all.iter().any(overlaps) && self.areas.iter().rev().any(overlaps)
        })
    }
}
