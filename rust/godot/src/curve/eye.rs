use godot::builtin::RealConv;
use godot::classes::Camera3D;
use godot::prelude::*;
use portolan_world::addon::drop_at;

/// Radians by which the near end of a large mesh may be off, for the sake of its far end.
const NEAR_ERROR: f64 = 3e-4;

/// Radians, and a twentieth of a pixel.
const UNNOTICED: f64 = 5e-5;

/// A camera, as the curve is drawn for it.
#[derive(Clone, Copy)]
pub struct Eye {
    pub position: Vector3,
    pub far: real,
    pub cull_mask: u32,
    sink: f64,
}

/// The plane that touches the curve under a point.
#[derive(Clone, Copy, Default)]
pub struct Tangent {
    pub drop: real,
    /// The further drop for each metre east and south.
    slope: Vector2,
}

impl Eye {
    pub fn of(camera: &Gd<Camera3D>, sink: f64) -> Self {
        let position = camera.get_camera_transform().origin;
        Self { position, far: camera.get_far(), cull_mask: camera.get_cull_mask(), sink }
    }

    /// Whether all is lowered alike for the two, as far as can be seen.
    pub fn is_as_good_as(&self, other: &Self) -> bool {
        let way = self.position.distance_to(other.position).as_f64();
        self.sink == other.sink && 2.0 * self.sink * way < UNNOTICED
    }

    /// That for a whole box, at its middle. It touches the curve as near to there as leaves the near end
    /// on the ground.
    pub fn tangent_under(&self, bounds: Aabb) -> Tangent {
        let level = |at: Vector3| Vector2::new(at.x, at.z);
        let (eye, middle) = (level(self.position), level(bounds.center()));
        let nearest = eye.coord_max(level(bounds.position)).coord_min(level(bounds.end()));
        let (_, slope) = drop_at(self.sink, nearest.distance_to(eye).as_f64());
        let leeway = (NEAR_ERROR * slope / 2.0).sqrt() / self.sink;
        let touching = nearest.move_toward(middle, leeway as real);
        let Tangent { drop, slope } = self.tangent(Vector3::new(touching.x, 0.0, touching.y));
        Tangent { drop: drop + slope.dot(middle - touching), slope }
    }

    fn tangent(&self, at: Vector3) -> Tangent {
        let way = Vector2::new(at.x - self.position.x, at.z - self.position.z);
        let (drop, slope) = drop_at(self.sink, way.length().as_f64());
        Tangent { drop: drop as real, slope: way.normalized_or_zero() * slope as real }
    }

    /// What to add to a scene position to get where it is drawn.
    pub fn sinking(&self, at: Vector3) -> Vector3 {
        Vector3::DOWN * self.tangent(at).drop
    }
}

impl Tangent {
    pub fn level(self) -> Self {
        Self { slope: Vector2::ZERO, ..self }
    }

    /// A shear, as in the shaders: walls stay upright, and both ends of a long one meet the ground.
    pub fn lower(self, transform: Transform3D, middle: Vector3) -> Transform3D {
        let rise = Vector3::new(-self.slope.x, 0.0, -self.slope.y);
        let shear = Basis::from_rows(Vector3::RIGHT, Vector3::UP + rise, Vector3::BACK);
        let lift = rise.dot(transform.origin - middle) - self.drop;
        Transform3D::new(shear * transform.basis, transform.origin + Vector3::UP * lift)
    }
}
