//! Keeps the scripts' part of the graph as they declare it. The scheduler sees for itself which layers
//! end up different.

use std::collections::BTreeMap;
use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, LayerGraph, LayerId, LayerSpec, Rect, Scheduler};

use super::chunk::PortolanChunk;
use super::declaration::Declaration;
use super::providers::{ProviderName, Providers};
use super::receipt::Receipt;
use crate::layers::{Member, Provider};

/// Metres.
const CHUNK_SIZES: [f64; 2] = [8.0, 1e6];
/// In chunks of the provider.
const MAX_PADDING: f64 = 8.0;
const REACH_IN_CHUNKS: f64 = 64.0;

pub struct Planned {
    pub id: LayerId<Receipt>,
    pub declared: Declaration,
}

pub struct Plan {
    pub layers: Vec<Planned>,
    pub providers: Arc<Providers>,
    of_other_kinds: Providers,
    /// Why each layer that is left out is. That is logged once.
    problems: BTreeMap<InstanceId, String>,
    /// The layers that have been seen to make edits, and how far those stick out of their chunks.
    overhangs: BTreeMap<InstanceId, f64>,
}

/// The place of a declaration that cannot be followed, and why.
type Fault = (usize, String);

impl Plan {
    pub fn new(of_other_kinds: Providers) -> Self {
        let providers = Arc::new(of_other_kinds.clone());
        let (layers, problems, overhangs) = Default::default();
        Self { layers, providers, of_other_kinds, problems, overhangs }
    }

    /// True if the plan has to be followed again for it.
    pub fn note_overhang(&mut self, node: InstanceId, metres: f64) -> bool {
        let layer = self.layers.iter().find(|layer| layer.declared.node == node);
        // In coarse steps, since each step has the ground's readers made again.
        let step = layer.map_or(1.0, |layer| layer.declared.properties.chunk_size / 2.0);
        let metres = ((metres / step).ceil().max(1.0)) * step;
        let is_news = self.overhangs.get(&node).is_none_or(|&known| metres > known);
        self.overhangs.extend(is_news.then_some((node, metres)));
        is_news
    }

    pub fn layer_of(&self, key: ChunkKey) -> Option<&Planned> {
        self.layers.iter().find(|layer| key.is_of(layer.id))
    }

    /// Has the layer's problem logged again if it still has one.
    pub fn forget_problem(&mut self, node: InstanceId) {
        self.problems.remove(&node);
    }

    pub fn invalidate(&self, node: InstanceId, area: Rect, scheduler: &mut Scheduler) {
        let layer = self.layers.iter().find(|layer| layer.declared.node == node);
        if let Some(Err(error)) = layer.map(|layer| scheduler.invalidate(layer.id, area)) {
            godot_error!("PortolanWorld: {error}");
        }
    }

    pub fn remove(&mut self, node: InstanceId, scheduler: &mut Scheduler) {
        self.forget_problem(node);
        self.overhangs.remove(&node);
        for layer in self.layers.extract_if(.., |layer| layer.declared.node == node) {
            scheduler
                .edit(|graph| graph.remove(layer.id))
                .expect("a planned layer is in the graph");
        }
    }

    /// A layer that is wrongly declared is reported and left out.
    pub fn follow(
        &mut self,
        mut declared: Vec<Declaration>,
        nodes: &[Member],
        scheduler: &mut Scheduler,
    ) {
        let reported = std::mem::take(&mut self.problems);
        let (ids, providers) = loop {
            let (index, problem) = match scheduler.edit(|graph| self.put(graph, &declared, nodes)) {
                Ok(put) => break put,
                Err(fault) => fault,
            };
            let Declaration { node, name, .. } = declared.remove(index);
            if reported.get(&node) != Some(&problem) {
                godot_error!("layer \"{name}\" gets no chunks: {problem}");
            }
            self.problems.insert(node, problem);
        };
        let layers = ids.into_iter().zip(declared).map(|(id, declared)| Planned { id, declared });
        let former = std::mem::replace(&mut self.layers, layers.collect());
        self.providers = Arc::new(providers);
        for Planned { declared: old, .. } in former {
            if self
                .layers
                .iter()
                .any(|it| it.declared.node == old.node && it.declared.code != old.code)
            {
                self.invalidate(old.node, Rect::EVERYWHERE, scheduler);
            }
        }
    }

    fn put(
        &self,
        graph: &mut LayerGraph,
        declared: &[Declaration],
        nodes: &[Member],
    ) -> Result<(Vec<LayerId<Receipt>>, Providers), Fault> {
        for old in &self.layers {
            let stays = declared.iter().any(|new| has_same_chunks(&old.declared, new));
            let cleared = if stays { graph.clear_providers(old.id) } else { graph.remove(old.id) };
            cleared.expect("a planned layer is in the graph");
        }
        let ids = for_each(declared, |_, layer| self.id_for(graph, layer))?;
        let providers = self.providers_with(declared, &ids, nodes);
        for_each(declared, |index, layer| link(graph, ids[index], layer, &providers))?;
        check_reach(graph, declared, &providers)?;
        self.link_standing(graph, declared, &ids, &providers);
        Ok((ids, providers))
    }

