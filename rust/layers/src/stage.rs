//! The shape of a graph, without the code that makes its chunks.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::id::GraphTag;
use crate::space::Block;
use crate::{ChunkKey, LayerId, LayerSpec, Point, Rect, SetupError, Tiling};

/// One level of one layer: the unit that is scheduled.
#[derive(Clone)]
pub(crate) struct Stage {
    pub spec: LayerSpec,
    pub level: usize,
    pub tiling: Tiling,
    pub chunk_type: &'static str,
    /// In the order of their providers, so that equal declarations compare equal.
    pub links: Vec<Link>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Link {
    pub provider: usize,
    pub padding: f64,
}

/// Stages by their numbers, which are never used twice. A layer's levels have consecutive ones.
#[derive(Clone)]
pub(crate) struct Stages {
    pub tag: GraphTag,
    pub all: BTreeMap<usize, Stage>,
}

impl Stages {
    pub fn get<T>(&self, layer: LayerId<T>) -> Result<&Stage, SetupError> {
        if layer.graph != self.tag {
            return Err(SetupError::ForeignLayer);
        }
        self.all.get(&layer.stage).ok_or(SetupError::RemovedLayer)
    }

    pub fn levels<T>(&self, layer: LayerId<T>) -> Result<Range<usize>, SetupError> {
        Ok(layer.stage - self.get(layer)?.level..layer.stage + 1)
    }

    /// A layer's links to other layers. Its first level has them all, and none to another level.
    pub fn providers(&self, stage: usize) -> &[Link] {
        &self[stage - self[stage].level].links
    }

    pub fn bounds(&self, key: ChunkKey) -> Rect {
        self[key.stage].tiling.bounds(key.coord)
    }

    /// For each of a chunk's links, the provider's chunks within the padding.
    pub fn reads(&self, key: ChunkKey) -> impl Iterator<Item = (Link, Block)> {
        let bounds = self.bounds(key);
        let block = move |link: &Link| self[link.provider].tiling.block(bounds.grown(link.padding));
        self[key.stage].links.iter().map(move |link| (*link, block(link)))
    }

    /// The chunks of a block, each with the offset from the first lap to there.
    pub fn keys(
        &self,
        stage: usize,
        block: &Block,
    ) -> impl Iterator<Item = (ChunkKey, Point)> + use<> {
        let tiling = self[stage].tiling;
        let places = block.coords().map(move |coord| tiling.wrap(coord));
        places.map(move |(coord, offset)| (ChunkKey { stage, coord, storey: 0 }, offset))
    }

    /// The names of the layers by which `from` reads `to`, both included.
    pub fn chain_of_reads(&self, from: usize, to: usize) -> Option<Vec<String>> {
        let mut read_by = BTreeMap::new();
        let mut open = vec![from];
        while let Some(stage) = open.pop() {
            if stage == to {
                let chain = std::iter::successors(Some(to), |stage| read_by.get(stage).copied());
                let mut names: Vec<_> = chain.map(|stage| self[stage].spec.name.clone()).collect();
                names.reverse();
                return Some(names);
            }
            for link in self.providers(stage) {
                read_by.entry(link.provider).or_insert_with(|| {
                    open.push(link.provider);
                    stage
                });
            }
        }
        None
    }
}

impl std::ops::Index<usize> for Stages {
    type Output = Stage;
    fn index(&self, stage: usize) -> &Stage {
        &self.all[&stage]
    }
}
