//! Edits by where they are.

use std::collections::HashSet;
use std::sync::Arc;

use glam::IVec2;
use rstar::{AABB, Envelope, RTree, RTreeObject, SelectionFunction};

use super::lattice::{Lattice, Window};
use super::placed::{Placed, Sighting};
use crate::terrain::Area;

/// From this many edits on, a new tree is quicker than changing the old one.
const MANY: usize = 1024;

pub struct Shelf {
    lattice: Lattice,
    tree: RTree<Entry>,
}

struct Entry {
    area: Area,
    bounds: Bounds,
    placed: Arc<Placed>,
}

/// The tree's own copy of an area, which may be a little larger.
type Bounds = AABB<[f32; 2]>;

impl RTreeObject for Entry {
    type Envelope = Bounds;

    fn envelope(&self) -> Bounds {
        self.bounds
    }
}

impl Shelf {
    pub fn new(lattice: Lattice) -> Self {
        Self { lattice, tree: RTree::new() }
    }

    /// It looks only at those that `belong` on it.
    pub fn exchange(
        &mut self,
        removed: &[Arc<Placed>],
        added: &[Arc<Placed>],
        belong: fn(&Placed) -> bool,
    ) {
        let [removed, added] =
            [removed, added].map(|all| Vec::from_iter(all.iter().filter(|it| belong(it))));
        let lattice = self.lattice;
        let entries = |placed: &&Arc<Placed>| {
            let placed = Arc::clone(placed);
            placed.areas(lattice).into_iter().map(move |area| Entry {
                area,
                bounds: bounds_of(area),
                placed: placed.clone(),
            })
        };
        if removed.len() + added.len() < MANY.max(self.tree.size() / 16) {
            for entry in removed.iter().flat_map(entries) {
                self.tree.remove_with_selection_function(entry);
            }
            return added.iter().flat_map(entries).for_each(|entry| self.tree.insert(entry));
        }
        let removed = HashSet::<_>::from_iter(removed.iter().map(|it| Arc::as_ptr(it)));
        let staying = std::mem::take(&mut self.tree).into_iter();
        let staying = staying.filter(|entry| !removed.contains(&Arc::as_ptr(&entry.placed)));
        self.tree = RTree::bulk_load(staying.chain(added.iter().flat_map(entries)).collect());
    }

    /// The edits that may change a sample of a window, in no order. A line may come several times.
    pub fn find(&self, window: Window) -> impl Iterator<Item = (&Arc<Placed>, i32)> {
        let all = (self.tree.size() > 0).then(|| area_of(&self.tree.root().envelope()));
        let laps = all.into_iter().flat_map(move |all| self.lattice.laps_onto(all, window.span()));
        laps.flat_map(move |lap| {
            let samples =
                Samples { span: window.span().moved(IVec2::new(-lap, 0)), level: window.level };
            self.tree.locate_with_selection_function(samples).map(move |entry| (&entry.placed, lap))
        })
    }

    /// The same in their order, each once for a lap.
    pub fn gather(&self, window: Window) -> Vec<Sighting> {
        self.gather_if(window, |_| true)
    }

    pub fn gather_if(&self, window: Window, is_wanted: impl Fn(&Placed) -> bool) -> Vec<Sighting> {
        let found = self.find(window).filter(|(placed, _)| is_wanted(placed));
        let found = found.map(|(placed, lap)| Sighting { placed: placed.clone(), lap });
        let mut found = Vec::from_iter(found);
        found.sort_unstable_by(|a, b| a.key().cmp(&b.key()));
        found.dedup_by(|a, b| a.key() == b.key());
        found
    }
}

/// Selects what holds a sample of a level within a span.
struct Samples {
    span: Area,
    level: u32,
}

impl Samples {
    fn has_any_in(&self, area: Area) -> bool {
        Window::within(self.span.within(area), self.level).area.size().min_element() > 0
    }
}

impl SelectionFunction<Entry> for Samples {
    fn should_unpack_parent(&self, bounds: &Bounds) -> bool {
        self.has_any_in(area_of(bounds))
    }

    fn should_unpack_leaf(&self, entry: &Entry) -> bool {
        self.has_any_in(entry.area)
    }
}

/// An entry selects its like.
impl SelectionFunction<Entry> for Entry {
    fn should_unpack_parent(&self, bounds: &Bounds) -> bool {
        bounds.contains_envelope(&self.bounds)
    }

    fn should_unpack_leaf(&self, entry: &Entry) -> bool {
        entry.area == self.area && Arc::ptr_eq(&entry.placed, &self.placed)
    }
}

fn bounds_of(area: Area) -> Bounds {
    let (min, max) = (area.min.as_vec2().map(f32::next_down), area.max.as_vec2().map(f32::next_up));
    AABB::from_bounds(min.into(), max.into())
}

fn area_of(bounds: &Bounds) -> Area {
    let [min, max] = [bounds.lower(), bounds.upper()].map(|it| IVec2::from(it.map(|x| x as i32)));
    Area { min, max }
}
