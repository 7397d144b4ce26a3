//! What scripts get when they read each kind of layer.

use std::sync::Arc;

use godot::prelude::*;
use portolan_layers::{ChunkError, Context, LayerGraph, LayerId, Point, Rect, SetupError};
use portolan_world::addon::{PlantLayers, TownLayer, WaterChunk, WaterLayer};
use portolan_world::local::{Plant, TerrainChunk, TerrainLayers, Town};

use super::{PortolanChunk, Receipt};
use crate::layer::Kind;
use crate::map::PortolanMap;
use crate::plants::PortolanPlants;
use crate::terrain_chunk::PortolanTerrainChunk;
use crate::town::PortolanTown;
use crate::water_chunk::PortolanWaterChunk;

/// Metres. A point on the very edge of the padding still finds its chunk with this.
const HAIR: f64 = 1e-8;

/// A position from the reading chunk's corner, and what is there.
pub type Finding = (Vector3, Variant);

pub struct Providers {
    pub map: Gd<PortolanMap>,
    pub(super) scripts: Vec<(Kind, LayerId<Receipt>)>,
    terrain: LayerId<TerrainChunk>,
    water: LayerId<WaterChunk>,
    plants: LayerId<Vec<Plant>>,
    towns: LayerId<Vec<Arc<Town>>>,
}

/// Evaluates `$then` with `$id` as the layer of a kind, whatever its type of chunk.
macro_rules! with_layer {
    ($providers:expr, $kind:expr, |$id:ident| $then:expr) => {
        match $kind {
            Kind::Terrain => Some($providers.terrain).map(|$id| $then),
            Kind::Water => Some($providers.water).map(|$id| $then),
            Kind::Plants => Some($providers.plants).map(|$id| $then),
            Kind::Towns => Some($providers.towns).map(|$id| $then),
            Kind::Script(_) | Kind::Volume => $providers.script($kind).ok().map(|$id| $then),
        }
    };
}

impl Providers {
    pub fn add_built_in(graph: &mut LayerGraph, map: &Gd<PortolanMap>) -> Result<Self, SetupError> {
        let planet = &map.bind().map;
        Ok(Self {
            map: map.clone(),
            scripts: Vec::new(),
            terrain: TerrainLayers::add_to(graph, planet.terrain())?.finest(),
            water: WaterLayer::add_to(graph, planet.terrain())?.id,
            plants: PlantLayers::add_cells_to(graph, planet)?,
            towns: TownLayer::add_to(graph, planet)?.id,
        })
    }

    pub fn chunk_size(&self, graph: &LayerGraph, kind: Kind) -> Option<f64> {
        Some(with_layer!(self, kind, |id| graph.tiling(id))??.size)
    }

    pub(super) fn link(
        &self,
        graph: &mut LayerGraph,
        reader: LayerId<Receipt>,
        kind: Kind,
        padding: f64,
    ) -> Result<(), SetupError> {
        with_layer!(self, kind, |id| graph.add_provider(reader, id, padding))
            .unwrap_or(Err(SetupError::ForeignLayer))
    }

    pub(super) fn height(&self, context: &Context<Receipt>, at: Point) -> Result<f32, ChunkError> {
        let mut found = context.chunks(self.terrain, Rect::around(at, HAIR))?;
        let chunk = found.next().ok_or(ChunkError::BadArea)?;
        Ok(chunk.value.height_at(at - chunk.offset - chunk.value.bounds.min))
    }

    /// The chunks that overlap `area`, each at its corner. Towns come one by one, at their ports.
    pub(super) fn chunks(
        &self,
        context: &Context<Receipt>,
        kind: Kind,
        area: Rect,
    ) -> Result<Vec<Finding>, ChunkError> {
        let map = self.map.bind();
        match kind {
            Kind::Terrain => gather(context, self.terrain, area, |chunk, corner| {
                [(corner, PortolanTerrainChunk::wrap(Arc::new(chunk.clone())).to_variant())]
            }),
            Kind::Water => gather(context, self.water, area, |chunk, corner| {
                let wrap = || PortolanWaterChunk::wrap(Arc::new(chunk.clone())).to_variant();
                (!chunk.indices.is_empty()).then(|| (corner, wrap()))
            }),
            Kind::Plants => gather(context, self.plants, area, |plants, corner| {
                [(corner, PortolanPlants::wrap(plants, map.map.flora()).to_variant())]
            }),
            Kind::Towns => self.towns(context, area),
            Kind::Script(_) | Kind::Volume => {
                gather(context, self.script(kind)?, area, |receipt, corner| {
                    chunk_of(receipt).map(|chunk| (corner, chunk.to_variant()))
                })
            }
        }
    }

    /// The items whose positions are in `area`.
    pub(super) fn items(
        &self,
        context: &Context<Receipt>,
        kind: Kind,
        area: Rect,
    ) -> Result<Vec<Finding>, ChunkError> {
        let mut items = match kind {
            Kind::Plants => gather(context, self.plants, area, |plants, corner| {
                plants.iter().map(move |plant| {
                    (
                        corner + Vector3::from_array(plant.position),
                        (plant.species as i64).to_variant(),
                    )
                })
            }),
            Kind::Towns => self.towns(context, area),
            Kind::Script(_) | Kind::Volume => {
                gather(context, self.script(kind)?, area, |receipt, corner| {
                    let items = chunk_of(receipt).map(|chunk| chunk.bind().items.clone());
                    items.into_iter().flatten().map(move |(at, value)| (corner + at, value))
                })
            }
            Kind::Terrain | Kind::Water => Err(ChunkError::Other(
                "terrain and water have no items; use get_chunks or get_height".into(),
            )),
        }?;
        let corner = context.bounds().min;
        items.retain(|(at, _)| area.contains(corner + Point::new(at.x.into(), at.z.into())));
        Ok(items)
    }

    fn towns(&self, context: &Context<Receipt>, area: Rect) -> Result<Vec<Finding>, ChunkError> {
        let (map, corner) = (self.map.bind(), context.bounds().min);
        let found = context.chunks(self.towns, area)?;
        let towns = found.flat_map(|it| it.value.iter().map(move |town| (town, it.offset)));
        let wrap = |(town, lap): (&Arc<Town>, Point)| {
            let at = level(map.map.ports()[town.port].position + lap - corner);
            (at, PortolanTown::wrap(town.clone(), map.ports[town.port].clone()).to_variant())
        };
        Ok(towns.map(wrap).collect())
    }

    fn script(&self, kind: Kind) -> Result<LayerId<Receipt>, ChunkError> {
        let script = self.scripts.iter().find(|script| script.0 == kind);
        script.map(|script| script.1).ok_or(ChunkError::NotAProvider)
    }
}

/// `findings` gets each chunk with its corner, from the reader's.
fn gather<'a, P: 'static, I: IntoIterator<Item = Finding>>(
    context: &Context<'a, Receipt>,
    provider: LayerId<P>,
    area: Rect,
    findings: impl Fn(&'a P, Vector3) -> I,
) -> Result<Vec<Finding>, ChunkError> {
    let placed = context.chunks(provider, area)?.filter_map(|found| {
        let corner = context.bounds_of(provider, &found)?.min - context.bounds().min;
        Some(findings(found.value, level(corner)))
    });
    Ok(placed.flatten().collect())
}

fn chunk_of(receipt: &Receipt) -> Option<Gd<PortolanChunk>> {
    Gd::try_from_instance_id(receipt.0).ok()
}

fn level(offset: Point) -> Vector3 {
    Vector3::new(offset.x as f32, 0.0, offset.z as f32)
}
