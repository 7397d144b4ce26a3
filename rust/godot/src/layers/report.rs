use godot::prelude::*;
use portolan_layers::{ChunkState, LayerReport, Rect};

use crate::support::convert::{item, to_vector};

const STATES: [ChunkState; 4] =
    [ChunkState::Queued, ChunkState::Generating, ChunkState::Ready, ChunkState::Failed];

/// One layer's chunks at one moment, from `PortolanWorld.get_layer_reports`.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanLayerReport {
    /// Such as "terrain 0", or the name of a `PortolanScriptLayer`.
    #[var(no_set)]
    name: GString,
    /// The names of the layers that it reads.
    #[var(no_set)]
    providers: PackedStringArray,
    /// For each of `providers`, the metres past a chunk's edges that it may be read.
    #[var(no_set)]
    paddings: PackedFloat64Array,
    /// What its ready chunks hold. That leaves out the copies on the GPU, and a script's own values.
    #[var(no_set)]
    bytes: i64,
    /// The mean time that one of its chunks has taken to generate, in milliseconds.
    #[var(no_set)]
    mean_ms: f64,
    /// The longest.
    #[var(no_set)]
    worst_ms: f64,
    chunks: Vec<(Rect, ChunkState)>,
}

#[godot_api]
impl PortolanLayerReport {
    /// A state: it waits for a worker or for its providers.
    #[constant]
    const QUEUED: i64 = 0;
    /// A state: it is being made.
    #[constant]
    const GENERATING: i64 = 1;
    /// A state: it is made.
    #[constant]
    const READY: i64 = 2;
    /// A state: it will not come.
    #[constant]
    const FAILED: i64 = 3;

    /// The number of its chunks in a state.
    #[func]
    fn get_count(&self, state: i64) -> i64 {
        self.in_state(state).count() as i64
    }

    /// The chunks in a state: the world x and z of each one's corner, then its width and depth.
    #[func]
    fn get_areas(&self, state: i64) -> PackedVector4Array {
        let pack = |area: Rect| {
            let (corner, size) = (to_vector(area.min), to_vector(area.max - area.min));
            Vector4::new(corner.x, corner.y, size.x, size.y)
        };
        self.in_state(state).map(pack).collect()
    }
}

impl PortolanLayerReport {
    pub fn wrap(report: LayerReport) -> Gd<Self> {
        let timing = report.timing;
        Gd::from_object(Self {
            name: report.name.as_str().into(),
            providers: report.providers.iter().map(|it| GString::from(&it.0)).collect(),
            paddings: report.providers.iter().map(|it| it.1).collect(),
            bytes: report.bytes as i64,
            mean_ms: 1000.0 * timing.total.as_secs_f64() / timing.count.max(1) as f64,
            worst_ms: 1000.0 * timing.worst.as_secs_f64(),
            chunks: report.chunks,
        })
    }

    fn in_state(&self, state: i64) -> impl Iterator<Item = Rect> {
        let state = item("PortolanLayerReport", &STATES, state);
        self.chunks.iter().filter(move |chunk| Some(&chunk.1) == state).map(|chunk| chunk.0)
    }
}
