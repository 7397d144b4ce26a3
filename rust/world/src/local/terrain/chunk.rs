use glam::IVec2;
use multiversion::multiversion;
use portolan_layers::{ChunkError, Context, LayerId, Point, Rect};

use super::TerrainKey;
use crate::Terrain;
use crate::math::lanes::{LANES, blocks, max, min, to_byte};
use crate::terrain::{CELL_SAMPLES, Heights, on_triangles};

const SIDE: usize = TerrainChunk::SIDE;
const PADDED_SIDE: usize = SIDE.next_multiple_of(LANES);
/// Samples past the edge that normals need.
pub const RIM: usize = 2;
/// Metres. A point on the very edge of a padding still finds its chunk with this.
pub const HAIR: f64 = 1e-8;

/// A square of `2^lod` cells, ready to be drawn.
#[derive(Clone)]
#[non_exhaustive]
pub struct TerrainChunk {
    /// Which chunk it is.
    pub key: TerrainKey,
    /// Its area in world positions. The last chunk before the wrap may be narrower than its
    /// samples, which then go on past the wrap.
    pub bounds: Rect,
    /// Row by row.
    pub heights: Vec<f32>,
    /// For each height, the x and z of its normal, then those at the next coarser level of detail.
    /// A byte `b` stands for `(b - 128) / 127`.
    pub normals: Vec<[u8; 4]>,
    /// The lowest and the highest height.
    pub height_range: [f32; 2],
}

impl TerrainChunk {
    /// Samples along a side, at every level of detail.
    pub const SIDE: usize = CELL_SAMPLES as usize + 1;

    /// Makes a chunk, on the calling thread.
    pub fn generate(terrain: &Terrain, key: TerrainKey) -> Self {
        let first = IVec2::new(key.coord().x as i32, Terrain::clamp_row(key.coord().z, key.lod()))
            * CELL_SAMPLES;
        let ground = terrain.samples(first - RIM as i32, SIDE + 2 * RIM, key.lod());
        let spacing = (terrain.spacing() * f64::from(1 << key.lod())) as f32;
        let Relief { heights, normals, range: height_range } = Relief::of(&ground, spacing);
        Self {
            key,
            bounds: key.tiling(terrain).bounds(key.coord()),
            heights,
            normals,
            height_range,
        }
    }

    /// For a layer that has `terrain` as a provider: the height at a position within its padding.
    pub fn read_height<T: 'static>(
        context: &Context<T>,
        terrain: LayerId<Self>,
        position: Point,
    ) -> Result<f32, ChunkError> {
        let mut found = context.chunks(terrain, Rect::around(position, HAIR))?;
        let chunk = found.next().ok_or(ChunkError::BadArea)?;
        Ok(chunk.value.height_at(position - chunk.offset - chunk.value.bounds.min))
    }

    /// The height on its triangles, `offset` metres from its corner. Outside, it is that of its edge.
    pub fn height_at(&self, offset: Point) -> f32 {
        let steps = f64::from(CELL_SAMPLES);
        let spacing = (self.bounds.max.z - self.bounds.min.z) / steps;
        let place = [offset.x, offset.z].map(|metres| (metres / spacing).clamp(0.0, steps));
        let [x, z] = place.map(|samples| (samples as usize).min(SIDE - 2));
        let quad = [0, 1, SIDE, SIDE + 1].map(|step| self.heights[z * SIDE + x + step]);
        on_triangles(quad, place[0] - x as f64, place[1] - z as f64)
    }
}

/// What a chunk is drawn from: see [`TerrainChunk`].
#[derive(Clone, PartialEq)]
pub struct Relief {
    pub heights: Vec<f32>,
    pub normals: Vec<[u8; 4]>,
    pub range: [f32; 2],
}

impl Relief {
    /// `ground` has a [`RIM`].
    pub fn of(ground: &Heights, spacing: f32) -> Self {
        let mut heights = Vec::with_capacity(SIDE * SIDE);
        let mut normals = Vec::with_capacity(SIDE * SIDE);
        let mut row_normals = [[0; 4]; PADDED_SIDE];
        for y in 0..SIDE {
            heights.extend_from_slice(&ground.row(y + RIM)[RIM..][..SIDE]);
            let across = [0, 1, 3, 4].map(|x| ground.onward(x, y + RIM));
            let down = [0, 1, 3, 4].map(|step| ground.onward(RIM, y + step));
            fill_normals(&mut row_normals, &across, &down, spacing);
            normals.extend_from_slice(&row_normals[..SIDE]);
        }
        Self { range: range_of(&heights), heights, normals }
    }
}

/// `across` and `down` hold the heights two before, one before, one after and two after.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn fill_normals(
    normals: &mut [[u8; 4]; PADDED_SIDE],
    across: &[&[f32]; 4],
    down: &[&[f32]; 4],
    spacing: f32,
) {
    for (first, normals) in (0..).step_by(LANES).zip(normals.as_chunks_mut::<LANES>().0) {
        let (across, down) = (blocks(across, first), blocks(down, first));
        for i in 0..LANES {
            let packed = |before: usize, after: usize, run: f32| {
                let (x, z) =
                    (across[before][i] - across[after][i], down[before][i] - down[after][i]);
                let scale = 127.0 / (x * x + z * z + run * run).sqrt();
                to_byte(x * scale + 128.0) | to_byte(z * scale + 128.0) << 8
            };
            normals[i] =
                (packed(1, 2, 2.0 * spacing) | packed(0, 3, 4.0 * spacing) << 16).to_le_bytes();
        }
    }
}

pub fn range_of(heights: &[f32]) -> [f32; 2] {
    // A column at a time, because a single running minimum cannot use vector instructions.
    let (mut lowest, mut highest) = ([f32::MAX; SIDE], [f32::MIN; SIDE]);
    for row in heights.as_chunks::<SIDE>().0 {
        for x in 0..SIDE {
            (lowest[x], highest[x]) = (min(lowest[x], row[x]), max(highest[x], row[x]));
        }
    }
    [lowest.into_iter().fold(f32::MAX, min), highest.into_iter().fold(f32::MIN, max)]
}
