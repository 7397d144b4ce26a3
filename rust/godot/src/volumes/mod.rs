//! Endless rock, which needs no map.

mod chunk;
mod settings;
mod source;

use crate::layers::LayerKind;

pub const KIND: LayerKind =
    LayerKind::without_map(source::KIND_NAME, || Box::<source::Volumes>::default());
