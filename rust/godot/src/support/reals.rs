//! Between the 32-bit numbers of the other crates and Godot's `real`, which has 64 bits in a build
//! for double precision.

use godot::builtin::RealConv;
use godot::prelude::*;

pub fn vector2(parts: [f32; 2]) -> Vector2 {
    Vector2::from_array(parts.map(real::from_f32))
}

pub fn vector3(parts: [f32; 3]) -> Vector3 {
    Vector3::from_array(parts.map(real::from_f32))
}

pub fn vector4(parts: [f32; 4]) -> Vector4 {
    Vector4::from_array(parts.map(real::from_f32))
}

pub fn singles<const N: usize>(parts: [real; N]) -> [f32; N] {
    parts.map(RealConv::as_f32)
}
