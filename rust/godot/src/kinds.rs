//! The kinds of layer that every world can stream.

use crate::layers::LayerKind;
use crate::{collision, plants, scripts, terrain, towns, volumes, water};

/// Each comes after those that it reads.
const BUILT_IN: &[LayerKind] =
    &[terrain::KIND, collision::KIND, water::KIND, towns::KIND, plants::KIND, volumes::KIND];

inventory::collect!(LayerKind);

/// Adds a [`LayerKind`] of your own crate to every world. It can read all the built-in layers, and
/// those of your kinds whose names are earlier in the alphabet.
#[macro_export]
macro_rules! register_layer {
    ($kind:expr) => {
        // It names systems that older compilers do not know.
        #[allow(unexpected_cfgs)]
        const _: () = {
            $crate::inventory::submit! { $kind }
        };
    };
}

/// Scripts come last, since they may read any other.
pub fn all() -> Vec<LayerKind> {
    let mut registered: Vec<_> = inventory::iter::<LayerKind>().copied().collect();
    registered.sort_by_key(|kind| kind.name);
    [BUILT_IN, &registered, &[scripts::KIND]].concat()
}
