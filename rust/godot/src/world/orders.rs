//! Turns a world's properties into the order for its next map.

use godot::prelude::*;
use portolan_world::{Error, Map};

use super::PortolanWorld;
use super::generator::Order;
use crate::flora::PortolanFlora;
use crate::map_file;
use crate::settings::PortolanSettings;

impl PortolanWorld {
    pub(super) fn order(&self) -> Result<Order, Error> {
        if !self.map_path.is_empty() {
            let (name, bytes) = map_file::read(&self.map_path)?;
            return Ok(Order::Load { name, bytes, thread_count: self.thread_count() });
        }
        let settings = self.settings.clone().unwrap_or_else(PortolanSettings::new_gd);
        let (settings, flora) = settings.bind().load(self.is_drawing())?;
        Ok(Order::Generate(settings.into(), flora))
    }

    /// The rest of a scene takes about as long to get ready as the map does, so they do it together.
    pub(super) fn anticipate(&mut self) {
        let has_heightmap = self.settings.as_ref().is_some_and(|it| it.bind().has_heightmap());
        let is_likely = self.will_auto_generate() && self.map_path.is_empty() && !has_heightmap;
        if is_likely && let Ok(order) = self.order() {
            self.generator.anticipate(order);
        }
    }

    pub(super) fn thread_count(&self) -> usize {
        self.settings.as_ref().map_or(0, |it| it.bind().usable_thread_count())
    }

    pub(super) fn flora_of_loaded(&self, map: &Map) -> Gd<PortolanFlora> {
        if !self.is_drawing() {
            return PortolanFlora::undressed(map.flora());
        }
        PortolanFlora::dress(
            map.flora(),
            self.settings.as_ref().and_then(|it| it.bind().flora.clone()),
        )
    }
}
