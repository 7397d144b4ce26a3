use godot::classes::object::ConnectFlags;
use godot::classes::{Camera3D, PhysicsMaterial};
use godot::prelude::*;

use super::delivery::Delivery;
use super::generation::Generation;
use super::order::Order;
use super::shaping::Shaping;
use crate::curve::Curving;
use crate::edits::PortolanEdits;
use crate::layers::{LayerKind, PortolanLayerReport};
use crate::map::{PortolanMap, PortolanSettings};
use crate::origin::{DEFAULT_SHIFT_DISTANCE, MovedKeys, Origin, Tweens};
use crate::physics::Surface;
use crate::physics::holding::Holding;
use crate::physics::tracking::Tracking;
use crate::support::engine::{is_headless_game, is_in_editor, lineage, method};
use crate::support::resources::follow;
use crate::viewers::Viewers;

pub const GROUP: &str = "_portolan_worlds";

/// Generates a planet in the background and streams it around its viewers.
///
/// The scene's zero starts at the start port's berth, and then follows the viewer: the world moves
/// every other node to match. The planet cannot be moved, turned or scaled, by this node or by its parents.
#[derive(GodotClass)]
#[class(tool, base = Node3D)]
pub struct PortolanWorld {
    /// What to generate; null means the defaults. After a change, call `regenerate`.
    #[export]
    #[var(set)]
    pub(super) settings: Option<Gd<PortolanSettings>>,
    /// A world file to load in place of generating from `settings`. After a change, call `regenerate`.
    #[export(file = "*.portolan")]
    #[var(set)]
    map_path: GString,
    /// The changes to the ground and the plants. It is never null, and is saved with the scene.
    #[export]
    #[var(get, set)]
    edits: PhantomVar<Option<Gd<PortolanEdits>>>,
    /// Turn it off for a world of `PortolanVolumeLayer`s alone, which is endless and needs no map.
    #[export]
    #[var(set)]
    pub(super) has_planet: bool,
    /// Whether to generate in the first frame, unless a script has asked for or set a map by then.
    #[export]
    auto_generate: bool,
    /// Main-thread time for delivering chunks in each frame, their signal handlers included. At
    /// least one is delivered whatever the budget, and for two frames after an edit it is tripled.
    #[export(range = (0.1, 16.0, 0.1, or_greater, suffix = "ms"))]
    pub(super) frame_budget_ms: f64,
    /// How strongly far things sink below the horizon: 1 as on a ball of the map's circumference,
    /// 0 not at all. It only changes how things are drawn.
    #[export(range = (0.0, 2.0, 0.01))]
    pub(super) curvature: f64,
    /// How far the leading viewer may go from the scene's zero before the origin shifts to it. At 0 it
    /// never shifts, and positions lose precision far from the start.
    #[export(range = (0.0, 16384.0, 1.0, or_greater, suffix = "m"))]
    #[var(set)]
    pub(super) origin_shift_distance: f64,
    /// The season, for the wind and the sun: 1 is the middle of January. It wraps.
    #[export(range = (0.5, 12.5, 0.01))]
    #[var(set)]
    month: f64,

    /// Has the renderers work under `--headless` too, for tests and benchmarks. Set it before the
    /// world enters the tree.
    #[var]
    draws_headless: bool,

    /// The physics layers that the ground is on.
    #[export_group(name = "Collision")]
    #[export(flags_3d_physics)]
    #[var(set)]
    pub(super) collision_layer: u32,
    /// The physics layers that the ground scans.
    #[export(flags_3d_physics)]
    #[var(set)]
    collision_mask: u32,
    /// The ground's friction and bounce.
    #[export]
    #[var(set)]
    physics_material: Option<Gd<PhysicsMaterial>>,
    /// Whether the ground and buildings get collision around each rigid body and character, however far
    /// it is from a viewer.
    #[export]
    pub(super) collision_follows_bodies: bool,
    /// Whether rigid bodies and characters are kept from falling until what is under them has
    /// collision. It locks their `axis_lock_linear_y` meanwhile.
    #[export]
    pub(super) holds_bodies: bool,

    /// The planet, or null before `map_ready`. Set it to stream a map that you already have.
    #[var(set)]
    pub(super) map: Option<Gd<PortolanMap>>,

    /// Whether `map_ready` is due.
    pub(super) is_map_unannounced: bool,
    pub(super) generation: Generation,
    pub(super) shaping: Shaping,
    pub(super) viewers: Viewers,
    pub(super) origin: Origin,
    pub(super) moved_keys: MovedKeys,
    pub(super) tweens: Tweens,
    pub(super) delivery: Delivery,
    pub(super) tracking: Tracking,
    pub(super) holding: Holding,
    pub(super) is_hold_due: bool,
    pub(super) curving: Curving,
    /// Whether it was last found moved, turned or scaled, which is said once.
    pub(super) is_displaced: bool,
    pub(super) ticker: Option<Gd<Node>>,
    base: Base<Node3D>,
}

