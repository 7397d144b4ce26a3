//! The collision of the ground and the sea's ice. It needs no node: every viewer and body gets it.

mod lifting;
mod shapes;
mod solids;

use std::sync::Arc;

use portolan_layers::{ChunkKey, Coord, Interest, Point, Rect, Scheduler};
use portolan_world::Ground;
use portolan_world::addon::CollisionLayer;

use crate::layers::{Aim, Arrival, Callback, LayerKind, Source};
use crate::origin::Origin;
use crate::physics::Bodies;
use crate::physics::tracking::Spot;
use crate::viewers::Viewpoint;
use solids::Solids;

pub const KIND: LayerKind = LayerKind::new("collision", |setup| {
    let layer = CollisionLayer::add_to(setup.graph, setup.ground)?;
    Ok(Box::new(Collision { layer, ground: setup.ground.clone(), solids: Solids::default() }))
});

/// Metres around a body that get collision, and around a viewer before its ground counts as ready.
const FOOTING: f64 = 32.0;
/// Metres. A body that is higher above the ground than this may go on falling.
const SAFE_HEIGHT: f64 = 100.0;
/// Jolt has room for 10,240 bodies by default, and a game needs most of them for itself.
const MAX_CHUNKS_FOR_BODIES: usize = 4096;

struct Collision {
    layer: CollisionLayer,
    ground: Arc<Ground>,
    solids: Solids,
}

impl Collision {
    fn has_come(&self, coord: Coord) -> bool {
        self.solids.get(self.key(coord)).is_some()
    }

    fn key(&self, coord: Coord) -> ChunkKey {
        ChunkKey::new(self.layer.id, self.layer.tiling.wrap(coord).0)
    }
}

impl Source for Collision {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        let solid = aim.viewers.iter().filter(|viewer| viewer.collision_distance > 0.0);
        interests.extend(solid.map(|it| self.layer.interest(it.position, it.collision_distance)));
        let underfoot =
            aim.chunks_near_bodies(self.layer.tiling, FOOTING).take(MAX_CHUNKS_FOR_BODIES);
        interests.extend(underfoot.map(|middle| self.layer.interest(middle, 0.0)));
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        self.solids.want(key, Some(chunks.chunk_in(self.layer.id, key)?));
        Some(Arrival::default())
    }

    fn release(&mut self, key: ChunkKey) {
        self.solids.want(key, None);
    }

    fn build(&mut self, bodies: &mut Bodies, origin: Origin) -> Option<Callback> {
        self.solids.build(bodies, origin)
    }

    fn is_settled(&self) -> bool {
        self.solids.is_settled()
    }

    fn has_footing(&self, viewer: &Viewpoint, _chunks: &Scheduler) -> bool {
        let reach = FOOTING.min(viewer.collision_distance / 2.0);
        let mut underfoot = self.layer.tiling.overlapping(Rect::around(viewer.position, reach));
        viewer.collision_distance <= 0.0 || underfoot.all(|coord| self.has_come(coord))
    }

    fn is_coming_under(&self, body: Spot, _chunks: &Scheduler) -> bool {
        !self.has_come(self.layer.tiling.coord_at(body.position))
            && body.height < f64::from(self.ground.height_at(body.position)) + SAFE_HEIGHT
    }

    fn solid_height(&self, at: Point) -> Option<Option<f32>> {
        let chunk = self.solids.get(self.key(self.layer.tiling.coord_at(at)))?;
        Some(chunk.height_at(self.layer.tiling.space.wrap(at)))
    }
}
