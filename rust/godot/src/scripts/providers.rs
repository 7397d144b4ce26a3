//! The layers that scripts can read, by what scripts call them.

use godot::builtin::RealConv;
use godot::init::is_main_thread;
use godot::prelude::*;
use portolan_layers::{ChunkError, Context, LayerId, Point, Rect};
use portolan_world::local::{GroundChunk, TerrainChunk};

use crate::layers::{Finding, Provider};
use crate::map::PortolanMap;

#[derive(Clone, PartialEq)]
pub enum ProviderName {
    Kind(String),
    Node(InstanceId),
}

impl ProviderName {
    /// It does not touch a node, which the main thread might be freeing.
    pub fn of(provider: &Variant) -> Self {
        provider.object_id_unchecked().map_or_else(|| Self::Kind(provider.to_string()), Self::Node)
    }

    pub fn refusal(&self) -> String {
        let subject = match self {
            Self::Kind(name) => format!("\"{name}\""),
            Self::Node(id) => {
                let node = is_main_thread().then(|| Gd::<Node>::try_from_instance_id(*id).ok());
                node.flatten()
                    .map_or("an object that it names".into(), |it| format!("\"{}\"", it.get_name()))
            }
        };
        format!(
            "{subject} is no provider; use a working script layer that is under the same world, or TERRAIN, GROUND, WATER, PLANTS or TOWNS"
        )
    }
}

/// It holds none of Godot's values, so any thread may use it.
#[derive(Clone)]
pub struct Providers {
    pub all: Vec<(ProviderName, Provider)>,
    pub terrain: LayerId<TerrainChunk>,
    pub ground: LayerId<GroundChunk>,
}

impl Providers {
    pub fn find(&self, name: &ProviderName) -> Result<&Provider, String> {
        self.all.iter().find(|it| it.0 == *name).map(|it| &it.1).ok_or_else(|| name.refusal())
    }

    /// Those that edits change.
    pub fn shaped(&self) -> impl Iterator<Item = LayerId<()>> {
        let find = |kind: &str| Some(self.find(&ProviderName::Kind(kind.into())).ok()?.layer);
        ["ground", "plants"].into_iter().filter_map(find)
    }

    /// The chunks that overlap `area`.
    pub fn chunks(
        &self,
        name: &ProviderName,
        (context, map): (&Context<()>, &PortolanMap),
        area: Rect,
    ) -> Result<Vec<Finding>, ChunkError> {
        (self.find(name).map_err(ChunkError::Other)?.chunks)(context, map, area)
    }

    /// The items whose positions are in `area`.
    pub fn items(
        &self,
        name: &ProviderName,
        (context, map): (&Context<()>, &PortolanMap),
        area: Rect,
    ) -> Result<Vec<Finding>, ChunkError> {
        let Some(read) = &self.find(name).map_err(ChunkError::Other)?.items else {
            let problem = "it asked a layer for items that has none, such as terrain or water; use get_chunks or get_height";
            return Err(ChunkError::Other(problem.into()));
        };
        let (mut items, corner) = (read(context, map, area)?, context.bounds().min);
        items.retain(|(at, _)| area.contains(corner + Point::new(at.x.as_f64(), at.z.as_f64())));
        Ok(items)
    }
}
