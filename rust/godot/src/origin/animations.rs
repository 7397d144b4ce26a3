//! An animation sets a node's position outright, so its keys have to move when the node does.

use std::collections::BTreeMap;

use godot::classes::animation::TrackType;
use godot::classes::{Animation, AnimationMixer, AnimationTree};
use godot::prelude::*;

use crate::support::engine::lineage;

/// An animation and one of its tracks.
type TrackId = (InstanceId, i32);

/// The tracks that shifts have moved. Dropping it puts them back, since a scene that is loaded again
/// shares them, but starts from its own origin.
#[derive(Default)]
pub struct MovedKeys(BTreeMap<TrackId, Keys>);

struct Keys {
    /// Adding each shift to the last would round them again and again.
    original: Vec<Variant>,
    moved_by: Vector3,
    /// That of a track of one number.
    axis: Option<Vector3Axis>,
}

struct Track {
    index: i32,
    node: NodePath,
    axis: Option<Vector3Axis>,
}

impl MovedKeys {
    /// `moves` has how far the position of each carried node has changed.
    pub fn follow(&mut self, mixers: &[Gd<AnimationMixer>], moves: &BTreeMap<InstanceId, Vector3>) {
        let mixers = Vec::from_iter(mixers.iter().filter(|it| it.is_instance_valid()));
        let (mut tracks, mut due, mut trees) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
        let move_of = |mixer: &Gd<AnimationMixer>, track: &Track| {
            let node = root_of(mixer)?.get_node_or_null(&track.node)?;
            // The next instance of that scene would share the keys, wherever it is put.
            let is_own_scene =
                mixer.get_owner().as_ref() == Some(&node) && !node.get_scene_file_path().is_empty();
            moves.get(&node.instance_id()).copied().filter(|_| !is_own_scene)
        };
        // Within a carried node, positions stay as they are.
        let is_within =
            |root| lineage(root).skip(1).any(|it| moves.contains_key(&it.instance_id()));
        for mixer in mixers.iter().filter(|it| root_of(it).is_some_and(|root| !is_within(root))) {
            for name in mixer.get_animation_list().as_slice().iter().map(StringName::from) {
                let Some(animation) = mixer.get_animation(&name) else { continue };
                let id = animation.instance_id();
                for track in tracks.entry(id).or_insert_with(|| position_tracks(&animation)).iter()
                {
                    let Some(step) = move_of(mixer, track) else { continue };
                    trees.extend(
                        (*mixer)
                            .clone()
                            .try_cast::<AnimationTree>()
                            .ok()
                            .map(|it| (it.instance_id(), it)),
                    );
                    let agrees = |other: &&Gd<AnimationMixer>| {
                        !other.has_animation(&name)
                            || other.get_animation(&name).as_ref() != Some(&animation)
                            || move_of(other, track).is_some()
                    };
                    due.entry((id, track.index))
                        .or_insert_with(|| mixers.iter().all(agrees).then_some((step, track.axis)));
                }
            }
        }
        self.0.retain(|track, _| track.0.lookup_validity());
        for (track, (step, axis)) in due.into_iter().filter_map(|(track, due)| Some((track, due?)))
        {
            let now = read(track);
            let known = self.0.remove(&track).filter(|keys| keys.values().eq(now.iter().cloned()));
            let mut keys = known.unwrap_or(Keys { original: now, moved_by: Vector3::ZERO, axis });
            keys.moved_by += step;
            write(track, keys.values());
            self.0.insert(track, keys);
        }
        // They keep what they blend from.
        trees.into_values().for_each(|mut tree| tree.clear_caches());
    }
}

impl Drop for MovedKeys {
    fn drop(&mut self) {
        for (track, keys) in std::mem::take(&mut self.0) {
            if keys.values().eq(read(track)) {
                write(track, keys.original.into_iter());
            }
        }
    }
}

impl Keys {
    fn values(&self) -> impl Iterator<Item = Variant> {
        self.original.iter().map(|key| self.moved(key).unwrap_or_else(|| key.clone()))
    }

    fn moved(&self, key: &Variant) -> Option<Variant> {
        Some(match key.get_type() {
            VariantType::VECTOR3 => (key.to::<Vector3>() + self.moved_by).to_variant(),
            VariantType::TRANSFORM3D => {
                key.to::<Transform3D>().translated(self.moved_by).to_variant()
            }
            // A Bezier key: its value, and then its handles.
            VariantType::ARRAY => {
                let mut parts = key.try_to::<VarArray>().ok()?.duplicate_shallow();
                parts.set(0, &self.moved(&parts.get(0)?)?);
                parts.to_variant()
            }
            _ => (key.try_to_relaxed::<real>().ok()? + self.moved_by[self.axis?]).to_variant(),
        })
    }
}

fn root_of(mixer: &Gd<AnimationMixer>) -> Option<Gd<Node>> {
    mixer.get_node_or_null(&mixer.get_root_node())
}

fn position_tracks(animation: &Gd<Animation>) -> Vec<Track> {
    let describe = |index| {
        let (kind, path) =
            (animation.track_get_type(index), animation.track_get_path(index).to_string());
        let (node, property) = path.split_once(':').unwrap_or((&path, ""));
        let axis = match (kind, property.trim_start_matches("global_")) {
            (TrackType::POSITION_3D, "") if !animation.track_is_compressed(index) => None,
            (TrackType::VALUE, "position" | "transform") => None,
            (TrackType::VALUE | TrackType::BEZIER, "position:x") => Some(Vector3Axis::X),
            (TrackType::VALUE | TrackType::BEZIER, "position:z") => Some(Vector3Axis::Z),
            _ => return None,
        };
        Some(Track { index, node: (if node.is_empty() { "." } else { node }).into(), axis })
    };
    (0..animation.get_track_count()).filter_map(describe).collect()
}

fn animation_of((id, track): TrackId) -> Option<Gd<Animation>> {
    Gd::<Animation>::try_from_instance_id(id).ok().filter(|it| track < it.get_track_count())
}

fn read(track: TrackId) -> Vec<Variant> {
    let Some(animation) = animation_of(track) else { return Vec::new() };
    (0..animation.track_get_key_count(track.1))
        .map(|key| animation.track_get_key_value(track.1, key))
        .collect()
}

fn write(track: TrackId, values: impl Iterator<Item = Variant>) {
    let Some(mut animation) = animation_of(track) else { return };
    // Each change would make its players clear their caches, which stops their sounds.
    let was_blocking = animation.is_blocking_signals();
    animation.set_block_signals(true);
    (0..).zip(values).for_each(|(key, value)| animation.track_set_key_value(track.1, key, &value));
    animation.set_block_signals(was_blocking);
}
