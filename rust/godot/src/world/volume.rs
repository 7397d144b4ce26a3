//! The streaming of one `PortolanVolumeLayer`, which needs no map.

use std::collections::{BTreeMap, BTreeSet};

use godot::prelude::*;
use portolan_layers::{
    ChunkKey, Coord, Event, LayerGraph, LayerReport, Point, Scheduler, Space, Tiling,
};
use portolan_world::Error;
use portolan_world::volume::{Volume, VolumeChunk, VolumeLayers, VolumeSettings};

use super::ground::{Ground, Surface};
use super::notice::Notice;
use super::origin::Origin;
use super::shapes;
use super::watchers::Watcher;
use crate::layer::PortolanLayer;
use crate::volume_chunk::PortolanVolumeChunk;
use crate::volume_settings::PortolanVolumeSettings;

pub struct VolumeStream {
    pub layer: Gd<PortolanLayer>,
    /// Those that it was started with, as text, since NaN would never equal itself.
    settings: String,
    /// `None` if they are out of range.
    running: Option<Running>,
}

struct Running {
    scheduler: Scheduler,
    layers: VolumeLayers,
    space: Space,
    ground: Ground,
    /// The cubes of collision that have come, with or without a surface.
    solid: BTreeSet<ChunkKey>,
    delivered: BTreeMap<ChunkKey, Gd<RefCounted>>,
}

impl VolumeStream {
    pub fn start(
        layer: Gd<PortolanLayer>,
        circumference: Option<f64>,
        threads: usize,
        surface: &Surface,
    ) -> Self {
        let (name, settings) = (layer.get_name().to_string(), settings_of(&layer));
        let start = || -> Result<_, Error> {
            let space = circumference.map_or(Space::ENDLESS, Space::cylinder);
            let mut graph = LayerGraph::new(space);
            let layers =
                VolumeLayers::add_to(&mut graph, &name, &Volume::new(&settings, circumference)?)?;
            Ok(Running {
                scheduler: Scheduler::new(graph, threads)?,
                layers,
                space,
                ground: Ground::new(surface.clone()),
                solid: BTreeSet::new(),
                delivered: BTreeMap::new(),
            })
        };
        let running =
            start().inspect_err(|error| godot_error!("layer \"{name}\" gets no chunks: {error}"));
        Self { layer, settings: format!("{settings:?}"), running: running.ok() }
    }

    pub fn is_current(&self) -> bool {
        self.settings == format!("{:?}", settings_of(&self.layer))
    }

    pub fn aim(&mut self, watchers: &[Watcher], origin: Origin) {
        let [drawn, solid] = ["distance", "collision_distance"].map(|name| self.number(name));
        let Some(Running { scheduler, layers, .. }) = &mut self.running else { return };
        let mut interests = Vec::new();
        for watcher in watchers {
            let (at, height) =
                (origin.unwrapped(watcher.scene_position), watcher.scene_position.y.into());
            let (drawn, solid) =
                (drawn.min(watcher.view_distance), solid.min(watcher.collision_distance));
            interests.extend((drawn > 0.0).then(|| layers.drawn_interest(at, height, drawn)));
            interests.extend((solid > 0.0).then(|| layers.solid_interest(at, height, solid)));
        }
        if let Err(error) = scheduler.set_interests(&interests) {
            godot_error!("PortolanWorld: {error}");
        }
    }

    /// Deals with one event from the workers, and gives what is then due. `None` if none was waiting.
    pub fn advance(&mut self, origin: Origin) -> Option<Option<Notice>> {
        let (running, layer) = (self.running.as_mut()?, self.layer.clone());
        Some(match running.scheduler.next_event()? {
            Event::Ready(key) => running.admit(key, origin).map(|it| Notice::ChunkReady(layer, it)),
            Event::Released(key) => {
                running.solid.remove(&key);
                running.ground.remove(key);
                running.delivered.remove(&key).map(|chunk| Notice::ChunkReleased(layer, chunk))
            }
            Event::Failed(failure) => {
                godot_error!("PortolanWorld: {failure}");
                None
            }
        })
    }

    /// Whether the rock around a viewer has collision, if it is to have any.
    pub fn has_footing(&self, watcher: &Watcher, scene_position: Vector3, origin: Origin) -> bool {
        let Some(Running { layers, space, solid, .. }) = &self.running else { return true };
        let tiling = Tiling { space: *space, size: layers.solid_size() };
        let distance = self.number("collision_distance").min(watcher.collision_distance);
        // Every point of this cube is within the distance.
        let reach = (distance / 2.0).min(tiling.size / 2.0);
        let has_corner = |corner: i32| {
            let [x, y, z] =
                [0, 1, 2].map(|axis| if corner >> axis & 1 == 0 { -reach } else { reach });
            let coord: Coord = tiling.coord_at(origin.unwrapped(scene_position) + Point::new(x, z));
            let mut key = ChunkKey::new(layers.solid, tiling.wrap(coord).0);
            key.storey = ((f64::from(scene_position.y) + y) / tiling.size).floor() as i64;
            solid.contains(&key)
        };
        distance <= 0.0 || (0..8).all(has_corner)
    }

    pub fn ground(&mut self) -> Option<&mut Ground> {
        self.running.as_mut().map(|running| &mut running.ground)
    }

    pub fn is_settled(&self) -> bool {
        self.is_current() && self.running.as_ref().is_none_or(|it| it.scheduler.is_settled())
    }

    pub fn report(&self) -> Option<Vec<LayerReport>> {
        self.running.as_ref().map_or(Some(Vec::new()), |running| running.scheduler.report())
    }

    /// Joins its workers, and gives the signals that its end makes due.
    pub fn stop(self) -> impl Iterator<Item = Notice> {
        let chunks = self.running.into_iter().flat_map(|running| running.delivered.into_values());
        chunks.map(move |chunk| Notice::ChunkReleased(self.layer.clone(), chunk))
    }

    fn number(&self, name: &str) -> f64 {
        self.layer.get(name).try_to::<f64>().map_or(0.0, |metres| metres.max(0.0))
    }
}

impl Running {
    fn admit(&mut self, key: ChunkKey, origin: Origin) -> Option<Gd<RefCounted>> {
        let chunk = self.scheduler.chunk_of::<VolumeChunk>(key)?;
        if key.is_of(self.layers.solid) {
            let corner =
                Point::new(chunk.first[0] as f64, chunk.first[2] as f64) * chunk.voxel_size;
            self.solid.insert(key);
            self.ground.add(key, corner, shapes::of_volume(&chunk), origin);
            return None;
        }
        let has_surface = !chunk.mesh.indices.is_empty();
        let chunk: Gd<RefCounted> =
            has_surface.then(|| PortolanVolumeChunk::wrap(chunk).upcast())?;
        self.delivered.insert(key, chunk.clone());
        Some(chunk)
    }
}

fn settings_of(layer: &Gd<PortolanLayer>) -> VolumeSettings {
    let settings = layer.get("settings").try_to::<Gd<PortolanVolumeSettings>>();
    settings.map(|settings| settings.bind().load()).unwrap_or_default()
}
