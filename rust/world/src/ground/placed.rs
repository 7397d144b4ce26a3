//! An edit on a map, and what it does to each sample.

use std::sync::Arc;

use glam::{IVec2, Vec2};
use portolan_layers::{Point, Rect, Space, checkpoint};

use super::lattice::{Lattice, Window};
use super::outline::{Bearing, Outline, Stations};
use super::sheet::Sheet;
use super::survey::{Controls, Survey};
use crate::edits::{Action, Edit, Shape, plant_id};
use crate::math::curve::{lerp, smoothstep};
use crate::terrain::Area;

/// Metres. However many edits add up, heights stay within this of 0.
const HEIGHT_LIMIT: f32 = 20_000.0;
/// Metres across a path's edge in which its paint ends. Any fewer would show the samples.
const PATH_FRINGE: f32 = 1.6;
/// Metres past its edges that are cleared.
const PATH_VERGE: f32 = 1.5;

/// Who has made some edits. They are applied in this order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Author {
    /// A layer's name, a chunk's row and column, and a number that parts it from its like.
    Layer(String, [i64; 2], u64),
    /// The world's own list.
    World,
    /// A node's priority, the digest of its edits, and a number that parts it from its like.
    Modifier(i64, u64, u64),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    pub author: Arc<Author>,
    pub id: u64,
}

pub struct Placed {
    pub order: Order,
    pub edit: Arc<Edit>,
    /// On the first lap.
    pub position: Point,
    pub stations: Option<Box<Stations>>,
    /// For a smoothing or a path.
    pub survey: Option<Box<Survey>>,
}

/// An edit as it is seen from some samples, with the samples by which it has to be moved east for that.
#[derive(Clone)]
pub struct Sighting {
    pub placed: Arc<Placed>,
    pub lap: i32,
}

impl Placed {
    pub fn new(order: Order, edit: Arc<Edit>, space: Space) -> Self {
        let stations = match &edit.shape {
            Shape::Line { points, .. } => Some(Box::new(Stations::along(points))),
            _ => None,
        };
        let reads = matches!(edit.action, Action::Smooth { .. } | Action::Path { .. });
        let (position, survey) = (space.wrap(edit.position()), reads.then(Box::default));
        Self { order, edit, position, stations, survey }
    }

    pub fn moves_ground(&self) -> bool {
        use Action::*;
        matches!(
            self.edit.action,
            Level { .. } | Raise { .. } | Smooth { .. } | Stamp { .. } | Path { .. }
        )
    }

    pub fn reads_ground(&self) -> bool {
        matches!(
            self.edit.action,
            Action::Smooth { .. } | Action::Path { follows_ground: true, .. }
        )
    }

    /// Whether it changes heights or marks.
    pub fn is_of_ground(&self) -> bool {
        !matches!(self.edit.action, Action::RemovePlant(_) | Action::AddPlant { .. })
    }

    /// Whether it adds or removes plants.
    pub fn is_of_plants(&self) -> bool {
        !self.is_of_ground()
            || matches!(self.edit.action, Action::ClearPlants | Action::Path { .. })
    }

    /// The samples that it changes or reads.
    pub fn areas(&self, lattice: Lattice) -> Vec<Area> {
        match (&self.stations, &self.edit.shape, &self.edit.action) {
            (_, _, Action::Smooth { .. }) => vec![self.controls(lattice).window.span()],
            (Some(stations), Shape::Line { width, .. }, _) => {
                let cover = |&extent| self.cover(extent, width / 2.0 + self.reach(), lattice);
                stations.stretches.iter().map(cover).collect()
            }
            _ => vec![self.changed_area(lattice)],
        }
    }

    /// Those that a smoothing reads.
    pub fn controls(&self, lattice: Lattice) -> Controls {
        Controls::over(self.changed_area(lattice), self.edit.width(), lattice)
    }

    /// Whether it removes the plant at `share` of a step from `sample`. `lot` is random, below 1.
    pub fn removes(
        &self,
        id: u64,
        lot: f32,
        (sample, share): (IVec2, Vec2),
        lattice: Lattice,
    ) -> bool {
        let distance = || {
            let place = self.locate(lattice)(sample) + share * lattice.spacing as f32;
            self.outline([place; 2]).bearing(place).distance
        };
        match self.edit.action {
            Action::RemovePlant(removed) => removed == id,
            Action::AddPlant { .. } => plant_id::at(self.position, true) == id,
            Action::ClearPlants => lot < self.weight(distance()),
            Action::Path { .. } => distance() < PATH_VERGE,
            _ => false,
        }
    }

    /// Gives a sample's place in metres from the edit. It counts whole samples first, so that the
    /// result is the same from every lap.
    fn locate(&self, lattice: Lattice) -> impl Fn(IVec2) -> Vec2 + use<> {
        let (anchor, share) = lattice.split(self.position);
        let from_anchor = Vec2::from(share.map(|it| (it * lattice.spacing) as f32));
        move |sample| lattice.metres(sample - anchor) - from_anchor
    }

