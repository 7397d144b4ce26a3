//! Chunks that were there before an edit end as those that are made after it.

use std::collections::BTreeMap;

use portolan_layers::{ChunkKey, Event, LayerGraph, Scheduler};
use portolan_world::addon::{
    CollisionChunk, CollisionLayer, GroundKey, PlantChunk, PlantLayers, TrunkChunk,
};
use portolan_world::local::{GroundChunk, GroundLayers, TerrainLayers, View};

use super::*;

struct Streamed {
    ground: Arc<Ground>,
    scheduler: Scheduler,
    layers: GroundLayers,
    collision: CollisionLayer,
    plants: PlantLayers,
    view: View,
    keys: Vec<ChunkKey>,
}

impl Streamed {
    fn new(map: &Arc<Map>, position: Point) -> Self {
        let (ground, mut graph) =
            (Arc::new(Ground::new(map.clone())), LayerGraph::new(map.terrain().space()));
        let terrain = TerrainLayers::add_to(&mut graph, map.terrain()).unwrap();
        Self {
            layers: GroundLayers::add_to(&mut graph, &terrain, &ground).unwrap(),
            collision: CollisionLayer::add_to(&mut graph, &ground).unwrap(),
            plants: PlantLayers::add_to(&mut graph, &ground).unwrap(),
            scheduler: Scheduler::new(graph, 2).unwrap(),
            view: View { position, distance: 200.0 },
            keys: Vec::new(),
            ground,
        }
    }

    /// It does not wait for the chunks.
    fn set_edits(&mut self, edits: &Edits) {
        self.ground.set_edits(edits);
        let (terrain, view) = (self.ground.map().terrain(), self.view);
        for change in self.ground.take_changes() {
            let outdated =
                self.layers.outdated_by(change).chain(self.plants.outdated_by(change, terrain));
            self.scheduler.invalidate_all(outdated).unwrap();
        }
        let solid = [
            self.collision.interest(view.position, 90.0),
            self.plants.trunk_interest(view.position, 90.0),
        ];
        let interests = self.layers.interests(view).chain(self.plants.interests(view)).chain(solid);
        self.scheduler.set_interests(&Vec::from_iter(interests)).unwrap();
    }

    /// Gives the chunks that came.
    fn settle(&mut self) -> Vec<ChunkKey> {
        let mut arrivals = Vec::new();
        for event in self.scheduler.settle() {
            let (Event::Ready(key) | Event::Released(key)) = event else { panic!("{event:?}") };
            self.keys.retain(|&it| it != key);
            if event == Event::Ready(key) {
                self.keys.push(key);
                arrivals.push(key);
            }
        }
        arrivals
    }

    fn drawn(&self) -> BTreeMap<GroundKey, Arc<GroundChunk>> {
        let chunk = |&key| {
            Some((self.layers.identify(key)?.1, self.scheduler.chunk_of::<GroundChunk>(key)?))
        };
        self.keys.iter().filter_map(chunk).filter(|it| !it.1.heights().is_empty()).collect()
    }

