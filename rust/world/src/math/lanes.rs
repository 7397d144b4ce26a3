//! Help for loops that the compiler should turn into vector instructions. Such loops work on whole
//! blocks, and what they compute past the end of a row is thrown away. Their functions are never
//! inlined, so that `cargo xtask test-systems` can find them and count their vector instructions.

/// Values in a block.
pub const LANES: usize = 16;

/// A float of this size has no bits left for a fraction, so adding it rounds.
const ROUNDER: f32 = 12_582_912.0;

/// Unlike `f32::min`, it takes no care of NaN.
#[inline(always)]
pub fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Unlike `f32::max`, it takes no care of NaN.
#[inline(always)]
pub fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// From -0.5 to 0.5: how far a small number is past the nearest whole one.
#[inline(always)]
pub fn past_whole(value: f32) -> f32 {
    value - ((value + ROUNDER) - ROUNDER)
}

/// Rounds a number from 0 to 255.
#[inline(always)]
pub fn to_byte(value: f32) -> u32 {
    (value + ROUNDER).to_bits() & 0xff
}

/// Two parabolas that come within 6% of the sine of an angle in turns.
#[inline(always)]
pub fn rough_sine(turns: f32) -> f32 {
    let turns = past_whole(turns);
    turns * (8.0 - 16.0 * turns.abs())
}

/// Scrambles bits (Chris Wellons's `lowbias32` multipliers).
#[inline(always)]
pub fn scramble(bits: u32) -> u32 {
    let bits = bits.wrapping_mul(0x7feb_352d);
    let bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}

/// Undoes [`scramble`].
#[inline(always)]
pub fn unscramble(bits: u32) -> u32 {
    let bits = (bits ^ (bits >> 16)).wrapping_mul(0x4302_1123);
    (bits ^ (bits >> 15) ^ (bits >> 30)).wrapping_mul(0x1d69_e2a5)
}

/// From 0 up to 1, by the low 16 bits.
#[inline(always)]
pub fn unit(bits: u32) -> f32 {
    (bits & 0xffff) as i32 as f32 / 65536.0
}

/// The block of `LANES` values that starts at `first`.
#[inline(always)]
pub fn block<T>(values: &[T], first: usize) -> &[T; LANES] {
    values[first..].first_chunk().expect("rows are padded to whole blocks")
}

/// The same block of four rows.
#[inline(always)]
pub fn blocks(rows: &[impl AsRef<[f32]>; 4], first: usize) -> [&[f32; LANES]; 4] {
    let [a, b, c, d] = rows;
    [
        block(a.as_ref(), first),
        block(b.as_ref(), first),
        block(c.as_ref(), first),
        block(d.as_ref(), first),
    ]
}

/// `count` rounded up to whole blocks.
pub fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES)
}
