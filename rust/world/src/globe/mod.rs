//! A planet of tiles on a real sphere, after Andy Gainey and Amit Patel.

mod climate;
mod heights;
mod layout;
mod mesh;
mod plates;
mod rivers;
mod tiles;

use glam::{DVec3, Vec2, Vec3};
use portolan_layers::{Interrupt, Workers};

pub use mesh::GlobeMesh;
pub use rivers::River;
pub use tiles::Tiles;

use crate::math::grid::{Grid, Shape};
use crate::math::random::Seed;
use crate::math::sphere::Compass;
use crate::progress::Progress;
use crate::stages::{fields, hypsometry};
use crate::{Error, Field, GlobeSettings, TilingKind, palette};
use layout::Layout;
use plates::Plates;
use rivers::Drainage;

/// A whole round planet. It never changes. Its radius is 1 and y is north, and heights are real metres.
pub struct Globe {
    tiles: Tiles,
    fields: Vec<Field>,
    downstream: Vec<u32>,
    fingerprint: String,
}

impl Globe {
    /// Generates a globe and waits for it.
    pub fn generate(settings: &GlobeSettings) -> Result<Self, Error> {
        Self::generate_watched(settings, &Interrupt::default(), |_, _| ())
    }

    /// The same, unless `interrupt` cancels it. `on_stage` hears of each stage that begins, and of
    /// the share that is done.
    pub fn generate_watched(
        settings: &GlobeSettings,
        interrupt: &Interrupt,
        on_stage: impl Fn(&'static str, f32) + Sync,
    ) -> Result<Self, Error> {
        settings.validate()?;
        let progress = Progress { interrupt, on_stage: &on_stage };
        Workers::interruptible(settings.thread_count as usize, interrupt.clone())?
            .run(|| progress.watch(|progress| Self::stages(settings, progress)))
    }

    /// Its tiles.
    pub fn tiles(&self) -> &Tiles {
        &self.tiles
    }

    /// Every field, each with a value for each tile.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The field called `name`.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name() == name)
    }

    /// The neighbour that a tile drains to, which is lower. `None` for the sea, and if there is none.
    pub fn downstream(&self, tile: usize) -> Option<usize> {
        Some(self.downstream[tile] as usize).filter(|&next| next != tile)
    }

    /// Every river.
    pub fn rivers(&self) -> Vec<River> {
        rivers::trace(&self.tiles, &self.downstream, &self.grid("river").values)
    }

    /// The year's mean wind along the surface, in metres a second.
    pub fn wind(&self, tile: usize) -> [f64; 3] {
        self.vector(["wind_east", "wind_south"], tile)
    }

    /// How a tile moves with its plate. The fastest drift is 1.
    pub fn drift(&self, tile: usize) -> [f64; 3] {
        self.vector(["drift_east", "drift_south"], tile)
    }

    /// A hash of the whole globe. Equal fingerprints mean equal globes.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    pub(crate) fn grid(&self, name: &str) -> &Grid<f32> {
        &self.field(name).expect("every globe has this field").grid
    }

    /// Each tile's natural colour.
    pub(crate) fn colors(&self) -> Vec<Vec3> {
        let [height, biome, snow, ice] =
            ["elevation", "biome", "snow_line", "ice"].map(|it| self.grid(it));
        (0..self.tiles.count())
            .map(|at| palette::natural(height[at], biome[at], snow[at], ice[at]))
            .collect()
    }

    fn vector(&self, names: [&str; 2], tile: usize) -> [f64; 3] {
        let flat = Vec2::from(names.map(|name| self.grid(name)[tile]));
        Compass::at(self.tiles.direction(tile)).lift(flat).into()
    }

    fn stages(settings: &GlobeSettings, progress: &Progress) -> Result<Self, Error> {
        let Ground { tiles, heights, drainage, mut fields } = Ground::generate(settings, progress)?;

        progress.begin("climate", 0.75)?;
        let climate = climate::simulate(&tiles, &heights, settings);
        let ecology = climate.map(|at| at.ecology);

        progress.begin("rivers", 0.93)?;
        let rivers = drainage.rivers(&tiles, &heights, &ecology.map(|at| at.runoff));

        fields.insert(0, Field::measure("elevation", heights));
        fields.extend(fields::of_climate(&ecology));
        fields.extend([
            Field::measure("ice", climate.map(|at| at.ice)),
            Field::measure("wind", climate.map(|at| at.wind.length())),
            Field::measure("wind_east", climate.map(|at| at.wind.x)),
            Field::measure("wind_south", climate.map(|at| at.wind.y)),
            Field::measure("river", rivers),
        ]);
        let fingerprint = fingerprint(&tiles, &fields);
        Ok(Self { tiles, fields, downstream: drainage.downstream.values, fingerprint })
    }
}

