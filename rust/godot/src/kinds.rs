//! The kinds of layer that every world can stream.

use crate::layers::LayerKind;

/// Each comes after those that it reads.
const BUILT_IN: &[LayerKind] = &[
    crate::terrain::KIND,
    crate::terrain::ground::KIND,
    crate::collision::KIND,
    crate::water::KIND,
    crate::towns::KIND,
    crate::plants::KIND,
    crate::volumes::KIND,
];

inventory::collect!(LayerKind);

/// Adds a [`LayerKind`] of your own crate to every world. It can read all the built-in layers, and
/// those of your kinds whose names are earlier in the alphabet.
#[macro_export]
macro_rules! register_layer {
    ($kind:expr) => {
        $crate::inventory::submit! { $kind }
    };
}

/// Scripts come last, since they may read any other.
pub fn all() -> Vec<LayerKind> {
    let mut registered: Vec<_> = inventory::iter::<LayerKind>().copied().collect();
    registered.sort_by_key(|kind| kind.name);
    [BUILT_IN, &registered, &[crate::scripts::KIND]].concat()
}
