use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use portolan_world::{GlobeSettings, Map, Point, TilingKind};
use proptest::prelude::*;

use crate::support::*;

const FORMAT_1: &[u8] = include_bytes!("../fixtures/format_1.portolan");
/// Tells the copy of this program that `killed_save…` starts where to save.
const SAVER_PATH: &str = "PORTOLAN_SAVER_PATH";

/// Hashes of what a map answers: its fields and ports, weather, terrain, plants, towns and words.
fn answers(map: &Map) -> [String; 6] {
    let [width, height] = map.size().map(|side| side as i32);
    let spread = (0..24).map(|step| [step * 37 % width, step * 11 % height]);
    let rivers = map.terrain().rivers().take(8).map(|river| river[0].0);
    let rivers = rivers.map(|at| [at.x, at.z].map(|it| (it / map.terrain().cell_size()) as i32));
    let ports = &map.ports()[..map.ports().len().min(8)];
    let cells: Vec<_> = spread.chain(rivers).chain(ports.iter().map(|port| port.cell)).collect();
    let middles = cells.iter().map(|&[x, z]| {
        Point::new(f64::from(x) + 0.4, f64::from(z) + 0.3) * map.terrain().cell_size()
    });

    // Only values go in, so that a new member of a type changes nothing here.
    let fields = map.fields().iter().chain(map.drafts());
    let fields = fields.map(|it| format!("{}{:?}{:?}", it.name(), it.legend(), it.values()));
    let harbours = map.ports().iter().map(|it| {
        let route = map.find_sea_route(it, map.start_port().unwrap()).unwrap();
        let route: Vec<_> = route.iter().chain([&it.position]).map(|at| [at.x, at.z]).collect();
        format!("{}{}{}{route:?}", it.name, it.population, it.language)
    });
    let weather = middles.clone().map(|at| {
        let it = map.weather_at(at, 2.5);
        format!("{:?}", (it.temperature, it.precipitation, it.wind, it.sea_ice))
    });
    let heights = cells.iter().map(|&cell| format!("{:?}", map.terrain().cell_heights(cell, 0)));
    let waters =
        middles.map(|at| format!("{:?}{}", map.terrain().water_level_at(at), map.biome_at(at)));
    let plants = cells.iter().flat_map(|&cell| map.cell_plants(cell));
    let buildings = (0..ports.len()).flat_map(|port| map.town(port).unwrap().buildings);
    [
        hash(fields.chain(harbours)),
        hash(weather),
        hash(heights.chain(waters)),
        hash(plants.map(|it| format!("{:?}", (it.position, it.species, it.size)))),
        hash(buildings.map(|it| format!("{:?}", (it.position, it.kind as u8)))),
        hash(map.languages().iter().map(|it| it.translate("Fair winds") + &it.invent_name(7))),
    ]
}

fn hash(texts: impl Iterator<Item = String>) -> String {
    blake3::hash(String::from_iter(texts).as_bytes()).to_hex()[..16].into()
}

/// A program under QEMU cannot start another of its own kind without QEMU.
fn this_program() -> Command {
    let program = std::env::current_exe().unwrap().into_os_string();
    let mut words = std::env::var_os("PORTOLAN_TEST_EMULATOR").into_iter().chain([program]);
    let mut command = Command::new(words.next().unwrap());
    command.args(words);
    command
}

fn problem_of(bytes: &[u8]) -> String {
    Map::from_bytes("my.portolan", bytes).unwrap_err().to_string()
}

/// Players have such files. Neither the fixture nor these values may ever change: see
/// docs/world-files.md.
#[test]
fn file_of_the_first_release_gives_the_same_world() {
    let map = Map::from_bytes("fixture", FORMAT_1).unwrap();
    assert_eq!((map.settings().seed, map.size()), (1522, [64, 32]));
    assert!(map.ports().len() >= 8 && map.terrain().rivers().count() >= 8);
    assert!(map.field("lake").unwrap().values().iter().any(|&level| level > 0.0));
    assert_eq!(map.fingerprint(), "1b3433f16c0891e1c51923cefe7f2427");
    assert_eq!(
        answers(&map),
        [
            "8d8b7c9296fad5d1",
            "27a2732041e3dfbb",
            "2bf3325b70d5e45b",
            "2476b219448d2d5d",
            "40337fa24cf2fbda",
            "3fe5037e77f91cfd"
        ]
    );
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn loaded_map_answers_as_the_saved_one(mut settings in any_settings()) {
        settings.cell_size = settings.cell_size.min(1024.0);
        settings.channel_width = settings.channel_width.min(settings.cell_size / 2.0);
        let saved = Map::generate(&settings).unwrap();
        let loaded = Map::from_bytes("file", &saved.to_bytes()).unwrap();
        prop_assert_eq!(loaded.fingerprint(), saved.fingerprint());
        prop_assert_eq!(answers(&loaded), answers(&saved));
        prop_assert!(loaded.to_bytes() == saved.to_bytes());
    }
}

