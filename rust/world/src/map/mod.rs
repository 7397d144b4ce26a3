//! The global map: all that can be influenced from any distance.

mod background;
mod coasts;
mod field;
mod hypsometry;
mod ice;
mod pipeline;
mod ports;
mod relief;
mod routes;
mod sea;
mod tectonics;

use portolan_layers::{Point, Workers};

pub use background::{Generation, GenerationEvent};
pub use field::Field;
pub use ports::Port;

use crate::math::grid::Grid;
use crate::progress::Progress;
use crate::{Error, Settings, Terrain};

/// A whole planet. It never changes, and answers for any place.
pub struct Map {
    fields: Vec<Field>,
    terrain: Terrain,
    navigable: Grid<bool>,
    ports: Vec<Port>,
    start_port: Option<usize>,
    fingerprint: String,
}

impl Map {
    /// Generates a map and waits for it. [`Generation`] does the same in the background.
    pub fn generate(settings: &Settings) -> Result<Self, Error> {
        settings.validate()?;
        Workers::new(settings.thread_count as usize)?
            .run(|| pipeline::run(settings, &Progress(&|_, _| Ok(()))))
    }

    /// Corners from west to east and from north to south.
    pub fn size(&self) -> [usize; 2] {
        [self.navigable.shape.width, self.navigable.shape.height]
    }

    /// Every field.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The field called `name`.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name() == name)
    }

    /// The ground in full detail.
    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// Every port. There are fewer than `port_count` if no more fit.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }

    /// A good port to begin at: one in a mild latitude, with others near it and mountains in sight.
    pub fn start_port(&self) -> Option<&Port> {
        self.start_port.map(|index| &self.ports[index])
    }

    /// Waypoints from one berth to the other, with `channel_depth` and `channel_width` of ice-free
    /// water along each leg. Each leg goes the short way, which may cross the wrap. `None` only
    /// for a port of another map.
    pub fn find_sea_route(&self, from: &Port, to: &Port) -> Option<Vec<Point>> {
        (self.ports.contains(from) && self.ports.contains(to))
            .then(|| routes::between(from, to, &self.navigable, &self.terrain))?
    }

    /// A hash of the whole world, down to its local terrain. Equal fingerprints mean equal worlds.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }
}

impl std::fmt::Debug for Map {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Map({})", self.fingerprint)
    }
}
