use portolan_layers::{Point, Rect};
use serde::{Deserialize, Serialize};

use super::{MAX_HEIGHT, MAX_REACH, Picture, SURFACE_COUNT, Shape, plant_id};
use crate::Error;
use crate::error::check;
use crate::flora::MAX_SPECIES;

/// Metres.
const MAX_POSITION: f64 = 1e8;
const MAX_FALLOFF: f32 = MAX_REACH / 2.0;
const MAX_LINE_FALLOFF: f32 = 256.0;
/// A smoothing reads all of its bounds, as finely as its width asks.
const MAX_SMOOTHED_WIDTHS: f64 = 16.0;
/// It covers the square that a plant's id stands for.
const PLANTS_SHAPE: Shape = Shape::Disc { radius: 0.5 };

/// What an edit does. Heights are in metres, within 10,000 of 0, and a strength is from 0 to 1.
// Bytes number the variants, here and in `Shape`, so new ones go last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Action {
    /// Brings the ground toward one height.
    Level {
        /// Above sea level.
        height: f32,
        /// The share of the way that the ground goes.
        strength: f32,
    },
    /// Adds to the ground's height.
    Raise {
        /// Negative digs.
        metres: f32,
    },
    /// Evens out what is small beside the shape.
    Smooth {
        /// The share of the way that the ground goes.
        strength: f32,
    },
    /// Adds a picture to the ground's height. The shape is a rectangle, which the picture fills.
    Stamp {
        /// Its first row is at the north, before the rectangle is turned.
        picture: Picture,
        /// What a value of 1 adds.
        metres: f32,
    },
    /// Makes a way that is level from side to side, and clears it. The shape is a line.
    Path {
        /// Degrees, up to 89.
        max_slope: f32,
        /// Whether its heights come from the ground, and not from the line's points.
        follows_ground: bool,
        /// What it is painted with.
        surface: Option<u8>,
    },
    /// Covers the ground with a surface.
    Paint {
        /// Below [`SURFACE_COUNT`]. `None` brings the ground's own back.
        surface: Option<u8>,
        /// How much it covers.
        strength: f32,
    },
    /// Takes the ground out of drawing and collision.
    Hole,
    /// Removes plants, and thins them in the falloff.
    ClearPlants,
    /// Removes one plant: see [`Edit::remove_plant`].
    RemovePlant(u64),
    /// Adds one plant: see [`Edit::add_plant`].
    AddPlant {
        /// A place in [`Flora::species`](crate::Flora::species).
        species: u32,
    },
}

/// One change to the ground or the plants.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edit {
    position: [f64; 2],
    pub(crate) shape: Shape,
    pub(crate) falloff: f32,
    pub(crate) action: Action,
}

impl Edit {
    /// `falloff` is the width of the blend outside the shape: up to 4096 m, or 256 m for a line.
    pub fn new(position: Point, shape: Shape, falloff: f32, action: Action) -> Result<Self, Error> {
        let edit = Self { position: [position.x, position.z], shape, falloff, action };
        edit.check().map(|()| edit)
    }

    /// Removes the plant that has this [id](crate::local::Plant::id).
    pub fn remove_plant(id: u64) -> Result<Self, Error> {
        check("the plant's id", id, 0..=plant_id::MAX)?;
        Self::new(plant_id::position_of(id), PLANTS_SHAPE, 0.0, Action::RemovePlant(id))
    }

    /// Adds a plant, whatever the ground is like. It replaces one that was added in the same square
    /// of half a metre.
    pub fn add_plant(position: Point, species: u32) -> Result<Self, Error> {
        Self::new(position, PLANTS_SHAPE, 0.0, Action::AddPlant { species })
    }

    /// The world position that its shape counts from.
    pub fn position(&self) -> Point {
        Point::new(self.position[0], self.position[1])
    }

    /// What it does.
    pub fn action(&self) -> &Action {
        &self.action
    }

    /// It changes nothing outside this.
    pub fn bounds(&self) -> Rect {
        let [min, max] = self.shape.extent().map(|it| Point::new(it.x.into(), it.y.into()));
        Rect::new(min, max).grown(self.falloff.into()).moved(self.position())
    }

    /// The same edit somewhere else. The removal of a plant stays with its plant.
    pub fn moved(&self, offset: Point) -> Result<Self, Error> {
        let is_fixed = matches!(self.action, Action::RemovePlant(_));
        let position = if is_fixed { self.position() } else { self.position() + offset };
        Self::new(position, self.shape.clone(), self.falloff, self.action.clone())
    }

    /// About how wide the strip is that it changes, in metres, with a sample to spare each side.
    pub(crate) fn width(&self) -> f32 {
        self.shape.width() + 2.0 * (self.falloff + 1.0)
    }

    pub(super) fn picture_mut(&mut self) -> Option<&mut Picture> {
        if let Action::Stamp { picture, .. } = &mut self.action { Some(picture) } else { None }
    }

    pub(super) fn picture(&self) -> Option<&Picture> {
        if let Action::Stamp { picture, .. } = &self.action { Some(picture) } else { None }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        check("x", self.position[0], -MAX_POSITION..=MAX_POSITION)?;
        check("z", self.position[1], -MAX_POSITION..=MAX_POSITION)?;
        self.shape.check()?;
        let is_line = matches!(self.shape, Shape::Line { .. });
        check("falloff", self.falloff, 0.0..=if is_line { MAX_LINE_FALLOFF } else { MAX_FALLOFF })?;

        let check_height = |name, metres| check(name, metres, -MAX_HEIGHT..=MAX_HEIGHT);
        let check_strength = |strength| check("strength", strength, 0.0..=1.0);
        let check_surface =
            |surface: Option<u8>| check("surface", surface.unwrap_or(0), 0..=SURFACE_COUNT - 1);
        let need_plants_shape =
            || need_shape(self.shape == PLANTS_SHAPE, "that of Edit::add_plant");
        match self.action {
            Action::Level { height, strength } => {
                check_height("height", height).and(check_strength(strength))
            }
            Action::Raise { metres } => check_height("metres", metres),
            Action::Smooth { strength } => {
                let size = self.bounds().max - self.bounds().min;
                let is_compact =
                    size.x.max(size.z) <= MAX_SMOOTHED_WIDTHS * f64::from(self.width());
                let allowed = "at most 16 times as long as it is wide, with its falloff; smooth a longer strip in parts";
                need_shape(is_compact, allowed).and(check_strength(strength))
            }
            Action::Stamp { metres, .. } => {
                let is_rectangle = matches!(self.shape, Shape::Rectangle { .. });
                need_shape(is_rectangle, "a rectangle, for a stamp")?;
                check_height("metres", metres)
            }
            Action::Path { max_slope, surface, .. } => {
                need_shape(is_line, "a line, for a path")?;
                check("max_slope", max_slope, 0.0..=89.0).and(check_surface(surface))
            }
            Action::Paint { surface, strength } => {
                check_surface(surface).and(check_strength(strength))
            }
            Action::Hole | Action::ClearPlants => Ok(()),
            Action::RemovePlant(_) => need_plants_shape(),
            Action::AddPlant { species } => {
                need_plants_shape()?;
                check("z", self.position[1], plant_id::Z_RANGE[0]..=plant_id::Z_RANGE[1])?;
                check("species", species, 0..=MAX_SPECIES as u32 - 1)
            }
        }
    }
}

fn need_shape(fits: bool, allowed: &str) -> Result<(), Error> {
    let (value, allowed) = ("unfit".into(), allowed.into());
    fits.then_some(()).ok_or(Error::Setting { name: "the shape", value, allowed })
}
