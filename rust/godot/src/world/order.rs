use std::sync::Arc;

use godot::prelude::*;
use portolan_world::{Error, Generation, Map, Settings};

use crate::flora::PortolanFlora;
use crate::map::{self, PortolanMap, PortolanSettings};

/// Where a map is to come from.
#[derive(Clone)]
pub enum Order {
    /// With the flora that the map is to keep.
    Generate(Box<Settings>, Gd<PortolanFlora>),
    Load {
        name: String,
        bytes: Arc<[u8]>,
        /// Those of the world, for their threads and their plants' looks.
        settings: Option<Gd<PortolanSettings>>,
        needs_looks: bool,
    },
}

impl Order {
    /// A file comes before the settings, and no settings mean the defaults.
    pub fn new(
        path: &GString,
        settings: Option<Gd<PortolanSettings>>,
        needs_looks: bool,
    ) -> Result<Self, Error> {
        if !path.is_empty() {
            let (name, bytes) = map::read_file(path)?;
            return Ok(Self::Load { name, bytes, settings, needs_looks });
        }
        let settings = settings.unwrap_or_else(PortolanSettings::new_gd);
        let (settings, flora) = settings.bind().load(needs_looks)?;
        Ok(Self::Generate(settings.into(), flora))
    }

    /// `None` for a file.
    pub fn settings(&self) -> Option<&Settings> {
        if let Self::Generate(settings, _) = self { Some(settings) } else { None }
    }

    pub fn start(&self) -> Result<Generation, Error> {
        match self.clone() {
            Self::Generate(settings, _) => Generation::start(*settings),
            Self::Load { name, bytes, settings, .. } => {
                Generation::load(name, bytes, PortolanSettings::thread_count_of(&settings))
            }
        }
    }

    pub fn finish(self, map: Arc<Map>) -> Gd<PortolanMap> {
        let flora = match self {
            Self::Generate(_, flora) => flora,
            Self::Load { needs_looks: false, .. } => PortolanFlora::without_looks(map.flora()),
            Self::Load { settings, .. } => PortolanFlora::with_looks(
                map.flora(),
                settings.and_then(|it| it.bind().flora.clone()),
            ),
        };
        PortolanMap::wrap(map, flora)
    }
}
