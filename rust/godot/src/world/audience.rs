use godot::prelude::*;

use super::notice::Notice;
use crate::layer::{Kind, PortolanLayer};

/// A chunk as scripts get it, and the kind of layer that it is for.
pub type Delivery = (Kind, Gd<RefCounted>);

/// The layer nodes under a world.
#[derive(Default)]
pub struct Audience(Vec<(Kind, Gd<PortolanLayer>)>);

impl Audience {
    pub fn add(&mut self, kind: Kind, layer: Gd<PortolanLayer>) {
        self.0.push((kind, layer));
    }

    pub fn remove(&mut self, layer: InstanceId) {
        self.0.retain(|(_, other)| other.instance_id_unchecked() != layer);
    }

    pub fn layers(&self, is_meant: impl Fn(Kind) -> bool) -> Vec<Gd<PortolanLayer>> {
        self.0.iter().filter(|layer| is_meant(layer.0)).map(|layer| layer.1.clone()).collect()
    }

    pub fn wants(&self, kind: Kind) -> bool {
        self.0.iter().any(|layer| layer.0 == kind)
    }

    /// Where nothing is drawn, a layer that nobody listens to would stream for nothing.
    pub fn wanted_kinds(&self, is_drawing: bool) -> Vec<Kind> {
        let is_wanted = |&kind: &Kind| {
            let mut layers = self.0.iter().filter(|layer| layer.0 == kind);
            layers.any(|layer| is_drawing || layer.1.has_connections("chunk_ready"))
        };
        Kind::BUILT_IN.into_iter().map(|it| it.0).filter(is_wanted).collect()
    }

    /// One notice for each layer of the delivery's kind.
    pub fn notices(
        &self,
        (kind, chunk): Delivery,
        notice: fn(Gd<PortolanLayer>, Gd<RefCounted>) -> Notice,
    ) -> impl Iterator<Item = Notice> {
        self.0
            .iter()
            .filter(move |layer| layer.0 == kind)
            .map(move |(_, layer)| notice(layer.clone(), chunk.clone()))
    }
}
