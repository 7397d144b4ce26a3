//! Two layers: rocks, and a chart that counts the rocks around each square. It prints the chart.
//!
//! `cargo run --package portolan-layers --example islands`

use portolan_layers::{
    ChunkError, Context, Coord, Interest, Layer, LayerGraph, LayerId, LayerSpec, Point, Scheduler,
    SetupError, Space,
};

/// Metres along a chunk's side.
const SIDE: f64 = 100.0;

struct Rocks;

impl Layer for Rocks {
    type Chunk = bool;

    fn generate(&self, context: &Context<bool>) -> Result<bool, ChunkError> {
        let Coord { x, z } = context.coord();
        Ok((x * x * 7 + z * z * z * 3 + x * z).rem_euclid(23) == 0)
    }
}

struct Chart(LayerId<bool>);

impl Layer for Chart {
    type Chunk = usize;

    fn generate(&self, context: &Context<usize>) -> Result<usize, ChunkError> {
        let around = context.chunks(self.0, context.bounds().grown(SIDE))?;
        Ok(around.filter(|chunk| *chunk.value).count())
    }
}

fn main() -> Result<(), SetupError> {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let rocks = graph.add(LayerSpec::new("rocks", SIDE), Rocks)?;
    let chart = graph.add(LayerSpec::new("chart", SIDE), Chart(rocks))?;
    graph.add_provider(chart, rocks, SIDE)?;

    let mut scheduler = Scheduler::new(graph, 0)?;
    scheduler.set_interests(&[Interest::new(chart, Point::default(), 8.0 * SIDE)])?;
    let made = scheduler.settle().len();
    for z in -8..8 {
        let sign = |x| {
            scheduler
                .chunk(chart, Coord::new(x, z))
                .map_or("  ", |rocks| ["~~", "..", "##"][2.min(*rocks)])
        };
        println!("{}", String::from_iter((-8..8).map(sign)));
    }
    println!("Charted {made} squares");
    Ok(())
}
