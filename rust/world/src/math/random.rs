use glam::Vec2;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

/// A source of random values that can be split by name or number, so that no stage depends on how
/// many values another has drawn.
#[derive(Clone, Copy, Debug)]
pub struct Seed(u64);

impl Seed {
    pub fn new(seed: i64) -> Self {
        Self(0).with(seed as u64)
    }

    pub fn named(self, name: &str) -> Self {
        name.bytes().fold(self, |seed, byte| seed.with(byte.into()))
    }

    /// Mixes in a number, with SplitMix64's finaliser.
    pub fn with(self, number: u64) -> Self {
        let mut bits = (self.0 ^ number).wrapping_add(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(bits ^ (bits >> 31))
    }

    pub fn all_bits(self) -> u64 {
        self.0
    }

    pub fn bits(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// From 0 up to 1.
    pub fn unit(self) -> f32 {
        unit(self.bits())
    }

    pub fn stream(self) -> Stream {
        Stream(Xoshiro256PlusPlus::seed_from_u64(self.0))
    }
}

fn unit(bits: u32) -> f32 {
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// A sequence of random values.
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    pub fn between(&mut self, min: f32, max: f32) -> f32 {
        min + (max - min) * unit(self.0.next_u32())
    }

    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    pub fn bits(&mut self) -> u32 {
        self.0.next_u32()
    }

    /// The place of one of `weights`, each as likely as it is large. One must be above 0.
    pub fn weighted(&mut self, weights: impl Iterator<Item = f64> + Clone) -> usize {
        let mut left = f64::from(unit(self.bits())) * weights.clone().sum::<f64>();
        let possible = weights.enumerate().filter(|option| option.1 > 0.0);
        let passed = possible.take_while(|option| {
            let remaining = left - option.1;
            std::mem::replace(&mut left, remaining) >= 0.0
        });
        passed.last().map_or(0, |option| option.0)
    }

    pub fn direction(&mut self) -> Vec2 {
        let (sin, cos) = libm::sincosf(self.between(0.0, std::f32::consts::TAU));
        Vec2::new(cos, sin)
    }
}
