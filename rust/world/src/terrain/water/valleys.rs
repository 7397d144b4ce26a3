//! Fits the ground to the rivers: first a broad valley, then the bed and its banks. Both cut and
//! fill, so water neither runs underground nor hangs in the air.

use super::super::Terrain;
use super::super::heights::{Heights, Window};
use super::Station;
use super::nearby::Survey;
use crate::math::curve::{lerp, smoothstep};

/// How far past its bed a river shapes the valley, and the banks.
const VALLEY_REACH: f32 = 46.0;
const BANK_REACH: f32 = 5.0;
/// A valley follows every this-many-th station.
const VALLEY_STRIDE: usize = 3;
/// Metres above the water.
const BANK_HEIGHT: f32 = 1.1;

pub fn cut_valleys(terrain: &Terrain, heights: &mut Heights, window: Window, lod: u32) {
    let Some(survey) = Survey::of(terrain, window, lod, VALLEY_STRIDE, VALLEY_REACH) else {
        return;
    };
    survey.reshape(terrain, heights, |height, river| {
        let floor = river.level + BANK_HEIGHT;
        let shaped = lerp(height, floor, smoothstep(VALLEY_REACH, -6.0, river.gap));
        // Low shores are not built out into the sea.
        shaped.min(height + 3.0 * height.max(0.0))
    });
}

pub fn cut_beds(terrain: &Terrain, heights: &mut Heights, window: Window, lod: u32) {
    let Some(survey) = Survey::of(terrain, window, lod, 1, BANK_REACH) else { return };
    survey.reshape(terrain, heights, |height, river| {
        let across = (1.0 + river.gap / river.half_width).min(1.0);
        let bank = BANK_HEIGHT * smoothstep(0.0, Station::OVERLAP * 0.6, river.gap);
        lerp(
            height,
            river.level + bank - river.depth * (1.0 - across * across),
            smoothstep(BANK_REACH, 2.2, river.gap),
        )
    });
}
