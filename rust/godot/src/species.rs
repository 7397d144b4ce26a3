use godot::classes::{Image, Mesh};
use godot::prelude::*;
use portolan_world::Species;

use crate::convert::{narrow, widen};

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
    plant_type: i64,
    /// The disc that it has to itself. A crown of about 1.4 times this closes the canopy.
    #[export(range = (0.5, 32.0, 0.1, suffix = "m"))]
    radius: f64,
    /// How common it is beside the other species of a biome, by count.
    #[export(range = (0.0, 1000.0, 0.01, exp))]
    share: f64,
    /// The steepest ground that it grows on.
    #[export(range = (0.0, 90.0, 0.1, suffix = "°"))]
    max_slope: f64,
    /// The smallest and the largest scale of its mesh, from 0.01 to 100.
    #[export]
    size_range: Vector2,
    /// Of its collision at size 1, within a viewer's `trunk_distance`. 0 gives it none.
    #[export(range = (0.0, 32.0, 0.01, suffix = "m"))]
    trunk_radius: f64,

    /// What it looks like nearby, in metres, with its foot at zero. Null leaves it undrawn.
    #[export_group(name = "Looks")]
    #[export]
    mesh: Option<Gd<Mesh>>,
    /// What it looks like further away. If it is null, one is baked each time that the game starts.
    #[export]
    impostor: Option<Gd<PortolanImpostor>>,
    /// How far every one of it is drawn, rounded to a power of two. A thinning few are drawn up to
    /// four times as far.
    #[export(range = (256.0, 8192.0, 1.0, exp, suffix = "m"))]
    draw_distance: f64,
}

#[godot_api]
impl IResource for PortolanSpecies {
    fn init(_base: Base<Resource>) -> Self {
        Self::from(&Species::new("", 4, 4.0))
    }
}

impl From<&Species> for PortolanSpecies {
    fn from(species: &Species) -> Self {
        Self {
            plant_type: species.plant_type.into(),
            radius: widen(species.radius),
            share: widen(species.share),
            max_slope: widen(species.max_slope),
            size_range: Vector2::from_array(species.size_range),
            trunk_radius: widen(species.trunk_radius),
            mesh: None,
            impostor: None,
            draw_distance: widen(species.draw_distance),
        }
    }
}

impl PortolanSpecies {
    /// Has the numbers of `species`, and the looks of `model`.
    pub fn dress(species: &Species, model: Option<Gd<Self>>) -> Gd<Self> {
        let mut dressed = Self::from(species);
        if let Some(model) = model {
            let model = model.bind();
            (dressed.mesh, dressed.impostor) = (model.mesh.clone(), model.impostor.clone());
        }
        let mut dressed = Gd::from_object(dressed);
        dressed.set_name(&species.name);
        dressed
    }

    pub fn load(&self, name: String) -> Species {
        let mut species = Species::new(name, narrow(self.plant_type), self.radius as f32);
        species.share = self.share as f32;
        species.max_slope = self.max_slope as f32;
        species.size_range = self.size_range.to_array();
        species.trunk_radius = self.trunk_radius as f32;
        species.draw_distance = self.draw_distance as f32;
        species
    }
}

/// Pictures of a mesh from 8 directions and 2 heights, as `PortolanImpostorBaker` makes them.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct PortolanImpostor {
    /// Its colours, multiplied by their alpha.
    #[export]
    colors: Option<Gd<Image>>,
    /// Its normals' x and y as each picture sees them, and its depth; all times the colours' alpha.
    #[export]
    normals: Option<Gd<Image>>,
    /// How far the mesh reaches from its axis.
    #[export]
    radius: f32,
    /// How high the mesh reaches.
    #[export]
    height: f32,
    /// Its mean colour, and in alpha the share of its pictures from above that it fills. Far forests
    /// are painted with it.
    #[export]
    mean_color: Color,
}
