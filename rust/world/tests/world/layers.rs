//! The built-in layers read the terrain's chunks, and must make just what a query of the map does.

use std::sync::Arc;

use portolan_layers::{ChunkKey, Event, Interest, LayerGraph, Rect, Scheduler};
use portolan_world::addon::{CollisionLayer, PlantLayers, TownLayer};
use portolan_world::local::{GroundLayers, TerrainLayers, View};
use portolan_world::{Ground, Map, Point, Settings};
use proptest::prelude::*;

use crate::support::*;

struct Streamed {
    map: Arc<Map>,
    scheduler: Scheduler,
    terrain: TerrainLayers,
    collision: CollisionLayer,
    plants: PlantLayers,
    towns: TownLayer,
}

impl Streamed {
    fn new(settings: &Settings) -> Self {
        let map = Arc::new(Map::generate(settings).unwrap());
        let mut graph = LayerGraph::new(map.terrain().space());
        let ground = Arc::new(Ground::new(map.clone()));
        let terrain = TerrainLayers::add_to(&mut graph, map.terrain()).unwrap();
        GroundLayers::add_to(&mut graph, &terrain, &ground).unwrap();
        Self {
            terrain,
            collision: CollisionLayer::add_to(&mut graph, &ground).unwrap(),
            plants: PlantLayers::add_to(&mut graph, &ground).unwrap(),
            towns: TownLayer::add_to(&mut graph, &map).unwrap(),
            scheduler: Scheduler::new(graph, 2).unwrap(),
            map,
        }
    }

    fn visit(&mut self, position: Point) -> Vec<ChunkKey> {
        let view = View { position, distance: 300.0 };
        let others = [
            self.collision.interest(position, 300.0),
            self.plants.trunk_interest(position, 60.0),
            Interest::new(self.plants.cells, position, 1.0),
            self.towns.interest(view),
        ];
        let interests = Vec::from_iter(self.plants.interests(view).chain(others));
        self.scheduler.set_interests(&interests).unwrap();
        self.arrivals()
    }

    fn arrivals(&mut self) -> Vec<ChunkKey> {
        let arrival = |event| match event {
            Event::Ready(key) => Some(key),
            Event::Released(_) => None,
            Event::Failed(failure) => panic!("{failure}"),
        };
        self.scheduler.settle().into_iter().filter_map(arrival).collect()
    }

    fn check(&self, key: ChunkKey) {
        let (map, scheduler, coord) = (&self.map, &self.scheduler, key.coord);
        if key.is_of(self.plants.cells) {
            let plants = scheduler.chunk(self.plants.cells, coord).unwrap();
            assert!(*plants == map.cell_plants([coord.x as i32, coord.z as i32]));
        } else if key.is_of(self.towns.id) {
            let towns = scheduler.chunk(self.towns.id, coord).unwrap();
            assert!(towns.iter().all(|town| **town == map.town(town.port).unwrap()));
        } else if key.is_of(self.collision.id) {
            let cell = [coord.x, coord.z].map(|it| it.div_euclid(4) as i32);
            let [west, north] = [coord.x, coord.z].map(|it| it.rem_euclid(4) as usize * 32);
            let whole = map.terrain().cell_heights(cell, 0).unwrap();
            let rows = whole.chunks(STEPS as usize + 1).skip(north).take(33);
            let part = rows.flat_map(|row| &row[west..][..33]);
            let pieces = &scheduler.chunk(self.collision.id, coord).unwrap().pieces;
            assert!(pieces.len() == 1 && pieces[0].heights.iter().eq(part));
        }
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn layers_make_what_queries_give_on_any_map(
        mut settings in any_settings(),
        cell_size in prop_oneof![Just(128.0), Just(8192.0), 128.0..3000.0],
    ) {
        settings.channel_width *= cell_size / settings.cell_size;
        settings.cell_size = cell_size;
        let mut streamed = Streamed::new(&settings);
        let ports = streamed.map.ports().iter().take(2).map(|port| port.position);
        // On the wrap, and past the pole.
        let odd = [Point::new(0.0, 4.0 * cell_size), Point::new(-1.0, -1.0)];
        for place in Vec::from_iter(ports.chain(odd)) {
            streamed.visit(place).into_iter().for_each(|key| streamed.check(key));
        }
    }
}

#[test]
fn small_change_to_the_terrain_makes_few_chunks_again() {
    let mut streamed = Streamed::new(&Settings::default());
    let port = streamed.map.start_port().unwrap().position;
    let all = streamed.visit(port);
    let spot = Rect::around(port + Point::new(3.0, 3.0), 1.0);
    streamed.scheduler.invalidate(streamed.terrain.finest(), spot).unwrap();
    let again = streamed.arrivals();
    again.iter().for_each(|&key| streamed.check(key));

    let count = |keys: &[ChunkKey], layer| keys.iter().filter(|key| key.is_of(layer)).count();
    let [collision, towns] = [streamed.collision.id.untyped(), streamed.towns.id.untyped()];
    assert_eq!([count(&again, collision), count(&again, towns)], [1, 1]);
    assert!(count(&all, collision) > 4 && again.len() < all.len());
}
