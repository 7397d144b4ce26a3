//! What a kind of layer has to provide in order to be streamed.

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{
    ChunkKey, Interest, LayerGraph, LayerId, Point, Rect, Scheduler, SetupError, Tiling,
};
use portolan_world::{Change, Ground, Map};

use super::provider::Provider;
use super::roster::Member;
use crate::map::PortolanMap;
use crate::origin::Origin;
use crate::physics::tracking::Spot;
use crate::physics::{Bodies, Part};
use crate::viewers::Viewpoint;

/// A kind of layer. A `PortolanLayer` whose script gives its name from `_get_kind` gets its chunks.
#[derive(Clone, Copy)]
pub struct LayerKind {
    pub(crate) name: &'static str,
    pub(super) start: Start,
}

#[derive(Clone, Copy)]
pub(super) enum Start {
    OnPlanet(fn(&mut Setup) -> Started),
    Anywhere(fn() -> Box<dyn Source>),
}

/// The source of a kind of layer, or why it cannot be streamed.
pub type Started = Result<Box<dyn Source>, SetupError>;

impl LayerKind {
    /// `start` runs for each map that a world streams, and adds the kind's layers to its graph.
    pub const fn new(name: &'static str, start: fn(&mut Setup) -> Started) -> Self {
        Self { name, start: Start::OnPlanet(start) }
    }

    /// A kind that needs no map, and adds layers as its nodes come.
    pub(crate) const fn without_map(name: &'static str, start: fn() -> Box<dyn Source>) -> Self {
        Self { name, start: Start::Anywhere(start) }
    }
}

/// What a kind of layer starts with.
pub struct Setup<'a> {
    /// The world's graph, with the layers of all earlier kinds.
    pub graph: &'a mut LayerGraph,
    /// The planet.
    pub map: &'a Arc<Map>,
    /// Its terrain after edits. A layer that stands on that reads
    /// [`GroundLayers`](portolan_world::local::GroundLayers), and so is made again after an edit.
    pub ground: &'a Arc<Ground>,
    /// The planet as scripts have it.
    pub(crate) godot_map: &'a Gd<PortolanMap>,
    /// How many workers the world has.
    pub(crate) thread_count: usize,
    /// What scripts can read of the earlier kinds, by their names.
    pub(crate) providers: &'a [(&'static str, Provider)],
}

/// What the chunks are wanted for in this frame.
#[non_exhaustive]
pub struct Aim<'a> {
    /// All of the world's viewers.
    pub viewers: &'a [Viewpoint],
    /// Where bodies need collision.
    pub(crate) bodies: &'a [Spot],
    /// Whether a node of this kind is under the world. Where nothing is drawn, one counts only
    /// while something is connected to its `chunk_ready`.
    pub has_node: bool,
}

impl Aim<'_> {
    /// The viewers that see anything, or none if no node would get the chunks.
    pub fn seeing(&self) -> impl Iterator<Item = &Viewpoint> {
        self.viewers.iter().filter(|viewer| self.has_node && viewer.view_distance > 0.0)
    }

    /// The middle of each chunk within `reach` of a body, once.
    pub(crate) fn chunks_near_bodies(
        &self,
        tiling: Tiling,
        reach: f64,
    ) -> impl Iterator<Item = Point> {
        let near = |body: &Spot| tiling.overlapping(Rect::around(body.position, reach));
        let mut coords = Vec::from_iter(self.bodies.iter().flat_map(near));
        coords.sort_unstable();
        coords.dedup();
        coords.into_iter().map(move |coord| tiling.bounds(coord)).map(|it| (it.min + it.max) * 0.5)
    }
}

/// What a chunk becomes on the main thread. It all goes when the chunk is released or replaced.
#[derive(Default)]
pub struct Arrival {
    pub(super) objects: Vec<Gd<RefCounted>>,
    /// The node that it comes and goes with. Otherwise every node of the kind gets it.
    pub(super) only_for: Option<InstanceId>,
    /// Its corner, and its shapes from there.
    pub(super) body: Option<(Point, Vec<Part>)>,
    /// Whether a successor would come to the same, so that this may stay.
    pub(super) stays: Option<Box<Stays>>,
}

