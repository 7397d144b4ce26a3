use godot::prelude::*;

use crate::support::engine::method;

pub const GROUP: &str = "_portolan_viewers";
pub const DEFAULT_VIEW_DISTANCE: f64 = 25_000.0;
pub const DEFAULT_COLLISION_DISTANCE: f64 = 300.0;

/// A node around which chunks are kept. It can be anywhere in the world's scene, and there can be
/// several. With none, each camera that draws the world serves as one.
#[derive(GodotClass)]
#[class(tool, base = Node3D)]
pub struct PortolanViewer {
    /// How far things are drawn, up to 128 cells. 0 draws none.
    #[export(range = (0.0, 100000.0, 1.0, or_greater, suffix = "m"))]
    #[var(set)]
    pub view_distance: f64,
    /// How far the ground has collision, up to 4 cells. 0 gives it none.
    #[export(range = (0.0, 4096.0, 1.0, or_greater, suffix = "m"))]
    #[var(set)]
    pub collision_distance: f64,
    /// How far the trunks of plants have collision, up to 512 m. 0 gives them none.
    #[export(range = (0.0, 512.0, 1.0, suffix = "m"))]
    #[var(set)]
    pub trunk_distance: f64,
    pub has_ground: bool,
    base: Base<Node3D>,
}

#[godot_api]
impl INode3D for PortolanViewer {
    fn init(base: Base<Node3D>) -> Self {
        let mut node = base.to_init_gd();
        node.add_to_group(GROUP);
        // A script's `_exit_tree` would replace this class's own, but it cannot take a signal away.
        node.signals().tree_exiting().to_untyped().connect(&method!(node, Self::_portolan_exit));
        Self {
            view_distance: DEFAULT_VIEW_DISTANCE,
            collision_distance: DEFAULT_COLLISION_DISTANCE,
            trunk_distance: 0.0,
            has_ground: false,
            base,
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        let is_blind = self.view_distance + self.collision_distance + self.trunk_distance == 0.0;
        let warning = "All its distances are 0, so it gets no terrain and no collision. Raise one, or remove it and the camera will serve.";
        is_blind.then(|| GString::from(warning)).into_iter().collect()
    }
}

#[godot_api]
impl PortolanViewer {
    /// `is_ground_ready` has become true: at the start, and again after a teleport.
    #[signal]
    pub fn ground_ready();

    /// Whether the ground under the viewer has collision. With a `collision_distance` of 0, whether
    /// it has been delivered in full detail.
    #[func]
    fn is_ground_ready(&self) -> bool {
        self.has_ground
    }

    #[func]
    fn _portolan_exit(&mut self) {
        self.has_ground = false;
    }

    #[func]
    fn set_view_distance(&mut self, metres: f64) {
        set_distance("view_distance", &mut self.view_distance, metres);
        self.base_mut().update_configuration_warnings();
    }

    #[func]
    fn set_trunk_distance(&mut self, metres: f64) {
        set_distance("trunk_distance", &mut self.trunk_distance, metres);
        self.base_mut().update_configuration_warnings();
    }

    #[func]
    fn set_collision_distance(&mut self, metres: f64) {
        set_distance("collision_distance", &mut self.collision_distance, metres);
        self.base_mut().update_configuration_warnings();
    }
}

fn set_distance(name: &str, distance: &mut f64, metres: f64) {
    if metres >= 0.0 {
        *distance = metres;
    } else {
        godot_error!(
            "PortolanViewer: {name} cannot be {metres}; it must be 0 or more, and stays {distance}"
        );
    }
}
