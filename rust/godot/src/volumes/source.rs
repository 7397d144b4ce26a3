use std::collections::BTreeMap;

use godot::prelude::*;
use portolan_layers::{Axis, ChunkKey, Interest, LayerGraph, Point, Scheduler};
use portolan_world::Error;
use portolan_world::volume::{Volume, VolumeLayers, VolumeSettings};

use super::chunk::{self, PortolanVolumeChunk};
use super::settings::PortolanVolumeSettings;
use crate::layers::{Aim, Arrival, Member, PortolanLayer, Source};
use crate::physics::tracking::Spot;
use crate::viewers::Viewpoint;

pub const KIND_NAME: &str = "volume";
/// Metres of rock that get collision.
const AROUND_BODIES: f64 = 2.0 * Spot::GRID;

/// What a `PortolanVolumeLayer` says of itself.
#[derive(Clone, Default)]
struct Declaration {
    settings: VolumeSettings,
    distance: f64,
    collision_distance: f64,
}

#[godot_api(secondary)]
impl PortolanLayer {
    #[func(gd_self)]
    fn _portolan_declare_volume(
        this: Gd<Self>,
        settings: Option<Gd<PortolanVolumeSettings>>,
        distance: f64,
        collision_distance: f64,
    ) {
        let settings = settings.map(|settings| settings.bind().load()).unwrap_or_default();
        let [distance, collision_distance] = [distance, collision_distance].map(|it| it.max(0.0));
        Self::declare(this, |it| *it = Declaration { settings, distance, collision_distance });
    }
}

/// The rock of each node.
#[derive(Default)]
pub struct Volumes(BTreeMap<InstanceId, NodeVolume>);

struct NodeVolume {
    declared: Declaration,
    /// `None` if its settings are out of range.
    layers: Option<VolumeLayers>,
}

impl Volumes {
    fn running(&self) -> impl Iterator<Item = (InstanceId, &Declaration, VolumeLayers)> {
        self.0.iter().filter_map(|(&node, volume)| Some((node, &volume.declared, volume.layers?)))
    }

    fn is_solid_around(&self, spot: Spot, distance: f64, chunks: &Scheduler) -> bool {
        self.running().all(|(_, declared, layers)| {
            let distance = declared.collision_distance.min(distance);
            let Some(tiling) = chunks.graph().tiling(layers.solid) else { return true };
            // Every point of this cube is within the distance.
            let reach = (distance / 2.0).min(tiling.size / 2.0);
            let has_corner = |corner: i32| {
                let [x, y, z] =
                    [0, 1, 2].map(|axis| if corner >> axis & 1 == 0 { -reach } else { reach });
                let coord = tiling.coord_at(spot.position + Point::new(x, z));
                let mut key = ChunkKey::new(layers.solid, tiling.wrap(coord).0);
                key.storey = ((spot.height + y) / tiling.size).floor() as i64;
                chunks.chunk_in(layers.solid, key).is_some()
            };
            distance <= 0.0 || (0..8).all(has_corner)
        })
    }
}

impl Source for Volumes {
    fn follow_nodes(&mut self, nodes: &[Member], scheduler: &mut Scheduler) {
        let mut former = std::mem::take(&mut self.0);
        for member in nodes.iter().filter(|member| member.kind == KIND_NAME) {
            let declared = member.node.clone().bind_mut().declaration::<Declaration>().clone();
            // As text, since NaN would never equal itself.
            let describe = |it: &Declaration| format!("{:?}", it.settings);
            let layers = match former.remove(&member.id()) {
                Some(volume) if describe(&volume.declared) == describe(&declared) => volume.layers,
                volume => {
                    let (name, old) = (member.node.get_name(), volume.and_then(|it| it.layers));
                    let layers = scheduler.edit(|it| put(it, &name, &declared.settings, old));
                    if let Err(error) = &layers {
                        godot_error!("layer \"{name}\" gets no chunks: {error}");
                        remove(scheduler, old);
                    }
                    layers.ok()
                }
            };
            self.0.insert(member.id(), NodeVolume { declared, layers });
        }
        former.into_values().for_each(|volume| remove(scheduler, volume.layers));
    }

    fn add_interests(&mut self, aim: &Aim, interests: &mut Vec<Interest>) {
        for (_, declared, layers) in self.running() {
            for &Viewpoint { position, height, view_distance, collision_distance, .. } in
                aim.viewers
            {
                let drawn = declared.distance.min(view_distance);
                let solid = declared.collision_distance.min(collision_distance);
                interests
                    .extend((drawn > 0.0).then(|| layers.drawn_interest(position, height, drawn)));
                interests
                    .extend((solid > 0.0).then(|| layers.solid_interest(position, height, solid)));
            }
            let bodies = aim.bodies.iter().filter(|_| declared.collision_distance > 0.0);
            interests.extend(
                bodies.map(|it| layers.solid_interest(it.position, it.height, AROUND_BODIES)),
            );
        }
    }

    fn receive(&mut self, key: ChunkKey, chunks: &Scheduler) -> Option<Arrival> {
        self.running().find_map(|(node, _, layers)| {
            if let Some(cube) = chunks.chunk_in(layers.solid, key) {
                let corner = Point::new(cube.first[0] as f64, cube.first[2] as f64);
                let body = Arrival::of_body(corner * cube.voxel_size, chunk::shapes(&cube));
                return Some(body.only_for(node));
            }
            let cube = chunks.chunk_in(layers.drawn, key)?;
            let has_surface = !cube.mesh.indices.is_empty();
            Some(Arrival::of(has_surface.then(|| PortolanVolumeChunk::wrap(cube))).only_for(node))
        })
    }

    fn has_footing(&self, viewer: &Viewpoint, chunks: &Scheduler) -> bool {
        let spot = Spot { position: viewer.position, height: viewer.height };
        self.is_solid_around(spot, viewer.collision_distance, chunks)
    }

    fn is_coming_under(&self, body: Spot, chunks: &Scheduler) -> bool {
        !self.is_solid_around(body, Spot::GRID / 2.0, chunks)
    }
}

/// Where the `old` layers fit the settings, their chunks stay until the new ones are ready.
fn put(
    graph: &mut LayerGraph,
    name: &StringName,
    settings: &VolumeSettings,
    old: Option<VolumeLayers>,
) -> Result<VolumeLayers, Error> {
    let circumference = if let Axis::Wrapping(lap) = graph.space().x { Some(lap) } else { None };
    let volume = Volume::new(settings, circumference)?;
    if let Some(old) = old {
        if old.replace_in(graph, &volume)? {
            return Ok(old);
        }
        old.remove_from(graph)?;
    }
    Ok(VolumeLayers::add_to(graph, &name.to_string(), &volume)?)
}

fn remove(scheduler: &mut Scheduler, layers: Option<VolumeLayers>) {
    if let Some(Err(error)) = layers.map(|it| scheduler.edit(|graph| it.remove_from(graph))) {
        godot_error!("PortolanWorld: {error}");
    }
}
