use std::collections::BTreeMap;
use std::f32::consts::PI;
use std::sync::Arc;

use portolan_layers::{Event, LayerGraph, Scheduler};
use portolan_world::addon::PlantLayers;
use portolan_world::local::TerrainLayers;
use portolan_world::local::{Plant, View};
use portolan_world::{Map, Point, Settings, Species};
use proptest::prelude::*;

use crate::support::*;

/// Each plant of some cells, at its world position. Columns may count on past the wrap.
fn plants_of(map: &Map, cells: impl IntoIterator<Item = [i32; 2]>) -> Vec<(Point, Plant)> {
    let of_cell = |cell: [i32; 2]| {
        let corner = Point::new(cell[0].into(), cell[1].into()) * map.terrain().cell_size();
        let offset = |plant: &Plant| Point::new(plant.position[0].into(), plant.position[2].into());
        map.cell_plants(cell).into_iter().map(move |plant| (corner + offset(&plant), plant))
    };
    cells.into_iter().flat_map(of_cell).collect()
}

fn block_at([x, z]: [i32; 2], size: [i32; 2]) -> impl Iterator<Item = [i32; 2]> {
    places(size).map(move |step| [x + step[0], z + step[1]])
}

fn overlaps(map: &Map, mut plants: Vec<(Point, Plant)>) -> usize {
    let radius = |plant: &Plant| f64::from(map.flora().species[plant.species].radius);
    let largest = plants.iter().map(|plant| radius(&plant.1)).fold(0.0, f64::max);
    plants.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let with_later = |(index, (at, plant)): (usize, &(Point, Plant))| {
        let near =
            plants[index + 1..].iter().take_while(|it| it.0.x - at.x < radius(plant) + largest);
        near.filter(|other| (other.0 - *at).length() < radius(plant) + radius(&other.1)).count()
    };
    plants.iter().enumerate().map(with_later).sum()
}

/// The cells in `columns` that have plants, those with the most biomes at their corners first.
fn most_varied(world: &World, columns: std::ops::Range<i32>) -> Vec<[i32; 2]> {
    let variety = |&cell: &[i32; 2]| {
        let mut biomes =
            cell_corners(cell).map(|corner| world.value("biome", corner) as u8).to_vec();
        biomes.retain(|biome| (1..17).contains(biome));
        biomes.sort_unstable();
        biomes.dedup();
        std::cmp::Reverse(biomes.len())
    };
    let mut cells: Vec<_> =
        block_at([columns.start, 0], [columns.len() as i32, world.size()[1] - 1]).collect();
    cells.sort_by_cached_key(variety);
    cells
}

fn everywhere(settings: &mut Settings, species: impl Fn(i32) -> Vec<Species>) {
    settings.flora.species = (1..=13).flat_map(species).collect();
    settings.flora.covers.iter_mut().for_each(|it| (it.share, it.density) = (1.0, 1.0));
}

/// Level, riverless land that is all hot desert around the equator.
fn plain(radii_and_shares: &[(f32, f32)]) -> World {
    let mut settings = drawn([32, 16], |_, _| 50.0);
    (settings.rainfall, settings.temperature_offset) = (0.0, 10.0);
    let species = |&(radius, share): &(f32, f32)| {
        let mut species = Species::new("test", 12, radius);
        species.share = share;
        species
    };
    everywhere(&mut settings, |kind| {
        radii_and_shares.iter().filter(|_| kind == 12).map(species).collect()
    });
    World::new(settings)
}

fn disc_cover(map: &Map, plants: &[(Point, Plant)], cells: usize) -> f32 {
    let discs: f32 =
        plants.iter().map(|it| PI * map.flora().species[it.1.species].radius.powi(2)).sum();
    discs / (cells as f32 * map.terrain().cell_size().powi(2) as f32)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_discs_overlap_across_borders_biomes_and_the_wrap(
        mut settings in any_settings(),
        radii in prop::collection::vec(prop_oneof![2.0..6f32, 2.0..32f32], 26),
    ) {
        settings.cell_size = settings.cell_size.min(1024.0);
        settings.channel_width = settings.channel_width.min(settings.cell_size / 2.0);
        everywhere(&mut settings, |kind| {
            let of_radius = |&radius: &f32| {
                let mut species = Species::new("test", kind, radius);
                species.max_slope = 90.0;
                species
            };
            radii[2 * kind as usize - 2..][..2].iter().map(of_radius).collect()
        });
        let world = World::new(settings);
        let [_, row] = most_varied(&world, -1..1)[0];
        prop_assert_eq!(overlaps(&world.map, plants_of(&world.map, block_at([-1, row], [2, 2]))), 0);
    }

    #[test]
    fn radii_of_1_4_and_10_keep_any_shares(shares in prop::array::uniform3(prop_oneof![0.02..0.1f32, 0.1..1f32])) {
        let world = plain(&[(1.0, shares[0]), (4.0, shares[1]), (10.0, shares[2])]);
        let plants = plants_of(&world.map, block_at([-1, 7], [2, 2]));
        for (species, share) in shares.iter().enumerate() {
            let found = mean(plants.iter().map(|plant| f32::from(plant.1.species == species)));
            let ratio = found / (share / shares.iter().sum::<f32>());
            prop_assert!((0.9..1.1).contains(&ratio), "species {species} has {ratio} of its share");
        }
        prop_assert!(disc_cover(&world.map, &plants, 4) > 0.45);
        prop_assert_eq!(overlaps(&world.map, plants), 0);
    }
}

