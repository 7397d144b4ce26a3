use crate::graph::GraphTag;
use crate::space::Block;
use crate::{ChunkKey, Coord, LayerGraph, LayerId, Point, Rect, SetupError, Tiling};

const DEFAULT_MARGIN_IN_CHUNKS: f64 = 0.25;
/// Further out, 64-bit positions no longer tell the parts of a chunk apart.
const MAX_POSITION_IN_CHUNKS: f64 = 1e12;

/// One viewer's wish for one layer: every chunk that comes within a radius of it.
#[derive(Clone, Copy, Debug)]
pub struct Interest {
    graph: GraphTag,
    stage: usize,
    center: Point,
    radius: f64,
    margin: Option<f64>,
}

impl Interest {
    /// Asks for the chunks of `layer` within `radius` of `center`.
    pub fn new<T>(layer: LayerId<T>, center: Point, radius: f64) -> Self {
        Self { graph: layer.graph, stage: layer.stage, center, radius, margin: None }
    }

    /// Sets how far past the radius a finished chunk is kept, so that a viewer moving to and fro
    /// does not have it made again and again. The default is a quarter of a chunk.
    pub fn with_margin(self, margin: f64) -> Self {
        Self { margin: Some(margin), ..self }
    }

    pub(crate) fn footprint(&self, graph: &LayerGraph) -> Result<Footprint, SetupError> {
        let stage = graph.stage(self.graph, self.stage)?;
        let tiling = stage.tiling;
        let margin = self.margin.unwrap_or(DEFAULT_MARGIN_IN_CHUNKS * tiling.size);
        let check = |what, value, min, max| SetupError::check(&stage.name, what, value, min, max);
        let far = MAX_POSITION_IN_CHUNKS * tiling.size;
        let center = tiling.space.wrap(self.center);
        check("a viewer's x", center.x, -far, far)?;
        check("a viewer's z", center.z, -far, far)?;
        check("a viewer's radius", self.radius, 0.0, tiling.max_reach())?;
        check("a viewer's margin", margin, 0.0, tiling.max_reach())?;
        Ok(Footprint {
            stage: self.stage,
            tiling,
            center,
            wanted: disc(tiling, center, self.radius),
            kept: disc(tiling, center, self.radius + margin),
        })
    }
}

/// The chunks that an interest covers, as rows. Comparing rows is cheap enough to do every frame,
/// so the workers hear only of moves that change something.
#[derive(Clone)]
pub(crate) struct Footprint {
    stage: usize,
    tiling: Tiling,
    center: Point,
    wanted: Vec<Block>,
    kept: Vec<Block>,
}

impl Footprint {
    pub fn covers_same_as(&self, other: &Self) -> bool {
        self.stage == other.stage && self.wanted == other.wanted && self.kept == other.kept
    }

    /// The chunks to generate, each with its distance.
    pub fn wanted(&self) -> impl Iterator<Item = (ChunkKey, f64)> {
        let coords = self.wanted.iter().flat_map(Block::coords);
        coords.map(|coord| (self.key(coord), self.tiling.bounds(coord).distance_to(self.center)))
    }

    /// The chunks that may stay if they are finished.
    pub fn kept(&self) -> impl Iterator<Item = ChunkKey> {
        self.kept.iter().flat_map(Block::coords).map(|coord| self.key(coord))
    }

    fn key(&self, coord: Coord) -> ChunkKey {
        ChunkKey { stage: self.stage, coord: self.tiling.wrap(coord).0 }
    }
}

fn disc(tiling: Tiling, center: Point, radius: f64) -> Vec<Block> {
    let column = tiling.coord_at(center).x;
    let row = |z| {
        let gap = tiling.bounds(Coord::new(column, z)).distance_to(center);
        let half_chord = (radius * radius - gap * gap).max(0.0).sqrt();
        Block { columns: tiling.block(Rect::around(center, half_chord)).columns, rows: z..z + 1 }
    };
    tiling.block(Rect::around(center, radius)).rows.map(row).collect()
}
