use godot::classes::ResourceLoader;
use godot::prelude::*;
use portolan_world::{Cover, Error, Flora};

use crate::convert::widen;
use crate::species::PortolanSpecies;

const SHIPPED: &str = "res://addons/portolan/plants/flora.tres";

/// The species of a planet, and how much of each biome they cover.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanFlora {
    /// Up to 128. With none, nothing grows.
    #[export]
    species: Array<Option<Gd<PortolanSpecies>>>,
    /// By biome, a threshold on noise from 0 to 1: about the share of the ground that is no glade.
    /// A biome that is left out has no plants.
    #[export]
    cover: Dictionary<GString, f64>,
    /// By biome, the share of the places for plants that is taken outside glades, from 0 to 1. A
    /// biome that is left out has 1.
    #[export]
    density: Dictionary<GString, f64>,
}

#[godot_api]
impl IResource for PortolanFlora {
    fn init(_base: Base<Resource>) -> Self {
        let by_biome = |value: fn(&Cover) -> f32| {
            let mut values = Dictionary::new();
            for cover in &Flora::default().covers[1..] {
                values.set(cover.biome, widen(value(cover)));
            }
            values
        };
        Self {
            species: Array::new(),
            cover: by_biome(|it| it.share),
            density: by_biome(|it| it.density),
        }
    }
}

#[godot_api]
impl PortolanFlora {
    /// The addon's species without their looks. It grows the same plants as `plants/flora.tres`,
    /// and loads nothing.
    #[func]
    fn create_without_meshes() -> Gd<Self> {
        let mut flora = Self::new_gd();
        for species in &Flora::default().species {
            let mut resource = Gd::from_object(PortolanSpecies::from(species));
            resource.set_name(&species.name);
            flora.bind_mut().species.push(Some(&resource));
        }
        flora
    }
}

impl PortolanFlora {
    /// A copy of `chosen`, or else of the addon's own, that later changes do not reach.
    pub fn snapshot(chosen: Option<Gd<Self>>) -> Gd<Self> {
        let shipped =
            || ResourceLoader::singleton().exists(SHIPPED).then(|| try_load(SHIPPED).ok())?;
        let source = chosen.or_else(shipped).unwrap_or_else(Self::create_without_meshes);
        let source = source.bind();
        let copy = |species: Option<Gd<PortolanSpecies>>| Some(species?.duplicate_resource());
        Gd::from_object(Self {
            species: source.species.iter_shared().map(copy).collect(),
            cover: source.cover.duplicate_shallow(),
            density: source.density.duplicate_shallow(),
        })
    }

    pub fn load(&self) -> Result<Flora, Error> {
        let refuse = |part: String, problem: &str| Error::Flora { part, problem: problem.into() };
        let mut flora = Flora::default();
        let load = |(index, species): (usize, Option<Gd<PortolanSpecies>>)| {
            let name =
                species.as_ref().map(|it| it.get_name().to_string()).filter(|it| !it.is_empty());
            let name = name.unwrap_or_else(|| format!("species {index}"));
            match species {
                Some(species) => Ok(species.bind().load(name)),
                None => {
                    Err(refuse(name, "the entry is empty; give it a PortolanSpecies or remove it"))
                }
            }
        };
        flora.species =
            self.species.iter_shared().enumerate().map(load).collect::<Result<_, _>>()?;

        let keys = [&self.cover, &self.density].map(Dictionary::keys_array);
        let mut names = keys.iter().flat_map(Array::iter_shared).map(|name| name.to_string());
        if let Some(unknown) = names.find(|name| flora.covers.iter().all(|it| it.biome != name)) {
            return Err(refuse(
                unknown,
                "there is no such biome; use a name from get_legend(\"biome\")",
            ));
        }
        for cover in &mut flora.covers {
            cover.share = self.cover.get(cover.biome).unwrap_or(0.0) as f32;
            cover.density = self.density.get(cover.biome).unwrap_or(1.0) as f32;
        }
        Ok(flora)
    }
}
