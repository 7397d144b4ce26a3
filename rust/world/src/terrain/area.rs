use glam::IVec2;
use portolan_layers::{Point, Rect};

use super::{CELL_SAMPLES, Terrain};

/// The samples from `min` up to `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub min: IVec2,
    pub max: IVec2,
}

impl Area {
    /// Of a chunk whose edges lie on samples. Rows far past the poles collapse to nothing.
    pub fn of(bounds: Rect, terrain: &Terrain) -> Self {
        let [min, max] = [bounds.min, bounds.max].map(|corner| sample_at(corner, terrain));
        Self { min, max }
    }

    pub fn grown(self, samples: i32) -> Self {
        Self { min: self.min - samples, max: self.max + samples }
    }

    /// The part that `other` has too, which may be empty.
    pub fn within(self, other: Self) -> Self {
        let min = self.min.max(other.min);
        Self { min, max: self.max.min(other.max).max(min) }
    }

    pub fn moved(self, offset: IVec2) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// The least that holds both.
    pub fn with(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// With the samples along its east and south edges too.
    pub fn closed(self) -> Self {
        Self { max: self.max + 1, ..self }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.max(other.min).cmplt(self.max.min(other.max)).all()
    }

    pub fn size(self) -> IVec2 {
        self.max - self.min
    }

    pub fn contains(self, sample: IVec2) -> bool {
        sample.cmpge(self.min).all() && sample.cmplt(self.max).all()
    }

    /// The squares of `side` samples that it touches, counted in such squares.
    pub fn in_squares_of(self, side: i32) -> Self {
        let square = |sample: IVec2| sample.div_euclid(IVec2::splat(side));
        Self { min: square(self.min), max: square(self.max - 1) + 1 }
    }

    /// Row by row.
    pub fn places(self) -> impl Iterator<Item = IVec2> {
        let row = move |y| (self.min.x..self.max.x).map(move |x| IVec2::new(x, y));
        (self.min.y..self.max.y).flat_map(row)
    }

    /// The position of a place in [`Area::places`].
    pub fn index(self, place: IVec2) -> usize {
        ((place.y - self.min.y) * (self.max.x - self.min.x) + place.x - self.min.x) as usize
    }

    pub fn len(self) -> usize {
        (self.max - self.min).element_product() as usize
    }
}

/// The nearest sample.
pub fn sample_at(position: Point, terrain: &Terrain) -> IVec2 {
    let limit = f64::from(Terrain::clamp_row(i64::MAX, 0) * CELL_SAMPLES);
    let count = |metres: f64| (metres / terrain.spacing()).round().clamp(-limit, limit) as i32;
    IVec2::new(count(position.x), count(position.z))
}
