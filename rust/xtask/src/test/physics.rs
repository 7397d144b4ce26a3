//! The ways in which a project can set up its physics.

use std::fmt;

#[derive(Clone, Copy)]
pub struct Physics {
    is_jolt: bool,
    is_interpolated: bool,
    has_own_thread: bool,
}

impl Physics {
    pub const PLAIN: Self = Self::of_bits(0);

    /// With the plain way, they try every pair of two settings' values.
    pub const SOME_OTHERS: [Self; 3] =
        [Self::of_bits(0b011), Self::of_bits(0b101), Self::of_bits(0b110)];

    pub fn all_others() -> Vec<Self> {
        (1..8).map(Self::of_bits).collect()
    }

    /// For `override.cfg`, since none of it can be chosen on the command line.
    pub fn settings(self) -> String {
        let engine = if self.is_jolt { "Jolt Physics" } else { "GodotPhysics3D" };
        format!(
            "[physics]\n3d/physics_engine=\"{engine}\"\ncommon/physics_interpolation={}\n3d/run_on_separate_thread={}\n",
            self.is_interpolated, self.has_own_thread
        )
    }

    const fn of_bits(bits: u8) -> Self {
        Self {
            is_jolt: bits & 1 != 0,
            is_interpolated: bits & 2 != 0,
            has_own_thread: bits & 4 != 0,
        }
    }
}

impl fmt::Display for Physics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let engine = if self.is_jolt { "Jolt" } else { "Godot Physics" };
        let interpolated = if self.is_interpolated { ", interpolated" } else { "" };
        let threaded = if self.has_own_thread { ", on its own thread" } else { "" };
        write!(out, "{engine}{interpolated}{threaded}")
    }
}
