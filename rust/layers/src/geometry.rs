/// A position on the ground plane, or the difference of two.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Eastward.
    pub x: f64,
    /// Southward.
    pub z: f64,
}

impl Point {
    /// The point at `x`, `z`.
    pub const fn new(x: f64, z: f64) -> Self {
        Self { x, z }
    }

    /// The distance from zero.
    pub fn length(self) -> f64 {
        (self.x * self.x + self.z * self.z).sqrt()
    }

    /// Whether neither coordinate is infinite or NaN.
    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.z.is_finite()
    }
}

impl std::ops::Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.z + other.z)
    }
}

impl std::ops::Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.z - other.z)
    }
}

impl std::ops::Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.z * factor)
    }
}

/// An area that includes its `min` edges and excludes its `max` edges, so that adjoining
/// rectangles share no point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The north-west corner.
    pub min: Point,
    /// The south-east corner.
    pub max: Point,
}

impl Rect {
    /// The whole plane.
    pub const EVERYWHERE: Self = Self::new(
        Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
        Point::new(f64::INFINITY, f64::INFINITY),
    );

    /// The rectangle from `min` to `max`.
    pub const fn new(min: Point, max: Point) -> Self {
        Self { min, max }
    }

    /// The square that reaches `reach` from `center` each way.
    pub fn around(center: Point, reach: f64) -> Self {
        Self::new(center, center).grown(reach)
    }

    /// This rectangle with each edge moved outward by `padding`.
    pub fn grown(self, padding: f64) -> Self {
        let padding = Point::new(padding, padding);
        Self::new(self.min - padding, self.max + padding)
    }

    /// This rectangle moved by `offset`.
    pub fn moved(self, offset: Point) -> Self {
        Self::new(self.min + offset, self.max + offset)
    }

    /// Whether `point` is inside.
    pub fn contains(self, point: Point) -> bool {
        (self.min.x..self.max.x).contains(&point.x) && (self.min.z..self.max.z).contains(&point.z)
    }

    /// Whether the two share more than an edge.
    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.z < other.max.z
            && other.min.z < self.max.z
    }

    /// The distance to `point`, which is 0 inside.
    pub fn distance_to(self, point: Point) -> f64 {
        let x = (self.min.x - point.x).max(point.x - self.max.x).max(0.0);
        let z = (self.min.z - point.z).max(point.z - self.max.z).max(0.0);
        Point::new(x, z).length()
    }

    /// How far `other` sticks out on its worst side; 0 or less when it is inside.
    pub(crate) fn excess_of(self, other: Self) -> f64 {
        let (before, after) = (self.min - other.min, other.max - self.max);
        before.x.max(before.z).max(after.x).max(after.z)
    }
}