#[godot_api]
impl PortolanWorld {
    /// A stage of generation begins. `fraction` is how much of the whole is done, from 0 to 1.
    #[signal]
    pub(super) fn generation_progressed(stage: GString, fraction: f64);

    /// `map` is new, and the scene's zero is at its start port's berth.
    #[signal]
    pub(super) fn map_ready();

    /// No map could be made; the previous one stays. `message` names the cause and the fix.
    #[signal]
    pub(super) fn generation_failed(message: GString);

    /// `offset` has been added to every scene position. Add it to any that you have stored.
    #[signal]
    pub(super) fn origin_shifted(offset: Vector3);

    /// Edits have changed the ground within these world positions, which may run past the wrap. Queries
    /// have the new ground already, and chunks follow within a few frames.
    #[signal]
    pub(super) fn ground_changed(area: Rect2);

    /// `settings`, something within them, `map_path` or `has_planet` has changed. The world does not
    /// regenerate by itself; the editor's preview does so on this signal.
    #[signal]
    fn settings_changed();

    /// Starts on a new map from `map_path`, or else from `settings`. The present one stays until
    /// it is ready.
    #[func]
    pub(super) fn regenerate(&mut self) {
        self.generation.start(self.order());
    }

    /// Stops generating. No further signal comes of it, and the present map stays.
    #[func]
    fn cancel(&mut self) {
        self.generation.cancel();
    }

    /// Whether a map is being generated.
    #[func]
    pub(super) fn is_generating(&self) -> bool {
        self.generation.is_busy() || self.will_auto_generate()
    }

    /// False under `--headless`. The renderers then build nothing visual, and a built-in layer
    /// streams only while something is connected to its `chunk_ready`.
    #[func]
    pub(super) fn is_drawing(&self) -> bool {
        self.draws_headless || !is_headless_game()
    }

    /// Whether the map and every chunk that the viewers want where they are now have been delivered.
    #[func]
    fn is_settled(&mut self) -> bool {
        self.keep_streaming();
        self.aim();
        !self.generation.is_busy() && !self.is_map_unannounced && self.delivery.is_settled()
    }

    /// The world that `node` is under, or else the first that shares its 3D space; or null.
    #[func]
    fn find(node: Option<Gd<Node>>) -> Option<Gd<PortolanWorld>> {
        let node = node?;
        Self::above(node.clone()).or_else(|| {
            let space = node.get_viewport()?.find_world_3d();
            let worlds = node.get_tree().get_nodes_in_group(GROUP);
            let mut worlds = worlds.iter_shared().filter_map(|it| it.try_cast::<Self>().ok());
            worlds.find(|world| world.get_world_3d() == space)
        })
    }

    /// The main camera, which is the first of `get_cameras`, or null.
    #[func]
    fn get_camera(&self) -> Option<Gd<Camera3D>> {
        self.cameras().into_iter().next()
    }

    /// The current camera of each viewport that draws this world, with that of its own viewport first.
    /// The sea, the sky and the curve are drawn for each, and they stand in for viewers.
    #[func]
    fn get_cameras(&self) -> Array<Gd<Camera3D>> {
        self.cameras().into_iter().collect()
    }

    /// Makes `camera` the only one that counts. Null goes back to all of them. In the editor, where
    /// the plugin sets it, null ends the preview.
    #[func]
    fn set_camera(&mut self, camera: Option<Gd<Camera3D>>) {
        self.viewers.chosen_camera = camera.map(|camera| camera.instance_id());
    }

    /// What each layer is doing. It never waits for the workers, and
    /// gives the previous answer while they are planning.
    #[func]
    fn get_layer_reports(&mut self) -> Array<Gd<PortolanLayerReport>> {
        self.delivery.reports().iter().cloned().collect()
    }

    #[func]
    fn set_map(&mut self, map: Option<Gd<PortolanMap>>) {
        self.cancel();
        self.adopt(map);
    }

    #[func]
    fn set_settings(&mut self, settings: Option<Gd<PortolanSettings>>) {
        let old = std::mem::replace(&mut self.settings, settings.clone());
        // Deferred, since a resource may be changed on any thread.
        let listener = method!(self.base(), Self::_portolan_tell_of_settings);
        follow(old.clone(), settings.clone(), &listener, ConnectFlags::DEFERRED);
        if old != settings {
            self._portolan_tell_of_settings();
        }
    }

    #[func]
    fn get_edits(&self) -> Option<Gd<PortolanEdits>> {
        Some(self.shaping.edits.clone())
    }

    #[func]
    fn set_edits(&mut self, edits: Option<Gd<PortolanEdits>>) {
        let old = self.shaping.edits.clone();
        self.shaping.set_edits(edits);
        if is_in_editor() {
            let listener = method!(self.base(), Node::update_configuration_warnings);
            follow([old], self.get_edits(), &listener, ConnectFlags::DEFERRED);
        }
    }

