use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use crossbeam_channel::{Receiver, Sender, unbounded};
use godot::prelude::*;
use portolan_layers::{ChunkError, ChunkKey, Interest, Interrupt, Scheduler, Task};
use portolan_world::edits::Edits;
use portolan_world::local::{GroundLayers, TerrainLayers};

use super::chunk::{Making, PortolanChunk};
use super::declaration::{Declaration, KIND_NAME, ScriptState};
use super::plan::Plan;
use super::providers::{ProviderName, Providers};
use super::publishing::{Published, overhang};
use super::receipt::Message;
use super::threads::Threads;
use super::{making, watches};
use crate::layers::{Aim, Arrival, Callback, Member, Setup, Source, Started};
use crate::map::PortolanMap;

pub fn start(setup: &mut Setup) -> Started {
    let named = setup.providers.iter().map(|it| (ProviderName::Kind(it.0.into()), it.1.clone()));
    let (terrain, ground) =
        (TerrainLayers::finest_in(setup.graph)?, GroundLayers::find_in(setup.graph)?);
    Ok(Box::new(Scripts {
        threads: Threads::new(setup.thread_count),
        map: setup.godot_map.clone(),
        plan: Plan::new(Providers { all: named.collect(), terrain, ground }),
        published: Published::new(setup.ground.clone()),
        nodes: Vec::new(),
        review: Review::Done,
        compilations: watches::compilations(),
        kept: BTreeMap::new(),
        messages: unbounded(),
    }))
}

struct Scripts {
    /// It is dropped first, since its threads use the chunks.
    threads: Threads,
    map: Gd<PortolanMap>,
    plan: Plan,
    published: Published,
    /// Of all kinds, since a script may name any as its provider.
    nodes: Vec<Member>,
    review: Review,
    /// As they were at the last review.
    compilations: u64,
    /// The chunks that are being made, and those that the scheduler holds a receipt for.
    kept: BTreeMap<InstanceId, Gd<PortolanChunk>>,
    messages: (Sender<Message>, Receiver<Message>),
}

/// Scripts are asked for their providers while the world is not borrowed, so that takes two steps.
/// No chunk is begun meanwhile.
enum Review {
    Due,
    Asked(Rc<RefCell<Option<Vec<Declaration>>>>),
    Done,
}

impl Source for Scripts {
    fn follow_nodes(&mut self, nodes: &[Member], scheduler: &mut Scheduler) {
        let former = std::mem::replace(&mut self.nodes, nodes.to_vec());
        if !former.iter().map(Member::id).eq(nodes.iter().map(Member::id)) {
            self.review = Review::Due;
            let gone =
                former.iter().map(Member::id).filter(|&id| nodes.iter().all(|it| it.id() != id));
            gone.for_each(|node| self.plan.remove(node, scheduler));
        }
        for Member { mut node, .. } in nodes.iter().filter(|it| it.kind == KIND_NAME).cloned() {
            watches::install();
            let (id, mut node) = (node.instance_id(), node.bind_mut());
            let state = node.declaration::<ScriptState>();
            state.outdated.drain(..).for_each(|area| self.plan.invalidate(id, area, scheduler));
            if std::mem::take(&mut state.is_changed) {
                self.plan.forget_problem(id);
                self.review = Review::Due;
            }
        }
    }

    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        for layer in &self.plan.layers {
            let distance = layer.declared.properties.distance;
            let viewers = aim.viewers.iter().filter(|_| distance > 0.0);
            interests.extend(viewers.map(|it| Interest::new(layer.id, it.position, distance)));
        }
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        let layer = self.plan.layer_of(key)?;
        let chunk = self.kept.get(&chunks.chunk_in(layer.id, key)?.chunk);
        Some(Arrival::of(chunk.cloned()).only_for(layer.declared.node))
    }

    fn work(&mut self, scheduler: &mut Scheduler) -> Option<Callback> {
        if !self.is_reviewed() {
            return self.review(scheduler);
        }
        match self.messages.1.try_recv() {
            Ok(Message::Unneeded(chunk)) => {
                self.published.withdraw(chunk);
                Some(dropping(self.kept.remove(&chunk)))
            }
            Ok(Message::Shaped(chunk)) => {
                let mut chunk = self.kept.get(&chunk)?.clone();
                let problem = self.publish(&chunk, scheduler).err();
                chunk.bind_mut().making.as_mut()?.error = problem.map(ChunkError::Other);
                Some(Box::new(move || making::hand_in(chunk)))
            }
            Ok(Message::Interrupted(chunk)) => {
                let mut chunk = self.kept.remove(&chunk)?;
                let task = chunk.bind_mut().making.take()?.task;
                let again = self.begin(task);
                Some(Box::new(move || {
                    drop(chunk);
                    again();
                }))
            }
            Err(_) => {
                let has_room = self.threads.has_room();
                let layers = self.plan.layers.iter();
                let free = layers.filter(|it| has_room || !it.declared.properties.runs_on_workers);
                let ids = Some(Vec::from_iter(free.map(|it| it.id))).filter(|it| !it.is_empty())?;
                Some(self.begin(scheduler.next_task_of(&ids)?))
            }
        }
    }

    fn is_settled(&self) -> bool {
        self.is_reviewed() && self.messages.1.is_empty()
    }
}

