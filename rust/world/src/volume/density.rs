//! What is rock. Lengths are in voxels, and an octave is its cell across, its cell up and its strength.

use super::lattice::Block;
use super::{Volume, features};
use crate::math::curve::smoothstep;
use crate::math::lanes::{max, min};

const HILLS: [(i64, i64, f32); 3] = [(110, 1, 9.0), (41, 1, 4.0), (17, 1, 1.2)];
/// Where this noise is high, the ground rises in cliffs to two tiers of mesas.
const MESAS: [(i64, i64, f32); 3] = [(64, 1, 1.0), (25, 1, 0.35), (11, 1, 0.1)];
const MESA_HEIGHTS: [f32; 2] = [17.0, 13.0];
/// Flattened, so that cliffs get ledges.
const BULGES: [(i64, i64, f32); 3] = [(19, 9, 4.2), (9, 4, 1.7), (4, 2, 0.55)];
/// A tunnel runs where two of these are both near 0.
const TUNNELS: [(i64, i64, f32); 2] = [(46, 27, 30.0), (19, 13, 5.0)];
const TUNNEL_RADIUS: f32 = 4.4;
/// Voxels over which two shapes merge.
const FILLET: f32 = 3.0;
/// Far from any surface, densities stop here.
pub const FAR: f32 = 40.0;

pub struct Field {
    pub rock: Vec<f32>,
    /// The ground alone, without caves.
    pub uncarved: Vec<f32>,
}

pub fn sample(volume: &Volume, block: Block) -> Field {
    let noise = |name, octaves: &[_]| volume.lattice.noise(volume.seed.named(name), block, octaves);
    let bulges = noise("bulges", &BULGES);
    let uncarved = ground(volume, block, &bulges);

    let mut rock = uncarved.clone();
    if volume.settings.caves > 0.0 && rock.iter().any(|&it| it > -FAR) {
        let (first, second) = (noise("first tunnels", &TUNNELS), noise("second tunnels", &TUNNELS));
        let radius = TUNNEL_RADIUS * volume.settings.caves;
        for (at, rock) in rock.iter_mut().enumerate() {
            let wall = (first[at] * first[at] + second[at] * second[at]).sqrt() - radius
                + 0.5 * bulges[at];
            // Caves only take away, and leave the open air as it is.
            *rock = max(-merge(-*rock, -max(wall, -FAR / 2.0)), -FAR);
        }
    }
    // After the caves, which would cut their legs.
    features::add_arches(volume, block, &bulges, &mut rock);
    features::add_islands(volume, block, &bulges, &mut rock);
    Field { rock, uncarved }
}

/// The ground's height above its mean for each column, and how much of a cliff it is.
pub fn relief(volume: &Volume, plan: Block) -> Vec<(f32, f32)> {
    let noise = |name, octaves: &[_]| volume.lattice.noise(volume.seed.named(name), plan, octaves);
    let column = |(hills, mesas): (f32, f32)| {
        let tiers = MESA_HEIGHTS[0] * smoothstep(0.1, 0.26, mesas)
            + MESA_HEIGHTS[1] * smoothstep(0.52, 0.66, mesas);
        let cliff = smoothstep(-0.12, 0.12, mesas) * (1.0 - 0.6 * smoothstep(0.66, 0.9, mesas));
        ((hills + tiers) * volume.settings.hills, cliff)
    };
    noise("hills", &HILLS).into_iter().zip(noise("mesas", &MESAS)).map(column).collect()
}

/// How far a row of samples is above the ground's mean.
pub fn altitude(volume: &Volume, y: i64) -> f32 {
    (y as f64 - volume.settings.ground_height / volume.voxel_size) as f32
}

/// The union of two solids, with a fillet between them (Inigo Quilez's quadratic smooth minimum).
#[inline(always)]
pub fn merge(a: f32, b: f32) -> f32 {
    let nearness = max(FILLET - (a - b).abs(), 0.0);
    max(a, b) + nearness * nearness / (4.0 * FILLET)
}

fn ground(volume: &Volume, block: Block, bulges: &[f32]) -> Vec<f32> {
    if !volume.settings.has_ground {
        return vec![-FAR; block.len()];
    }
    let ([width, height, _], columns) = (block.size, relief(volume, block.flat()));
    let mut densities = Vec::with_capacity(block.len());
    for (row, bulges) in bulges.chunks_exact(width).enumerate() {
        let altitude = altitude(volume, block.first[1] + (row % height) as i64);
        let columns = columns[row / height * width..].iter().zip(bulges);
        densities.extend(columns.map(|(&(ground, cliff), bulge)| {
            let bulge = bulge * volume.settings.overhangs * (0.15 + 2.6 * cliff);
            min(max(ground - altitude + bulge, -FAR), FAR)
        }));
    }
    densities
}