impl std::fmt::Debug for Globe {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Globe({})", self.fingerprint)
    }
}

/// A globe before its climate.
struct Ground {
    tiles: Tiles,
    heights: Grid<f32>,
    drainage: Drainage,
    fields: Vec<Field>,
}

impl Ground {
    fn generate(settings: &GlobeSettings, progress: &Progress) -> Result<Self, Error> {
        let seed = Seed::new(settings.seed).named("globe");
        progress.begin("tiles", 0.0)?;
        let count = settings.tile_count as usize;
        let tiles = Tiles::new(seed.named("tiles"), settings.tiling, count, settings.irregularity);

        progress.begin("plates", 0.25)?;
        let layout = Layout::new(seed.named("layout"));
        let plates = Plates::generate(seed.named("plates"), &layout, settings);
        let places = tiles.each(|tile| layout.0.blend(tiles.direction(tile)));

        progress.begin("relief", 0.45)?;
        let mut heights =
            heights::raise(seed.named("relief"), &layout, &plates, &tiles, &places, settings);

        progress.begin("erosion", 0.65)?;
        rivers::erode(&tiles, &mut heights);
        let mut heights = hypsometry::match_earth(&heights);
        let drainage = Drainage::survey(&tiles, &mut heights);

        let fields = tectonic_fields(&tiles, &plates, &places.map(|it| it.nearest()), settings);
        Ok(Self { tiles, heights, drainage, fields })
    }
}

/// A globe's heights in real metres, on a flat map's grid. Call it inside a worker pool.
pub(crate) fn unroll(
    settings: &GlobeSettings,
    shape: Shape,
    progress: &Progress,
) -> Result<Grid<f32>, Error> {
    let ground = Ground::generate(settings, progress)?;
    Ok(climate::unroll(&ground.tiles, &ground.heights, shape))
}

/// `nearest` has each tile's tile of the layout.
fn tectonic_fields(
    tiles: &Tiles,
    plates: &Plates,
    nearest: &Grid<usize>,
    settings: &GlobeSettings,
) -> Vec<Field> {
    let (plate, boundary) =
        (nearest.map(|it| plates.plate[it]), nearest.map(|it| plates.boundaries[it]));
    let drift = tiles.each(|tile| {
        let here: DVec3 = tiles.direction(tile);
        Compass::at(here).flatten(plates.velocity(plate[tile], here))
    });
    let crust = nearest.map(|it| plates.crust[it] as u8);
    let mut fields = fields::of_plates(&plate, &crust, settings.plate_count);
    fields.extend([
        Field::measure("pressure", boundary.map(|it| it.pressure)),
        Field::measure("shear", boundary.map(|it| it.shear)),
        Field::measure(
            "boundary_distance",
            boundary.map(|it| (it.distance / layout::CELLS_PER_RADIAN).to_degrees()),
        ),
        Field::measure("drift_east", drift.map(|it| it.x)),
        Field::measure("drift_south", drift.map(|it| it.y)),
    ]);
    fields
}

fn fingerprint(tiles: &Tiles, fields: &[Field]) -> String {
    let mut hasher = blake3::Hasher::new();
    let centers = (0..tiles.count()).flat_map(|tile| tiles.center(tile));
    hasher.update(&centers.flat_map(f64::to_le_bytes).collect::<Vec<_>>());
    fields::hash(&mut hasher, fields);
    hasher.finalize().to_hex()[..32].into()
}
