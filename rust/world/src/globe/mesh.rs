//! A globe's surface with its relief, as triangles and under a ray.

use glam::{DVec3, Vec3};

use super::Globe;
use super::tiles::Side;

/// Real metres that a relief of 1 raises by the radius.
const RELIEF_METRES: f64 = 6300.0;
/// Each piece of a river between two tiles is drawn as this many.
const RIVER_STEPS: usize = 4;

/// Triangles on a globe of radius 1, clockwise as seen from outside.
#[derive(Default)]
#[non_exhaustive]
pub struct GlobeMesh {
    /// For each vertex.
    pub positions: Vec<[f32; 3]>,
    /// For each vertex.
    pub normals: Vec<[f32; 3]>,
    /// The natural colour in sRGB, and 1 for land or 0 for sea.
    pub colors: Vec<[f32; 4]>,
    /// The vertex's tile; and 0 in the middle of the tile or the river, and 1 at its edge.
    pub uvs: Vec<[f32; 2]>,
    /// Three for each triangle.
    pub indices: Vec<i32>,
}

impl GlobeMesh {
    fn push(
        &mut self,
        position: DVec3,
        normal: DVec3,
        color: [f32; 4],
        tile: usize,
        edge: f32,
    ) -> i32 {
        self.positions.push(position.as_vec3().into());
        self.normals.push(normal.as_vec3().into());
        self.colors.push(color);
        self.uvs.push([tile as f32, edge]);
        self.positions.len() as i32 - 1
    }
}

impl Globe {
    /// A fan of triangles for each tile. The sea is level, coasts follow the tiles' edges, and
    /// `relief` is the share of the radius by which the highest peaks rise.
    pub fn mesh(&self, relief: f64) -> GlobeMesh {
        let (surface, colors) = (Surface::new(self, relief), self.colors());
        let normals: Vec<_> = (0..self.tiles.count()).map(|tile| surface.normal(tile)).collect();
        let mut mesh = GlobeMesh::default();
        for tile in 0..self.tiles.count() {
            let is_land = surface.is_land(tile);
            let with_kind = |color: Vec3| color.extend(is_land.into()).into();
            let middle =
                mesh.push(surface.middle(tile), normals[tile], with_kind(colors[tile]), tile, 0.0);
            let count = self.tiles.neighbours(tile).len() as i32;
            for (index, side) in (0..).zip(self.tiles.sides(tile)) {
                let alike = [tile, side.across, side.next]
                    .into_iter()
                    .filter(|&it| surface.is_land(it) == is_land);
                let (color, normal, alike_count) = alike
                    .fold((Vec3::ZERO, DVec3::ZERO, 0.0), |sum, it| {
                        (sum.0 + colors[it], sum.1 + normals[it], sum.2 + 1.0)
                    });
                let normal = if is_land { normal.normalize() } else { side.to };
                let corner = mesh.push(
                    surface.corner(tile, side),
                    normal,
                    with_kind(color / alike_count),
                    tile,
                    1.0,
                );
                mesh.indices.extend([middle, middle + 1 + (index + 1) % count, corner]);
            }
        }
        mesh
    }

    /// A ribbon for each river, lying on [`Globe::mesh`] of the same relief.
    pub fn river_mesh(&self, relief: f64) -> GlobeMesh {
        let (surface, mut mesh) = (Surface::new(self, relief), GlobeMesh::default());
        for river in self.rivers() {
            let widths = river.widths.iter().map(|&width| f64::from(width));
            let course =
                round_bends(river.points.iter().map(|&it| DVec3::from(it)).zip(widths).collect());
            for (index, &(point, width)) in course.iter().enumerate() {
                let along =
                    course[(index + 1).min(course.len() - 1)].0 - course[index.saturating_sub(1)].0;
                let to_bank = along.cross(point).normalize_or_zero() * width / 2.0;
                let [first, _] = [-1.0, 1.0].map(|side| {
                    let bank = (point + to_bank * side).normalize();
                    let (tile, radius) = surface.under(bank);
                    mesh.push(bank * radius, bank, [1.0; 4], tile, side as f32)
                });
                if index > 0 {
                    mesh.indices.extend([-2, 0, -1, -1, 0, 1].map(|corner| first + corner));
                }
            }
        }
        mesh
    }

    /// Where the middle of a tile is on [`Globe::mesh`] of a relief.
    pub fn surface_point(&self, tile: usize, relief: f64) -> [f64; 3] {
        Surface::new(self, relief).middle(tile).into()
    }