    fn outline(&self, extent: [Vec2; 2]) -> Outline<'_> {
        Outline::new(&self.edit.shape, self.stations.as_deref(), extent, self.reach())
    }

    /// Metres outside its shape that it changes anything.
    fn reach(&self) -> f32 {
        let is_path = matches!(self.edit.action, Action::Path { .. });
        self.edit.falloff.max(if is_path { PATH_VERGE } else { 0.0 })
    }

    fn changed_area(&self, lattice: Lattice) -> Area {
        self.cover(self.edit.shape.extent(), self.reach(), lattice)
    }

    fn cover(&self, extent: [Vec2; 2], margin: f32, lattice: Lattice) -> Area {
        let [min, max] = extent.map(|it| self.position + Point::new(it.x.into(), it.y.into()));
        lattice.around(Rect::new(min, max).grown(margin.into()))
    }

    /// From 1 in its shape to 0 at the end of its falloff.
    fn weight(&self, distance: f32) -> f32 {
        fade(distance, self.edit.falloff)
    }
}

impl Sighting {
    pub fn key(&self) -> (&Order, i32) {
        (&self.placed.order, self.lap)
    }

    /// Fails, and changes nothing, if the edit has yet to read the ground.
    pub fn apply(&self, sheet: &mut Sheet, lattice: Lattice) -> Result<(), Arc<Placed>> {
        checkpoint();
        let (placed, window) = (&*self.placed, sheet.window);
        let surveyed =
            placed.survey.as_ref().map(|it| it.result().ok_or_else(|| self.placed.clone()));
        let surveyed = surveyed.transpose()?.unwrap_or_default();
        let raise = |height: &mut f32, metres: f32| {
            *height = (*height + metres).clamp(-HEIGHT_LIMIT, HEIGHT_LIMIT)
        };
        match placed.edit.action {
            Action::Level { height, strength } => self.each(window, lattice, |it| {
                sheet.pull(it.index, height, it.weight * strength);
            }),
            Action::Raise { metres } => self.each(window, lattice, |it| {
                raise(&mut sheet.heights[it.index], metres * it.weight);
            }),
            Action::Smooth { strength } => {
                let controls = placed.controls(lattice);
                self.each(window, lattice, |it| {
                    sheet.pull(
                        it.index,
                        controls.height(&surveyed, it.sample),
                        it.weight * strength,
                    );
                })
            }
            Action::Stamp { ref picture, metres } => self.each(window, lattice, |it| {
                raise(
                    &mut sheet.heights[it.index],
                    picture.at(it.bearing.within) * metres * it.weight,
                );
            }),
            Action::Path { surface, .. } => self.each(window, lattice, |it| {
                let Bearing { distance, within } = it.bearing;
                let leg = within.x as usize;
                sheet.pull(it.index, lerp(surveyed[leg], surveyed[leg + 1], within.y), it.weight);
                sheet.mark(it.index).clear(fade(distance, PATH_VERGE));
                if surface.is_some() {
                    sheet
                        .mark(it.index)
                        .paint(surface, (0.55 - distance / PATH_FRINGE).clamp(0.0, 1.0));
                }
            }),
            Action::Paint { surface, strength } => self.each(window, lattice, |it| {
                sheet.mark(it.index).paint(surface, it.weight * strength);
            }),
            Action::Hole => self.each(window, lattice, |it| {
                sheet.mark(it.index).is_hole |= it.bearing.distance <= 0.0;
            }),
            Action::ClearPlants => {
                self.each(window, lattice, |it| sheet.mark(it.index).clear(it.weight))
            }
            Action::RemovePlant(_) | Action::AddPlant { .. } => {}
        }
        Ok(())
    }

    /// Calls `visit` for each sample of a window that it reaches.
    #[inline]
    pub fn each(&self, window: Window, lattice: Lattice, mut visit: impl FnMut(Reached)) {
        let own =
            Window::within(self.placed.changed_area(lattice).moved(self.shift()), window.level);
        let (part, locate) = (window.area.within(own.area), self.placed.locate(lattice));
        let sample_of = |step: IVec2| (step << window.level) - self.shift();
        let outline = self.placed.outline([part.min, part.max].map(|step| locate(sample_of(step))));
        let reach = self.placed.reach();
        for step in part.places() {
            let sample = sample_of(step);
            let bearing = outline.bearing(locate(sample));
            if bearing.distance <= 0.0 || bearing.distance < reach {
                let (index, weight) =
                    (window.area.index(step), self.placed.weight(bearing.distance));
                visit(Reached { index, sample, weight, bearing });
            }
        }
    }

    fn shift(&self) -> IVec2 {
        IVec2::new(self.lap, 0)
    }
}

/// A sample within an edit's reach.
pub struct Reached {
    /// Its place in the window.
    pub index: usize,
    /// On the edit's own lap.
    sample: IVec2,
    weight: f32,
    bearing: Bearing,
}

fn fade(distance: f32, width: f32) -> f32 {
    if distance <= 0.0 { 1.0 } else { 1.0 - smoothstep(0.0, width, distance) }
}
