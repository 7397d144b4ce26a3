@tool
extends RefCounted
## Goes between a camera's pixels and the ground as it is drawn, sunk by the planet's curve.

## Metres: `PORTOLAN_FLAT_DISTANCE` in `planet.gdshaderinc`.
const _FLAT_DISTANCE: float = 400.0
## A step is this share of the ray's height over the ground, so that it stops at steep hills too.
const _CAUTION: float = 0.5
## The least step, as metres and as a share of the way so far.
const _LEAST_STEP: float = 0.25
const _LEAST_STEP_SHARE: float = 0.01
const _HALVINGS: int = 12


## The scene position of the ground under a pixel, or `Vector3.INF`. It needs no collision.
static func pick(world: PortolanWorld, camera: Camera3D, pixel: Vector2) -> Vector3:
	var from: Vector3 = camera.project_ray_origin(pixel)
	var direction: Vector3 = camera.project_ray_normal(pixel)
	var near: float = NAN
	var far: float = 0.0
	while far < camera.far:
		var clearance: float = _clearance(world, camera, from + direction * far)
		# A camera under the ground sees through it.
		if clearance <= 0.0 and not is_nan(near):
			break
		near = far if clearance > 0.0 else NAN
		far += maxf(absf(clearance) * _CAUTION, _LEAST_STEP + far * _LEAST_STEP_SHARE)
	if not far < camera.far:
		return Vector3.INF
	for halving: int in _HALVINGS:
		var middle: float = (near + far) / 2.0
		if _clearance(world, camera, from + direction * middle) > 0.0:
			near = middle
		else:
			far = middle
	var hit: Vector3 = from + direction * far
	return Vector3(hit.x, world.get_ground_height(hit), hit.z)


## Where the camera sees the ground that is above or below a scene position.
static func drawn_ground(world: PortolanWorld, camera: Camera3D, at: Vector3) -> Vector3:
	var away: Vector3 = at - camera.global_position
	var beyond: float = maxf(Vector2(away.x, away.z).length() - _FLAT_DISTANCE, 0.0)
	return Vector3(at.x, world.get_ground_height(at) - beyond * beyond * world.get_sink(), at.z)


static func _clearance(world: PortolanWorld, camera: Camera3D, at: Vector3) -> float:
	return at.y - drawn_ground(world, camera, at).y
