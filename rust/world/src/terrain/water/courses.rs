//! Turns the map's steps from corner to corner into winding rivers.

use glam::{IVec2, Vec2};
use rayon::prelude::*;

use super::super::{CELL_SAMPLES, Terrain};
use super::LAKE_SHORE;
use crate::math::curve::{lerp, smoothstep};
use crate::math::grid::{AROUND, bilinear, now_and_then};
use crate::math::random::Seed;
use crate::stages::drainage::{Drainage, Water};

/// Straight pieces from one corner to the next.
const PIECES: usize = 24;
/// Samples from side to side of a meander, on level ground and on steep.
const MEANDER: [f32; 2] = [13.0, 6.0];
/// A river is steep when it falls this share of its length.
const STEEP: f32 = 0.1;
const HALF_WIDTHS: [f32; 2] = [1.0, 9.0];
/// Shores are looked for in the terrain of this level of detail.
const SHORE_LOD: u32 = 3;
/// Pieces that a river goes on for in the water that it has reached.
const PIECES_IN_WATER: usize = 3;

/// A point along a river.
#[derive(Clone, Copy)]
pub struct Station {
    /// From the corner where its reach starts.
    pub place: Vec2,
    /// Downstream, of length 1.
    pub heading: Vec2,
    /// The height of the surface.
    pub level: f32,
    pub depth: f32,
    pub half_width: f32,
    /// 1 where the river has banks of its own, and 0 in a lake or the sea.
    pub banked: f32,
}

impl Station {
    /// A river's surface reaches this far under its banks.
    pub const OVERLAP: f32 = 1.4;

    /// The way to the edge of the surface, on the left for a `side` of -1 and on the right for 1.
    pub fn to_edge(self, side: f32) -> Vec2 {
        self.heading.perp() * side * (self.half_width + Self::OVERLAP)
    }

    /// 0 for a place abreast of this station, and 1 for one abreast of `next`.
    #[inline(always)]
    pub fn share_toward(&self, next: &Self, place: Vec2) -> f32 {
        let way = next.place - self.place;
        (place - self.place).dot(way) / way.length_squared()
    }

    /// How far `place` is outside the bed of the piece from here to `next`, and that piece's
    /// nearest point.
    #[inline(always)]
    pub fn nearest_toward(&self, next: &Self, place: Vec2) -> (f32, Self) {
        let share = self.share_toward(next, place).clamp(0.0, 1.0);
        let nearest = Self {
            place: self.place.lerp(next.place, share),
            heading: self.heading,
            level: lerp(self.level, next.level, share),
            depth: lerp(self.depth, next.depth, share),
            half_width: lerp(self.half_width, next.half_width, share),
            banked: lerp(self.banked, next.banked, share),
        };
        (nearest.place.distance(place) - nearest.half_width, nearest)
    }
}

/// Each reach, with the corner that it starts from.
pub fn lay(drainage: &Drainage, terrain: &Terrain) -> Vec<(usize, Vec<Station>)> {
    let network = Network { drainage, terrain, seed: terrain.seed.named("meanders") };
    let shape = drainage.water.shape;
    (0..shape.len())
        .into_par_iter()
        .inspect(|&corner| now_and_then(corner))
        .filter(|&corner| network.has_reach(shape.place(corner)))
        .map(|corner| (corner, network.reach(shape.place(corner))))
        .collect()
}

struct Network<'a> {
    drainage: &'a Drainage,
    terrain: &'a Terrain,
    seed: Seed,
}

