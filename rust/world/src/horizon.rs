/// Metres within which nothing sinks, as in `planet.gdshaderinc`.
const FLAT_DISTANCE: f64 = 400.0;

/// How far a thing `distance` metres from the eye is lowered, and how much more for each further metre.
pub fn drop_at(sink: f64, distance: f64) -> (f64, f64) {
    let beyond = (distance - FLAT_DISTANCE).max(0.0);
    (sink * beyond * beyond, 2.0 * sink * beyond)
}

/// The sea's horizon on a planet that is drawn as if it were round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Horizon {
    sink: f64,
    distance: f64,
}

impl Horizon {
    /// `sink` is the metres that a thing is lowered for each squared metre of its distance past
    /// 400 m. An eye under the sea counts as on it.
    pub fn new(sink: f64, eye_height: f64) -> Self {
        let beyond = if sink > 0.0 { eye_height.max(0.0) / sink } else { f64::INFINITY };
        Self { sink, distance: (FLAT_DISTANCE * FLAT_DISTANCE + beyond).sqrt() }
    }

    /// Metres to it. Infinite on a flat planet.
    pub fn distance(self) -> f64 {
        self.distance
    }

    /// The height up to which the sea hides what stands `distance` metres away.
    pub fn hidden_height(self, distance: f64) -> f64 {
        let beyond = (distance - self.distance).max(0.0);
        self.sink * beyond * beyond
    }
}