    /// Has each layer that stands on the ground wait for those that shape it, as if it had named them.
    /// Where that would reach too far, it is left to be made again when their edits come.
    fn link_standing(
        &self,
        graph: &mut LayerGraph,
        declared: &[Declaration],
        ids: &[LayerId<Receipt>],
        providers: &Providers,
    ) {
        let mut declared = declared.to_vec();
        let shapers =
            declared.iter().filter_map(|it| Some((it.node, *self.overhangs.get(&it.node)?)));
        for (shaper, overhang) in Vec::from_iter(shapers) {
            for (index, &id) in ids.iter().enumerate() {
                let Some(reader) = with_shaper(&declared[index], shaper, overhang, providers)
                else {
                    continue;
                };
                let before = std::mem::replace(&mut declared[index], reader);
                if check_reach(graph, &declared, providers).is_err()
                    || link(graph, id, &declared[index], providers).is_err()
                {
                    declared[index] = before;
                }
            }
        }
    }

    fn id_for(
        &self,
        graph: &mut LayerGraph,
        layer: &Declaration,
    ) -> Result<LayerId<Receipt>, String> {
        let (size, distance) = (layer.properties.chunk_size, layer.properties.distance);
        check("chunk_size", size, CHUNK_SIZES)?;
        check("distance", distance, [0.0, REACH_IN_CHUNKS * size])?;
        match self.layers.iter().find(|old| has_same_chunks(&old.declared, layer)) {
            Some(old) => Ok(old.id),
            None => {
                graph.add_manual(LayerSpec::new(&layer.name, size)).map_err(|it| it.to_string())
            }
        }
    }

    fn providers_with(
        &self,
        declared: &[Declaration],
        ids: &[LayerId<Receipt>],
        nodes: &[Member],
    ) -> Providers {
        // The node of another kind does as well as its kind's name.
        let aliases = nodes.iter().filter_map(|member| {
            let provider =
                self.of_other_kinds.find(&ProviderName::Kind(member.kind.into())).ok()?;
            Some((ProviderName::Node(member.id()), provider.clone()))
        });
        let scripts = declared.iter().zip(ids).map(|(layer, &id)| {
            let provider = Provider::new(id, REACH_IN_CHUNKS, PortolanChunk::find_whole);
            (ProviderName::Node(layer.node), provider.with_items(id, PortolanChunk::find_items))
        });
        let mut providers = self.of_other_kinds.clone();
        providers.all.extend(aliases.chain(scripts));
        providers
    }
}

/// `None` if the layer reads nothing that edits change.
fn with_shaper(
    layer: &Declaration,
    shaper: InstanceId,
    overhang: f64,
    providers: &Providers,
) -> Option<Declaration> {
    let (mut named, shaper) = (layer.providers.clone().ok()?, ProviderName::Node(shaper));
    let is_shaped = |name: &ProviderName| {
        providers.find(name).is_ok_and(|it| providers.shaped().any(|layer| layer == it.layer))
    };
    let standing =
        named.iter().filter(|it| is_shaped(&it.0)).map(|it| it.1 + overhang).reduce(f64::max)?;
    let padding = named.extract_if(.., |it| it.0 == shaper).map(|it| it.1).fold(standing, f64::max);
    named.push((shaper, padding));
    Some(Declaration { providers: Ok(named), ..layer.clone() })
}

/// The name seeds the chunks' random values.
fn has_same_chunks(old: &Declaration, new: &Declaration) -> bool {
    old.node == new.node
        && old.name == new.name
        && old.properties.chunk_size == new.properties.chunk_size
}

fn for_each<T>(
    declared: &[Declaration],
    mut step: impl FnMut(usize, &Declaration) -> Result<T, String>,
) -> Result<Vec<T>, Fault> {
    let results = declared.iter().enumerate();
    results.map(|(index, layer)| step(index, layer).map_err(|problem| (index, problem))).collect()
}

fn link(
    graph: &mut LayerGraph,
    id: LayerId<Receipt>,
    layer: &Declaration,
    providers: &Providers,
) -> Result<(), String> {
    for (name, padding) in layer.providers.as_ref()? {
        let provider = providers.find(name)?;
        check("a padding", *padding, [0.0, MAX_PADDING * chunk_size(graph, provider)])?;
        graph.add_provider(id, provider.layer, *padding).map_err(|error| error.to_string())?;
    }
    Ok(())
}

/// Distances and paddings add up along a chain of readers, and must not ask for more chunks than
/// memory holds.
fn check_reach(
    graph: &LayerGraph,
    declared: &[Declaration],
    providers: &Providers,
) -> Result<(), Fault> {
    let mut reaches: Vec<_> = declared.iter().map(|layer| layer.properties.distance).collect();
    // The graph has no cycle, so no chain is longer than this.
    for _ in declared {
        for_each(declared, |index, layer| {
            for (name, padding) in layer.providers.as_ref()? {
                let provider = providers.find(name)?;
                let reach = reaches[index] + layer.properties.chunk_size + padding;
                let most = provider.reach_in_chunks * chunk_size(graph, provider);
                if reach > most {
                    return Err(format!(
                        "it would need a provider out to {reach} m from a viewer, which can be had out to {most} m; lessen its distance, chunk size or padding"
                    ));
                }
                if let Some(read) =
                    declared.iter().position(|it| *name == ProviderName::Node(it.node))
                {
                    reaches[read] = reaches[read].max(reach);
                }
            }
            Ok(())
        })?;
    }
    Ok(())
}

fn chunk_size(graph: &LayerGraph, provider: &Provider) -> f64 {
    graph.tiling(provider.layer).map_or(0.0, |tiling| tiling.size)
}

fn check(name: &str, metres: f64, [min, max]: [f64; 2]) -> Result<(), String> {
    let problem = || format!("{name} is {metres}, but must be from {min} to {max} m");
    (min..=max).contains(&metres).then_some(()).ok_or_else(problem)
}
