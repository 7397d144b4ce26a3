//! Layers that scripts define. They have a scheduler of their own, so that adding or changing one
//! leaves the planet's streaming alone. Its workers make the built-in chunks that scripts read.

mod chunk;
mod declaration;
mod plan;
mod providers;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, channel};

use godot::prelude::*;
use portolan_layers::{ChunkKey, Event, Interest, LayerReport, Point, Scheduler, SetupError};

pub use chunk::PortolanChunk;
pub use declaration::Declaration;

use crate::layer::PortolanLayer;
use crate::map::PortolanMap;
use crate::world::Notice;
use plan::Plan;

/// Stands for a script's chunk in the scheduler, which cannot hold Godot's values. Dropping it, on
/// any thread, lets the chunk go.
struct Receipt(InstanceId, Sender<InstanceId>);

impl Drop for Receipt {
    fn drop(&mut self) {
        // Nobody listens once streaming has stopped, and every chunk has gone with it.
        let _ = self.1.send(self.0);
    }
}

pub struct ScriptStream {
    scheduler: Scheduler,
    plan: Plan,
    kept: BTreeMap<InstanceId, Gd<PortolanChunk>>,
    returns: (Sender<InstanceId>, Receiver<InstanceId>),
    delivered: BTreeMap<ChunkKey, (Gd<PortolanLayer>, Gd<RefCounted>)>,
}

impl ScriptStream {
    /// A layer that is wrongly declared is reported and left out.
    pub fn start(map: &Gd<PortolanMap>, layers: Vec<Declaration>) -> Result<Self, SetupError> {
        let (plan, graph) = Plan::make(map, layers)?;
        Ok(Self {
            scheduler: Scheduler::new(graph, 1)?,
            plan,
            kept: BTreeMap::new(),
            returns: channel(),
            delivered: BTreeMap::new(),
        })
    }

    pub fn aim(&mut self, viewers: impl Iterator<Item = Point>) {
        let shown = || self.plan.layers.iter().filter(|layer| layer.0.distance > 0.0);
        let around = |at| shown().map(move |(it, id)| Interest::new(*id, at, it.distance));
        if let Err(error) =
            self.scheduler.set_interests(&viewers.flat_map(around).collect::<Vec<_>>())
        {
            godot_error!("PortolanWorld: {error}");
        }
    }

    /// Does one small piece of work, and gives what is then due. `None` if there was nothing to do.
    pub fn advance(&mut self) -> Option<Option<Notice>> {
        if let Ok(returned) = self.returns.1.try_recv() {
            return Some(self.kept.remove(&returned).map(Notice::Unkept));
        }
        Some(match self.scheduler.next_event() {
            Some(Event::Ready(key)) => self.admit(key),
            Some(Event::Released(key)) => self
                .delivered
                .remove(&key)
                .map(|(layer, chunk)| Notice::ChunkReleased(layer, chunk)),
            Some(Event::Failed(failure)) => {
                godot_error!("PortolanWorld: {failure}");
                None
            }
            None => Some(self.next_chunk()?),
        })
    }

    pub fn is_settled(&self) -> bool {
        self.scheduler.is_settled()
    }

    pub fn report(&self) -> Option<Vec<LayerReport>> {
        let mut reports = self.scheduler.report()?;
        let built_in = reports.len() - self.plan.layers.len();
        reports[..built_in].iter_mut().for_each(|report| report.name += " for scripts");
        let mut all: Vec<_> = reports.drain(built_in..).collect();
        all.extend(reports.into_iter().filter(|it| it.timing.count > 0 || !it.chunks.is_empty()));
        Some(all)
    }

    /// Joins its worker, and gives the signals that its end makes due.
    pub fn stop(self) -> impl Iterator<Item = Notice> {
        let delivered = self.delivered.into_values();
        let released = delivered.map(|(layer, chunk)| Notice::ChunkReleased(layer, chunk));
        released.chain(self.kept.into_values().map(Notice::Unkept))
    }

    fn admit(&mut self, key: ChunkKey) -> Option<Notice> {
        let (declared, id) = self.plan.layer_of(key)?;
        let chunk = self.kept.get(&self.scheduler.chunk(*id, key.coord)?.0)?;
        let (layer, chunk) = (declared.node.clone(), chunk.clone().upcast::<RefCounted>());
        self.delivered.insert(key, (layer.clone(), chunk.clone()));
        Some(Notice::ChunkReady(layer, chunk))
    }

    fn next_chunk(&mut self) -> Option<Notice> {
        let task = self.scheduler.next_task()?;
        let (declared, _) = self.plan.layer_of(task.key())?;
        let providers = Rc::clone(&self.plan.providers);
        let chunk = PortolanChunk::begin(task, &declared.name, providers, self.returns.0.clone());
        self.kept.insert(chunk.instance_id(), chunk.clone());
        Some(Notice::Generate(declared.node.clone(), chunk))
    }
}
