//! What a `PortolanScriptLayer` says of itself.

use godot::prelude::*;
use portolan_layers::{Point, Rect};

use super::providers::ProviderName;
use crate::layers::PortolanLayer;
use crate::support::engine::is_in_editor;

pub const KIND_NAME: &str = "script";
/// Until the next frame or the first map, so many areas are kept apart. More count as everywhere.
const MAX_AREAS: usize = 4096;

/// What its script has told the node.
#[derive(Default)]
pub struct ScriptState {
    properties: Option<Properties>,
    /// Whether its providers have to be asked for again.
    pub is_changed: bool,
    /// Where its chunks are to be made again.
    pub outdated: Vec<Rect>,
}

#[derive(Clone)]
pub struct Properties {
    pub chunk_size: f64,
    pub distance: f64,
    pub runs_on_workers: bool,
    pub generate: Callable,
    get_providers: Callable,
}

#[godot_api(secondary)]
impl PortolanLayer {
    #[func(gd_self)]
    fn _portolan_declare_script(
        this: Gd<Self>,
        chunk_size: f64,
        distance: f64,
        runs_on_workers: bool,
        get_providers: Callable,
        generate: Callable,
    ) {
        // The editor reloads any script at any moment, in more ways than can be watched for.
        let runs_on_workers = runs_on_workers && !is_in_editor();
        let properties =
            Properties { chunk_size, distance, runs_on_workers, generate, get_providers };
        Self::declare(this, |state: &mut ScriptState| {
            (state.properties, state.is_changed) = (Some(properties), true)
        });
    }

    #[func(gd_self)]
    fn _portolan_regenerate(this: Gd<Self>) {
        Self::declare(this, |state: &mut ScriptState| {
            (state.outdated, state.is_changed) = (vec![Rect::EVERYWHERE], true)
        });
    }

    #[func(gd_self)]
    fn _portolan_regenerate_area(this: Gd<Self>, x: f64, z: f64, reach: f64) {
        let center = Point::new(x, z);
        if !(center.is_finite() && reach >= 0.0) {
            return godot_error!(
                "PortolanScriptLayer.regenerate_area: the position is ({x}, {z}) and the reach {reach}, but the position must be finite, and the reach 0 or more"
            );
        }
        Self::declare(this, |state: &mut ScriptState| {
            state.outdated.push(Rect::around(center, reach));
            if state.outdated.len() > MAX_AREAS {
                state.outdated = vec![Rect::EVERYWHERE];
            }
        });
    }
}

/// All that is known of a layer once its script has been asked.
#[derive(Clone)]
pub struct Declaration {
    pub node: InstanceId,
    pub name: String,
    pub properties: Properties,
    /// Each with its padding, or else what is wrong with them.
    pub providers: Result<Vec<(ProviderName, f64)>, String>,
    /// Hashes of the source of its script and of those that it extends.
    pub code: Vec<u32>,
}

impl Declaration {
    /// It runs the user's script, so nothing may be borrowed.
    pub fn read(mut node: Gd<PortolanLayer>) -> Option<Self> {
        let name = node.is_instance_valid().then(|| node.get_name().to_string())?;
        let scripts = std::iter::successors(node.get_script(), |script| script.get_base_script());
        let code = scripts.map(|script| script.get_source_code().hash_u32()).collect();
        let properties = node.bind_mut().declaration::<ScriptState>().properties.clone()?;
        let ask = Some(&properties.get_providers).filter(|it| it.is_valid());
        let providers =
            read_providers(&ask.map(|it| it.callv(&VarArray::new())).unwrap_or_default());
        Some(Self { node: node.instance_id_unchecked(), name, properties, providers, code })
    }
}

fn read_providers(declared: &Variant) -> Result<Vec<(ProviderName, f64)>, String> {
    let Ok(declared) = declared.try_to::<AnyDictionary>() else {
        return Err(format!("_get_providers gave {declared}, but must give a Dictionary"));
    };
    let read = |(provider, padding): (Variant, Variant)| {
        let metres = padding.try_to_relaxed().map_err(|_| {
            format!("the padding for {provider} is \"{padding}\", but must be a number of metres")
        })?;
        Ok((ProviderName::of(&provider), metres))
    };
    declared.iter_shared().map(read).collect()
}
