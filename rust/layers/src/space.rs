use std::ops::Range;

use crate::{Point, Rect};

/// The furthest that a padding or an interest may reach, in chunks. It bounds the bookkeeping
/// that one wrong number can cause.
const MAX_REACH_IN_CHUNKS: f64 = 256.0;

/// How far the world goes in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    /// For ever, both ways.
    Endless,
    /// From 0 to this length, and then from 0 again. Where a layer's chunk size does not divide
    /// the length, its last chunk is narrower.
    Wrapping(f64),
}

impl Axis {
    fn wrap(self, position: f64) -> f64 {
        let Self::Wrapping(length) = self else {
            return position;
        };
        // The remainder of a tiny negative number rounds up to the length itself.
        let wrapped = position.rem_euclid(length);
        if wrapped == length { 0.0 } else { wrapped }
    }

    fn shortest(self, difference: f64) -> f64 {
        match self {
            Self::Endless => difference,
            Self::Wrapping(length) => difference - (difference / length).round() * length,
        }
    }

    /// The parts of `span`, on any lap, that are within `bounds`, which are on the first.
    fn clip(self, span: [f64; 2], bounds: [f64; 2]) -> impl Iterator<Item = [f64; 2]> + Clone {
        let moved = |by: f64| Some(span.map(|end| end + by));
        let laps = match self {
            Self::Endless => [Some(span), None],
            Self::Wrapping(length) if span[1] - span[0] >= length => [Some(bounds), None],
            Self::Wrapping(length) => {
                let to_first_lap = self.wrap(span[0]) - span[0];
                [moved(to_first_lap), moved(to_first_lap - length)]
            }
        };
        laps.into_iter().flatten().filter_map(move |[min, max]| {
            let part = [min.max(bounds[0]), max.min(bounds[1])];
            let is_point_within = min == max && (bounds[0]..bounds[1]).contains(&min);
            (part[0] < part[1] || is_point_within).then_some(part)
        })
    }

    /// Splits a chunk's index into its index on the first lap and the distance to its own lap.
    fn split(self, index: i64, size: f64) -> (i64, f64) {
        let Self::Wrapping(length) = self else {
            return (index, 0.0);
        };
        let count = chunks_per_lap(length, size);
        (index.rem_euclid(count), index.div_euclid(count) as f64 * length)
    }

    pub(crate) fn start(self, index: i64, size: f64) -> f64 {
        let (index, lap_offset) = self.split(index, size);
        lap_offset + index as f64 * size
    }

    fn index_at(self, position: f64, size: f64) -> i64 {
        let guess = match self {
            Self::Endless => (position / size).floor() as i64,
            Self::Wrapping(length) => {
                let lap = (position / length).floor();
                lap as i64 * chunks_per_lap(length, size)
                    + ((position - lap * length) / size) as i64
            }
        };
        // Division rounds, so `start` has the last word on where a border is.
        guess - i64::from(position < self.start(guess, size))
            + i64::from(position >= self.start(guess + 1, size))
    }

    pub(crate) fn covering(self, min: f64, max: f64, size: f64) -> Range<i64> {
        let (first, last) = (self.index_at(min, size), self.index_at(max, size));
        let ends_on_border = last > first && self.start(last, size) == max;
        first..last + i64::from(!ends_on_border)
    }
}

fn chunks_per_lap(length: f64, size: f64) -> i64 {
    // A length that is a multiple of the size but for rounding gets no sliver of a chunk.
    let chunks = length / size - 1e-9;
    // `ceil` would be a call to the system's library, in every frame's hottest loop.
    let whole = chunks as i64;
    (whole.saturating_add(i64::from((whole as f64) < chunks))).max(1)
}

/// The plane that all layers of a graph share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    /// East to west.
    pub x: Axis,
    /// North to south.
    pub z: Axis,
}

impl Space {
    /// A plane without end.
    pub const ENDLESS: Self = Self { x: Axis::Endless, z: Axis::Endless };

    /// A plane that wraps from east to west.
    pub const fn cylinder(circumference: f64) -> Self {
        Self { x: Axis::Wrapping(circumference), z: Axis::Endless }
    }

