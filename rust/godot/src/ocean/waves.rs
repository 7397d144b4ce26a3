use godot::builtin::RealConv;
use godot::prelude::*;
use portolan_world::{Error, HeightModel, SeaState, Surface, Waves};

use crate::support::convert::usable;
use crate::support::reals::{vector3, vector4};
use crate::support::resources::emit_changed;

/// Metres around the default planet.
const DEFAULT_CIRCUMFERENCE: f64 = 524_288.0;

/// A fixed set of trochoidal waves, whose amplitudes follow the wind. Its queries are for deep
/// water, and take world positions and seconds. `PortolanSea` has those that know of shores.
#[derive(GodotClass)]
#[class(tool, base = Resource)]
pub struct PortolanWaves {
    /// The wind at 10 m above the sea.
    #[export(range = (0.0, 35.0, 0.01, suffix = "m/s"))]
    #[var(get, set)]
    wind_speed: PhantomVar<f64>,
    /// Where the wind blows to, in radians from east toward south, as `Vector2.angle` gives it.
    #[export(range = (-180.0, 180.0, 0.1, radians_as_degrees))]
    #[var(get, set)]
    wind_direction: PhantomVar<f64>,
    /// The open water that the wind has crossed. Less makes a lower and shorter sea.
    #[export(range = (100.0, 2000000.0, 1.0, exp, suffix = "m"))]
    #[var(get, set)]
    fetch: PhantomVar<f64>,
    /// The formula for the waves' height.
    #[export(enum = (Bretschneider = 0, YoungVerhagen))]
    #[var(get, set)]
    height_model: PhantomVar<i64>,
    /// Metres eastward after which the waves repeat exactly. A sea sets it to its map's.
    #[var(set)]
    circumference: f64,
    pub waves: Waves,
    base: Base<Resource>,
}

#[godot_api]
impl IResource for PortolanWaves {
    fn init(base: Base<Resource>) -> Self {
        Self {
            wind_speed: PhantomVar::default(),
            wind_direction: PhantomVar::default(),
            fetch: PhantomVar::default(),
            height_model: PhantomVar::default(),
            circumference: DEFAULT_CIRCUMFERENCE,
            waves: Waves::new(DEFAULT_CIRCUMFERENCE, SeaState::default())
                .expect("the defaults are valid"),
            base,
        }
    }
}

#[godot_api]
impl PortolanWaves {
    /// A `height_model`.
    #[constant]
    const BRETSCHNEIDER: i64 = 0;
    /// A `height_model`.
    #[constant]
    const YOUNG_VERHAGEN: i64 = 1;

    /// How far the water that rests at `x` and `z` has moved.
    #[func]
    fn get_displacement(&self, x: f64, z: f64, time: f64) -> Vector3 {
        usable("PortolanWaves.get_displacement", x, z, time)
            .map_or(Vector3::ZERO, |at| vector3(self.waves.displacement(at, time)))
    }

    /// The height of the water that is over `x` and `z`.
    #[func]
    fn get_height(&self, x: f64, z: f64, time: f64) -> f32 {
        self.surface("PortolanWaves.get_height", x, z, time).map_or(0.0, |it| it.height)
    }

    /// The normal of the water that is over `x` and `z`.
    #[func]
    fn get_normal(&self, x: f64, z: f64, time: f64) -> Vector3 {
        self.surface("PortolanWaves.get_normal", x, z, time)
            .map_or(Vector3::UP, |it| vector3(it.normal))
    }

    /// Metres: four standard deviations of the surface, or the mean of the highest third of waves.
    #[func]
    fn get_significant_height(&self) -> f32 {
        self.waves.significant_height()
    }

    /// The width of the water's orbits for each metre of their height, up to 1.
    #[func]
    fn get_choppiness(&self) -> f32 {
        self.waves.choppiness()
    }

    /// For a shader, from the longest wave on: radians a metre eastward and southward, the
    /// amplitude, and the phase at `x` and `z`. There are at most 68.
    #[func]
    fn _get_terms(&self, x: f64, z: f64, time: f64) -> PackedVector4Array {
        let anchor = usable("PortolanWaves._get_terms", x, z, time);
        let terms = anchor.into_iter().flat_map(|anchor| self.waves.terms(anchor, time));
        terms.map(vector4).collect::<Vec<_>>().into()
    }

    /// The wind in metres a second, eastward and southward.
    #[func]
    fn get_wind(&self) -> Vector2 {
        Vector2::from_angle(self.get_wind_direction() as real) * self.get_wind_speed() as real
    }

    /// Sets `wind_speed` and `wind_direction` at once. More than 35 m/s counts as 35.
    #[func]
    fn set_wind(&mut self, wind: Vector2) {
        self.change(|state| {
            state.wind_speed = wind.length().as_f64().clamp(0.0, SeaState::MAX_WIND_SPEED);
            state.wind_direction = wind.angle().as_f64();
        });
    }

    #[func]
    fn get_wind_speed(&self) -> f64 {
        self.waves.state().wind_speed
    }

    #[func]
    fn set_wind_speed(&mut self, speed: f64) {
        self.change(|state| state.wind_speed = speed);
    }

    #[func]
    fn get_wind_direction(&self) -> f64 {
        self.waves.state().wind_direction
    }

    #[func]
    fn set_wind_direction(&mut self, radians: f64) {
        self.change(|state| state.wind_direction = radians);
    }

    #[func]
    fn get_fetch(&self) -> f64 {
        self.waves.state().fetch
    }

    #[func]
    fn set_fetch(&mut self, metres: f64) {
        self.change(|state| state.fetch = metres);
    }

    #[func]
    fn get_height_model(&self) -> i64 {
        (self.waves.state().height_model == HeightModel::YoungVerhagen).into()
    }

    #[func]
    fn set_height_model(&mut self, model: i64) {
        match model {
            Self::BRETSCHNEIDER => self.change(|it| it.height_model = HeightModel::Bretschneider),
            Self::YOUNG_VERHAGEN => self.change(|it| it.height_model = HeightModel::YoungVerhagen),
            _ => godot_error!(
                "PortolanWaves: height_model is {model}, but must be BRETSCHNEIDER or YOUNG_VERHAGEN"
            ),
        }
    }

    #[func]
    pub fn set_circumference(&mut self, metres: f64) {
        match Waves::new(metres, self.waves.state()) {
            Ok(_) if metres == self.circumference => {}
            Ok(waves) => {
                (self.waves, self.circumference) = (waves, metres);
                emit_changed(&mut self.base_mut());
            }
            Err(error) => refuse(error),
        }
    }
}

impl PortolanWaves {
    fn change(&mut self, edit: impl FnOnce(&mut SeaState)) {
        let mut state = self.waves.state();
        edit(&mut state);
        if state != self.waves.state() {
            self.waves
                .set_state(state)
                .map_or_else(refuse, |()| emit_changed(&mut self.base_mut()));
        }
    }

    fn surface(&self, method: &str, x: f64, z: f64, time: f64) -> Option<Surface> {
        Some(self.waves.surface(usable(method, x, z, time)?, time))
    }
}

fn refuse(error: Error) {
    godot_error!("PortolanWaves: {error}; it stays as it was");
}
