use std::any::Any;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use crate::context::Inputs;
use crate::job::Made;
use crate::{Axis, ChunkError, Context, SetupError, Space, Tiling};

const MIN_LENGTH: f64 = 1e-3;
const MAX_LENGTH: f64 = 1e12;

pub(crate) type AnyChunk = Arc<dyn Any + Send + Sync>;
pub(crate) type Generator = Arc<dyn Fn(Inputs) -> Made + Send + Sync>;

/// One kind of data, made a chunk at a time.
pub trait Layer: Send + Sync + 'static {
    /// What one chunk holds.
    type Chunk: Send + Sync + 'static;

    /// Makes a chunk, on a worker thread, once for each level. For the same world every time, the
    /// result must follow from `self` and `context` alone.
    fn generate(&self, context: &Context<Self::Chunk>) -> Result<Self::Chunk, ChunkError>;

    /// The memory that a chunk holds, for [reports](crate::Scheduler::report).
    fn bytes(&self, chunk: &Self::Chunk) -> usize {
        size_of_val(chunk)
    }
}

/// A layer's name and shape.
#[derive(Clone, Debug)]
pub struct LayerSpec {
    name: String,
    chunk_size: f64,
    overhang: f64,
    is_of_cubes: bool,
    level_paddings: Vec<f64>,
}

impl LayerSpec {
    /// A layer of one level. Errors call it by `name`.
    pub fn new(name: impl Into<String>, chunk_size: f64) -> Self {
        Self {
            name: name.into(),
            chunk_size,
            overhang: 0.0,
            is_of_cubes: false,
            level_paddings: Vec::new(),
        }
    }

    /// Adds a level, which sees the level before it up to `padding` past its own bounds. Other
    /// layers and viewers see only the last level.
    pub fn with_level(mut self, padding: f64) -> Self {
        self.level_paddings.push(padding);
        self
    }

    /// Stacks its chunks without end, up and down, as cubes. Such a layer has one level, and may read
    /// flat layers but cannot be read.
    pub fn in_cubes(mut self) -> Self {
        self.is_of_cubes = true;
        self
    }

    /// Declares how far an [`Item`](crate::Item) may stick out of the chunk that holds it, so that
    /// a query by overlap looks far enough.
    pub fn with_overhang(mut self, overhang: f64) -> Self {
        self.overhang = overhang;
        self
    }
}

/// Stands for a layer whose chunks are `T`s, in the graph that returned it.
pub struct LayerId<T> {
    /// The layer's last level.
    pub(crate) stage: usize,
    pub(crate) graph: GraphTag,
    chunk: PhantomData<fn() -> T>,
}

impl<T> LayerId<T> {
    pub(crate) fn new(graph: GraphTag, stage: usize) -> Self {
        Self { stage, graph, chunk: PhantomData }
    }
}

impl<T> Clone for LayerId<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for LayerId<T> {}

impl<T> std::fmt::Debug for LayerId<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "LayerId({})", self.stage)
    }
}

/// Tells graphs apart without a global counter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GraphTag(u64);

impl GraphTag {
    fn random() -> Self {
        Self(std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()))
    }
}

/// One level of one layer: the unit that is scheduled.
pub(crate) struct Stage {
    pub name: String,
    pub level: usize,
    pub tiling: Tiling,
    pub overhang: f64,
    pub is_of_cubes: bool,
    pub links: Vec<Link>,
    /// `None` for a manual layer.
    pub generate: Option<Generator>,
}

pub(crate) struct Link {
    pub provider: usize,
    pub padding: f64,
}

/// Layers, and who reads whom.
pub struct LayerGraph {
    space: Space,
    pub(crate) tag: GraphTag,
    pub(crate) stages: Vec<Stage>,
}

impl LayerGraph {
    /// A graph with no layers yet.
    pub fn new(space: Space) -> Self {
        Self { space, tag: GraphTag::random(), stages: Vec::new() }
    }

    /// Adds a layer.
    pub fn add<L: Layer>(
        &mut self,
        spec: LayerSpec,
        layer: L,
    ) -> Result<LayerId<L::Chunk>, SetupError> {
        let generate: Generator = Arc::new(move |inputs| {
            let chunk = layer.generate(&Context::new(inputs))?;
            let bytes = layer.bytes(&chunk);
            Ok((Arc::new(chunk), bytes))
        });
        self.add_stages(spec, Some(generate))
    }

    /// Adds a layer whose chunks the scheduler's owner makes, for code that cannot run on a worker:
    /// see [`Scheduler::next_task`](crate::Scheduler::next_task).
    pub fn add_manual<T>(&mut self, spec: LayerSpec) -> Result<LayerId<T>, SetupError> {
        self.add_stages(spec, None)
    }

