//! Prints `name = value` lines, which `cargo xtask bench` holds against its baselines.

use std::hint::black_box;
use std::time::Instant;

use fast_poisson::Poisson2D;
use portolan_world::local::{TerrainChunk, TerrainKey};
use portolan_world::volume::{Volume, VolumeSettings, march};
use portolan_world::{
    Generation, GenerationEvent, Globe, GlobeSettings, Map, Point, Settings, TilingKind,
};

const CHUNK_COUNT: usize = 400;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn main() {
    let mut settings = Settings::default();
    settings.thread_count = 2;
    let stages = time_stages(&settings);
    stages.iter().for_each(|(stage, ms)| println!("stage {stage}, ms = {ms:.0}"));
    println!("default map on two threads, ms = {:.0}", total(&stages));
    let mut large = settings.clone();
    large.map_size = [2048, 1024];
    let large_stages = time_stages(&large);
    let erosion = large_stages.iter().find(|stage| stage.0 == "erosion").unwrap();
    println!("20 erosion steps on 2048 x 1024, ms = {:.0}", erosion.1);
    println!("large map on two threads, ms = {:.0}", total(&large_stages));
    for (name, settings) in [("default", &settings), ("large", &large)] {
        HEAP.reset_peak_usage();
        let _map = Map::generate(settings).unwrap();
        println!("{name} map's peak, MB = {:.0}", HEAP.peak_usage_as_mb());
        println!("{name} map when done, MB = {:.0}", HEAP.current_usage_as_mb());
    }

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
    time_file(&map);
    time_globes();
    time_volumes();
}

fn time_file(map: &Map) {
    let bytes = map.to_bytes();
    println!("world file, MB = {:.1}", bytes.len() as f64 / 1e6);
    println!("encoding it, ms = {:.0}", best_ms(|| _ = black_box(map.to_bytes())));
    println!("loading it, ms = {:.0}", best_ms(|| _ = black_box(Map::from_bytes("", &bytes))));
}

fn time_globes() {
    for tiling in [TilingKind::Icosahedral, TilingKind::Fibonacci] {
        let mut settings = GlobeSettings::default();
        (settings.tile_count, settings.tiling, settings.thread_count) = (100_000, tiling, 2);
        println!(
            "{tiling:?} globe, ms = {:.0}",
            best_ms(|| _ = black_box(Globe::generate(&settings)))
        );
    }
}

/// Of 64 chunks around the ground's surface, the one with the most triangles.
fn time_volumes() {
    let volume = Volume::new(&VolumeSettings::default(), None).unwrap();
    let places = (0..64).map(|index| [index % 8, -1, index / 8]);
    let place = places.max_by_key(|&place| volume.chunk(place, 32).mesh.indices.len()).unwrap();
    let densities = volume.densities(place, 32);
    println!("volume chunk, triangles = {}", march(&densities, 32).unwrap().indices.len() / 3);
    println!(
        "volume chunk's densities, ms = {:.3}",
        best_ms(|| _ = black_box(volume.densities(place, 32)))
    );
    println!("volume chunk's mesh, ms = {:.3}", best_ms(|| _ = black_box(march(&densities, 32))));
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
fn time_stages(settings: &Settings) -> Vec<(&'static str, f64)> {
    let run = |_| {
        let generation = Generation::start(settings.clone()).unwrap();
        let stage_of = |event| match event {
            GenerationEvent::Progressed { stage, .. } => stage,
            _ => "end",
        };
        let events = std::iter::from_fn(|| generation.wait_for_event());
        let marks: Vec<_> = events.map(|event| (stage_of(event), Instant::now())).collect();
        marks
            .windows(2)
            .map(|pair| (pair[0].0, (pair[1].1 - pair[0].1).as_secs_f64() * 1000.0))
            .collect()
    };
    (0..3).map(run).min_by(|a: &Vec<_>, b| total(a).total_cmp(&total(b))).unwrap()
}

fn total(stages: &[(&str, f64)]) -> f64 {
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
