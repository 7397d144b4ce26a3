use glam::Vec3;
use portolan_layers::Point;

use super::Surface;

/// A hull is cut into this many blocks each way.
const BLOCKS: usize = 6;

/// A box that may be in the water.
#[derive(Clone, Copy, Debug)]
pub struct Hull {
    /// Of its middle.
    pub position: Point,
    /// Of its middle.
    pub height: f32,
    /// Its three edges, whole.
    pub edges: [[f32; 3]; 3],
    /// Metres over which the waterline is blurred, which keeps long physics steps stable.
    pub blur: f32,
}

/// How a [`Hull`] lies in the water.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Immersion {
    /// Of its volume, from 0 to 1.
    pub share: f32,
    /// The middle of that part, from the middle of the whole.
    pub center: [f32; 3],
    /// The water, averaged over the hull.
    pub surface: Surface,
}

impl Hull {
    pub(super) fn immersion(&self, surface: Surface) -> Immersion {
        let up = Vec3::from(surface.normal);
        let edges = self.edges.map(|edge| Vec3::from(edge) / BLOCKS as f32);
        let thickness = Vec3::from(edges.map(|edge| edge.dot(up))).length();
        let middle_depth = (surface.height - self.height) * up.y;

        let (mut volume, mut moment) = (0.0, Vec3::ZERO);
        for block in 0..BLOCKS.pow(3) {
            let steps = [block, block / BLOCKS, block / BLOCKS / BLOCKS].map(|it| it % BLOCKS);
            let along =
                |axis: usize| edges[axis] * (steps[axis] as f32 + 0.5 - BLOCKS as f32 / 2.0);
            let middle = along(0) + along(1) + along(2);
            let depth = middle_depth - middle.dot(up);
            let wet = (0.5 + depth / thickness.max(self.blur).max(1e-6)).clamp(0.0, 1.0);
            volume += wet;
            moment += (middle - up * (thickness * (1.0 - wet) / 2.0)) * wet;
        }
        Immersion {
            share: volume / BLOCKS.pow(3) as f32,
            center: (moment / volume.max(f32::MIN_POSITIVE)).to_array(),
            surface,
        }
    }
}