impl Network<'_> {
    fn is_river(&self, corner: IVec2) -> bool {
        self.drainage.water.at(corner) == Water::River
    }

    fn next(&self, corner: IVec2) -> IVec2 {
        corner + self.drainage.outflow.at(corner)
    }

    /// Of a lake's corners, only the one that gives its outlet the most water has a reach.
    fn has_reach(&self, corner: IVec2) -> bool {
        match self.drainage.water.at(corner) {
            Water::None => false,
            Water::River => true,
            Water::Lake => {
                self.is_river(self.next(corner))
                    && self.largest_source(self.next(corner), |water| water == Water::Lake)
                        == Some(corner)
            }
        }
    }

    fn largest_source(&self, corner: IVec2, counts: impl Fn(Water) -> bool) -> Option<IVec2> {
        let around = AROUND
            .into_iter()
            .map(|step| corner + step)
            .filter(|&other| self.drainage.water.shape.index(other).is_some());
        let sources = around
            .filter(|&other| counts(self.drainage.water.at(other)) && self.next(other) == corner);
        sources.max_by_key(|&source| self.drainage.discharge.at(source).to_bits())
    }

    fn main_source(&self, corner: IVec2) -> Option<IVec2> {
        self.largest_source(corner, |water| water != Water::None)
    }

    fn random(&self, corner: IVec2, which: u64) -> f32 {
        self.seed.with(self.drainage.water.shape.clamped_index(corner) as u64).with(which).unit()
            * 2.0
            - 1.0
    }

    /// The way that the main stream runs through a river's corner.
    fn heading(&self, corner: IVec2) -> Vec2 {
        let leaving = (self.next(corner) - corner).as_vec2().normalize();
        let arriving = self
            .main_source(corner)
            .map_or(leaving, |source| (corner - source).as_vec2().normalize());
        let smooth = (arriving + leaving).normalize_or(leaving);
        (smooth + smooth.perp() * 0.45 * self.random(corner, 0)).normalize()
    }

    fn half_width(&self, corner: IVec2) -> f32 {
        (0.5 * self.drainage.discharge.at(corner).sqrt()).clamp(HALF_WIDTHS[0], HALF_WIDTHS[1])
    }

    fn depth(&self, corner: IVec2) -> f32 {
        self.drainage.surface.at(corner) - self.terrain.elevation.at(corner)
    }

    fn reach(&self, from: IVec2) -> Vec<Station> {
        let to = self.next(from);
        let is_main = self.is_river(to) && self.main_source(to) == Some(from);
        let places = self.course(from, to, is_main);
        let arrival =
            if self.is_river(to) { PIECES } else { self.first_in_water(from, to, &places) };
        let first = if self.is_river(from) { 0 } else { PIECES_IN_WATER };
        let last =
            if self.is_river(to) { PIECES } else { (arrival + PIECES_IN_WATER).min(PIECES - 1) };

        let [start, end] = [from, to]
            .map(|corner| if self.is_river(corner) { corner } else { from + to - corner });
        let levels = [from, to].map(|corner| self.drainage.surface.at(corner));
        let is_spring = self.is_river(from) && self.main_source(from).is_none();
        // A river keeps its own width until it joins a larger one, and flares at its mouth.
        let widths = [
            if is_spring { 0.6 } else { 1.0 } * self.half_width(start),
            self.half_width(if is_main { end } else { start })
                * if self.is_river(to) { 1.0 } else { 1.6 },
        ];
        let station = |piece: usize| {
            let place = places[piece];
            // Reaches that meet share their heading there, so that their surfaces join.
            let heading = match piece {
                0 => self.heading(from),
                PIECES if is_main => self.heading(to),
                _ => (places[(piece + 1).min(PIECES)] - places[piece - 1]).normalize(),
            };
            let share = (piece as f32 / arrival as f32).min(1.0);
            let banked = match (self.is_river(from), self.is_river(to)) {
                (true, true) => 1.0,
                (true, false) => smoothstep(2.0, -1.0, piece as f32 - arrival as f32),
                (false, _) => smoothstep(0.75, 0.45, self.lake_presence(from, place)),
            };
            // The last level is set exactly, so that rounding cannot make a river climb.
            let level = if share < 1.0 {
                lerp(levels[0], levels[1], share).max(levels[1])
            } else {
                levels[1]
            };
            Station {
                place,
                heading,
                level,
                depth: lerp(self.depth(start), self.depth(end), share),
                half_width: lerp(widths[0], widths[1], share),
                banked,
            }
        };
        (first..=last).map(station).collect()
    }

    /// A Hermite curve through both corners, with meanders that die out at its ends.
    fn course(&self, from: IVec2, to: IVec2, is_main: bool) -> Vec<Vec2> {
        let way = ((to - from) * CELL_SAMPLES).as_vec2();
        let leaving = if self.is_river(from) { self.heading(from) * way.length() } else { way };
        let arriving = if is_main { self.heading(to) * way.length() } else { way };
        let fall = (self.drainage.surface.at(from) - self.drainage.surface.at(to))
            / (way.length() * self.terrain.spacing() as f32);
        // Tributaries wind less, which keeps them apart where they near the same corner.
        let swing =
            lerp(MEANDER[0], MEANDER[1], (fall / STEEP).min(1.0)) * if is_main { 1.0 } else { 0.6 };
        let (bends, phase) = (9.5 + 3.5 * self.random(from, 1), 3.2 * self.random(from, 2));
        let place = |piece: usize| {
            let (t, rest) = (piece as f32 / PIECES as f32, 1.0 - piece as f32 / PIECES as f32);
            let curve =
                way * (t * t * (3.0 - 2.0 * t)) + (leaving * rest - arriving * t) * (t * rest);
            curve
                + way.normalize().perp()
                    * swing
                    * smoothstep(0.0, 0.2, t * rest)
                    * libm::sinf(bends * t + phase)
        };
        (0..=PIECES).map(place).collect()
    }

    /// The first place that lies in the lake or the sea at `to`.
    fn first_in_water(&self, from: IVec2, to: IVec2, places: &[Vec2]) -> usize {
        let steps = CELL_SAMPLES >> SHORE_LOD;
        let first = from.min(to) * steps - steps / 2;
        let in_window = |&place: &Vec2| {
            (place / (1 << SHORE_LOD) as f32 + (from * steps - first).as_vec2())
                .clamp(Vec2::ZERO, Vec2::splat(2.0 * steps as f32))
        };
        let samples = || places.iter().map(|place| in_window(place).as_ivec2());
        let (min, max) =
            (samples().fold(IVec2::MAX, IVec2::min), samples().fold(IVec2::MIN, IVec2::max));
        let ground = self.terrain.window(first + min, max - min + 2, SHORE_LOD);
        let is_lake = self.drainage.water.at(to) == Water::Lake;
        let is_in_water = |place: &Vec2| {
            bilinear(in_window(place), |sample| ground.at(sample - min))
                < self.drainage.surface.at(to)
                && (!is_lake || self.lake_presence(from, *place) > LAKE_SHORE)
        };
        places.iter().position(is_in_water).unwrap_or(PIECES).clamp(2, PIECES - 1)
    }

    fn lake_presence(&self, from: IVec2, place: Vec2) -> f32 {
        let cell = (place / CELL_SAMPLES as f32).floor();
        let lake = self.terrain.waters.lake_in(from + cell.as_ivec2());
        lake.map_or(0.0, |lake| lake.presence(place - cell * CELL_SAMPLES as f32))
    }
}
