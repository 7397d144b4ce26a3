//! Plates on a sphere, and the stress between them.

use glam::DVec3;

use super::GlobeSettings;
use super::layout::Layout;
use crate::math::curve::quantile;
use crate::math::grid::Grid;
use crate::math::noise::Fractal;
use crate::math::random::{Seed, Stream};
use crate::math::sphere::{Compass, random_direction};
use crate::stages::tectonics::Boundary;

/// Each plate starts at the most remote of this many random tiles.
const START_TRIES: usize = 3;
/// Beside a drift of at most 1.
const MAX_SPIN: f32 = 0.5;
/// How much a plate's own kind counts toward its crust, beside noise of about 1.
const PLATE_CRUST: f32 = 0.42;
/// Continental crust covers this many times the land, because its shelves are drowned.
const CRUST_PER_LAND: f64 = 1.05;
/// A boundary's direction and crust are averaged over this many cells, past its jags.
const SURVEY_CELLS: f32 = 6.0;

pub struct Plates {
    pub plate: Grid<u8>,
    /// 0 for oceanic crust, and 1 for continental.
    pub crust: Grid<f32>,
    pub boundaries: Grid<Boundary>,
    /// For each plate, its axis as long as its speed about it: drift and spin together.
    rotations: Vec<DVec3>,
}

impl Plates {
    pub fn generate(seed: Seed, layout: &Layout, settings: &GlobeSettings) -> Self {
        let mut random = seed.stream();
        let starts = pick_starts(&mut random, layout, settings.plate_count as usize);
        let plate = flood(seed, layout, &starts);
        let rotation = |&start: &usize| {
            let center = layout.0.direction(start);
            let drift = center.cross(random_direction(&mut random)).normalize_or_zero();
            drift * f64::from(random.between(0.45, 1.0))
                + center * f64::from(random.between(-MAX_SPIN, MAX_SPIN))
        };
        let mut plates = Self {
            rotations: starts.iter().map(rotation).collect(),
            crust: lay_crust(seed.named("crust"), layout, &plate, settings),
            boundaries: layout.0.each(|_| Boundary::default()),
            plate,
        };
        plates.boundaries = plates.survey(layout);
        plates
    }

    pub fn velocity(&self, plate: u8, direction: DVec3) -> DVec3 {
        self.rotations[usize::from(plate)].cross(direction)
    }

    fn survey(&self, layout: &Layout) -> Grid<Boundary> {
        let on_boundary = layout.0.each(|tile| {
            let mut others = layout.0.neighbours(tile).map(|other| self.plate[other]);
            Some(self.measure(layout, tile, others.find(|&other| other != self.plate[tile])?))
        });
        let sources = (0..layout.0.count()).filter(|&tile| on_boundary[tile].is_some());
        layout.spread(sources, |_, _| 1.0).map(|claim| {
            let nearest = claim.and_then(|(source, cells)| Some((on_boundary[source]?, cells)));
            nearest.map_or_else(Boundary::default, |(it, cells)| Boundary {
                distance: cells + 0.5,
                ..it
            })
        })
    }

    fn measure(&self, layout: &Layout, tile: usize, other: u8) -> Boundary {
        let (own, here) = (self.plate[tile], layout.0.direction(tile));
        let (mut near, mut next) = (vec![tile], 0);
        while let Some(&from) = near.get(next) {
            for to in layout.0.neighbours(from) {
                let is_near = from == tile || layout.cells_between(tile, to) < SURVEY_CELLS;
                near.extend((is_near && !near.contains(&to)).then_some(to));
            }
            next += 1;
        }
        let middle_and_crust = |side| {
            let tiles = near.iter().filter(|&&it| self.plate[it] == side);
            let (middle, crust, count) = tiles.fold((DVec3::ZERO, 0.0, 0.0), |sum, &it| {
                (sum.0 + layout.0.direction(it), sum.1 + self.crust[it], sum.2 + 1.0)
            });
            (middle.normalize(), crust / count)
        };
        let ((own_middle, own_crust), (other_middle, other_crust)) =
            (middle_and_crust(own), middle_and_crust(other));
        let compass = Compass::at(here);
        let motion = compass.flatten(self.velocity(own, here) - self.velocity(other, here));
        let outward = compass.flatten(other_middle - own_middle).normalize_or_zero();
        Boundary::between((own, own_crust), (other, other_crust), motion, outward)
    }
}

fn pick_starts(random: &mut Stream, layout: &Layout, count: usize) -> Vec<usize> {
    let mut starts: Vec<usize> = Vec::new();
    while starts.len() < count {
        let room =
            |&tile: &usize| starts.iter().map(|&it| layout.cells_between(tile, it) as u32).min();
        let best = (0..START_TRIES).map(|_| random.below(layout.0.count())).max_by_key(room);
        starts.extend(best.filter(|tile| !starts.contains(tile)));
    }
    starts
}

/// A random flood fill. Whole regions resist it, and not only single tiles, or every plate would
/// come out round.
fn flood(seed: Seed, layout: &Layout, starts: &[usize]) -> Grid<u8> {
    let regions = layout.noise(&Fractal::new(seed.named("resistance"), 11.0, 3, 0.75));
    let resistance = layout
        .0
        .each(|tile| libm::expf(2.2 * regions[tile]) * (0.2 + 1.6 * seed.with(tile as u64).unit()));
    let slowness = |start: usize| 0.7 + 0.6 * seed.named("slowness").with(start as u64).unit();
    let slowness = layout.0.each(|tile| if starts.contains(&tile) { slowness(tile) } else { 0.0 });
    let claims =
        layout.spread(starts.iter().copied(), |start, tile| slowness[start] * resistance[tile]);
    claims.map(|claim| {
        starts.iter().position(|&it| Some(it) == claim.map(|it| it.0)).unwrap_or(0) as u8
    })
}

/// Plates lean to one kind of crust, so that many coasts follow a boundary and others do not.
fn lay_crust(seed: Seed, layout: &Layout, plate: &Grid<u8>, settings: &GlobeSettings) -> Grid<f32> {
    let noise = layout.noise(&Fractal::new(seed, 6.5, 4, 0.55));
    let buoyancy = layout.0.each(|tile| {
        let leaning = seed.with(plate[tile].into()).unit() * 2.0 - 1.0;
        // Less of it near the poles keeps most land out from under the ice.
        let polar = libm::pow(layout.0.direction(tile).y, 8.0) as f32;
        noise[tile] + PLATE_CRUST * leaning - 0.5 * polar
    });
    let oceanic = (1.0 - (1.0 - settings.sea_fraction) * CRUST_PER_LAND).max(0.0);
    let level = quantile(&buoyancy.values, oceanic);
    buoyancy.map(|it| f32::from(it > level))
}
