use godot::builtin::RealConv;
use godot::classes::Camera3D;
use godot::prelude::*;
use portolan_layers::Point;
use portolan_world::local::View;

use super::destination::PortolanDestination;
use super::node::{DEFAULT_COLLISION_DISTANCE, DEFAULT_VIEW_DISTANCE, PortolanViewer};
use crate::origin::Origin;
use crate::support::engine::is_in_editor;

/// Metres from the map, beyond which a position can only be a mistake.
pub const MAX_POSITION: f64 = 1e8;
/// Metres. In the editor, collision is what lets nodes be dropped and snapped onto the ground.
const EDITOR_COLLISION_DISTANCE: f64 = 1000.0;

/// A viewer, a camera that stands in for one, or a destination, as it is in this frame.
#[derive(Clone)]
pub struct Viewpoint {
    /// Its world position, whose x may count on past the wrap.
    pub position: Point,
    /// Metres above sea level.
    pub height: f64,
    /// How far it sees, in metres. It may be 0, or infinite.
    pub view_distance: f64,
    /// How far it needs collision, likewise.
    pub collision_distance: f64,
    pub(crate) trunk_distance: f64,
    /// `None` for a destination.
    pub(crate) node: Option<Gd<Node3D>>,
    pub(crate) scene_position: Vector3,
}

impl Viewpoint {
    pub(super) fn of_viewer(viewer: Gd<PortolanViewer>, origin: Origin) -> Self {
        let PortolanViewer { view_distance, collision_distance, trunk_distance, .. } =
            *viewer.bind();
        Self {
            view_distance,
            collision_distance,
            trunk_distance,
            ..Self::at(viewer.upcast(), origin)
        }
    }

    pub(super) fn of_camera(camera: Gd<Camera3D>, origin: Origin) -> Self {
        let collision_distance =
            if is_in_editor() { EDITOR_COLLISION_DISTANCE } else { DEFAULT_COLLISION_DISTANCE };
        Self { collision_distance, ..Self::at(camera.upcast(), origin) }
    }

    /// It needs what the `leader` will need once it is there.
    pub(super) fn of_destination(
        destination: &Gd<PortolanDestination>,
        leader: Option<&Self>,
        origin: Origin,
    ) -> Self {
        let position = destination.bind().position();
        let usual = Self {
            collision_distance: DEFAULT_COLLISION_DISTANCE,
            ..Self::without_node(Vector3::ZERO, origin)
        };
        let like = leader.cloned().unwrap_or(usual);
        let scene_position = origin.to_scene(position, like.scene_position.y);
        Self { position: origin.on_nearest_lap(position), scene_position, node: None, ..like }
    }

    fn at(node: Gd<Node3D>, origin: Origin) -> Self {
        Self { node: Some(node.clone()), ..Self::without_node(node.get_global_position(), origin) }
    }

    fn without_node(scene_position: Vector3, origin: Origin) -> Self {
        Self {
            position: origin.unwrapped(scene_position),
            height: scene_position.y.as_f64(),
            view_distance: DEFAULT_VIEW_DISTANCE,
            collision_distance: 0.0,
            trunk_distance: 0.0,
            node: None,
            scene_position,
        }
    }

    /// Where it is and how far it sees.
    pub fn view(&self) -> View {
        View { position: self.position, distance: self.view_distance }
    }

    pub(crate) fn is_within(&self, node: &Gd<Node3D>) -> bool {
        self.node.as_ref().is_some_and(|own| own == node || node.is_ancestor_of(own))
    }

    pub(crate) fn lose_ground(&self) {
        if let Some(Ok(mut viewer)) = self.node.clone().map(Gd::try_cast::<PortolanViewer>) {
            viewer.bind_mut().has_ground = false;
        }
    }

    /// Tells a viewer whether it has ground where it now is. If that is new, gives what emits its signal.
    pub(crate) fn check_ground(
        &self,
        origin: Origin,
        has_ground: impl FnOnce(&Self) -> bool,
    ) -> Option<Box<dyn FnOnce()>> {
        // A handler may have freed or moved it since the frame began.
        let node = self.node.as_ref().filter(|it| it.is_instance_valid() && it.is_inside_tree())?;
        let mut viewer = node.clone().try_cast::<PortolanViewer>().ok()?;
        let now = Self::of_viewer(viewer.clone(), origin);
        let has_ground = now.is_near_the_map() && has_ground(&now);
        let had_ground = std::mem::replace(&mut viewer.bind_mut().has_ground, has_ground);
        let emit = move || {
            if viewer.is_instance_valid() {
                viewer.signals().ground_ready().emit();
            }
        };
        (has_ground && !had_ground).then(|| Box::new(emit) as _)
    }

    pub(super) fn is_near_the_map(&self) -> bool {
        self.position.length() + self.height.abs() <= MAX_POSITION
    }
}
