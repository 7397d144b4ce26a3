//! Prints `name = value` lines, which `cargo xtask bench` holds against its baselines.

use std::hint::black_box;
use std::time::Instant;

use fast_poisson::Poisson2D;
use portolan_world::local::{TerrainChunk, TerrainKey};
use portolan_world::{Generation, GenerationEvent, Map, Point, Settings};

const CHUNK_COUNT: usize = 400;

fn main() {
    let mut settings = Settings::default();
    settings.thread_count = 2;
    let stages = time_stages(&settings);
    stages.iter().for_each(|(stage, ms)| println!("stage {stage}, ms = {ms}"));
    println!("default map on two threads, ms = {}", total(&stages));
    let mut large = settings.clone();
    large.map_size = [2048, 1024];
    let erosion = time_stages(&large).into_iter().find(|stage| stage.0 == "erosion").unwrap();
    println!("20 erosion steps on 2048 x 1024, ms = {}", erosion.1);

    // Land is the costly case: it has gullies.
    let map = Map::generate(&settings).unwrap();
    let (terrain, width) = (map.terrain(), map.size()[0]);
    let land = map
        .field("elevation")
        .unwrap()
        .values()
        .iter()
        .enumerate()
        .filter(|corner| *corner.1 > 0.0);
    let corner = |index: usize| {
        Point::new((index % width) as f64, (index / width) as f64) * terrain.cell_size()
    };
    let places: Vec<_> =
        land.step_by(89).take(CHUNK_COUNT).map(|(index, _)| corner(index)).collect();
    for lod in [0, 4] {
        let chunk = |&place: &Point| {
            _ = black_box(TerrainChunk::generate(terrain, TerrainKey::at(terrain, place, lod)))
        };
        println!(
            "land chunk at lod {lod}, ms = {:.3}",
            best_ms(|| places.iter().for_each(chunk)) / places.len() as f64
        );
    }
    let query = |&place: &Point| _ = black_box(terrain.height_at(place + Point::new(333.0, 777.0)));
    println!(
        "height query, ms = {:.4}",
        best_ms(|| places.iter().for_each(query)) / places.len() as f64
    );
    time_plants(&map);
}

/// Ground, biomes and glades are in Portolan's time. The peer only has to fill an empty square.
fn time_plants(map: &Map) {
    let (biomes, width) = (map.field("biome").unwrap().values(), map.size()[0]);
    let rainforest = (0..biomes.len()).filter(|&corner| biomes[corner] == 1.0).step_by(41).take(20);
    let cells: Vec<_> =
        rainforest.map(|corner| [corner % width, corner / width].map(|it| it as i32)).collect();
    let own = || cells.iter().map(|&cell| map.cell_plants(cell).len()).sum::<usize>();
    let peer = || Poisson2D::new().with_dimensions([1024.0; 2], 10.0).with_seed(1).generate().len();
    for (name, place) in [("plants", &own as &dyn Fn() -> usize), ("fast_poisson points", &peer)] {
        println!(
            "{name} a second = {:.0}",
            place() as f64 / best_ms(|| _ = black_box(place())) * 1000.0
        );
    }
}

/// Each stage's milliseconds in the quickest of three runs.
fn time_stages(settings: &Settings) -> Vec<(&'static str, u128)> {
    let run = |_| {
        let generation = Generation::start(settings.clone()).unwrap();
        let stage_of = |event| match event {
            GenerationEvent::Progressed { stage, .. } => stage,
            _ => "end",
        };
        let events = std::iter::from_fn(|| generation.wait_for_event());
        let marks: Vec<_> = events.map(|event| (stage_of(event), Instant::now())).collect();
        marks.windows(2).map(|pair| (pair[0].0, (pair[1].1 - pair[0].1).as_millis())).collect()
    };
    (0..3).map(run).min_by_key(|stages: &Vec<_>| total(stages)).unwrap()
}

fn total(stages: &[(&str, u128)]) -> u128 {
    stages.iter().map(|stage| stage.1).sum()
}

/// The best of several runs is the one that other programs disturbed least.
fn best_ms(work: impl Fn()) -> f64 {
    let time = |_| {
        let started = Instant::now();
        work();
        started.elapsed().as_secs_f64() * 1000.0
    };
    (0..10).map(time).fold(f64::MAX, f64::min)
}
