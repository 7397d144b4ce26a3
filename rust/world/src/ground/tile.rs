//! Where many edits pile up, their result is kept, so that the next costs no more than the first.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError};

use glam::IVec2;
use lru::LruCache;

use super::index::Index;
use super::lattice::{Lattice, Window};
use super::placed::{Order, Placed, Sighting};
use super::sheet::Sheet;
use crate::terrain::Area;

pub const TILE_SIDE: i32 = 32;
/// At up to 25 kB each.
const KEPT: NonZeroUsize = NonZeroUsize::new(512).expect("it is not 0");
/// Applying edits to a part of a tile costs as much as this many more samples do.
const OVERHEAD: usize = 60;

/// A level, and a tile's first sample.
type Key = (u32, IVec2);

pub struct Tiles(Mutex<Kept>);

struct Kept {
    tiles: LruCache<Key, Arc<Mutex<Tile>>>,
    /// For the squares that have no tile, what their parts have cost so far, in samples.
    spent: LruCache<Key, usize>,
}

impl Tiles {
    pub fn new() -> Self {
        Self(Mutex::new(Kept { tiles: LruCache::new(KEPT), spent: LruCache::new(KEPT) }))
    }

    /// `None` until a square's parts have cost as much as its tile would. A far forest asks for one
    /// quad in each of thousands of squares.
    pub fn for_part(
        &self,
        part: Window,
        generate: impl FnOnce(Window) -> Vec<f32>,
    ) -> Option<Arc<Mutex<Tile>>> {
        let min = part.area.min & -TILE_SIDE;
        let (key, window) =
            ((part.level, min), Window { area: Area { min, max: min + TILE_SIDE }, ..part });
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !kept.tiles.contains(&key) {
            let spent = kept.spent.get_or_insert_mut(key, || 0);
            *spent += part.area.len() + OVERHEAD;
            if *spent < window.area.len() {
                return None;
            }
        }
        let new = || Arc::new(Mutex::new(Tile::new(window, generate(window))));
        Some(kept.tiles.get_or_insert(key, new).clone())
    }
}

/// The samples of one level in a square, part of the way through the edits that are piled on them.
pub struct Tile {
    pub sheet: Sheet,
    generated: Vec<f32>,
    /// The last edit that has been applied, and those still to come.
    applied: Option<Order>,
    pending: VecDeque<Sighting>,
    /// How many of the index's events it knows of.
    event_count: Option<u64>,
}

impl Tile {
    fn new(window: Window, generated: Vec<f32>) -> Self {
        let sheet = Sheet::new(window, generated.clone());
        Self { sheet, generated, applied: None, pending: VecDeque::new(), event_count: None }
    }

    /// Learns what has changed. It starts again if it has gone past `before`.
    pub fn catch_up(&mut self, index: &Index, before: Option<&Order>, lattice: Lattice) {
        let is_past = before.is_some_and(|before| self.applied.as_ref() >= Some(before));
        if is_past || self.take_additions(index, lattice).is_none() {
            *self = Self::new(self.sheet.window, std::mem::take(&mut self.generated));
            self.pending = index.piled.gather(self.sheet.window).into();
        }
        self.event_count = Some(index.event_count);
    }

    /// Stops at an edit that has yet to read the ground.
    pub fn advance(&mut self, before: Option<&Order>, lattice: Lattice) -> Result<(), Arc<Placed>> {
        while let Some(next) = self.pending.front()
            && before.is_none_or(|before| next.placed.order < *before)
        {
            next.apply(&mut self.sheet, lattice)?;
            self.applied = self.pending.pop_front().map(|it| it.placed.order.clone());
        }
        Ok(())
    }

    /// `None` if anything but an addition after what it has applied has happened to it.
    fn take_additions(&mut self, index: &Index, lattice: Lattice) -> Option<()> {
        let window = self.sheet.window;
        for event in index.events_since(self.event_count?)? {
            for lap in lattice.laps_onto(event.area, window.span()) {
                let samples = Window::within(event.area.moved(IVec2::new(lap, 0)), window.level);
                if !samples.area.overlaps(window.area) {
                    continue;
                }
                let is_later = |placed: &Arc<Placed>| Some(&placed.order) > self.applied.as_ref();
                let new = Sighting { placed: event.added.clone().filter(is_later)?, lap };
                if let Err(place) = self.pending.binary_search_by(|it| it.key().cmp(&new.key())) {
                    self.pending.insert(place, new);
                }
            }
        }
        Some(())
    }
}
