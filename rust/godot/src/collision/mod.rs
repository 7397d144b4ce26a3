//! The collision of the ground and the sea's ice. It needs no node: every viewer gets it.

mod shapes;

use std::sync::Arc;

use portolan_layers::{ChunkKey, Coord, Interest, Point, Rect, Scheduler};
use portolan_world::Map;
use portolan_world::addon::CollisionLayer;

use crate::layers::{Aim, Arrival, LayerKind, Source};
use crate::viewers::Viewpoint;

pub const KIND: LayerKind = LayerKind::new("collision", |setup| {
    let layer = CollisionLayer::add_to(setup.graph, setup.map)?;
    Ok(Box::new(Collision { layer, map: setup.map.clone() }))
});

/// Metres around a viewer that must have collision before its ground counts as ready.
const FOOTING: f64 = 32.0;
/// Metres. A body that is higher above the ground than this may go on falling.
const SAFE_HEIGHT: f64 = 100.0;

struct Collision {
    layer: CollisionLayer,
    map: Arc<Map>,
}

impl Collision {
    fn has_come(&self, coord: Coord, chunks: &Scheduler) -> bool {
        chunks.chunk(self.layer.id, coord).is_some()
    }
}

impl Source for Collision {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        let solid = aim.viewers.iter().filter(|viewer| viewer.collision_distance > 0.0);
        interests.extend(solid.map(|it| self.layer.interest(it.position, it.collision_distance)));
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        let chunk = chunks.chunk_in(self.layer.id, key)?;
        Some(Arrival::of_body(chunk.bounds.min, shapes::of(&chunk)))
    }

    fn has_footing(&self, viewer: &Viewpoint, chunks: &Scheduler) -> bool {
        let reach = FOOTING.min(viewer.collision_distance / 2.0);
        let mut underfoot = self.layer.tiling.overlapping(Rect::around(viewer.position, reach));
        viewer.collision_distance <= 0.0 || underfoot.all(|coord| self.has_come(coord, chunks))
    }

    fn is_coming_under(
        &self,
        (at, height): (Point, f64),
        near: &Viewpoint,
        chunks: &Scheduler,
    ) -> bool {
        let terrain = self.map.terrain();
        (at - near.position).length() < CollisionLayer::max_distance(terrain)
            && !self.has_come(self.layer.tiling.coord_at(at), chunks)
            && height < f64::from(terrain.height_at(at)) + SAFE_HEIGHT
    }
}
