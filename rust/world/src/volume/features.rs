//! Arches and floating islands. Each has a cell to itself and stays well within it, so a sample need
//! look at its own cell only. Lengths are in voxels.

use std::cell::LazyCell;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::Volume;
use super::density::{FAR, altitude, merge, relief};
use super::lattice::{Block, Cut};
use crate::math::random::Stream;

const ARCH_CELL: i64 = 96;
const ARCH_RADII: [f32; 2] = [13.0, 25.0];
const ISLAND_CELL: i64 = 76;
const ISLAND_RADII: [f32; 2] = [7.0, 23.0];
/// Stretched upward, so that an island has lobes, and spires hang from it.
const CRAGS: [(i64, i64, f32); 3] = [(13, 30, 9.0), (5, 14, 6.0), (3, 6, 2.0)];
/// The lowest cells for islands begin this far above the ground's mean.
const ISLAND_CLEARANCE: f32 = 22.0;
/// Room within a cell for bulges and fillets.
const MARGIN: f32 = 13.0;

/// Half of an upright ring, which stands on the ground.
pub fn add_arches(volume: &Volume, block: Block, bulges: &[f32], rock: &mut [f32]) {
    if !volume.settings.has_ground {
        return;
    }
    let [across, along] = [0, 2].map(|axis| volume.lattice.cut(block, axis, ARCH_CELL));
    for (x, z) in
        (0..along.cell_count()).flat_map(|z| (0..across.cell_count()).map(move |x| (x, z)))
    {
        let seed =
            volume.seed.named("arches").with(across.name(x as i64)).with(along.name(z as i64));
        let mut random = seed.stream();
        if random.between(0.0, 1.0) >= volume.settings.arches {
            continue;
        }
        let (radius, way) = (random.between(ARCH_RADII[0], ARCH_RADII[1]), random.direction());
        let (rise, shift) = (random.between(0.9, 1.5), shift(&mut random, radius + 6.0, ARCH_CELL));
        let middle =
            Block { first: [across.middle(x as i64), 0, along.middle(z as i64)], size: [1; 3] };
        let (foot, cliff) = relief(volume, middle)[0];
        let ups =
            (0..block.size[1]).map(|y| (y, altitude(volume, block.first[1] + y as i64) - foot));
        let ups: Vec<_> =
            ups.filter(|up| cliff < 0.6 && up.1.abs() < (radius + MARGIN) * rise).collect();
        paint(block, [&offsets(&across, x), &ups, &offsets(&along, z)], rock, |at, index| {
            let flat = at.xz() - shift.xz();
            let from_ring = Vec2::new(flat.dot(way), at.y / rise).length() - radius;
            let thickness = 0.13 * radius + 3.6 * (1.0 - at.y / (radius * rise)).clamp(0.0, 1.0);
            thickness - Vec2::new(from_ring, flat.perp_dot(way) * 0.75).length()
                + 0.6 * bulges[index]
        });
    }
}

/// A low dome over a ragged cone.
pub fn add_islands(volume: &Volume, block: Block, bulges: &[f32], rock: &mut [f32]) {
    let floor = (ISLAND_CLEARANCE * volume.settings.hills.max(0.5) - altitude(volume, 0)) as i64;
    let lifted = Block { first: [block.first[0], block.first[1] - floor, block.first[2]], ..block };
    let cuts = [0, 1, 2].map(|axis| volume.lattice.cut(lifted, axis, ISLAND_CELL));
    let crags = LazyCell::new(|| volume.lattice.noise(volume.seed.named("crags"), block, &CRAGS));
    let [wide, high, deep] = cuts.each_ref().map(Cut::cell_count);
    for cell in (0..wide * high * deep).map(|it| [it % wide, it / wide % high, it / wide / high]) {
        let names = (0..3).map(|axis| cuts[axis].name(cell[axis] as i64));
        let mut random =
            names.fold(volume.seed.named("islands"), |seed, name| seed.with(name)).stream();
        if random.between(0.0, 1.0) >= volume.settings.islands {
            continue;
        }
        let radius = random.between(ISLAND_RADII[0], ISLAND_RADII[1]);
        let (depth, shift) =
            (radius * random.between(1.1, 1.6), shift(&mut random, radius, ISLAND_CELL));
        let [xs, mut ys, zs] = [0, 1, 2].map(|axis| offsets(&cuts[axis], cell[axis]));
        ys.retain(|&(y, _)| lifted.first[1] + y as i64 >= 0);
        paint(block, [&xs, &ys, &zs], rock, |at, index| {
            let at = at - shift - Vec3::Y * depth / 2.0;
            let (out, down) = (at.xz().length(), -at.y / depth);
            let top = 0.1 * (radius - out * out / radius).max(0.0) - at.y + 0.6 * bulges[index];
            let taper = 1.0 - down.max(0.0);
            let ragged = (crags[index] + 0.3 * bulges[index]) * (0.3 + 0.03 * radius);
            let side = radius * taper * (0.75 + 0.25 * taper.abs()) - out + ragged;
            -merge(-top, -0.8 * side)
        });
    }
}

/// From the middle of its cell.
fn shift(random: &mut Stream, radius: f32, cell: i64) -> Vec3 {
    let room = (cell as f32 / 2.0 - radius - MARGIN).max(0.0);
    Vec3::from([(); 3].map(|()| random.between(-room, room)))
}

/// The samples that are in a cell, each with its way from the cell's middle.
fn offsets(cut: &Cut, cell: usize) -> Vec<(usize, f32)> {
    let within = cut.places.iter().enumerate().filter(|(_, place)| place.0 == cell);
    within.map(|(step, place)| (step, (place.1 - 0.5) * cut.size)).collect()
}

fn paint(
    block: Block,
    [xs, ys, zs]: [&[(usize, f32)]; 3],
    rock: &mut [f32],
    solid: impl Fn(Vec3, usize) -> f32,
) {
    for (&(z, along), &(y, up)) in zs.iter().flat_map(|z| ys.iter().map(move |y| (z, y))) {
        for &(x, across) in xs {
            let index = (z * block.size[1] + y) * block.size[0] + x;
            rock[index] = merge(rock[index], solid(Vec3::new(across, up, along), index)).min(FAR);
        }
    }
}