    fn add_stages<T>(
        &mut self,
        spec: LayerSpec,
        generate: Option<Generator>,
    ) -> Result<LayerId<T>, SetupError> {
        self.check_spec(&spec)?;
        for level in 0..=spec.level_paddings.len() {
            let previous_level = level.checked_sub(1).map(|previous| Link {
                provider: self.stages.len() - 1,
                padding: spec.level_paddings[previous],
            });
            self.stages.push(Stage {
                name: spec.name.clone(),
                level,
                tiling: Tiling { space: self.space, size: spec.chunk_size },
                overhang: spec.overhang,
                is_of_cubes: spec.is_of_cubes,
                links: previous_level.into_iter().collect(),
                generate: generate.clone(),
            });
        }
        Ok(LayerId::new(self.tag, self.stages.len() - 1))
    }

    /// Lets every level of `reader` read `provider`, up to `padding` past a chunk's own bounds.
    /// A second call for the same pair replaces the padding.
    pub fn add_provider<R, P>(
        &mut self,
        reader: LayerId<R>,
        provider: LayerId<P>,
        padding: f64,
    ) -> Result<(), SetupError> {
        let (reading, providing) =
            (self.stage(reader.graph, reader.stage)?, self.stage(provider.graph, provider.stage)?);
        if providing.is_of_cubes {
            return Err(SetupError::ReadsCubes(providing.name.clone()));
        }
        let reach = providing.tiling.max_reach();
        SetupError::check(&reading.name, "the padding", padding, 0.0, reach)?;
        SetupError::check(
            &reading.name,
            "the chunk size, for this provider,",
            reading.tiling.size,
            MIN_LENGTH,
            reach,
        )?;
        if let Some(mut names) = self.chain_of_reads(provider.stage, reader.stage) {
            names.insert(0, reading.name.clone());
            return Err(SetupError::Cycle(names));
        }
        for stage in self.levels(reader.stage) {
            let links = &mut self.stages[stage].links;
            links.retain(|link| link.provider != provider.stage);
            links.push(Link { provider: provider.stage, padding });
        }
        Ok(())
    }

    /// How a layer of this graph cuts up the space.
    pub fn tiling<T>(&self, layer: LayerId<T>) -> Option<Tiling> {
        self.stage(layer.graph, layer.stage).ok().map(|stage| stage.tiling)
    }

    pub(crate) fn stage(&self, graph: GraphTag, stage: usize) -> Result<&Stage, SetupError> {
        self.stages.get(stage).filter(|_| graph == self.tag).ok_or(SetupError::ForeignLayer)
    }

    fn levels(&self, last: usize) -> Range<usize> {
        last - self.stages[last].level..last + 1
    }

    fn check_spec(&self, spec: &LayerSpec) -> Result<(), SetupError> {
        let check = |what, value, min, max| SetupError::check(&spec.name, what, value, min, max);
        for axis in [self.space.x, self.space.z] {
            if let Axis::Wrapping(length) = axis {
                check("the length of a wrapping axis", length, MIN_LENGTH, MAX_LENGTH)?;
            }
        }
        if spec.is_of_cubes && !spec.level_paddings.is_empty() {
            return Err(SetupError::ReadsCubes(spec.name.clone()));
        }
        check("the chunk size", spec.chunk_size, MIN_LENGTH, MAX_LENGTH)?;
        let reach = Tiling { space: self.space, size: spec.chunk_size }.max_reach();
        check("the overhang", spec.overhang, 0.0, reach)?;
        spec.level_paddings
            .iter()
            .try_for_each(|&padding| check("a level's padding", padding, 0.0, reach))
    }

    /// The names of the layers by which `from` reads `to`, both included.
    fn chain_of_reads(&self, from: usize, to: usize) -> Option<Vec<String>> {
        let mut read_by = vec![None; self.stages.len()];
        let mut open = vec![from];
        while let Some(stage) = open.pop() {
            if stage == to {
                let chain = std::iter::successors(Some(to), |&stage| read_by[stage]);
                let mut names: Vec<_> =
                    chain.map(|stage| self.stages[stage].name.clone()).collect();
                names.reverse();
                return Some(names);
            }
            // The first level has all of a layer's providers, and no link to another level.
            for link in &self.stages[self.levels(stage).start].links {
                if read_by[link.provider].is_none() {
                    read_by[link.provider] = Some(stage);
                    open.push(link.provider);
                }
            }
        }
        None
    }
}
