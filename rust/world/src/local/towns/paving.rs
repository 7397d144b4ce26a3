//! Drapes the lanes over the ground.

use glam::{Vec2, Vec3};

use super::lanes::{LANE_WIDTH, Stretch};
use super::site::TownSite;

/// Metres past a lane's edge, in which a shader frays it.
const VERGE: f32 = 1.2;
/// Metres between vertices along a lane, at the most.
const LONGEST_QUAD: f32 = 5.0;

/// A corner of the lanes' triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LaneVertex {
    /// On the ground: metres east of the port, up from sea level, and south of the port.
    pub position: [f32; 3],
    /// The ground's.
    pub normal: [f32; 3],
    /// How far it is past the end of its piece of lane, and beside its middle, in half widths.
    pub outward: [f32; 2],
}

/// The vertices, and three indices for each triangle, clockwise from above.
pub fn pave(site: &TownSite, lanes: &[Stretch]) -> (Vec<LaneVertex>, Vec<i32>) {
    let (mut vertices, mut indices) = (Vec::new(), Vec::new());
    let (half_width, reach) = (LANE_WIDTH / 2.0, LANE_WIDTH / 2.0 + VERGE);
    for lane in lanes {
        let (heading, first) = (lane.plot().facing, vertices.len() as i32);
        let quads = (lane.from.distance(lane.to) / LONGEST_QUAD).ceil() as i32;
        for row in -1..=quads + 1 {
            let on_lane = row.clamp(0, quads);
            for side in [-1.0, 0.0, 1.0] {
                let outward = Vec2::new((row - on_lane) as f32, side) * reach;
                let place = lane.from.lerp(lane.to, on_lane as f32 / quads as f32)
                    + heading.rotate(outward);
                let gradient = site.gradient(place);
                vertices.push(LaneVertex {
                    position: [place.x, site.height(place), place.y],
                    normal: Vec3::new(-gradient.x, 1.0, -gradient.y).normalize().into(),
                    outward: (outward / half_width).into(),
                });
            }
        }
        let corners = (0..quads + 2).flat_map(|row| [0, 1].map(|column| first + 3 * row + column));
        indices.extend(corners.flat_map(|corner| [0, 3, 1, 1, 3, 4].map(|step| corner + step)));
    }
    (vertices, indices)
}