    fn has_same<T: Send + Sync + 'static>(
        &self,
        other: &Self,
        is_same: fn(&T, &T) -> bool,
    ) -> bool {
        let mut chunks =
            other.keys.iter().filter_map(|&key| Some((key, other.scheduler.chunk_of::<T>(key)?)));
        chunks.all(|(key, chunk)| is_same(&self.scheduler.chunk_of(key).unwrap(), &chunk))
    }

    fn solid_height(&self, position: Point) -> Option<f32> {
        let chunk = self
            .scheduler
            .chunk(self.collision.id, self.collision.tiling.coord_at(position))
            .unwrap();
        chunk.height_at(self.ground.map().terrain().space().wrap(position))
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn chunks_follow_any_history_and_agree_with_queries(history in any_history(), cell_size in any_cell_size()) {
        let (map, place) = (hills(cell_size), Point::new(0.0, 6.0 * cell_size));
        let (mut live, mut fresh, mut edits) = (Streamed::new(&map, place), Streamed::new(&map, place), Edits::default());
        live.set_edits(&edits);
        for (index, step) in history.iter().enumerate() {
            if index % 6 == 0 || index + 1 == history.len() {
                live.settle();
            }
            take_step(&mut edits, step, place);
            live.set_edits(&edits);
        }
        fresh.set_edits(&edits);
        live.settle();
        fresh.settle();

        let drawn = live.drawn();
        prop_assert!(drawn.keys().eq(fresh.drawn().keys()));
        for (chunk, other) in drawn.values().zip(fresh.drawn().values()) {
            // The last chunk before the wrap may have samples past it, which are never drawn.
            let size = chunk.bounds().max - chunk.bounds().min;
            let width = (size.x / size.z * 128.0).round() as usize;
            let mut shown = (0..129 * 129).filter(|index| index % 129 <= width);
            prop_assert!(shown.all(|it| (chunk.heights()[it], chunk.normals()[it]) == (other.heights()[it], other.normals()[it])));
            prop_assert!(width < 128 || chunk.looks_like(other));
        }
        prop_assert!(live.has_same::<CollisionChunk>(&fresh, |a, b| a.pieces == b.pieces));
        prop_assert!(live.has_same::<PlantChunk>(&fresh, PartialEq::eq) && live.has_same::<TrunkChunk>(&fresh, PartialEq::eq));

        let has_hole = edits.iter().any(|edit| *edit.action() == Action::Hole);
        for step in (0..300).map(f64::from) {
            let position = place + Point::new(step.cos(), step.sin()) * (step * 0.28 + 0.1);
            let (solid, height) = (live.solid_height(position), live.ground.height_at(position));
            prop_assert!(solid.map_or(has_hole, |solid| (solid - height).abs() < 0.006), "{solid:?} is not {height}");
        }

        for (key, north) in &drawn {
            let below = GroundKey { coord: portolan_layers::Coord::new(key.coord.x, key.coord.z + 1), ..*key };
            if let Some(south) = drawn.get(&below).filter(|_| key.lod <= 0) {
                prop_assert!(north.heights()[128 * 129..] == south.heights()[..129]);
                prop_assert!(north.normals()[128 * 129..] == south.normals()[..129]);
            }
        }
    }
}

#[test]
fn detail_meets_the_terrain_without_a_crack_or_a_change_of_shading() {
    let mut streamed = Streamed::new(&MAP, WOOD);
    streamed.set_edits(&list([disc(at(0.0, -6.0), 3.0, 2.0, level(720.0))]));
    streamed.settle();
    let drawn = streamed.drawn();
    let [detail, whole] = [-3, 0].map(|lod| &drawn[&GroundKey::at(MAP.terrain(), WOOD, lod)]);
    assert_eq!(drawn.keys().filter(|key| key.lod < 0).count(), 1);
    let Point { x, z } = (detail.bounds().min - whole.bounds().min) * 0.125;
    for step in 0..=128 {
        for (column, row) in [(step, 0), (step, 128), (0, step), (128, step)] {
            let coarse = |round: usize| {
                (z as usize + (row + round) / 8) * 129 + x as usize + (column + round) / 8
            };
            let (share, fine) = ((step % 8) as f32 / 8.0, row * 129 + column);
            let between =
                |of: &dyn Fn(usize) -> f32| of(coarse(0)) * (1.0 - share) + of(coarse(7)) * share;
            assert!((detail.heights()[fine] - between(&|it| whole.heights()[it])).abs() < 1e-3);
            for channel in 0..4 {
                let expected = between(&|it| whole.normals()[it][channel % 2].into());
                assert!((f32::from(detail.normals()[fine][channel]) - expected).abs() <= 1.5);
            }
        }
    }
}

#[test]
fn edits_make_few_chunks_again_and_few_height_maps() {
    let (mut streamed, mut edits) =
        (Streamed::new(&MAP, WOOD), list([disc(WOOD, 700.0, 50.0, level(700.0))]));
    streamed.set_edits(&edits);
    let all = streamed.settle();
    let pieces = |it: &Streamed| {
        it.scheduler
            .chunk(it.collision.id, it.collision.tiling.coord_at(WOOD))
            .unwrap()
            .pieces
            .len()
    };
    assert_eq!(pieces(&streamed), 1, "level ground needs no detail");

    edits.add(disc(at(8.0, -20.0), 2.0, 1.0, Action::Raise { metres: 1.0 })).unwrap();
    streamed.set_edits(&edits);
    let again = streamed.settle();
    assert!(again.len() * 5 < all.len(), "{} of {}", again.len(), all.len());
    assert_eq!(pieces(&streamed), 10);

    edits.add(Edit::add_plant(WOOD, 0).unwrap()).unwrap();
    streamed.set_edits(&edits);
    assert!(
        streamed.settle().iter().all(
            |&key| streamed.layers.identify(key).is_none() && !key.is_of(streamed.collision.id)
        )
    );
}
