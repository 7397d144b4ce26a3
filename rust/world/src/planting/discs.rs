use glam::{IVec2, Vec2};

use crate::terrain::Area;

const MAX_SQUARES: f32 = 64.0;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Disc {
    pub center: Vec2,
    pub radius: f32,
}

/// Finds the discs in a square that overlap another. Discs may stick out of the square.
#[derive(Clone)]
pub struct DiscGrid {
    squares: Area,
    squares_per_metre: f32,
    /// Each square's newest entry.
    heads: Vec<u32>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    disc: Disc,
    key: u32,
    older: u32,
}

impl DiscGrid {
    pub fn new(side: f32, typical_radius: f32) -> Self {
        let count = (side / (2.5 * typical_radius)).clamp(1.0, MAX_SQUARES).floor();
        let squares = Area { min: IVec2::ZERO, max: IVec2::splat(count as i32) };
        let heads = vec![NONE; squares.len()];
        Self { squares, squares_per_metre: count / side, heads, entries: Vec::new() }
    }

    pub fn insert(&mut self, disc: Disc, key: u32) {
        for square in self.squares_under(disc).places() {
            let head = &mut self.heads[self.squares.index(square)];
            let older = std::mem::replace(head, self.entries.len() as u32);
            self.entries.push(Entry { disc, key, older });
        }
    }

    /// Whether `counts` holds for the key of any disc that overlaps `disc`.
    pub fn any_overlap(&self, disc: Disc, mut counts: impl FnMut(u32) -> bool) -> bool {
        self.squares_under(disc).places().any(|square| {
            let mut next = self.heads[self.squares.index(square)];
            while let Some(entry) = self.entries.get(next as usize) {
                let reach = entry.disc.radius + disc.radius;
                if entry.disc.center.distance_squared(disc.center) < reach * reach
                    && counts(entry.key)
                {
                    return true;
                }
                next = entry.older;
            }
            false
        })
    }

    fn squares_under(&self, disc: Disc) -> Area {
        let square = |at: Vec2| {
            (at * self.squares_per_metre).as_ivec2().clamp(IVec2::ZERO, self.squares.max - 1)
        };
        Area { min: square(disc.center - disc.radius), max: square(disc.center + disc.radius) + 1 }
    }
}
