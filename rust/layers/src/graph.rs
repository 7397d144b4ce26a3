use std::any::type_name;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::id::GraphTag;
use crate::layer::AnyLayer;
use crate::spec::MIN_LENGTH;
use crate::stage::{Link, Stage, Stages};
use crate::{Layer, LayerId, LayerSpec, SetupError, Space, Tiling};

/// Layers, and who reads whom. [`Scheduler::edit`](crate::Scheduler::edit) changes one that is
/// streaming.
pub struct LayerGraph {
    space: Space,
    pub(crate) stages: Stages,
    /// By stage. A manual layer has none.
    pub(crate) layers: BTreeMap<usize, Arc<dyn AnyLayer>>,
    next_stage: usize,
}

impl LayerGraph {
    /// A graph with no layers yet.
    pub fn new(space: Space) -> Self {
        let stages = Stages { tag: GraphTag::random(), all: BTreeMap::new() };
        Self { space, stages, layers: BTreeMap::new(), next_stage: 0 }
    }

    /// Adds a layer.
    pub fn add<L: Layer>(
        &mut self,
        spec: LayerSpec,
        layer: L,
    ) -> Result<LayerId<L::Chunk>, SetupError> {
        let id = self.add_manual(spec)?;
        self.replace(id, layer).map(|()| id)
    }

    /// Adds a layer whose chunks the scheduler's owner makes, for code that cannot run on a worker:
    /// see [`Scheduler::next_task`](crate::Scheduler::next_task).
    pub fn add_manual<T>(&mut self, spec: LayerSpec) -> Result<LayerId<T>, SetupError> {
        spec.check(self.space)?;
        for level in 0..=spec.level_paddings.len() {
            let previous_level = level.checked_sub(1).map(|previous| Link {
                provider: self.next_stage - 1,
                padding: spec.level_paddings[previous],
            });
            let stage = Stage {
                spec: spec.clone(),
                level,
                tiling: Tiling { space: self.space, size: spec.chunk_size },
                chunk_type: type_name::<T>(),
                links: previous_level.into_iter().collect(),
            };
            self.stages.all.insert(self.next_stage, stage);
            self.next_stage += 1;
        }
        Ok(LayerId::new(self.stages.tag, self.next_stage - 1))
    }

    /// Has `layer` make the chunks of `id` from now on. Its spec and its providers stay.
    pub fn replace<L: Layer>(&mut self, id: LayerId<L::Chunk>, layer: L) -> Result<(), SetupError> {
        let layer: Arc<dyn AnyLayer> = Arc::new(layer);
        self.layers.extend(self.stages.levels(id)?.map(|stage| (stage, layer.clone())));
        Ok(())
    }

    /// Removes a layer. Those that read it no longer have it as a provider.
    pub fn remove<T>(&mut self, layer: LayerId<T>) -> Result<(), SetupError> {
        for stage in self.stages.levels(layer)? {
            self.stages.all.remove(&stage);
            self.layers.remove(&stage);
        }
        for reader in self.stages.all.values_mut() {
            reader.links.retain(|link| link.provider != layer.stage);
        }
        Ok(())
    }

    /// Lets every level of `reader` read `provider`, up to `padding` past a chunk's own bounds.
    /// A second call for the same pair replaces the padding.
    pub fn add_provider<R, P>(
        &mut self,
        reader: LayerId<R>,
        provider: LayerId<P>,
        padding: f64,
    ) -> Result<(), SetupError> {
        let (reading, providing) = (&self.stages.get(reader)?.spec, self.stages.get(provider)?);
        if providing.spec.is_of_cubes {
            return Err(SetupError::ReadsCubes(providing.spec.name.clone()));
        }
        let reach = providing.tiling.max_reach();
        let check = |what, value, min| SetupError::check(&reading.name, what, value, min, reach);
        check("the padding", padding, 0.0)?;
        check("the chunk size, for this provider,", reading.chunk_size, MIN_LENGTH)?;
        if let Some(mut names) = self.stages.chain_of_reads(provider.stage, reader.stage) {
            names.insert(0, reading.name.clone());
            return Err(SetupError::Cycle(names));
        }
        for (_, Stage { links, .. }) in self.stages.all.range_mut(self.stages.levels(reader)?) {
            links.retain(|link| link.provider != provider.stage);
            links.push(Link { provider: provider.stage, padding });
            links.sort_by_key(|link| link.provider);
        }
        Ok(())
    }

    /// Takes all of a layer's providers away.
    pub fn clear_providers<T>(&mut self, reader: LayerId<T>) -> Result<(), SetupError> {
        let levels = self.stages.levels(reader)?;
        for (_, stage) in self.stages.all.range_mut(levels.clone()) {
            stage.links.retain(|link| levels.contains(&link.provider));
        }
        Ok(())
    }

    /// The first layer that is called `name` and has chunks of `T`.
    pub fn find<T>(&self, name: &str) -> Result<LayerId<T>, SetupError> {
        let is_meant = |stage: &Stage| {
            let is_last_level = stage.level == stage.spec.level_paddings.len();
            is_last_level && stage.spec.name == name && stage.chunk_type == type_name::<T>()
        };
        let found = self.stages.all.iter().find(|(_, stage)| is_meant(stage));
        let missing = || SetupError::NoSuchLayer { name: name.into(), chunk: type_name::<T>() };
        found.map(|(&stage, _)| LayerId::new(self.stages.tag, stage)).ok_or_else(missing)
    }

    /// Whether a layer reads another, through any chain of providers.
    pub fn reads<R, P>(&self, reader: LayerId<R>, provider: LayerId<P>) -> bool {
        self.stages.get(reader).is_ok()
            && self.stages.chain_of_reads(reader.stage, provider.stage).is_some()
    }

    /// How a layer of this graph cuts up the space.
    pub fn tiling<T>(&self, layer: LayerId<T>) -> Option<Tiling> {
        self.stages.get(layer).ok().map(|stage| stage.tiling)
    }

    /// The plane that its layers share.
    pub fn space(&self) -> Space {
        self.space
    }

    /// Not `Clone`, since two copies would hand out the same ids.
    pub(crate) fn draft(&self) -> Self {
        Self { stages: self.stages.clone(), layers: self.layers.clone(), ..*self }
    }

    pub(crate) fn has_manual_layer(&self) -> bool {
        self.layers.len() < self.stages.all.len()
    }

    pub(crate) fn is_same_as(&self, earlier: &Self) -> bool {
        self.next_stage == earlier.next_stage
            && self.stages.all.len() == earlier.stages.all.len()
            && self.changed_since(earlier).is_empty()
    }

    /// The stages that `earlier` has too, but with other code or other providers.
    pub(crate) fn changed_since(&self, earlier: &Self) -> BTreeSet<usize> {
        let code =
            |graph: &Self, stage| graph.layers.get(stage).map(|it| Arc::as_ptr(it).cast::<()>());
        let changed = self.stages.all.iter().filter(|&(number, stage)| {
            earlier.stages.all.get(number).is_some_and(|before| {
                before.links != stage.links || code(earlier, number) != code(self, number)
            })
        });
        changed.map(|(&number, _)| number).collect()
    }
}
