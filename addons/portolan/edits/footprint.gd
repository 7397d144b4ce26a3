@tool
extends RefCounted
## The ground that a [PortolanModifier] covers, in metres east and south of its node.

const _ELLIPSE_CORNERS: int = 64
const _CURVE_STAGES: int = 5
const _CURVE_TOLERANCE_DEGREES: float = 2.0


## A basis's heading and its scale in x and z, without its tilt.
static func flatten(basis: Basis) -> Transform2D:
	var heading: Vector2 = Vector2(basis.x.x, basis.x.z).normalized()
	if heading == Vector2.ZERO:
		heading = Vector2.RIGHT
	var across: Vector2 = -heading.orthogonal()
	if across.dot(Vector2(basis.z.x, basis.z.z)) < 0.0:
		across = -across
	return Transform2D(heading * basis.x.length(), across * basis.z.length(), Vector2.ZERO)


static func ellipse(radius: float) -> PackedVector2Array:
	var corners: PackedVector2Array = []
	for corner: int in _ELLIPSE_CORNERS:
		var angle: float = TAU * corner / _ELLIPSE_CORNERS
		corners.append(Vector2(cos(angle), sin(angle)) * radius)
	return corners


## Corners need no angle, whose last bit would differ between machines.
static func rectangle(size: Vector2) -> PackedVector2Array:
	var half: Vector2 = size / 2.0
	return [-half, Vector2(half.x, -half.y), half, Vector2(-half.x, half.y)]


## The middle of a road, with each point's height above the sea as its y.
static func road(curve: Curve3D, basis: Basis, height: float) -> PackedVector3Array:
	var points: PackedVector3Array = curve.tessellate(_CURVE_STAGES, _CURVE_TOLERANCE_DEGREES)
	return Transform3D(basis, Vector3.UP * height) * points
