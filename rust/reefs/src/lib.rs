//! A layer of rocks in shallow water, as a game would write it in a crate of its own.
//!
//! The library that this builds holds all of Portolan too, and takes the place of the addon's.
//! `reef_layer.gd`, in the `godot` folder, is the node that gets its chunks and draws them.

mod layer;

use godot::prelude::*;
use portolan::{Aim, Arrival, LayerKind, Provider, Setup, Source, Started};
use portolan_layers::{ChunkKey, Interest, LayerId, Scheduler};

use layer::{Reef, Rock};

portolan::register_layer!(LayerKind::new("reefs", start));

/// Metres from a viewer.
const DISTANCE: f64 = 1200.0;
const SCRIPT_REACH_IN_CHUNKS: f64 = 32.0;

/// Runs for each map that a world streams.
fn start(setup: &mut Setup) -> Started {
    Ok(Box::new(Reefs(layer::add_to(setup.graph, setup.map)?)))
}

/// The main thread's half of the layer.
struct Reefs(LayerId<Reef>);

impl Source for Reefs {
    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        for viewer in aim.seeing() {
            interests.push(Interest::new(
                self.0,
                viewer.position,
                DISTANCE.min(viewer.view_distance),
            ));
        }
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        let reef = chunks.chunk_in(self.0, key)?;
        Some(Arrival::of((!reef.rocks.is_empty()).then(|| ReefChunk::wrap(&reef))))
    }

    /// Script layers can name "reefs" as a provider. Each rock is an item, whose value is its radius.
    fn provider(&self) -> Option<Provider> {
        let reefs = Provider::new(self.0, SCRIPT_REACH_IN_CHUNKS, |reef, place| {
            vec![(place.corner, ReefChunk::wrap(reef).to_variant())]
        });
        Some(reefs.with_items(self.0, |reef, place| {
            let item = |rock: &Rock| (place.corner + position_of(rock), rock.radius.to_variant());
            reef.rocks.iter().map(item).collect()
        }))
    }
}

/// The rocks in a square, as scripts get them.
#[derive(GodotClass)]
#[class(tool, no_init)]
struct ReefChunk {
    /// The world position of its west edge.
    #[var(no_set)]
    x: f64,
    /// The world position of its north edge.
    #[var(no_set)]
    z: f64,
    /// On the sea floor, from its corner.
    #[var(no_set)]
    positions: PackedVector3Array,
    /// One for each position.
    #[var(no_set)]
    radii: PackedFloat32Array,
}

impl ReefChunk {
    fn wrap(reef: &Reef) -> Gd<Self> {
        Gd::from_object(Self {
            x: reef.corner.x,
            z: reef.corner.z,
            positions: reef.rocks.iter().map(position_of).collect(),
            radii: reef.rocks.iter().map(|rock| rock.radius).collect(),
        })
    }
}

fn position_of(rock: &Rock) -> Vector3 {
    Vector3::new(rock.offset.x as f32, rock.floor, rock.offset.z as f32)
}