    #[func]
    fn set_map_path(&mut self, path: GString) {
        if std::mem::replace(&mut self.map_path, path) != self.map_path {
            self._portolan_tell_of_settings();
        }
    }

    #[func]
    fn set_has_planet(&mut self, has_planet: bool) {
        if std::mem::replace(&mut self.has_planet, has_planet) != has_planet {
            self._portolan_tell_of_settings();
        }
    }

    #[func]
    fn set_month(&mut self, month: f64) {
        if month.is_finite() {
            self.month = month;
        } else {
            godot_error!(
                "PortolanWorld: month cannot be {month}; it must be finite, and January is 1"
            );
        }
    }

    #[func]
    fn set_origin_shift_distance(&mut self, metres: f64) {
        if metres >= 0.0 {
            self.origin_shift_distance = metres;
        } else {
            godot_error!(
                "PortolanWorld: origin_shift_distance cannot be {metres}; give 0 for no shifts, or more"
            );
        }
    }

    #[func]
    fn set_collision_layer(&mut self, layers: u32) {
        self.collision_layer = layers;
        self._portolan_update_surface();
    }

    #[func]
    fn set_collision_mask(&mut self, layers: u32) {
        self.collision_mask = layers;
        self._portolan_update_surface();
    }

    #[func]
    fn set_physics_material(&mut self, material: Option<Gd<PhysicsMaterial>>) {
        let old = std::mem::replace(&mut self.physics_material, material.clone());
        let listener = method!(self.base(), Self::_portolan_update_surface);
        follow(old, material, &listener, ConnectFlags::DEFERRED);
        self._portolan_update_surface();
    }

    #[func]
    fn _portolan_tell_of_settings(&mut self) {
        self.signals().settings_changed().emit();
    }

    #[func]
    fn _portolan_update_surface(&mut self) {
        self.delivery.set_surface(self.surface());
    }
}

impl PortolanWorld {
    pub(super) fn new(kinds: Vec<LayerKind>, base: Base<Node3D>) -> Self {
        Self {
            settings: None,
            map_path: GString::new(),
            edits: PhantomVar::default(),
            has_planet: true,
            auto_generate: true,
            frame_budget_ms: 0.8,
            curvature: 1.0,
            origin_shift_distance: DEFAULT_SHIFT_DISTANCE,
            month: 4.0,
            draws_headless: false,
            collision_layer: 1,
            collision_mask: 1,
            physics_material: None,
            collision_follows_bodies: true,
            holds_bodies: true,
            map: None,
            is_map_unannounced: false,
            generation: Generation::default(),
            shaping: Shaping::new(),
            viewers: Viewers::default(),
            origin: Origin::default(),
            moved_keys: MovedKeys::default(),
            tweens: Tweens::default(),
            delivery: Delivery::new(kinds),
            tracking: Tracking::default(),
            holding: Holding::default(),
            is_hold_due: false,
            curving: Curving::default(),
            is_displaced: false,
            ticker: None,
            base,
        }
    }

    /// The node itself counts.
    pub(super) fn above(node: Gd<Node>) -> Option<Gd<Self>> {
        lineage(node).find_map(|node| node.try_cast().ok())
    }

    pub(super) fn will_auto_generate(&self) -> bool {
        self.has_planet
            && self.auto_generate
            && !self.generation.has_had_orders()
            && !is_in_editor()
    }

    /// The rest of a scene takes about as long to get ready as the map does, so they do it together.
    pub(super) fn anticipate(&mut self) {
        let has_heightmap = self.settings.as_ref().is_some_and(|it| it.bind().has_heightmap());
        let is_likely = self.will_auto_generate() && self.map_path.is_empty() && !has_heightmap;
        if is_likely && let Ok(order) = self.order() {
            self.generation.anticipate(order);
        }
    }

    fn order(&self) -> Result<Order, portolan_world::Error> {
        Order::new(&self.map_path, self.settings.clone(), self.is_drawing())
    }

    pub(super) fn surface(&self) -> Surface {
        Surface::new(self.collision_layer, self.collision_mask, self.physics_material.as_ref())
    }

    pub(super) fn warnings(&self) -> PackedStringArray {
        let refused = self.settings.as_ref().and_then(|settings| settings.bind().check().err());
        let failure =
            refused.map(|error| error.to_string()).or_else(|| self.generation.failure.clone());
        let warnings = [
            failure.map(|message| format!("No map can be made: {message}.")),
            self.displacement(),
            self.shaping.edits.bind().warning().map(String::from),
        ];
        let of_map = self.map.iter().flat_map(|map| map.bind().map.warnings().to_vec());
        let of_map = of_map.map(|warning| format!("The map is made, but {warning}."));
        warnings.into_iter().flatten().chain(of_map).map(|it| GString::from(&it)).collect()
    }
}