    /// The same place on the first lap.
    pub fn wrap(self, point: Point) -> Point {
        Point::new(self.x.wrap(point.x), self.z.wrap(point.z))
    }

    /// The shortest way from one place to another, which may cross the wrap.
    pub fn offset(self, from: Point, to: Point) -> Point {
        Point::new(self.x.shortest(to.x - from.x), self.z.shortest(to.z - from.z))
    }

    /// The parts of `area`, on any lap, that are within a chunk's `bounds`.
    pub(crate) fn clip(self, area: Rect, bounds: Rect) -> impl Iterator<Item = Rect> {
        let across = self.x.clip([area.min.x, area.max.x], [bounds.min.x, bounds.max.x]);
        let down = self.z.clip([area.min.z, area.max.z], [bounds.min.z, bounds.max.z]);
        let rect =
            |x: [f64; 2], z: [f64; 2]| Rect::new(Point::new(x[0], z[0]), Point::new(x[1], z[1]));
        across.flat_map(move |x| down.clone().map(move |z| rect(x, z)))
    }
}

/// A chunk's column and row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Coord {
    /// The column.
    pub x: i64,
    /// The row.
    pub z: i64,
}

impl Coord {
    /// Column `x`, row `z`.
    pub const fn new(x: i64, z: i64) -> Self {
        Self { x, z }
    }
}

/// A space cut into chunks of one size. Coordinates count on past the wrap until
/// [`Tiling::wrap`] brings them back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tiling {
    /// The space that is cut.
    pub space: Space,
    /// The side of a chunk.
    pub size: f64,
}

impl Tiling {
    /// The chunk that holds `point`.
    pub fn coord_at(self, point: Point) -> Coord {
        Coord::new(
            self.space.x.index_at(point.x, self.size),
            self.space.z.index_at(point.z, self.size),
        )
    }

    /// The area of a chunk.
    pub fn bounds(self, coord: Coord) -> Rect {
        let corner =
            |x, z| Point::new(self.space.x.start(x, self.size), self.space.z.start(z, self.size));
        Rect::new(corner(coord.x, coord.z), corner(coord.x + 1, coord.z + 1))
    }

    /// The same chunk on the first lap, and the offset from there to `coord`.
    pub fn wrap(self, coord: Coord) -> (Coord, Point) {
        let (x, offset_x) = self.space.x.split(coord.x, self.size);
        let (z, offset_z) = self.space.z.split(coord.z, self.size);
        (Coord::new(x, z), Point::new(offset_x, offset_z))
    }

    /// The chunks that overlap `area`, row by row.
    pub fn overlapping(self, area: Rect) -> impl Iterator<Item = Coord> + use<> {
        self.block(area).coords()
    }

    pub(crate) fn max_reach(self) -> f64 {
        let side = |axis| match axis {
            Axis::Endless => self.size,
            Axis::Wrapping(length) => self.size.min(length),
        };
        MAX_REACH_IN_CHUNKS * side(self.space.x).min(side(self.space.z))
    }

    pub(crate) fn block(self, area: Rect) -> Block {
        Block {
            columns: self.space.x.covering(area.min.x, area.max.x, self.size),
            rows: self.space.z.covering(area.min.z, area.max.z, self.size),
        }
    }
}

/// A rectangle of chunks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub columns: Range<i64>,
    pub rows: Range<i64>,
}

impl Block {
    pub fn coords(&self) -> impl Iterator<Item = Coord> + use<> {
        let columns = self.columns.clone();
        self.rows.clone().flat_map(move |z| columns.clone().map(move |x| Coord::new(x, z)))
    }

    /// The place of `coord` in [`Block::coords`].
    pub fn position(&self, coord: Coord) -> Option<usize> {
        let width = self.columns.end - self.columns.start;
        (self.columns.contains(&coord.x) && self.rows.contains(&coord.z))
            .then(|| ((coord.z - self.rows.start) * width + coord.x - self.columns.start) as usize)
    }
}
