use godot::prelude::*;
use portolan_world::Port;

use super::language::PortolanLanguage;

/// A harbour town that can be sailed to from every other. Positions are world positions.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanPort {
    /// Unique on its map.
    #[var(no_set)]
    name: GString,
    /// The coast cell that it is in.
    #[var(no_set)]
    cell: Vector2i,
    /// Its place on dry land, eastward.
    #[var(no_set)]
    x: f64,
    /// Its place on dry land, southward.
    #[var(no_set)]
    z: f64,
    /// Where a ship lies, eastward.
    #[var(no_set)]
    berth_x: f64,
    /// Where a ship lies, southward.
    #[var(no_set)]
    berth_z: f64,
    /// Its inhabitants.
    #[var(no_set)]
    population: i64,
    /// What they speak.
    #[var(no_set)]
    language: Gd<PortolanLanguage>,
    /// Metres from it within which its town stands and nothing grows.
    #[var(no_set)]
    inner_radius: f32,
    /// Metres from it at which its clearing has faded out.
    #[var(no_set)]
    outer_radius: f32,
    pub port: Port,
}

impl PortolanPort {
    pub fn wrap(port: &Port, language: &Gd<PortolanLanguage>) -> Gd<Self> {
        Gd::from_object(Self {
            name: port.name.as_str().into(),
            cell: Vector2i::from_array(port.cell),
            x: port.position.x,
            z: port.position.z,
            berth_x: port.berth.x,
            berth_z: port.berth.z,
            population: port.population.into(),
            language: language.clone(),
            inner_radius: port.clearing[0],
            outer_radius: port.clearing[1],
            port: port.clone(),
        })
    }
}
