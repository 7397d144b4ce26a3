use std::collections::BTreeMap;

use glam::{DVec3, Vec3};
use portolan_world::volume::{Volume, VolumeMesh, VolumeSettings, march};
use proptest::prelude::*;

use crate::support::*;

type Place = [i64; 3];

/// The edges of some triangles that lack a partner going the other way.
fn unmatched<T: Ord + Copy>(corners: impl Iterator<Item = T>) -> Vec<(T, T)> {
    let mut balance = BTreeMap::<_, i32>::new();
    for &[a, b, c] in corners.collect::<Vec<_>>().as_chunks().0 {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *balance.entry((from.min(to), from.max(to))).or_default() +=
                if from < to { 1 } else { -1 };
        }
    }
    balance.into_iter().filter(|edge| edge.1 != 0).map(|edge| edge.0).collect()
}

pub fn open_edges<T: Ord + Copy>(corners: impl Iterator<Item = T>) -> usize {
    unmatched(corners).len()
}

fn cubes(count: i64) -> impl Iterator<Item = Place> + Clone {
    (0..count.pow(3)).map(move |it| [it % count, it / count % count, it / count / count])
}

fn mesh_of(place: Place, side: usize, density: impl Fn(DVec3) -> f32) -> VolumeMesh {
    let sample = |at: Place| {
        density(DVec3::from([0, 1, 2].map(|it| (place[it] * side as i64 + at[it] - 1) as f64)))
    };
    march(&cubes(side as i64 + 3).map(sample).collect::<Vec<_>>(), side).unwrap()
}

/// Joins chunks by their vertices' exact positions. Gives the triangles' corners, and the number
/// of vertices that chunks share, each of which must have the same normal in both.
fn weld(chunks: impl Iterator<Item = (Place, VolumeMesh)>, side: usize) -> (Vec<DVec3>, usize) {
    let (mut normals, mut corners, mut shared) = (BTreeMap::new(), Vec::new(), 0);
    for (place, mesh) in chunks {
        let global = |at: [f32; 3]| {
            Vec3::from(at).as_dvec3() + DVec3::from(place.map(|it| (it * side as i64) as f64))
        };
        for (&at, &normal) in mesh.positions.iter().zip(&mesh.normals) {
            if let Some(other) = normals.insert(bits(global(at)), normal) {
                assert_eq!(normal, other);
                shared += 1;
            }
        }
        corners.extend(mesh.indices.iter().map(|&it| global(mesh.positions[it as usize])));
    }
    (corners, shared)
}

fn bits(at: DVec3) -> [u64; 3] {
    at.to_array().map(f64::to_bits)
}

fn volume(change: impl FnOnce(&mut VolumeSettings), circumference: Option<f64>) -> Volume {
    let mut settings = VolumeSettings::default();
    change(&mut settings);
    Volume::new(&settings, circumference).unwrap()
}

