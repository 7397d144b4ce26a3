use crate::space::Block;
use crate::stage::{Stage, Stages};
use crate::{ChunkKey, Coord, LayerGraph, LayerId, Point, SetupError, Space, Tiling};

const DEFAULT_MARGIN_IN_CHUNKS: f64 = 0.25;
/// Further out, 64-bit positions no longer tell the parts of a chunk apart.
const MAX_POSITION_IN_CHUNKS: f64 = 1e12;
/// A ball holds far more chunks than a disc.
const MAX_RADIUS_IN_CUBES: f64 = 24.0;

/// One viewer's wish for one layer: every chunk that comes within a radius of it.
#[derive(Clone, Copy, Debug)]
pub struct Interest {
    layer: LayerId<()>,
    center: Point,
    height: f64,
    radius: f64,
    margin: Option<f64>,
}

impl Interest {
    /// Asks for the chunks of `layer` within `radius` of `center`.
    pub fn new<T>(layer: LayerId<T>, center: Point, radius: f64) -> Self {
        Self { layer: layer.untyped(), center, height: 0.0, radius, margin: None }
    }

    /// Sets the height of the centre, for a [layer of cubes](crate::LayerSpec::in_cubes).
    pub fn at_height(self, height: f64) -> Self {
        Self { height, ..self }
    }

    /// Sets how far past the radius a finished chunk is kept, so that a viewer moving to and fro
    /// does not have it made again and again. The default is a quarter of a chunk.
    pub fn with_margin(self, margin: f64) -> Self {
        Self { margin: Some(margin), ..self }
    }

    /// The position that it is around.
    pub fn center(&self) -> Point {
        self.center
    }

    /// Why [`Scheduler::set_interests`](crate::Scheduler::set_interests) would refuse it, if it would.
    pub fn check(&self, graph: &LayerGraph) -> Result<(), SetupError> {
        self.footprint(&graph.stages).map(drop)
    }

    pub(crate) fn footprint(&self, stages: &Stages) -> Result<Footprint, SetupError> {
        let Stage { spec, tiling, .. } = stages.get(self.layer)?;
        let tiling = *tiling;
        let margin = self.margin.unwrap_or(DEFAULT_MARGIN_IN_CHUNKS * tiling.size);
        let check = |what, value, min, max| SetupError::check(&spec.name, what, value, min, max);
        let far = MAX_POSITION_IN_CHUNKS * tiling.size;
        let center = tiling.space.wrap(self.center);
        check("a viewer's x", center.x, -far, far)?;
        check("a viewer's z", center.z, -far, far)?;
        check("a viewer's height", self.height, -far, far)?;
        let most_cubes = if spec.is_of_cubes { MAX_RADIUS_IN_CUBES } else { f64::INFINITY };
        let reach = tiling.max_reach().min(most_cubes * tiling.size);
        check("a viewer's radius", self.radius, 0.0, reach)?;
        check("a viewer's margin", margin, 0.0, reach)?;
        let height = spec.is_of_cubes.then_some(self.height);
        Ok(Footprint {
            stage: self.layer.stage,
            is_urgent: spec.is_urgent,
            tiling,
            center,
            height,
            wanted: ball(tiling, center, height, self.radius),
            kept: ball(tiling, center, height, self.radius + margin),
        })
    }
}

/// Rows of chunks, each with its storey.
type Rows = Vec<(i64, Block)>;

/// The chunks that an interest covers, as rows. Comparing rows is cheap enough to do every frame,
/// so the workers hear only of moves that change something.
#[derive(Clone)]
pub(crate) struct Footprint {
    pub stage: usize,
    is_urgent: bool,
    tiling: Tiling,
    center: Point,
    /// `None` for a flat layer.
    height: Option<f64>,
    wanted: Rows,
    kept: Rows,
}

impl Footprint {
    pub fn covers_same_as(&self, other: &Self) -> bool {
        self.stage == other.stage && self.wanted == other.wanted && self.kept == other.kept
    }

    /// The chunks to generate, each with its place on the viewer's lap.
    pub fn wanted(&self) -> impl Iterator<Item = (ChunkKey, Coord)> {
        self.chunks(&self.wanted)
    }

    /// Likewise those that may stay if they have been made.
    pub fn kept(&self) -> impl Iterator<Item = (ChunkKey, Coord)> {
        self.chunks(&self.kept)
    }

    /// The least comes first.
    pub fn urgency(&self, key: ChunkKey, place: Coord) -> impl Ord + use<> {
        let across = self.tiling.bounds(place).distance_to(self.center);
        let up = self.height.map_or(0.0, |height| gap(self.tiling, key.storey, height));
        // The bits of floats that are not negative are in the floats' own order.
        (Point::new(across, up).length().to_bits(), !self.is_urgent)
    }

    fn chunks(&self, rows: &Rows) -> impl Iterator<Item = (ChunkKey, Coord)> {
        let key = |storey, place| ChunkKey {
            stage: self.stage,
            coord: self.tiling.wrap(place).0,
            storey,
        };
        rows.iter()
            .flat_map(move |(storey, row)| row.coords().map(move |at| (key(*storey, at), at)))
    }
}

/// How far a height is above or below a storey.
fn gap(tiling: Tiling, storey: i64, height: f64) -> f64 {
    ((height - (storey as f64 + 0.5) * tiling.size).abs() - tiling.size / 2.0).max(0.0)
}

/// With no height, a disc.
fn ball(tiling: Tiling, center: Point, height: Option<f64>, radius: f64) -> Rows {
    let Some(height) = height else {
        return disc(tiling, center, radius).map(|row| (0, row)).collect();
    };
    let [lowest, highest] =
        [-radius, radius].map(|up| ((height + up) / tiling.size).floor() as i64);
    let slice = |storey| {
        let gap = gap(tiling, storey, height);
        let radius = (radius * radius - gap * gap).max(0.0).sqrt();
        disc(tiling, center, radius).map(move |row| (storey, row))
    };
    (lowest..=highest).flat_map(slice).collect()
}

fn disc(tiling: Tiling, center: Point, radius: f64) -> impl Iterator<Item = Block> {
    let (Space { x: across, z: down }, size) = (tiling.space, tiling.size);
    let row = move |z| {
        let gap = (down.start(z, size) - center.z).max(center.z - down.start(z + 1, size)).max(0.0);
        let half_chord = (radius * radius - gap * gap).max(0.0).sqrt();
        let columns = across.covering(center.x - half_chord, center.x + half_chord, size);
        Block { columns, rows: z..z + 1 }
    };
    down.covering(center.z - radius, center.z + radius, size).map(row)
}
