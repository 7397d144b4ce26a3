use godot::classes::Mesh;
use godot::prelude::*;
use portolan_world::Species;

use super::impostor::PortolanImpostor;
use crate::support::convert::{narrow, widen};
use crate::support::reals::{singles, vector2};
use crate::support::resources::setters;

/// One kind of plant. Add it to a `PortolanFlora`, and give it a `resource_name`.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanSpecies {
    /// It grows in each biome that this BIOME1 type is part of.
    #[export(enum = (
        TropicalEvergreen = 1, TropicalRaingreen, WarmTemperateEvergreen, TemperateSummergreen,
        CoolTemperateConifer, BorealEvergreenConifer, BorealSummergreen, SclerophyllOrSucculent,
        WarmGrassOrShrub, CoolGrassOrShrub, ColdGrassOrShrub, HotDesertShrub, ColdDesertShrub
    ))]
    #[var(set)]
    plant_type: i64,
    /// The disc that it has to itself. A crown of about 1.4 times this closes the canopy.
    #[export(range = (0.5, 32.0, 0.1, suffix = "m"))]
    #[var(set)]
    radius: f64,
    /// How common it is beside the other species of a biome, by count.
    #[export(range = (0.0, 1000.0, 0.01, exp))]
    #[var(set)]
    share: f64,
    /// The steepest ground that it grows on.
    #[export(range = (0.0, 90.0, 0.1, suffix = "°"))]
    #[var(set)]
    max_slope: f64,
    /// The smallest and the largest scale of its mesh, from 0.01 to 100.
    #[export]
    #[var(set)]
    size_range: Vector2,
    /// Of its collision at size 1, within a viewer's `trunk_distance`. 0 gives it none.
    #[export(range = (0.0, 32.0, 0.01, suffix = "m"))]
    #[var(set)]
    trunk_radius: f64,

    /// What it looks like nearby, in metres, with its foot at zero. Null leaves it undrawn.
    #[export_group(name = "Looks")]
    #[export]
    #[var(set)]
    mesh: Option<Gd<Mesh>>,
    /// What it looks like further away. If it is null, one is baked each time that the game starts.
    #[export]
    #[var(set)]
    impostor: Option<Gd<PortolanImpostor>>,
    /// How far every one of it is drawn, rounded to a power of two. A thinning few are drawn up to
    /// four times as far.
    #[export(range = (256.0, 8192.0, 1.0, exp, suffix = "m"))]
    #[var(set)]
    draw_distance: f64,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanSpecies {
    fn init(base: Base<Resource>) -> Self {
        Self::describing(&Species::new("", 4, 4.0), base)
    }
}

impl PortolanSpecies {
    fn describing(species: &Species, base: Base<Resource>) -> Self {
        Self {
            plant_type: species.plant_type.into(),
            radius: widen(species.radius),
            share: widen(species.share),
            max_slope: widen(species.max_slope),
            size_range: vector2(species.size_range),
            trunk_radius: widen(species.trunk_radius),
            mesh: None,
            impostor: None,
            draw_distance: widen(species.draw_distance),
            base,
        }
    }

    /// Has the numbers of `species`, and the looks of `model`.
    pub fn with_looks(species: &Species, model: Option<Gd<Self>>) -> Gd<Self> {
        let mut described = Gd::from_init_fn(|base| Self::describing(species, base));
        if let Some(model) = model {
            described.bind_mut().set_mesh(model.bind().mesh.clone());
            described.bind_mut().set_impostor(model.bind().impostor.clone());
        }
        described.set_name(&species.name);
        described
    }

    pub fn load(&self, name: String) -> Species {
        let mut species = Species::new(name, narrow(self.plant_type), self.radius as f32);
        species.share = self.share as f32;
        species.max_slope = self.max_slope as f32;
        species.size_range = singles(self.size_range.to_array());
        species.trunk_radius = self.trunk_radius as f32;
        species.draw_distance = self.draw_distance as f32;
        species
    }
}

setters! {
    PortolanSpecies:
    set_plant_type(plant_type: i64),
    set_radius(radius: f64),
    set_share(share: f64),
    set_max_slope(max_slope: f64),
    set_size_range(size_range: Vector2),
    set_trunk_radius(trunk_radius: f64),
    set_draw_distance(draw_distance: f64);
    set_mesh(mesh: Mesh),
    set_impostor(impostor: PortolanImpostor)
}