#[test]
fn sphere_across_eight_chunks_is_closed_and_has_its_volume() {
    let (middle, radius) = (DVec3::new(15.3, 16.0, 16.8), 12.0);
    let chunks: Vec<_> = cubes(2)
        .map(|at| (at, mesh_of(at, 16, |it| (radius - it.distance(middle)) as f32)))
        .collect();
    for (place, mesh) in &chunks {
        for (at, &normal) in mesh.positions.iter().zip(&mesh.normals) {
            let at = Vec3::from(*at).as_dvec3() + DVec3::from(place.map(|it| it as f64 * 16.0));
            assert!(Vec3::from(normal).as_dvec3().dot((at - middle).normalize()) > 0.999);
        }
    }
    let (corners, shared) = weld(chunks.into_iter(), 16);
    assert!(shared > 200);
    assert_eq!(open_edges(corners.iter().copied().map(bits)), 0);
    // Clockwise triangles make it come out positive this way round.
    let measured: f64 = corners.chunks(3).map(|it| it[0].dot(it[2].cross(it[1])) / 6.0).sum();
    let error = measured / (4.0 / 3.0 * std::f64::consts::PI * radius.powi(3)) - 1.0;
    assert!(error.abs() < 0.01, "{error}");
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn white_noise_is_closed_in_every_ambiguous_case(seed: u64, side in 3..9usize) {
        let density = |at: DVec3| {
            let is_inside = at.min_element() > 0.0 && at.max_element() < 2.0 * side as f64;
            let hash = (seed ^ at.dot(DVec3::new(1.0, 97.0, 9973.0)) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            // A third of the samples are exactly 0.
            if is_inside { ((hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as f32 % 3.0 - 1.0 } else { -1.0 }
        };
        let (corners, _) = weld(cubes(2).map(|at| (at, mesh_of(at, side, density))), side);
        prop_assert!(!corners.is_empty());
        prop_assert_eq!(open_edges(corners.into_iter().map(bits)), 0);
    }

    #[test]
    fn rock_is_watertight_across_chunks_and_the_wrap(
        seed: i64, x in prop_oneof![Just(-1), -1000..1000i64], z in -100_000..100_000i64, wraps: bool,
    ) {
        let volume = volume(|it| (it.seed, it.islands, it.arches) = (seed, 1.0, 1.0), wraps.then_some(6000.0));
        let first = [x, -2, z];
        let chunk = |at: Place| {
            let [x, y, z] = [0, 1, 2].map(|it| first[it] + at[it]);
            (at, volume.chunk([if wraps { x.rem_euclid(64) } else { x }, y, z], 32).mesh)
        };
        let (corners, shared) = weld(cubes(3).map(chunk), 32);
        prop_assert!(shared > 100);
        for (from, to) in unmatched(corners.into_iter().map(bits)) {
            let is_on_rim = |axis: usize| from[axis] == to[axis] && [0.0, 96.0].contains(&f64::from_bits(from[axis]));
            prop_assert!((0..3).any(is_on_rim));
        }
    }
}

#[test]
fn small_cubes_and_queries_describe_the_same_rock_as_large_ones() {
    let volume = volume(|_| {}, None);
    let large = volume.chunk([0, -1, 0], 32).mesh;
    let small = cubes(4).map(|[x, y, z]| volume.chunk([x, y - 4, z], 8).mesh.indices.len());
    assert!(large.indices.len() > 3000);
    assert_eq!(small.sum::<usize>(), large.indices.len());
    for &[x, y, z] in large.positions.iter().step_by(17) {
        assert!(volume.density_at([x, y - 32.0, z].map(|it| f64::from(it) * 3.0)).abs() < 0.05);
    }
}

#[test]
fn each_setting_brings_its_own_shapes() {
    // The columns where rock lies over air, in a square of 192 voxels.
    let roofs = |change: fn(&mut VolumeSettings), storeys: std::ops::Range<i64>| {
        let bare = |it: &mut VolumeSettings| {
            (it.overhangs, it.caves, it.arches, it.islands) = (0.0, 0.0, 0.0, 0.0);
            change(it);
        };
        let volume = volume(bare, None);
        let chunks =
            storeys.flat_map(|y| places([6, 6]).map(move |[x, z]| [x.into(), y, z.into()]));
        chunks
            .map(|at| volume.chunk(at, 32).mesh.normals.iter().filter(|it| it[1] < -0.5).count())
            .sum::<usize>()
    };
    assert_eq!(roofs(|_| {}, -3..3), 0);
    assert!(roofs(|it| it.overhangs = 2.0, -2..1) > 100);
    assert!(roofs(|it| it.caves = 1.0, -5..-4) > 500);
    assert!(roofs(|it| it.arches = 1.0, -2..2) > 100);
    assert!(roofs(|it| (it.islands, it.has_ground) = (1.0, false), 0..3) > 500);
    assert_eq!(roofs(|it| (it.islands, it.has_ground) = (1.0, false), -4..-1), 0);
}

#[test]
fn rock_is_the_same_on_any_machine() {
    let volume = volume(|it| it.islands = 1.0, None);
    let densities = (-2..2).flat_map(|y| volume.densities([1, y, -7], 32));
    let hash =
        densities.fold(0u64, |hash, it| hash.wrapping_mul(1_000_003) ^ u64::from(it.to_bits()));
    assert_eq!(hash, 3331206702532662731);
}

#[test]
fn odd_densities_are_meshed_or_refused() {
    let mut odd = vec![-1.0; 125];
    (odd[62], odd[61], odd[63], odd[37]) = (f32::INFINITY, f32::NAN, f32::NEG_INFINITY, f32::MAX);
    let mesh = march(&odd, 2).unwrap();
    assert!(!mesh.indices.is_empty());
    assert!(mesh.positions.iter().chain(&mesh.normals).flatten().all(|it| it.is_finite()));
    assert!(march(&odd, 3).unwrap_err().to_string().contains("216"));
    assert!(march(&[], usize::MAX).is_err());
}
