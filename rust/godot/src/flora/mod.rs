//! The species of a planet.

mod impostor;
mod species;

use godot::classes::ResourceLoader;
use godot::prelude::*;
use portolan_world::{Cover, Error, Flora, Species};

use crate::support::convert::widen;
use crate::support::resources::{emit_changed, swap_parts};
use species::PortolanSpecies;

const SHIPPED: &str = "res://addons/portolan/plants/flora.tres";

/// The species of a planet, and how much of each biome they cover.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanFlora {
    /// Up to 128. With none, nothing grows.
    #[export]
    #[var(set)]
    species: Array<Option<Gd<PortolanSpecies>>>,
    /// By biome, a threshold on noise from 0 to 1: about the share of the ground that is no glade.
    /// A biome that is left out has no plants.
    #[export]
    #[var(set)]
    cover: Dictionary<GString, f64>,
    /// By biome, the share of the places for plants that is taken outside glades, from 0 to 1. A
    /// biome that is left out has 1.
    #[export]
    #[var(set)]
    density: Dictionary<GString, f64>,
    /// For a snapshot, the path of the resource that it was taken of.
    source: String,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanFlora {
    fn init(base: Base<Resource>) -> Self {
        Self::with_covers_of(&Flora::default(), base)
    }
}

#[godot_api]
impl PortolanFlora {
    /// The addon's species without their looks. It grows the same plants as `plants/flora.tres`,
    /// and loads nothing.
    #[func]
    pub fn create_without_meshes() -> Gd<Self> {
        Self::without_looks(&Flora::default())
    }

    #[func]
    fn set_species(&mut self, species: Array<Option<Gd<PortolanSpecies>>>) {
        let old = std::mem::replace(&mut self.species, species.clone());
        swap_parts(
            &mut self.base_mut(),
            old.iter_shared().flatten(),
            species.iter_shared().flatten(),
        );
    }

    #[func]
    fn set_cover(&mut self, cover: Dictionary<GString, f64>) {
        self.cover = cover;
        emit_changed(&mut self.base_mut());
    }

    #[func]
    fn set_density(&mut self, density: Dictionary<GString, f64>) {
        self.density = density;
        emit_changed(&mut self.base_mut());
    }
}

impl PortolanFlora {
    /// A copy of `chosen`, or else of the addon's own, that later changes do not reach.
    pub fn snapshot(chosen: Option<Gd<Self>>) -> Gd<Self> {
        let original = chosen.or_else(|| find(SHIPPED)).unwrap_or_else(Self::create_without_meshes);
        let (path, original) = (original.get_path().to_string(), original.bind());
        let copy = |species: Option<Gd<PortolanSpecies>>| Some(species?.duplicate_resource());
        let mut snapshot = Gd::from_init_fn(|base| Self {
            species: Array::new(),
            cover: original.cover.duplicate_shallow(),
            density: original.density.duplicate_shallow(),
            source: if path.is_empty() { original.source.clone() } else { path },
            base,
        });
        snapshot.bind_mut().set_species(original.species.iter_shared().map(copy).collect());
        snapshot
    }

    /// A world file's flora, which has no looks. Each species takes those of its namesake in
    /// `chosen`, or else in the resource that it came from, or else in the addon's own.
    pub fn with_looks(flora: &Flora, chosen: Option<Gd<Self>>) -> Gd<Self> {
        let floras = [chosen, find(&flora.source), find(SHIPPED)];
        let with_looks = |(index, species): (usize, &Species)| {
            let model = floras.iter().flatten().find_map(|it| it.bind().namesake(index, species));
            if model.is_none() {
                godot_warn!(
                    "The world file's plant \"{}\" is not drawn: no flora has a species of that name. Add one to the flora of the world's settings.",
                    species.name
                );
            }
            Some(PortolanSpecies::with_looks(species, model))
        };
        let species = flora.species.iter().enumerate().map(with_looks).collect();
        Self::describing(flora, species)
    }

    pub fn without_looks(flora: &Flora) -> Gd<Self> {
        let species = flora.species.iter().map(|it| Some(PortolanSpecies::with_looks(it, None)));
        Self::describing(flora, species.collect())
    }

    pub fn load(&self) -> Result<Flora, Error> {
        let refuse = |part: String, problem: &str| Error::Flora { part, problem: problem.into() };
        let mut flora = Flora::default();
        flora.source.clone_from(&self.source);
        let load = |(index, species): (usize, Option<Gd<PortolanSpecies>>)| {
            let name = name_of(index, species.as_ref());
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
        // Nothing grows in the first, the ocean.
        for cover in &mut flora.covers[1..] {
            cover.share = self.cover.get(cover.biome).unwrap_or(0.0) as f32;
            cover.density = self.density.get(cover.biome).unwrap_or(1.0) as f32;
        }
        Ok(flora)
    }

    fn describing(flora: &Flora, species: Array<Option<Gd<PortolanSpecies>>>) -> Gd<Self> {
        let mut described = Gd::from_init_fn(|base| Self::with_covers_of(flora, base));
        described.bind_mut().set_species(species);
        described
    }

    fn with_covers_of(flora: &Flora, base: Base<Resource>) -> Self {
        let by_biome = |value: fn(&Cover) -> f32| {
            let mut values = Dictionary::new();
            for cover in &flora.covers[1..] {
                values.set(cover.biome, widen(value(cover)));
            }
            values
        };
        Self {
            species: Array::new(),
            cover: by_biome(|it| it.share),
            density: by_biome(|it| it.density),
            source: flora.source.clone(),
            base,
        }
    }

    /// Of several, the one nearest to `index`.
    fn namesake(&self, index: usize, wanted: &Species) -> Option<Gd<PortolanSpecies>> {
        let all = self.species.iter_shared().enumerate();
        let named = all.filter(|(at, species)| name_of(*at, species.as_ref()) == wanted.name);
        named.min_by_key(|(at, _)| at.abs_diff(index))?.1
    }
}

fn name_of(index: usize, species: Option<&Gd<PortolanSpecies>>) -> String {
    let name = species.map(|it| it.get_name().to_string()).filter(|it| !it.is_empty());
    name.unwrap_or_else(|| format!("species {index}"))
}

/// Only within the project, because the path may come from anybody's file.
fn find(path: &str) -> Option<Gd<PortolanFlora>> {
    let (file, mut loader) = (path.split("::").next()?, ResourceLoader::singleton());
    if !file.starts_with("res://") || file.contains("..") || !loader.exists(file) {
        return None;
    }
    // A resource that is built into another is cached while that one is held.
    let _holder = loader.load(file)?;
    loader.get_cached_ref(path)?.try_cast().ok()
}
