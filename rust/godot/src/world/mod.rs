//! The world node: its public face here, its work in the modules below.

mod audience;
mod carry;
mod extras;
mod frame;
mod generator;
mod ground;
mod holding;
mod inspection;
mod notice;
mod orders;
mod origin;
mod places;
mod shapes;
mod shift;
mod sources;
mod stream;
mod ticker;
mod volume;
mod watchers;

use std::collections::VecDeque;

use godot::classes::PhysicsMaterial;
use godot::prelude::*;

use crate::hooks::{is_headless_game, on_signal};
use crate::map::PortolanMap;
use crate::report::PortolanLayerReport;
use crate::scripts::ScriptStream;
use crate::settings::PortolanSettings;
use audience::Audience;
use generator::Generator;
use holding::Holding;
pub use notice::Notice;
use origin::Origin;
use stream::Stream;
use volume::VolumeStream;
use watchers::Lookout;

const GROUP: &str = "_portolan_worlds";

/// Generates a planet in the background and streams it around its viewers.
///
/// The scene's zero starts at the start port's berth, and then follows the viewer: the world moves
/// every other node to match. Leave the world's own transform as it is; the planet ignores it.
#[derive(GodotClass)]
#[class(tool, base = Node3D)]
pub struct PortolanWorld {
    /// What to generate; null means the defaults. After a change, call `regenerate`.
    #[export]
    settings: Option<Gd<PortolanSettings>>,
    /// A world file to load in place of generating from `settings`. After a change, call `regenerate`.
    #[export(file = "*.portolan")]
    map_path: GString,
    /// Turn it off for a world of `PortolanVolumeLayer`s alone, which is endless and needs no map.
    #[export]
    has_planet: bool,
    /// Whether to generate in the first frame, unless a script has asked for or set a map by then.
    #[export]
    auto_generate: bool,
    /// Main-thread time for delivering chunks in each frame, their signal handlers included. At
    /// least one is delivered whatever the budget.
    #[export(range = (0.1, 16.0, 0.1, or_greater, suffix = "ms"))]
    frame_budget_ms: f64,
    /// How strongly far things sink below the horizon: 1 as on a ball of the map's circumference,
    /// 0 not at all. It only changes how things are drawn.
    #[export(range = (0.0, 2.0, 0.01))]
    curvature: f64,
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
    collision_layer: u32,
    /// The physics layers that the ground scans.
    #[export(flags_3d_physics)]
    collision_mask: u32,
    /// The ground's friction and bounce.
    #[export]
    physics_material: Option<Gd<PhysicsMaterial>>,
    /// Whether rigid bodies and characters near a viewer are kept from falling until the ground
    /// under them has collision. It locks their `axis_lock_linear_y` meanwhile.
    #[export]
    holds_bodies: bool,

    /// The planet, or null before `map_ready`. Set it to stream a map that you already have.
    #[var(set)]
    map: Option<Gd<PortolanMap>>,

    /// Whether anyone has asked for a map, cancelled one or set one yet.
    has_orders: bool,
    ticker: Option<Gd<Node>>,
    generator: Generator,
    stream: Option<Stream>,
    scripts: Option<ScriptStream>,
    /// Whether the script layers have to be asked what they are, and started again.
    are_scripts_stale: bool,
    volumes: Vec<VolumeStream>,
    /// Which kind of stream may deliver first.
    turn: usize,
    reports: Vec<Gd<PortolanLayerReport>>,
    /// Why the last generation gave no map.
    failure: Option<String>,
    origin: Origin,
    holding: Holding,
    lookout: Lookout,
    audience: Audience,
    notices: VecDeque<Notice>,
    base: Base<Node3D>,
}

#[godot_api]
impl INode3D for PortolanWorld {
    fn init(base: Base<Node3D>) -> Self {
        base.to_init_gd().add_to_group(GROUP);
        on_signal(&base, "tree_entered", "_portolan_enter");
        on_signal(&base, "tree_exiting", "_portolan_exit");
        on_signal(&base, "tree_exited", "_portolan_exited");
        Self {
            settings: None,
            map_path: GString::new(),
            draws_headless: false,
            has_planet: true,
            auto_generate: true,
            frame_budget_ms: 0.8,
            curvature: 1.0,
            month: 4.0,
            collision_layer: 1,
            collision_mask: 1,
            physics_material: None,
            holds_bodies: true,
            holding: Holding::default(),
            map: None,
            has_orders: false,
            ticker: None,
            generator: Generator::default(),
            stream: None,
            scripts: None,
            are_scripts_stale: false,
            volumes: Vec::new(),
            turn: 0,
            reports: Vec::new(),
            failure: None,
            origin: Origin::default(),
            lookout: Lookout::default(),
            audience: Audience::default(),
            notices: VecDeque::new(),
            base,
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.warnings()
    }
}

#[godot_api]
impl PortolanWorld {
    /// A stage of generation begins. `fraction` is how much of the whole is done, from 0 to 1.
    #[signal]
    fn generation_progressed(stage: GString, fraction: f64);

    /// `map` is new, and the scene's zero is at its start port's berth.
    #[signal]
    fn map_ready();

    /// No map could be made; the previous one stays. `message` names the cause and the fix.
    #[signal]
    fn generation_failed(message: GString);

    /// `offset` has been added to every scene position. Add it to any that you have stored.
    #[signal]
    fn origin_shifted(offset: Vector3);

    /// Starts on a new map from `map_path`, or else from `settings`. The present one stays until
    /// it is ready.
    #[func]
    fn regenerate(&mut self) {
        self.generator.start(self.order());
        self.has_orders = true;
    }

    /// Stops generating. No further signal comes of it, and the present map stays.
    #[func]
    fn cancel(&mut self) {
        self.generator.cancel();
        self.has_orders = true;
    }

    /// Whether a map is being generated.
    #[func]
    pub(crate) fn is_generating(&self) -> bool {
        self.generator.is_busy() || self.will_auto_generate()
    }

    /// False under `--headless`. The renderers then build nothing visual, and a built-in layer
    /// streams only while something is connected to its `chunk_ready`.
    #[func]
    fn is_drawing(&self) -> bool {
        self.draws_headless || !is_headless_game()
    }

    /// Whether the map and every chunk that the viewers want where they are now have been delivered.
    #[func]
    fn is_settled(&mut self) -> bool {
        self.aim();
        !self.generator.is_busy()
            && self.notices.is_empty()
            && self.stream.as_ref().map_or(self.is_endless(), Stream::is_settled)
            && self.idle_volumes().is_empty()
            && self.volumes.iter().all(VolumeStream::is_settled)
            && (!self.are_scripts_stale || self.is_endless())
            && self.scripts.as_ref().is_none_or(ScriptStream::is_settled)
    }

    #[func(gd_self)]
    fn _portolan_enter(mut this: Gd<Self>) {
        this.bind_mut().anticipate();
        ticker::attach_to(this);
    }

    #[func]
    fn _portolan_exit(&mut self) {
        self.suspend();
    }

    #[func(gd_self)]
    fn _portolan_exited(this: Gd<Self>) {
        ticker::detach_from(this);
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
    fn set_map(&mut self, map: Option<Gd<PortolanMap>>) {
        self.cancel();
        self.adopt(map);
    }
}