#[test]
fn shipped_species_never_overlap_where_biomes_meet() {
    let world = &PLANETS[0];
    let cells = [&most_varied(world, 0..512)[..4], &most_varied(world, -1..0)[..2]].concat();
    for cell in cells {
        let plants = plants_of(&world.map, block_at(cell, [2, 2]));
        assert!(plants.len() > 500, "{cell:?}");
        assert_eq!(overlaps(&world.map, plants), 0, "{cell:?}");
    }
}

#[test]
fn discs_cover_a_third_of_rainforest() {
    let world = &PLANETS[0];
    let is_closed = |&cell: &[i32; 2]| {
        block_at([cell[0] - 1, cell[1] - 1], [4, 4]).all(|it| world.value("biome", it) == 1.0)
    };
    let cells: Vec<_> =
        block_at([0, 90], [512, 80]).filter(is_closed).step_by(7).take(20).collect();
    assert!(cells.len() >= 10);
    assert!(disc_cover(&world.map, &plants_of(&world.map, cells.clone()), cells.len()) >= 0.35);
}

#[test]
fn plants_stand_on_dry_ground_of_their_biome_within_their_slope() {
    let (world, mut checked, mut strays) = (&PLANETS[0], 0, 0);
    let (map, terrain) = (&world.map, world.map.terrain());
    let with = |field: &'static str| {
        places([512, 255]).filter(move |&it| world.value(field, it) > 0.0).step_by(97).take(8)
    };
    let cells =
        with("river").chain(with("lake")).chain(map.ports()[..6].iter().map(|port| port.cell));
    for (at, plant) in plants_of(map, cells.chain(most_varied(world, 0..512).into_iter().take(6)))
        .into_iter()
        .step_by(5)
    {
        let (species, height) = (&map.flora().species[plant.species], terrain.height_at(at));
        assert!((plant.position[1] - height).abs() < 0.01 && height > 2.0, "{at:?}");
        assert_eq!(terrain.water_level_at(at), None, "{at:?}");
        assert!((species.size_range[0]..=species.size_range[1]).contains(&plant.size));
        // A step may cross into another triangle, but not both ways.
        let slope = |step: f64| {
            let rise = [Point::new(step, 0.0), Point::new(0.0, step)]
                .map(|it| terrain.height_at(at + it) - height);
            (rise[0].hypot(rise[1]) / step.abs() as f32).atan().to_degrees()
        };
        let grows_here =
            map.flora().species_of(map.biome_at(at).into()).any(|it| it == plant.species);
        strays += usize::from(!grows_here || slope(0.1).min(slope(-0.1)) > species.max_slope + 0.2);
        checked += 1;
    }
    assert!(checked > 10_000 && strays * 2000 < checked, "{strays} of {checked}");
}

#[test]
fn cover_is_about_the_share_outside_glades() {
    let full = plain(&[(4.0, 1.0)]);
    for share in [0.0, 0.3, 0.7] {
        let mut settings = full.settings.clone();
        settings.flora.covers.iter_mut().for_each(|cover| cover.share = share);
        let [some, all] =
            [&World::new(settings), &full].map(|it| plants_of(&it.map, block_at([0, 6], [16, 2])));
        assert!((some.len() as f32 / all.len() as f32 - share).abs() <= 0.2 * share, "{share}");
        // Glades are open ground, not a thinner forest.
        let mut squares = BTreeMap::new();
        for (count, plants) in [(0, &all), (1, &some)] {
            plants.iter().for_each(|it| {
                *squares.entry([it.0.x as i32 / 32, it.0.z as i32 / 32]).or_insert(0) += count
            });
        }
        let bare = mean(squares.values().map(|&count| f32::from(count == 0)));
        assert!(bare > 0.4 * (1.0 - share), "{bare} at {share}");
    }
}

#[test]
fn clearings_are_bare_inside_and_fade_outward() {
    let (map, mut rings) = (&PLANETS[0].map, [0; 3]);
    for port in &map.ports()[..30] {
        let [inner, outer] = port.clearing.map(f64::from);
        for (at, _) in plants_of(map, block_at(port.cell.map(|it| it - 1), [3, 3])) {
            let ring = ((at - port.position).length() - inner) / (outer - inner) * 3.0;
            assert!(ring > 0.0, "{port:?}");
            rings.get_mut(ring as usize).into_iter().for_each(|count| *count += 1);
        }
    }
    assert!(rings[0] > 0 && rings[1] > 3 * rings[0] && rings[2] * 2 > 3 * rings[1], "{rings:?}");
}

