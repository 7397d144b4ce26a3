use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::space::Block;
use crate::stage::{Stage, Stages};
use crate::{ChunkError, ChunkKey, Coord, Interrupt, LayerId, Point, Rect};

pub(crate) type AnyChunk = Arc<dyn Any + Send + Sync>;

/// A thing with a place, such as a tree or a road. A layer whose chunks are lists of items can be
/// asked for them by ownership and by overlap.
pub trait Item {
    /// The one point that decides who owns the item. It lies in the chunk that holds the item.
    fn anchor(&self) -> Point;

    /// All that the item covers. It sticks out of its chunk by no more than the layer's
    /// [overhang](crate::LayerSpec::with_overhang).
    fn extent(&self) -> Rect;
}

/// A chunk or an item that a query found.
#[derive(Debug)]
pub struct Found<'a, T> {
    /// The chunk or the item.
    pub value: &'a T,
    /// The chunk that it is, or is in.
    pub coord: Coord,
    /// Add this to its positions to place them beside the reader. It is zero unless the query
    /// reached across the wrap.
    pub offset: Point,
}

/// All that one chunk may read.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub stages: &'a Stages,
    pub key: ChunkKey,
    /// For each of the stage's links, the provider's chunks within the padding, row by row.
    pub provided: &'a [(Block, Vec<AnyChunk>)],
    pub cancel: &'a Interrupt,
}

/// Where a chunk of `T` is, and its way to read providers.
pub struct Context<'a, T> {
    inputs: Inputs<'a>,
    chunk: PhantomData<fn() -> T>,
}

impl<'a, T: 'static> Context<'a, T> {
    pub(crate) fn new(inputs: Inputs<'a>) -> Self {
        Self { inputs, chunk: PhantomData }
    }

    /// The chunk's column and row.
    pub fn coord(&self) -> Coord {
        self.inputs.key.coord
    }

    /// In a layer of cubes, how many chunks its floor is above zero.
    pub fn storey(&self) -> i64 {
        self.inputs.key.storey
    }

    /// The chunk's area.
    pub fn bounds(&self) -> Rect {
        self.stage().tiling.bounds(self.coord())
    }

    /// The area of a chunk that a query found, beside the reader.
    pub fn bounds_of<P, V>(&self, provider: LayerId<P>, found: &Found<V>) -> Option<Rect> {
        Some(self.provider(provider).ok()?.tiling.bounds(found.coord).moved(found.offset))
    }

    /// The level to make, from 0.
    pub fn level(&self) -> usize {
        self.stage().level
    }

    /// Whether the chunk is outdated or no longer wanted. Slow work may then stop and give anything,
    /// since its result is ignored.
    pub fn is_cancelled(&self) -> bool {
        self.inputs.cancel.is_raised()
    }

    /// This layer as it was one level before, to be read like any provider.
    pub fn previous_level(&self) -> Result<LayerId<T>, ChunkError> {
        match self.level() {
            0 => Err(ChunkError::NoPreviousLevel),
            _ => Ok(LayerId::new(self.inputs.stages.tag, self.inputs.key.stage - 1)),
        }
    }

    /// The provider's chunks that overlap `area`, row by row.
    pub fn chunks<P: 'static>(
        &self,
        provider: LayerId<P>,
        area: Rect,
    ) -> Result<impl Iterator<Item = Found<'a, P>> + use<'a, P, T>, ChunkError> {
        let typed = |Found { value, coord, offset }: Found<'a, AnyChunk>| {
            Some(Found { value: value.downcast_ref()?, coord, offset })
        };
        Ok(self.any_chunks(provider, area)?.filter_map(typed))
    }

    /// The provider's chunk that holds `point`, to be kept in the new chunk without a copy.
    pub fn share<P: Send + Sync + 'static>(
        &self,
        provider: LayerId<P>,
        point: Point,
    ) -> Result<Arc<P>, ChunkError> {
        let found = self.any_chunks(provider, Rect::new(point, point))?.next();
        found.and_then(|it| it.value.clone().downcast().ok()).ok_or(ChunkError::BadArea)
    }

    fn any_chunks<P>(
        &self,
        provider: LayerId<P>,
        area: Rect,
    ) -> Result<impl Iterator<Item = Found<'a, AnyChunk>> + use<'a, P, T>, ChunkError> {
        let source = self.provider(provider)?;
        let mut links = self.stage().links.iter().zip(self.inputs.provided);
        let (link, (block, chunks)) = links
            .find(|(link, _)| link.provider == provider.stage)
            .ok_or(ChunkError::NotAProvider)?;
        let size = area.max - area.min;
        if !(size.is_finite() && size.x >= 0.0 && size.z >= 0.0) {
            return Err(ChunkError::BadArea);
        }
        // Growing in two steps may round differently from growing in one.
        let rounding = 1e-9 * source.tiling.size;
        let needed = self.bounds().excess_of(area);
        if needed > link.padding + rounding {
            return Err(ChunkError::OutsidePadding {
                provider: source.spec.name.clone(),
                declared: link.padding,
                needed,
            });
        }
        Ok(source.tiling.overlapping(area).filter_map(move |unwrapped| {
            let (coord, offset) = source.tiling.wrap(unwrapped);
            Some(Found { value: &chunks[block.position(unwrapped)?], coord, offset })
        }))
    }

    /// The provider's items whose anchor is in `area`. Areas that tile the plane find each item
    /// exactly once.
    pub fn owned<P, I>(
        &self,
        provider: LayerId<P>,
        area: Rect,
    ) -> Result<impl Iterator<Item = Found<'a, I>> + use<'a, P, I, T>, ChunkError>
    where
        P: AsRef<[I]> + 'static,
        I: Item + 'static,
    {
        let items = self.chunks(provider, area)?.flat_map(items_of);
        Ok(items.filter(move |item| area.contains(item.value.anchor() + item.offset)))
    }

    /// The provider's items whose extent overlaps `area`. This reads as far past `area` as the
    /// provider's overhang.
    pub fn overlapping<P, I>(
        &self,
        provider: LayerId<P>,
        area: Rect,
    ) -> Result<impl Iterator<Item = Found<'a, I>> + use<'a, P, I, T>, ChunkError>
    where
        P: AsRef<[I]> + 'static,
        I: Item + 'static,
    {
        let searched = area.grown(self.provider(provider)?.spec.overhang);
        let items = self.chunks(provider, searched)?.flat_map(items_of);
        Ok(items.filter(move |item| area.overlaps(item.value.extent().moved(item.offset))))
    }

    fn stage(&self) -> &'a Stage {
        &self.inputs.stages[self.inputs.key.stage]
    }

    fn provider<P>(&self, id: LayerId<P>) -> Result<&'a Stage, ChunkError> {
        self.inputs.stages.get(id).map_err(|_| ChunkError::NotAProvider)
    }
}

fn items_of<'a, P: AsRef<[I]>, I: 'a>(chunk: Found<'a, P>) -> impl Iterator<Item = Found<'a, I>> {
    let Found { value, coord, offset } = chunk;
    value.as_ref().iter().map(move |value| Found { value, coord, offset })
}
