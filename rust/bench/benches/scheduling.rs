//! Has this scheduler and the `layer-proc-gen` crate make the same chunks with the same functions.
//! Prints `name = value` lines for `cargo xtask bench`.
//!
//! One layer scatters points, and the next keeps those that are not crowded by any in the nine
//! chunks around, as in the examples of both.

use std::sync::Arc;
use std::time::Instant;

use layer_proc_gen::debug::Debug;
use layer_proc_gen::{Bounds, Chunk, GridIndex, GridPoint, Point2d};
use portolan_layers::{
    ChunkError, Context, Coord, Event, Interest, Layer, LayerGraph, LayerId, LayerSpec, Point,
    Rect, Scheduler, Space, Tiling,
};

const SIDE: f64 = 256.0;
const POINTS: u64 = 256;
const GAP: f32 = 6.0;
const RADIUS: f64 = 12.0 * SIDE;
const MOVES: i32 = 60;
const RUNS: usize = 7;

type Points = Arc<[[f32; 2]]>;

fn scatter(x: i64, z: i64) -> Points {
    let unit = |key: u64| {
        let bits = (key ^ key >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((bits ^ bits >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as f32 / (1 << 24) as f32
    };
    let first = ((x << 40) ^ (z << 16)) as u64;
    let place = |chunk: i64, key| (chunk as f32 + unit(key)) * SIDE as f32;
    (0..POINTS).map(|it| [place(x, first + 2 * it), place(z, first + 2 * it + 1)]).collect()
}

#[inline(never)]
fn thin(own: &Points, around: &[Points]) -> Points {
    let crowd = |[x, z]: [f32; 2], others: &Points| {
        let is_near = |it: &&[f32; 2]| (it[0] - x).powi(2) + (it[1] - z).powi(2) < GAP * GAP;
        others.iter().filter(is_near).count()
    };
    let is_alone = |&point: &[f32; 2]| around.iter().map(|it| crowd(point, it)).sum::<usize>() == 1;
    own.iter().copied().filter(is_alone).collect()
}

struct Scattered;
struct Thinned(LayerId<Points>);

impl Layer for Scattered {
    type Chunk = Points;
    fn generate(&self, context: &Context<Points>) -> Result<Points, ChunkError> {
        Ok(scatter(context.coord().x, context.coord().z))
    }
}

impl Layer for Thinned {
    type Chunk = Points;
    fn generate(&self, context: &Context<Points>) -> Result<Points, ChunkError> {
        let around = context.chunks(self.0, context.bounds().grown(GAP.into()))?;
        let around: Vec<_> = around.map(|chunk| chunk.value.clone()).collect();
        Ok(thin(&around[4], &around))
    }
}

#[derive(Clone, Default)]
struct PeerScattered(Points);
#[derive(Clone, Default)]
struct PeerThinned(Points);

impl Debug for PeerScattered {}

impl Chunk for PeerScattered {
    type LayerStore<T> = T;
    type Dependencies = ();
    fn compute((): &(), index: GridPoint<Self>) -> Self {
        Self(scatter(index.x.0, index.y.0))
    }
    fn clear((): &(), _: GridPoint<Self>) {}
}

impl Chunk for PeerThinned {
    type LayerStore<T> = T;
    type Dependencies = layer_proc_gen::Layer<PeerScattered>;
    fn compute(scattered: &Self::Dependencies, index: GridPoint<Self>) -> Self {
        let around = scattered.get_moore_neighborhood(peer_index(Coord::new(index.x.0, index.y.0)));
        let around: Vec<_> = around.into_iter().flatten().map(|chunk| chunk.0).collect();
        Self(thin(&around[4], &around))
    }
    fn clear(scattered: &Self::Dependencies, index: GridPoint<Self>) {
        let bounds: Bounds = Self::bounds(index);
        scattered.clear(bounds);
    }
}

fn peer_index<C>(coord: Coord) -> GridPoint<C> {
    Point2d::new(GridIndex::from_raw(coord.x), GridIndex::from_raw(coord.z))
}

/// Each gives the points within the radius, once a viewer has come to a place.
type Visit = Box<dyn FnMut(Point) -> usize>;

fn in_view(viewer: Point) -> impl Iterator<Item = Coord> {
    let tiling = Tiling { space: Space::ENDLESS, size: SIDE };
    let square = tiling.overlapping(Rect::around(viewer, RADIUS));
    square.filter(move |&coord| tiling.bounds(coord).distance_to(viewer) < RADIUS)
}

fn own(thread_count: usize) -> Visit {
    let mut graph = LayerGraph::new(Space::ENDLESS);
    let scattered = graph.add(LayerSpec::new("scattered", SIDE), Scattered).unwrap();
    let thinned = graph.add(LayerSpec::new("thinned", SIDE), Thinned(scattered)).unwrap();
    graph.add_provider(thinned, scattered, GAP.into()).unwrap();
    let mut scheduler = Scheduler::new(graph, thread_count).unwrap();
    Box::new(move |viewer| {
        scheduler.set_interests(&[Interest::new(thinned, viewer, RADIUS)]).unwrap();
        assert!(!scheduler.settle().iter().any(|event| matches!(event, Event::Failed(_))));
        in_view(viewer).map(|coord| scheduler.chunk(thinned, coord).unwrap().len()).sum()
    })
}

fn peer() -> Visit {
    let layer = layer_proc_gen::Layer::<PeerThinned>::default();
    Box::new(move |viewer| {
        in_view(viewer).map(|it| layer.get_or_compute(peer_index(it)).0.len()).sum()
    })
}

/// The milliseconds of a cold fill and of the moves, and all the points that were seen.
fn run(mut visit: Visit) -> ([f64; 2], usize) {
    let place =
        |step: i32| Point::new(100.0, 70.0) + Point::new(0.9, 0.4) * (f64::from(step) * SIDE);
    let started = Instant::now();
    let cold = visit(place(0));
    let filled = started.elapsed();
    let moving: usize = (1..=MOVES).map(|step| visit(place(step))).sum();
    ([filled, started.elapsed() - filled].map(|time| time.as_secs_f64() * 1000.0), cold + moving)
}

fn main() {
    let mut best = [[f64::MAX; 2]; 3];
    // They take turns, so that a busy moment does not fall on one alone.
    for _ in 0..RUNS {
        let runs = [run(peer()), run(own(1)), run(own(2))];
        assert!(runs.iter().all(|run| run.1 == runs[0].1), "they made different chunks");
        for (best, (times, _)) in best.iter_mut().zip(runs) {
            *best = [0, 1].map(|phase| best[phase].min(times[phase]));
        }
    }
    for (name, [cold, moving]) in ["layer-proc-gen", "one thread", "two threads"].iter().zip(best) {
        println!("cold fill, {name}, ms = {cold:.1}");
        println!("moving viewer, {name}, ms = {moving:.1}");
    }
}
