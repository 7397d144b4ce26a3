//! Turns the scripts' declarations into a graph.

use std::rc::Rc;

use godot::prelude::*;
use portolan_layers::{ChunkKey, LayerGraph, LayerId, LayerSpec, SetupError};

use super::providers::Providers;
use super::{Declaration, Receipt};
use crate::layer::Kind;
use crate::map::PortolanMap;

/// Metres.
const CHUNK_SIZES: [f64; 2] = [8.0, 1e6];
/// In chunks of the provider.
const MAX_PADDING: f64 = 8.0;

pub struct Plan {
    pub layers: Vec<(Declaration, LayerId<Receipt>)>,
    pub providers: Rc<Providers>,
}

/// The place of a declaration that cannot be followed, and why.
type Fault = (usize, String);

impl Plan {
    pub fn make(
        map: &Gd<PortolanMap>,
        mut layers: Vec<Declaration>,
    ) -> Result<(Self, LayerGraph), SetupError> {
        loop {
            let mut graph = LayerGraph::new(map.bind().map.terrain().space());
            let mut providers = Providers::add_built_in(&mut graph, map)?;
            match add_all(&mut graph, &mut providers, &layers) {
                Ok(()) => {
                    let ids = providers.scripts.iter().map(|script| script.1);
                    let layers = layers.into_iter().zip(ids).collect();
                    return Ok((Self { layers, providers: Rc::new(providers) }, graph));
                }
                Err((index, problem)) => {
                    let name = layers.remove(index).name;
                    godot_error!("layer \"{name}\" gets no chunks: {problem}");
                }
            }
        }
    }

    pub(super) fn layer_of(&self, key: ChunkKey) -> Option<&(Declaration, LayerId<Receipt>)> {
        self.layers.iter().find(|layer| key.is_of(layer.1))
    }
}

fn add_all(
    graph: &mut LayerGraph,
    providers: &mut Providers,
    layers: &[Declaration],
) -> Result<(), Fault> {
    for (index, layer) in layers.iter().enumerate() {
        let id = add(graph, layer).map_err(|problem| (index, problem))?;
        providers.scripts.push((layer.kind, id));
    }
    for (index, layer) in layers.iter().enumerate() {
        for &(kind, padding) in &layer.providers {
            link(graph, providers, index, kind, padding).map_err(|problem| (index, problem))?;
        }
    }
    check_reach(graph, providers, layers)
}

fn add(graph: &mut LayerGraph, layer: &Declaration) -> Result<LayerId<Receipt>, String> {
    check("chunk_size", layer.chunk_size, CHUNK_SIZES)?;
    graph.add_manual(LayerSpec::new(&layer.name, layer.chunk_size)).map_err(|it| it.to_string())
}

fn link(
    graph: &mut LayerGraph,
    providers: &Providers,
    reader: usize,
    kind: Kind,
    padding: f64,
) -> Result<(), String> {
    let Some(size) = providers.chunk_size(graph, kind) else {
        return Err("one of its providers gets none either, or is under another world".into());
    };
    check("a padding", padding, [0.0, MAX_PADDING * size])?;
    providers.link(graph, providers.scripts[reader].1, kind, padding).map_err(|it| it.to_string())
}

/// Distances and paddings add up along a chain of readers, and must not ask for more chunks than
/// memory holds.
fn check_reach(
    graph: &LayerGraph,
    providers: &Providers,
    layers: &[Declaration],
) -> Result<(), Fault> {
    let most = |kind| chunks_each_way(kind) * providers.chunk_size(graph, kind).unwrap_or(0.0);
    for (index, layer) in layers.iter().enumerate() {
        check("distance", layer.distance, [0.0, most(layer.kind)]).map_err(|it| (index, it))?;
    }
    let mut reaches: Vec<_> = layers.iter().map(|layer| layer.distance).collect();
    // The graph has no cycle, so no chain is longer than this.
    for (index, layer) in layers.iter().enumerate().cycle().take(layers.len().pow(2)) {
        for &(kind, padding) in &layer.providers {
            let reach = reaches[index] + layer.chunk_size + padding;
            if reach > most(kind) {
                let problem = format!(
                    "it would need a provider out to {reach} m from a viewer, which can be had out to {} m; lessen its distance, chunk size or padding",
                    most(kind)
                );
                return Err((index, problem));
            }
            if let Some(provider) = layers.iter().position(|other| other.kind == kind) {
                reaches[provider] = reaches[provider].max(reach);
            }
        }
    }
    Ok(())
}

fn chunks_each_way(kind: Kind) -> f64 {
    match kind {
        Kind::Script(_) => 64.0,
        Kind::Plants => 8.0,
        Kind::Terrain | Kind::Water | Kind::Towns | Kind::Volume => 32.0,
    }
}

fn check(name: &str, metres: f64, [min, max]: [f64; 2]) -> Result<(), String> {
    let problem = || format!("{name} is {metres}, but must be from {min} to {max} m");
    (min..=max).contains(&metres).then_some(()).ok_or_else(problem)
}
