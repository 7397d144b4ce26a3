use godot::classes::Image;
use godot::prelude::*;

use crate::support::resources::setters;

/// Pictures of a mesh from 8 directions and 2 heights, as `PortolanImpostorBaker` makes them.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct PortolanImpostor {
    /// Its colours, multiplied by their alpha.
    #[export]
    #[var(set)]
    colors: Option<Gd<Image>>,
    /// Its normals' x and y as each picture sees them, and its depth; all times the colours' alpha.
    #[export]
    #[var(set)]
    normals: Option<Gd<Image>>,
    /// How far the mesh reaches from its axis.
    #[export]
    #[var(set)]
    radius: f32,
    /// How high the mesh reaches.
    #[export]
    #[var(set)]
    height: f32,
    /// Its mean colour, and in alpha the share of its pictures from above that it fills. Far forests
    /// are painted with it.
    #[export]
    #[var(set)]
    mean_color: Color,
    base: Base<Resource>,
}

setters! {
    PortolanImpostor:
    set_radius(radius: f32),
    set_height(height: f32),
    set_mean_color(mean_color: Color);
    set_colors(colors: Image),
    set_normals(normals: Image)
}