    /// The tile that a ray meets first on [`Globe::mesh`] of a relief from 0 to 1.
    pub fn pick(&self, origin: [f64; 3], direction: [f64; 3], relief: f64) -> Option<usize> {
        let (origin, way) = (DVec3::from(origin), DVec3::from(direction).try_normalize()?);
        let surface = Surface::new(self, relief);
        let (closest, top) = (-origin.dot(way), 1.0 + 1.1 * relief);
        let half_chord = (top * top - (origin + way * closest).length_squared()).sqrt();
        let (start, step) = ((closest - half_chord).max(0.0), self.tiles.spacing().min(0.02) / 4.0);
        let is_within = |distance: f64| {
            let point = origin + way * distance;
            point.try_normalize().is_none_or(|it| point.length() <= surface.under(it).1)
        };
        // A miss makes the chord NaN, and leaves no steps.
        let steps = 0..((closest + half_chord - start) / step).ceil() as usize;
        let mut within =
            steps.map(|index| start + index as f64 * step).find(|&it| is_within(it))?;
        let mut gap = step.min(within);
        for _ in 0..16 {
            gap /= 2.0;
            within -= if is_within(within - gap) { gap } else { 0.0 };
        }
        self.tiles.at((origin + way * within).into())
    }
}

struct Surface<'a> {
    globe: &'a Globe,
    heights: &'a [f32],
    /// Radii for each real metre.
    scale: f64,
}

impl<'a> Surface<'a> {
    fn new(globe: &'a Globe, relief: f64) -> Self {
        Self { globe, heights: &globe.grid("elevation").values, scale: relief / RELIEF_METRES }
    }

    fn is_land(&self, tile: usize) -> bool {
        self.heights[tile] >= 0.0
    }

    fn middle(&self, tile: usize) -> DVec3 {
        self.globe.tiles.direction(tile)
            * (1.0 + f64::from(self.heights[tile].max(0.0)) * self.scale)
    }

    /// At the end of a side. It is the same for all three of its tiles.
    fn corner(&self, tile: usize, side: Side) -> DVec3 {
        let mut heights = [tile, side.across, side.next].map(|it| f64::from(self.heights[it]));
        heights.sort_by(f64::total_cmp);
        let height = if heights[0] < 0.0 { 0.0 } else { heights.iter().sum::<f64>() / 3.0 };
        side.to * (1.0 + height * self.scale)
    }

    fn normal(&self, tile: usize) -> DVec3 {
        let sides = self.globe.tiles.sides(tile).filter(|_| self.is_land(tile));
        let middle = self.middle(tile);
        let faces = sides
            .map(|side| (self.middle(side.across) - middle).cross(self.middle(side.next) - middle));
        faces.sum::<DVec3>().normalize_or(self.globe.tiles.direction(tile))
    }

    /// The tile and the radius in a direction of length 1.
    fn under(&self, direction: DVec3) -> (usize, f64) {
        let tile = self.globe.tiles.at(direction.into()).unwrap_or(0);
        let sides = self.globe.tiles.sides(tile);
        let corners = sides.map(|side| self.corner(tile, side));
        let (middle, last) = (self.middle(tile), corners.clone().last().unwrap_or(direction));
        let mut fan = [last].into_iter().chain(corners.clone()).zip(corners);
        let sector = fan.find(|&(from, to)| {
            middle.cross(from).dot(direction) >= 0.0 && to.cross(middle).dot(direction) >= 0.0
        });
        let normal = sector.map_or(direction, |(from, to)| (from - middle).cross(to - middle));
        (tile, normal.dot(middle) / normal.dot(direction))
    }
}

/// Replaces each bend by a parabola from the middle of one leg to that of the next.
fn round_bends(course: Vec<(DVec3, f64)>) -> Vec<(DVec3, f64)> {
    let mix =
        |a: (DVec3, f64), b: (DVec3, f64), share| (a.0.lerp(b.0, share), a.1 + (b.1 - a.1) * share);
    let bends = course.array_windows().flat_map(|&[before, at, after]| {
        let (from, to) = (mix(before, at, 0.5), mix(at, after, 0.5));
        (0..RIVER_STEPS).map(move |step| {
            let share = step as f64 / RIVER_STEPS as f64;
            mix(mix(from, at, share), mix(at, to, share), share)
        })
    });
    let (before_end, end) = (course[course.len() - 2], course[course.len() - 1]);
    let points = [course[0]].into_iter().chain(bends).chain([mix(before_end, end, 0.5), end]);
    points.map(|(point, width)| (point.normalize(), width)).collect()
}
