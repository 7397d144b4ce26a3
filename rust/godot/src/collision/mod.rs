//! The collision of the ground and the sea's ice. It needs no node: every viewer gets it.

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
use crate::viewers::Viewpoint;
use solids::Solids;

pub const KIND: LayerKind = LayerKind::new("collision", |setup| {
    let layer = CollisionLayer::add_to(setup.graph, setup.ground)?;
    Ok(Box::new(Collision { layer, ground: setup.ground.clone(), solids: Solids::default() }))
});

/// Metres around a viewer that must have collision before its ground counts as ready.
const FOOTING: f64 = 32.0;
/// Metres. A body that is higher above the ground than this may go on falling.
const SAFE_HEIGHT: f64 = 100.0;

struct Collision {
    layer: CollisionLayer,
    ground: Arc<Ground>,
    solids: Solids,
}

impl Collision {
    fn has_come(&self, coord: Coord) -> bool {
        self.solids.has(ChunkKey::new(self.layer.id, self.layer.tiling.wrap(coord).0))
    }
}

impl Source for Collision {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        let solid = aim.viewers.iter().filter(|viewer| viewer.collision_distance > 0.0);
        interests.extend(solid.map(|it| self.layer.interest(it.position, it.collision_distance)));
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

    fn is_coming_under(
        &self,
        (at, height): (Point, f64),
        near: &Viewpoint,
        _chunks: &Scheduler,
    ) -> bool {
        let terrain = self.ground.map().terrain();
        (at - near.position).length() < CollisionLayer::max_distance(terrain)
            && !self.has_come(self.layer.tiling.coord_at(at))
            && height < f64::from(self.ground.height_at(at)) + SAFE_HEIGHT
    }
}