/// The world position in centimetres and the buffer entry of each streamed mesh, and of each impostor.
type Streamed = [BTreeMap<[i64; 2], Vec<f32>>; 2];

fn centimetres(at: Point) -> [i64; 2] {
    [at.x, at.z].map(|metres| (metres * 100.0).round() as i64)
}

fn stream(map: Map, threads: usize, path: &[Point]) -> Streamed {
    let mut graph = LayerGraph::new(map.terrain().space());
    TerrainLayers::add_to(&mut graph, map.terrain()).unwrap();
    let layers =
        PlantLayers::add_to(&mut graph, &Arc::new(portolan_world::Ground::new(map.into())))
            .unwrap();
    let (mut scheduler, mut keys) = (Scheduler::new(graph, threads).unwrap(), Vec::new());
    for &position in path {
        scheduler
            .set_interests(&Vec::from_iter(layers.interests(View { position, distance: 200.0 })))
            .unwrap();
        while let Some(event) = scheduler.wait_for_event() {
            let (Event::Ready(key) | Event::Released(key)) = event else { panic!("{event:?}") };
            keys.retain(|&it| it != key);
            keys.push(key);
        }
    }
    let mut streamed = Streamed::default();
    for chunk in keys.iter().filter_map(|&key| scheduler.chunk(layers.identify(key)?, key.coord)) {
        for it in &chunk.batches {
            for copy in it.batch.buffer.chunks(it.batch.buffer.len() / it.batch.count) {
                let at = chunk.bounds.min + Point::new(copy[3].into(), copy[11].into());
                let species = it.species.map_or(copy[12], |species| species as f32);
                let entry = [&[species, copy[5], copy[7]], &copy[copy.len() - 4..]].concat();
                if (at - path[path.len() - 1]).length() < 190.0 {
                    assert_eq!(
                        streamed[usize::from(it.species.is_none())].insert(centimetres(at), entry),
                        None
                    );
                }
            }
        }
    }
    streamed
}

#[test]
fn meshes_impostors_and_cells_hold_the_same_plants_in_any_order_and_thread_count() {
    let world = &PLANETS[0];
    for cell in &most_varied(world, 0..512)[..2] {
        let here = world.position(cell[0].into(), f64::from(cell[1]) + 0.5);
        let first = stream(Map::generate(&world.settings).unwrap(), 1, &[here]);
        let detour = [here + Point::new(-9000.0, 30_000.0), here + Point::new(300.0, 0.0), here];
        assert_eq!(first, stream(Map::generate(&world.settings).unwrap(), 4, &detour));

        let mut expected = plants_of(&world.map, block_at([cell[0] - 1, cell[1]], [2, 1]));
        expected.retain(|plant| (plant.0 - here).length() < 190.0);
        let sorted = |mut entries: Vec<Vec<f32>>| {
            entries.sort_by(|a, b| a.partial_cmp(b).unwrap());
            entries
        };
        let [meshes, impostors] = first.map(|it| sorted(it.into_values().collect()));
        let expected = sorted(
            expected
                .iter()
                .map(|(_, it)| vec![it.species as f32, it.size, it.position[1]])
                .collect(),
        );
        assert!(expected.len() > 50 && meshes == impostors);
        assert!(meshes.iter().map(|entry| &entry[..3]).eq(expected.iter().map(Vec::as_slice)));
    }
}

#[test]
fn each_plant_type_ships_two_or_three_species() {
    let flora = Settings::default().flora;
    let count = |kind| flora.species.iter().filter(|species| species.plant_type == kind).count();
    assert!((1..=13).all(|kind| (2..=3).contains(&count(kind))));
}

#[test]
fn extreme_floras_work_and_bad_ones_are_named() {
    for mix in [&[][..], &[(32.0, 1000.0), (0.5, 0.001)], &[(0.5, 1e-30)], &[(3.0, 0.0)]] {
        let world = plain(mix);
        assert_eq!(world.map.cell_plants([3, 7]).is_empty(), mix.iter().all(|it| it.1 == 0.0));
        assert_eq!(world.map.cell_plants([i32::MIN, 7]), world.map.cell_plants([0, 7]));
        assert_eq!(world.map.cell_plants([0, i32::MAX]), world.map.cell_plants([0, i32::MAX - 1]));
    }
    let bad = settings(|it| it.flora.species[9].radius = f32::NAN);
    assert_eq!(
        Map::generate(&bad).unwrap_err().to_string(),
        "in the flora, for \"English oak\", radius is NaN, but must be from 0.5 to 32"
    );
}
