//! Endless rock with caves, arches and floating islands: a field of densities, meshed in cubes.
//!
//! ```
//! use portolan_world::volume::{Volume, VolumeSettings};
//!
//! let volume = Volume::new(&VolumeSettings::default(), None)?;
//! let column = (-3..3).map(|storey| volume.chunk([0, storey, 0], Volume::DRAWN_SIDE));
//! assert!(column.into_iter().any(|chunk| !chunk.mesh.indices.is_empty()));
//! # Ok::<(), portolan_world::Error>(())
//! ```

mod density;
mod features;
mod lattice;
mod layer;
mod marching;

pub use layer::VolumeLayers;
pub use marching::{VolumeMesh, march};

use crate::Error;
use crate::error::check;
use crate::math::random::Seed;
use lattice::{Block, Lattice};

/// All that a volume depends on. Start from `VolumeSettings::default()`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VolumeSettings {
    /// Decides everything that is random.
    pub seed: i64,
    /// Metres between samples, 0.25 to 32. All shapes grow with it.
    pub voxel_size: f64,
    /// Whether there is ground, with its caves and arches. Without it there are only islands.
    pub has_ground: bool,
    /// The ground's mean height in metres, within 100 km of 0. Islands float above it.
    pub ground_height: f64,
    /// How high hills and cliffs are, 0 to 2.
    pub hills: f32,
    /// How far rock bulges and overhangs, 0 to 2.
    pub overhangs: f32,
    /// How wide caves are, 0 to 2.
    pub caves: f32,
    /// The share of the places for an arch that have one, 0 to 1.
    pub arches: f32,
    /// The share of the places for a floating island that have one, 0 to 1.
    pub islands: f32,
}

impl Default for VolumeSettings {
    fn default() -> Self {
        Self {
            seed: 0,
            voxel_size: 3.0,
            has_ground: true,
            ground_height: -60.0,
            hills: 1.0,
            overhangs: 1.0,
            caves: 1.0,
            arches: 0.7,
            islands: 0.45,
        }
    }
}

/// A field of densities, which are above 0 in rock and about the voxels to its surface.
#[derive(Clone)]
pub struct Volume {
    settings: VolumeSettings,
    seed: Seed,
    lattice: Lattice,
    voxel_size: f64,
}

/// A cube of a [`Volume`].
#[non_exhaustive]
pub struct VolumeChunk {
    /// The sample at its lowest north-west corner.
    pub first: [i64; 3],
    /// Metres between samples.
    pub voxel_size: f64,
    /// Its surface. Positions count samples from `first`.
    pub mesh: VolumeMesh,
    /// For each vertex, from 1 in the open to 0 deep in a cave.
    pub openness: Vec<f32>,
}

impl Volume {
    /// Voxels along the side of a chunk that is drawn.
    pub const DRAWN_SIDE: usize = 32;
    /// A lap of a planet is a whole multiple of this many samples, so textures may repeat by it.
    pub const PERIOD: i64 = 256;

    /// On a planet, give its circumference: the field then wraps with it, and voxels are resized a
    /// little to fit.
    pub fn new(settings: &VolumeSettings, circumference: Option<f64>) -> Result<Self, Error> {
        check("voxel_size", settings.voxel_size, 0.25..=32.0)?;
        check("ground_height", settings.ground_height, -1e5..=1e5)?;
        check("hills", settings.hills, 0.0..=2.0)?;
        check("overhangs", settings.overhangs, 0.0..=2.0)?;
        check("caves", settings.caves, 0.0..=2.0)?;
        check("arches", settings.arches, 0.0..=1.0)?;
        check("islands", settings.islands, 0.0..=1.0)?;
        circumference.into_iter().try_for_each(|it| check("circumference", it, 1.0..=1e9))?;
        let periods =
            |metres: f64| (metres / settings.voxel_size / Self::PERIOD as f64).round().max(1.0);
        let lap = circumference.map(|metres| periods(metres) as i64 * Self::PERIOD);
        Ok(Self {
            settings: settings.clone(),
            seed: Seed::new(settings.seed).named("volume"),
            lattice: Lattice::new(lap),
            voxel_size: circumference
                .zip(lap)
                .map_or(settings.voxel_size, |(metres, lap)| metres / lap as f64),
        })
    }

    /// Metres between samples.
    pub fn voxel_size(&self) -> f64 {
        self.voxel_size
    }

    /// At a position in metres, between the eight samples around it. Positions count as at most 10⁹.
    pub fn density_at(&self, position: [f64; 3]) -> f32 {
        let place = position.map(|metres| metres.clamp(-1e9, 1e9) / self.voxel_size);
        let corners =
            density::sample(self, Block { first: place.map(|it| it.floor() as i64), size: [2; 3] });
        interpolate(&corners.rock, 2, place.map(|it| (it - it.floor()) as f32))
    }

    /// The `(side + 3)³` densities that [`march`] takes for the cube at `place`, counted in cubes.
    pub fn densities(&self, place: [i64; 3], side: usize) -> Vec<f32> {
        density::sample(self, Block::around(place, side)).rock
    }

    /// The cube of `side` voxels at `place`, counted in cubes. It panics unless `side` is 1 to 61.
    pub fn chunk(&self, place: [i64; 3], side: usize) -> VolumeChunk {
        let field = density::sample(self, Block::around(place, side));
        let mesh = march(&field.rock, side).expect("the side is in range");
        let depth = |at: &[f32; 3]| interpolate(&field.uncarved, side + 3, at.map(|it| it + 1.0));
        let openness =
            mesh.positions.iter().map(|at| libm::expf(-depth(at).max(0.0) / 5.0)).collect();
        VolumeChunk {
            first: place.map(|it| it * side as i64),
            voxel_size: self.voxel_size,
            mesh,
            openness,
        }
    }
}

fn interpolate(values: &[f32], side: usize, place: [f32; 3]) -> f32 {
    let first = place.map(|it| (it as usize).min(side - 2));
    let corner = |corner: usize| {
        let steps = [corner & 1, corner >> 1 & 1, corner >> 2];
        let weights =
            [0, 1, 2].map(|axis| 1.0 - (place[axis] - (first[axis] + steps[axis]) as f32).abs());
        let [x, y, z] = [0, 1, 2].map(|axis| first[axis] + steps[axis]);
        values[(z * side + y) * side + x] * weights.iter().product::<f32>()
    };
    (0..8).map(corner).sum()
}
