//! Finds the chunks that a change outdates.
//!
//! ```text
//! the changed layer     │       ▓▓      │               │      ▓ the area that differs
//! a pointwise reader    │   │ ▓▓▓▓▓▓│   │   │   │   │   │      it grows by the padding
//! any other reader      │▓▓▓▓▓▓▓│▓▓▓▓▓▓▓│▓▓▓▓▓▓▓│       │      all that sees an outdated chunk
//! ```

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::chunks::{Chunks, State};
use crate::stage::Stages;
use crate::{ChunkKey, Rect, Space};

/// What a stage makes is now different within an area.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub stage: usize,
    pub area: Rect,
}

pub(crate) fn outdated_by(changes: &[Change], stages: &Stages, chunks: &Chunks) -> Vec<ChunkKey> {
    let touched = with_readers(changes.iter().map(|change| change.stage).collect(), stages);
    let mut spread = Spread { changes, stages, chunks, touched, differing: FxHashMap::default() };
    let keys = chunks.iter().map(|(key, _)| key);
    keys.filter(|&key| !spread.differing_in(key).is_empty()).collect()
}

fn with_readers(mut found: BTreeSet<usize>, stages: &Stages) -> BTreeSet<usize> {
    loop {
        let next = stages.all.iter().find(|(number, stage)| {
            !found.contains(number) && stage.links.iter().any(|it| found.contains(&it.provider))
        });
        let Some((&reader, _)) = next else { return found };
        found.insert(reader);
    }
}

struct Spread<'a> {
    changes: &'a [Change],
    stages: &'a Stages,
    chunks: &'a Chunks,
    /// No other stage can have an outdated chunk.
    touched: BTreeSet<usize>,
    differing: FxHashMap<ChunkKey, Vec<Rect>>,
}

impl Spread<'_> {
    /// The parts of a chunk that may differ from what it holds.
    fn differing_in(&mut self, key: ChunkKey) -> &[Rect] {
        if !self.touched.contains(&key.stage) {
            return &[];
        }
        if !self.differing.contains_key(&key) {
            let parts = self.work_out(key);
            self.differing.insert(key, parts);
        }
        &self.differing[&key]
    }

    fn work_out(&mut self, key: ChunkKey) -> Vec<Rect> {
        let (stages, node) = (self.stages, &self.chunks[key]);
        let (stage, bounds) = (&stages[key.stage], stages.bounds(key));
        let own = self.changes.iter().filter(|change| change.stage == key.stage);
        let mut parts: Vec<_> =
            own.flat_map(|change| stage.tiling.space.clip(change.area, bounds)).collect();

        for (link, block) in stages.reads(key).filter(|_| !node.providers.is_empty()) {
            for (provider, offset) in stages.keys(link.provider, &block) {
                for part in self.differing_in(provider) {
                    let reached = part.moved(offset).grown(link.padding);
                    let mut reached = Space::ENDLESS.clip(reached, bounds);
                    if stage.spec.is_pointwise {
                        parts.extend(reached);
                    } else if !stages[link.provider].spec.is_read_pointwise
                        || reached.next().is_some()
                    {
                        return vec![bounds];
                    }
                }
            }
        }
        // Whatever takes the place of a failure differs everywhere.
        if matches!(node.state, State::Failed) && !parts.is_empty() {
            return vec![bounds];
        }
        without_covered(parts)
    }
}

/// Otherwise the parts would multiply along a chain of readers.
fn without_covered(parts: Vec<Rect>) -> Vec<Rect> {
    let mut kept: Vec<Rect> = Vec::new();
    for part in parts {
        if kept.iter().all(|other| other.excess_of(part) > 0.0) {
            kept.retain(|other| part.excess_of(*other) > 0.0);
            kept.push(part);
        }
    }
    kept
}
