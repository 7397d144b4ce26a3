use glam::Vec2;

use super::Chart;

/// A box on the chart.
#[derive(Clone, Copy)]
pub struct Area {
    pub min: Vec2,
    pub max: Vec2,
}

impl Area {
    pub fn new(min: Vec2, size: Vec2) -> Self {
        Self { min, max: min + size }
    }

    pub fn around(center: Vec2, size: Vec2) -> Self {
        Self::new(center - size / 2.0, size)
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn center(self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    pub fn grown(self, pixels: f32) -> Self {
        Self { min: self.min - pixels, max: self.max + pixels }
    }

    pub fn contains(self, pixel: Vec2) -> bool {
        pixel.cmpge(self.min).all() && pixel.cmple(self.max).all()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }
}

impl From<Area> for [f32; 4] {
    fn from(area: Area) -> Self {
        [area.min.x, area.min.y, area.size().x, area.size().y]
    }
}

/// What is still free within the frame.
pub struct Room {
    pub frame: Area,
    taken: Vec<Area>,
}

impl Room {
    pub fn new(size: Vec2) -> Self {
        Self { frame: Area::new(Vec2::ZERO, size).grown(-Chart::BORDER), taken: Vec::new() }
    }

    pub fn is_free(&self, area: Area) -> bool {
        self.frame.contains(area.min)
            && self.frame.contains(area.max)
            && !self.taken.iter().any(|taken| taken.overlaps(area))
    }

    pub fn take(&mut self, area: Area) {
        self.taken.push(area);
    }
}

/// The first of the cheapest.
pub fn cheapest<T: Copy>(options: impl Iterator<Item = T>, cost: impl Fn(T) -> f32) -> Option<T> {
    let priced = options.map(|option| (cost(option), option));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// `count` directions, clockwise from east.
pub fn directions(count: u32) -> impl Iterator<Item = Vec2> + Clone {
    (0..count).map(move |index| {
        let (sin, cos) = libm::sincosf(std::f32::consts::TAU * index as f32 / count as f32);
        Vec2::new(cos, sin)
    })
}

/// Points `step` apart all over an area, row by row.
pub fn lattice(area: Area, step: f32) -> impl Iterator<Item = Vec2> {
    let count = (area.size() / step).as_ivec2();
    let row = move |y| (0..=count.x).map(move |x| area.min + Vec2::new(x as f32, y as f32) * step);
    (0..=count.y).flat_map(row)
}