impl Scripts {
    fn is_reviewed(&self) -> bool {
        matches!(self.review, Review::Done) && self.compilations == watches::compilations()
    }

    fn publish(&mut self, chunk: &Gd<PortolanChunk>, scheduler: &Scheduler) -> Result<(), String> {
        let (id, chunk) = (chunk.instance_id(), chunk.bind());
        let task = chunk.making.as_ref().map(|it| &it.task).filter(|task| !task.is_cancelled());
        let layer = task.and_then(|task| self.plan.layer_of(task.key()));
        let (Some(task), Some(layer), Some(own)) = (task, layer, chunk.own_edits.get()) else {
            return Ok(());
        };
        if self.plan.providers.shaped().any(|shaped| scheduler.graph().reads(layer.id, shaped)) {
            return Err("it made edits, but it also reads GROUND or PLANTS, which they would change; read TERRAIN here, and stand on the result in another layer".into());
        }
        let (bounds, mut edits) = (task.context::<()>().bounds(), Edits::default());
        let moved = own
            .bind()
            .list
            .iter()
            .map(|edit| edit.moved(bounds.min))
            .collect::<Result<Vec<_>, _>>();
        moved
            .and_then(|moved| edits.add_all(moved))
            .map_err(|error| format!("in its edits, {error}"))?;
        self.published.add(id, task.key(), &layer.declared, &edits);
        if self.plan.note_overhang(layer.declared.node, overhang(&edits, bounds)) {
            self.review = Review::Due;
        }
        Ok(())
    }

    fn review(&mut self, scheduler: &mut Scheduler) -> Option<Callback> {
        if let Review::Asked(answer) = &self.review {
            self.plan.follow(answer.take()?, &self.nodes, scheduler);
            self.review = Review::Done;
            return Some(Box::new(|| ()));
        }
        let answer = Rc::new(RefCell::new(None));
        (self.review, self.compilations) = (Review::Asked(answer.clone()), watches::compilations());
        let scripts = self.nodes.iter().filter(|member| member.kind == KIND_NAME);
        let scripts: Vec<_> = scripts.map(|member| member.node.clone()).collect();
        Some(Box::new(move || {
            let declared: Vec<_> = scripts.into_iter().filter_map(Declaration::read).collect();
            if declared.iter().any(|layer| layer.properties.runs_on_workers) {
                watches::set_alarm();
            }
            answer.replace(Some(declared));
        }))
    }

    fn begin(&mut self, task: Task) -> Callback {
        let Some(layer) = self.plan.layer_of(task.key()) else { return dropping(task) };
        let Declaration { node, name, properties, .. } = &layer.declared;
        let making = Making {
            task,
            generate: properties.generate.clone(),
            providers: self.plan.providers.clone(),
            messages: self.messages.0.clone(),
            interrupt: Interrupt::default(),
            error: None,
        };
        let chunk = PortolanChunk::begin(making, name, self.map.clone());
        let id = chunk.instance_id();
        self.kept.insert(id, chunk.clone());
        if properties.runs_on_workers && self.threads.give(id, *node) {
            return Box::new(|| ());
        }
        Box::new(move || making::run(chunk))
    }
}

/// Freeing what a script has kept in a chunk may run a script too.
fn dropping<T: 'static>(value: T) -> Callback {
    Box::new(move || drop(value))
}
