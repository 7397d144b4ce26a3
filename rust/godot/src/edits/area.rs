use godot::prelude::*;
use portolan_layers::Point;
use portolan_world::edits::{Action, Edit, Shape};

use crate::support::reals::singles;

/// A shape at a world position, for the methods of `PortolanEdits` whose names end in `_area`.
///
/// A shape reaches at most 8192 m from its position. Each constructor logs the cause and returns
/// null if a value is out of range.
#[derive(GodotClass)]
#[class(tool, no_init)]
pub struct PortolanArea {
    pub(super) position: Point,
    pub(super) shape: Shape,
}

#[godot_api]
impl PortolanArea {
    /// A disc.
    #[func]
    fn disc(x: f64, z: f64, radius: f32) -> Option<Gd<Self>> {
        Self::checked("disc", x, z, Shape::Disc { radius })
    }

    /// A rectangle around `x` and `z`. `angle` turns it as a node's `rotation.y` does.
    #[func]
    fn rectangle(
        x: f64,
        z: f64,
        size: Vector2,
        #[opt(default = 0.0)] angle: f32,
    ) -> Option<Gd<Self>> {
        Self::checked("rectangle", x, z, Shape::Rectangle { size: singles(size.to_array()), angle })
    }

    /// From 3 to 256 corners, in metres east and south of `x` and `z`.
    #[func]
    fn polygon(x: f64, z: f64, corners: PackedVector2Array) -> Option<Gd<Self>> {
        let corners = corners.as_slice().iter().map(|it| singles(it.to_array())).collect();
        Self::checked("polygon", x, z, Shape::Polygon(corners))
    }

    /// A band of up to 256 m along 2 to 4096 points, which count from `x` and `z`.
    #[func]
    fn line(x: f64, z: f64, points: PackedVector3Array, width: f32) -> Option<Gd<Self>> {
        Self::checked("line", x, z, line(&points, width))
    }
}

impl PortolanArea {
    fn checked(method: &str, x: f64, z: f64, shape: Shape) -> Option<Gd<Self>> {
        let position = Point::new(x, z);
        let trial = Edit::new(position, shape.clone(), 0.0, Action::Hole);
        trial.inspect_err(|error| godot_error!("PortolanArea.{method}: {error}")).ok()?;
        Some(Gd::from_object(Self { position, shape }))
    }
}

pub fn line(points: &PackedVector3Array, width: f32) -> Shape {
    Shape::Line {
        points: points.as_slice().iter().map(|it| singles(it.to_array())).collect(),
        width,
    }
}
