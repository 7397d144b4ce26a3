//! Marching cubes (Lorensen and Cline 1987), with Eric Lengyel's tables, which leave no holes.

use glam::Vec3;
use transvoxel_data::regular_cell_data::{
    REGULAR_CELL_CLASS, REGULAR_CELL_DATA, REGULAR_VERTEX_DATA,
};

use crate::Error;
use crate::error::check;

/// A row of samples has to fit the bits of one word.
const MAX_SIDE: usize = 61;
/// Vertices keep this far from samples, so that no triangle is without area.
const INSET: f32 = 1.0 / 256.0;
const NO_VERTEX: i32 = -1;

/// The surface between rock and air.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct VolumeMesh {
    /// From 0 to the cube's side each way.
    pub positions: Vec<[f32; 3]>,
    /// Toward the air.
    pub normals: Vec<[f32; 3]>,
    /// Three for each triangle, clockwise as seen from the air.
    pub indices: Vec<i32>,
}

/// Meshes a cube of `side` voxels, from 1 to 61. Densities are above 0 in rock, and are in the
/// order of x, then y, then z.
///
/// ```text
///   .  o--o--o--o  .      There are `side + 3` each way. The outermost serve the normals only,
///  -1  0      side        which is how those of neighbouring cubes come out the same.
/// ```
///
/// ```
/// let from_middle = |at: usize| [at % 7, at / 7 % 7, at / 49].map(|it| it as f32 - 3.0);
/// let ball: Vec<_> = (0..343).map(|at| 2.5 - from_middle(at).map(|it| it * it).iter().sum::<f32>()).collect();
/// let mesh = portolan_world::volume::march(&ball, 4)?;
/// assert_eq!(mesh.positions.len() - mesh.indices.len() / 6, 2);
/// # Ok::<(), portolan_world::Error>(())
/// ```
pub fn march(densities: &[f32], side: usize) -> Result<VolumeMesh, Error> {
    check("the side", side, 1..=MAX_SIDE)?;
    let width = side + 3;
    check("the number of densities", densities.len(), width.pow(3)..=width.pow(3))?;

    let solid: Vec<u64> = densities.chunks_exact(width).map(solid_bits).collect();
    let mut mesher = Mesher {
        densities,
        strides: [1, width, width * width],
        vertices: Vec::new(),
        mesh: VolumeMesh::default(),
    };
    for (y, z) in (1..=side).flat_map(|z| (1..=side).map(move |y| (y, z))) {
        let rows = [0, 1, width, width + 1].map(|step| solid[z * width + y + step]);
        let mut cells = mixed_cells(rows) & ((1 << side) - 1) << 1;
        while cells != 0 {
            let x = cells.trailing_zeros() as usize;
            let case = (0..4).map(|row| (rows[row] >> x & 3) << (2 * row)).sum::<u64>();
            mesher.add_cell([x, y, z], case as usize);
            cells &= cells - 1;
        }
    }
    Ok(mesher.mesh)
}

fn solid_bits(row: &[f32]) -> u64 {
    row.iter().enumerate().fold(0, |bits, (x, &density)| bits | u64::from(density > 0.0) << x)
}

/// A bit for each cell along four rows that has both rock and air.
fn mixed_cells(rows: [u64; 4]) -> u64 {
    let (any, all) = (rows[0] | rows[1] | rows[2] | rows[3], rows[0] & rows[1] & rows[2] & rows[3]);
    (any | any >> 1) & !(all & all >> 1)
}

struct Mesher<'a> {
    densities: &'a [f32],
    strides: [usize; 3],
    /// For each sample, the vertex on its edge along each axis. Empty until there is one.
    vertices: Vec<[i32; 3]>,
    mesh: VolumeMesh,
}

impl Mesher<'_> {
    fn add_cell(&mut self, cell: [usize; 3], case: usize) {
        self.vertices.resize(self.densities.len(), [NO_VERTEX; 3]);
        let shape = &REGULAR_CELL_DATA[usize::from(REGULAR_CELL_CLASS[case])];
        let mut vertices = [NO_VERTEX; 12];
        for (vertex, edge) in
            vertices.iter_mut().zip(&REGULAR_VERTEX_DATA[case][..shape.get_vertex_count().into()])
        {
            // Its low byte has the edge's two corners, each with a bit for each axis.
            let (low, high) = (usize::from(edge >> 4 & 7), usize::from(edge & 7));
            let sample = [0, 1, 2].map(|axis| cell[axis] + (low >> axis & 1));
            *vertex = self.vertex_on(sample, (low ^ high).trailing_zeros() as usize);
        }
        let corners = &shape.vertex_index[..3 * usize::from(shape.get_triangle_count())];
        self.mesh.indices.extend(corners.iter().rev().map(|&corner| vertices[usize::from(corner)]));
    }

    fn vertex_on(&mut self, sample: [usize; 3], axis: usize) -> i32 {
        let from = sample[0] + sample[1] * self.strides[1] + sample[2] * self.strides[2];
        if self.vertices[from][axis] == NO_VERTEX {
            let to = from + self.strides[axis];
            let (first, second) = (self.densities[from], self.densities[to]);
            let share = first / (first - second);
            let share = if share.is_nan() { 0.5 } else { share.clamp(INSET, 1.0 - INSET) };
            let mut position = sample.map(|it| it as f32 - 1.0);
            position[axis] += share;
            let outward = Vec3::AXES[axis] * if first > 0.0 { 1.0 } else { -1.0 };
            let normal = self.fall(from).lerp(self.fall(to), share).normalize_or(outward);

            self.vertices[from][axis] = self.mesh.positions.len() as i32;
            self.mesh.positions.push(position);
            self.mesh.normals.push(normal.into());
        }
        self.vertices[from][axis]
    }

    /// The way in which the density falls.
    fn fall(&self, sample: usize) -> Vec3 {
        self.strides
            .map(|step| self.densities[sample - step] - self.densities[sample + step])
            .into()
    }
}
