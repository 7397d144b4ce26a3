//! The terrain after edits.

mod banks;
mod changes;
mod channels;
mod holding_back;
mod index;
mod lattice;
mod outline;
mod placed;
mod plants;
mod shaping;
mod sheet;
mod shelf;
mod survey;
mod tile;

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use portolan_layers::{Point, Rect};

pub use changes::Change;
use index::Index;
pub(crate) use lattice::{Lattice, Window};
pub use placed::Author;
use placed::Order;
pub(crate) use plants::Added;
pub(crate) use sheet::{Mark, Sheet, copy};
use tile::Tiles;

use crate::Map;
use crate::edits::Edits;
use crate::terrain::on_triangles;

/// A map's terrain after edits, at any place. Any thread may ask it and change it.
pub struct Ground {
    map: Arc<Map>,
    pub(crate) lattice: Lattice,
    index: RwLock<Index>,
    tiles: Tiles,
}

impl Ground {
    /// With no edits yet.
    pub fn new(map: Arc<Map>) -> Self {
        let lattice = Lattice::of(map.terrain());
        let index = RwLock::new(Index::new(lattice, map.terrain().space()));
        Self { map, lattice, index, tiles: Tiles::new() }
    }

    /// The map that it is of.
    pub fn map(&self) -> &Arc<Map> {
        &self.map
    }

    /// Metres between the samples of edited ground: the terrain's, halved until it is 1 or less.
    pub fn spacing(&self) -> f64 {
        self.lattice.spacing
    }

    /// Has these edits take the place of those that it was given before.
    pub fn set_edits(&self, edits: &Edits) {
        self.replace(&Arc::new(Author::World), edits);
    }

    /// The height on the triangles that are drawn near a viewer, and that collide. A hole does not
    /// change it. NaN for a position that is not finite.
    pub fn height_at(&self, position: Point) -> f32 {
        self.edited_height(position, None).unwrap_or_else(|| self.map.terrain().height_at(position))
    }

    /// The height of the sea, lake or river that covers the ground; `None` where it is dry.
    pub fn water_level_at(&self, position: Point) -> Option<f32> {
        self.map.terrain().water_over(position, self.height_at(position))
    }

    /// Where it has changed since this was last asked.
    pub fn take_changes(&self) -> Vec<Change> {
        if self.has_changes() { self.index_mut().changes.take(self.lattice) } else { Vec::new() }
    }

    /// Whether [`Ground::take_changes`] would give any.
    pub fn has_changes(&self) -> bool {
        !self.index().changes.is_empty()
    }

    /// Whether an edit of the ground may reach into an area.
    pub fn is_edited_in(&self, area: Rect) -> bool {
        self.touches(Window { area: self.lattice.around(area), level: 0 })
    }

    /// `None` where it is the terrain's.
    pub(crate) fn edited_height(&self, position: Point, before: Option<&Order>) -> Option<f32> {
        let (sample, [east, south]) = self.lattice.split(self.map.terrain().space().wrap(position));
        let window =
            Some(Window::quad(sample, 0)).filter(|&it| position.is_finite() && self.touches(it))?;
        let generated = self.generate(window);
        let mut sheet = Sheet::new(window, generated.clone());
        self.shape_parts(window, &generated, before, |part| sheet.copy_from(part));
        let quad = [0, 1, 2, 3].map(|corner| sheet.heights[corner]);
        (generated != quad).then(|| on_triangles(quad, east, south))
    }

    pub(crate) fn generate(&self, window: Window) -> Vec<f32> {
        self.lattice.generate(self.map.terrain(), window)
    }

    /// The heights alone, which for a large window takes far less memory than a sheet.
    pub(crate) fn heights(&self, window: Window) -> Vec<f32> {
        let generated = self.generate(window);
        if !self.touches(window) {
            return generated;
        }
        let mut heights = generated.clone();
        self.shape_parts(window, &generated, None, |part| {
            copy(&part.heights, &mut heights, [part.window.area, window.area])
        });
        heights
    }

    /// Whether an edit may change one of the samples.
    pub(crate) fn touches(&self, window: Window) -> bool {
        let index = self.index();
        index.piled.find(window).chain(index.on_top.find(window)).next().is_some()
    }

    fn index(&self) -> RwLockReadGuard<'_, Index> {
        self.index.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn index_mut(&self) -> RwLockWriteGuard<'_, Index> {
        self.index.write().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What the addon needs, for edits by many authors.
#[doc(hidden)]
impl Ground {
    /// Has these be all of an author's edits.
    pub fn replace(&self, author: &Arc<Author>, edits: &Edits) {
        let mut ids = self.index().ids_of(author);
        ids.extend(edits.ids());
        self.follow(author, edits, &ids);
    }

    /// The same if only the edits of `ids` have come or gone.
    pub fn follow(&self, author: &Arc<Author>, edits: &Edits, ids: &[u64]) {
        let mut index = self.index_mut();
        index.follow(author, edits, ids);
        if **author == Author::World {
            index.set_protects_channels(edits.protects_channels());
        }
    }

    /// A number that differs after any change.
    pub fn revision(&self) -> u64 {
        self.index().revision
    }

    /// The height before any modifier.
    pub fn height_under_modifiers(&self, position: Point) -> f32 {
        let first = Order { author: Arc::new(Author::Modifier(i64::MIN, 0, 0)), id: 0 };
        let edited = self.edited_height(position, Some(&first));
        edited.unwrap_or_else(|| self.map.terrain().height_at(position))
    }
}

#[cfg(test)]
mod tests;