#[test]
fn default_planet_and_earth_come_back_from_disk() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mon île.portolan");
    for world in [&PLANETS[0], &*EARTH] {
        world.map.save(&path).unwrap();
        assert_eq!(answers(&Map::load(&path).unwrap()), answers(&world.map));
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn file_keeps_every_setting() {
    let mut globe = GlobeSettings::default();
    (globe.seed, globe.tile_count, globe.tiling, globe.rainfall) =
        (9, 500, TilingKind::Fibonacci, 2.0);
    let chosen = settings(|it| {
        (it.seed, it.map_size, it.cell_size, it.sea_fraction) = (i64::MIN, [33, 17], 300.0, 0.6);
        (it.plate_count, it.continent_count, it.erosion, it.axial_tilt) = (5, 3, 0.7, 11.0);
        (it.temperature_offset, it.rainfall, it.port_count, it.language_count) = (2.0, 1.5, 7, 4);
        (it.channel_depth, it.channel_width, it.height_scale, it.thread_count) =
            (6.0, 40.0, 0.2, 0);
        (it.globe, it.heightmap, it.flora.source) = (Some(globe), Some(earth()), "here".into());
        (it.flora.species[3].share, it.flora.covers[2].density) = (4.5, 0.25);
    });
    let loaded = Map::from_bytes("file", &Map::generate(&chosen).unwrap().to_bytes()).unwrap();
    assert_eq!(format!("{:?}", loaded.settings()), format!("{chosen:?}"));
}

#[test]
fn truncated_file_says_so() {
    for length in (0..80).chain((80..FORMAT_1.len()).step_by(9973)).chain([FORMAT_1.len() - 1]) {
        let problem = problem_of(&FORMAT_1[..length]);
        assert!(problem.contains("\"my.portolan\": it is truncated"), "{length}: {problem}");
    }
}

#[test]
fn any_changed_bit_is_noticed() {
    for at in (8..48).chain((56..FORMAT_1.len()).step_by(9973)) {
        let mut bytes = FORMAT_1.to_vec();
        bytes[at] ^= 1 << (at % 8);
        assert!(problem_of(&bytes).contains("it is damaged"), "byte {at}");
    }
    assert!(problem_of(&[FORMAT_1, b"\n"].concat()).contains("it is damaged"));
    assert!(problem_of(&earth().bytes).contains("not a Portolan world file"));
}

#[test]
fn failed_save_and_missing_file_name_the_path() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("nowhere").join("my.portolan");
    let map = Map::from_bytes("fixture", FORMAT_1).unwrap();
    assert!(
        map.save(&path).unwrap_err().to_string().contains("my.portolan\": it cannot be written")
    );
    assert!(Map::load(&path).unwrap_err().to_string().contains("my.portolan\": it cannot be read"));
}

/// It starts this program again as the saver, and kills that as soon as the folder changes.
#[test]
fn killed_save_leaves_the_earlier_file_whole() {
    if let Some(path) = std::env::var_os(SAVER_PATH) {
        let map = Map::generate(&settings(|_| ())).unwrap();
        println!("\nsaving");
        return map.save(path).unwrap();
    }
    let was_cut_short = |_| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("world.portolan");
        std::fs::write(&path, FORMAT_1).unwrap();
        let mut saver = this_program();
        saver.args(["killed_save", "--nocapture"]).env(SAVER_PATH, &path).stdout(Stdio::piped());
        let mut saver = saver.spawn().unwrap();
        let mut lines = BufReader::new(saver.stdout.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap() == "saving"));
        let is_untouched = || {
            folder.path().read_dir().unwrap().count() == 1
                && path.metadata().unwrap().len() == FORMAT_1.len() as u64
        };
        while is_untouched() && saver.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_micros(50));
        }
        saver.kill().unwrap();
        saver.wait().unwrap();
        let size = Map::load(&path).unwrap().size();
        size == [64, 32] && !is_untouched()
    };
    assert!((0..20).any(was_cut_short), "no kill came while the file was being written");
}
