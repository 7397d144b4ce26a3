//! Cuts a chunk into height maps: fine ones where edits need them, and as few others as will do.

use glam::IVec2;
use portolan_layers::Point;

use crate::Ground;
use crate::ground::Window;
use crate::terrain::Area;

/// Quads along the side of a fine piece, which a physics engine builds in a fraction of a frame.
const FINE_STEPS: i32 = 32;
/// Jolt turns a smaller height map into a mesh.
const FEWEST_STEPS: i32 = 4;
/// Metres. Where edits are this close to the terrain's own triangles, those do.
const TOLERANCE: f32 = 0.005;

/// A square height map.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// Metres from its chunk's corner to its own.
    pub corner: Point,
    /// Metres between heights.
    pub spacing: f64,
    /// Row by row. In a hole it is NaN.
    pub heights: Vec<f32>,
}

impl Piece {
    /// Heights along a side.
    pub fn side(&self) -> usize {
        self.heights.len().isqrt()
    }

    /// The height on its triangles, from its chunk's corner. `None` outside it, and in a hole.
    pub fn height_at(&self, offset: Point) -> Option<f32> {
        let (side, Point { x, z }) = (self.side(), (offset - self.corner) * self.spacing.recip());
        let [column, row] = [x, z].map(|steps| (steps as usize).min(side - 2));
        let quad = [0, 1, side, side + 1].map(|step| self.heights[row * side + column + step]);
        let height = crate::terrain::on_triangles(quad, x - column as f64, z - row as f64);
        let is_inside = x.min(z) >= 0.0 && x.max(z) <= (side - 1) as f64;
        Some(height).filter(|height| is_inside && !height.is_nan())
    }
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        let bits = |height: &f32| height.to_bits();
        (self.corner, self.spacing) == (other.corner, other.spacing)
            && self.heights.iter().map(bits).eq(other.heights.iter().map(bits))
    }
}

pub struct Cutter<'a> {
    pub ground: &'a Ground,
    /// The chunk's quads among the terrain's samples, and the edited heights at their corners.
    pub area: Area,
    pub heights: &'a [f32],
}

impl Cutter<'_> {
    pub fn whole(&self) -> Piece {
        let spacing = self.ground.map().terrain().spacing();
        Piece { corner: Point::default(), spacing, heights: self.heights.to_vec() }
    }

    pub fn cut(&self) -> Vec<Piece> {
        let level = self.ground.lattice.terrain_level;
        let pieces = self.cut_square(self.area.min << level, self.area.size().x << level);
        pieces.unwrap_or_else(|| vec![self.whole()])
    }

    /// `None` if the terrain's samples do for all of it.
    fn cut_square(&self, first: IVec2, side: i32) -> Option<Vec<Piece>> {
        let window = Window { area: Area { min: first, max: first + side }.closed(), level: 0 };
        // An edit moves all of a quad whose corner it moves, and a quad may be larger than the square.
        let quad = 1 << self.ground.lattice.terrain_level;
        let quads = Area { min: first & -quad, max: (first + side + quad - 1) & -quad };
        if !self.ground.touches(Window { area: quads.closed(), level: 0 }) {
            return None;
        }
        if side <= FINE_STEPS {
            return self.fine(window).map(|piece| vec![piece]);
        }
        let firsts = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|it| first + it * side / 2);
        let quarters = firsts.map(|first| self.cut_square(first, side / 2));
        let any_is_cut = quarters.iter().any(Option::is_some);
        let pieces = quarters.into_iter().zip(firsts).flat_map(|(pieces, first)| {
            pieces.unwrap_or_else(|| vec![self.coarse(first, side / 2)])
        });
        any_is_cut.then(|| pieces.collect())
    }

    fn fine(&self, window: Window) -> Option<Piece> {
        let mut sheet = self.ground.shape(window, &self.ground.generate(window));
        for (height, _) in sheet.heights.iter_mut().zip(&sheet.marks).filter(|it| it.1.is_hole) {
            *height = f32::NAN;
        }
        let is_close = |(fine, coarse): (&f32, f32)| (fine - coarse).abs() <= TOLERANCE;
        let is_needed = !sheet.heights.iter().zip(self.on_triangles(window)).all(is_close);
        is_needed.then(|| self.piece(window, sheet.heights))
    }

    fn coarse(&self, first: IVec2, side: i32) -> Piece {
        let level = (side / FEWEST_STEPS).ilog2().min(self.ground.lattice.terrain_level);
        let window = Window::within(Area { min: first, max: first + side }.closed(), level);
        self.piece(window, self.on_triangles(window))
    }

    fn on_triangles(&self, window: Window) -> Vec<f32> {
        let height =
            |sample: IVec2| self.heights[self.area.closed().index(sample.min(self.area.max))];
        window.refine(self.ground.lattice.terrain_level, height)
    }

    fn piece(&self, window: Window, heights: Vec<f32>) -> Piece {
        let (spacing, level) = (self.ground.spacing(), self.ground.lattice.terrain_level);
        let corner = (window.area.min << window.level) - (self.area.min << level);
        let corner = Point::new(corner.x.into(), corner.y.into()) * spacing;
        Piece { corner, spacing: spacing * f64::from(1 << window.level), heights }
    }
}