pub(super) type Stays = dyn Fn(ChunkKey, &Scheduler) -> bool;

impl Arrival {
    /// The kind's nodes emit `chunk_ready` for each object. An empty chunk may have none.
    pub fn of<T: Inherits<RefCounted>>(objects: impl IntoIterator<Item = Gd<T>>) -> Self {
        Self { objects: objects.into_iter().map(Gd::upcast).collect(), ..Self::default() }
    }

    pub(crate) fn of_body(corner: Point, parts: Vec<Part>) -> Self {
        Self { body: Some((corner, parts)), ..Self::default() }
    }

    /// Has it stay in place of a successor that `is_same` as `chunk`.
    pub(crate) fn staying<T: Send + Sync + 'static>(
        self,
        chunk: Arc<T>,
        is_same: fn(&T, &T) -> bool,
    ) -> Self {
        let stays = move |key, chunks: &Scheduler| {
            chunks.chunk_of(key).is_some_and(|new| is_same(&new, &chunk))
        };
        Self { stays: Some(Box::new(stays)), ..self }
    }

    pub(crate) fn only_for(self, node: InstanceId) -> Self {
        Self { only_for: Some(node), ..self }
    }
}

/// Something that may run a script. It is done once the world is no longer borrowed, so that the
/// script may call back into it.
pub type Callback = Box<dyn FnOnce()>;

/// The main thread's half of a kind of layer, for one map. The workers' half is its
/// [`Layer`](portolan_layers::Layer)s.
pub trait Source {
    /// Asks for chunks. It runs in every frame.
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>);

    /// A chunk has come, which `chunks` has. `None` if it is of another kind.
    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival>;

    /// A chunk that it received has gone, or its successor is about to come.
    fn release(&mut self, _key: ChunkKey) {}

    /// What script layers get if they name this kind as a provider.
    fn provider(&self) -> Option<Provider> {
        None
    }

    /// Does one small piece of its own work, such as calling [`Scheduler::invalidate`]. It is asked
    /// again within the frame's budget for as long as it gives something that is then to be done.
    fn work(&mut self, _scheduler: &mut Scheduler) -> Option<Callback> {
        None
    }

    /// False while it has work that the scheduler does not know of yet.
    fn is_settled(&self) -> bool {
        true
    }

    // The rest serves the built-in kinds, and may change.

    /// Layer nodes have come, gone or changed what they declare.
    #[doc(hidden)]
    fn follow_nodes(&mut self, _nodes: &[Member], _scheduler: &mut Scheduler) {}

    /// Names what an edit outdates among its layers, other than through their providers.
    #[doc(hidden)]
    fn add_outdated(&self, _change: Change, _outdated: &mut Vec<(LayerId<()>, Rect)>) {}

    /// As `work`, for a source that makes its own bodies.
    #[doc(hidden)]
    fn build(&mut self, _bodies: &mut Bodies, _origin: Origin) -> Option<Callback> {
        None
    }

    #[doc(hidden)]
    fn follow_origin(&mut self, _origin: Origin) {}

    /// What must not be spread over several frames, and so is outside the budget.
    #[doc(hidden)]
    fn end_frame(&mut self, _origin: Origin) -> Vec<Callback> {
        Vec::new()
    }

    /// Whether all has come that a viewer waits for before it counts its ground as ready.
    #[doc(hidden)]
    fn has_footing(&self, _viewer: &Viewpoint, _chunks: &Scheduler) -> bool {
        true
    }

    /// Whether a body would fall through something that has yet to come.
    #[doc(hidden)]
    fn is_coming_under(&self, _body: Spot, _chunks: &Scheduler) -> bool {
        false
    }

    /// The height of the ground's collision once that has come, which is `None` in a hole.
    #[doc(hidden)]
    fn solid_height(&self, _at: Point) -> Option<Option<f32>> {
        None
    }

    /// What is drawn in place of chunks that have yet to come.
    #[doc(hidden)]
    fn stand_ins(&self) -> Vec<Gd<RefCounted>> {
        Vec::new()
    }
}
