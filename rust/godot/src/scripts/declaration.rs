use godot::prelude::*;

use crate::layer::{Kind, PortolanLayer};

/// What a `PortolanScriptLayer` says of itself.
pub struct Declaration {
    pub node: Gd<PortolanLayer>,
    pub kind: Kind,
    pub name: String,
    pub chunk_size: f64,
    pub distance: f64,
    /// Each with its padding.
    pub providers: Vec<(Kind, f64)>,
}

impl Declaration {
    /// It runs the user's script, so nothing may be borrowed. What is wrong is logged.
    pub fn read(mut node: Gd<PortolanLayer>) -> Option<Self> {
        let name = node.is_instance_valid().then(|| node.get_name().to_string())?;
        let number = |name| node.get(name).try_to_relaxed().unwrap_or(f64::NAN);
        let (chunk_size, distance) = (number("chunk_size"), number("distance"));
        let kind = Kind::Script(node.instance_id());
        let declared = node.try_call("_get_providers", &[]).unwrap_or_default();
        let providers = read_providers(&declared)
            .inspect_err(|problem| godot_error!("layer \"{name}\" gets no chunks: {problem}"))
            .ok()?;
        Some(Self { node, kind, name, chunk_size, distance, providers })
    }
}

fn read_providers(declared: &Variant) -> Result<Vec<(Kind, f64)>, String> {
    let Ok(declared) = declared.try_to::<AnyDictionary>() else {
        return Err(format!("_get_providers gave {declared}, but must give a Dictionary"));
    };
    let read = |(provider, padding): (Variant, Variant)| {
        let metres = padding.try_to_relaxed().map_err(|_| {
            format!("the padding for {provider} is \"{padding}\", but must be a number of metres")
        })?;
        Ok((Kind::of_provider(&provider)?, metres))
    };
    declared.iter_shared().map(read).collect()
}
