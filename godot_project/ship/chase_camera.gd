class_name ChaseCamera
extends Camera3D
## Follows a ship. The right mouse button or the right stick swings it round, and the wheel zooms.

const RADIANS_PER_PIXEL: float = 0.004
const RADIANS_PER_SECOND: float = 2.2
## Metres above the ship's waterline that it looks at, and that it keeps above sea and land.
const AIM_HEIGHT: float = 9.0
const CLEARANCE: float = 2.5
## Seconds of real time by which it trails the ship's turning and heaving.
const LAG: float = 0.9

@export var ship: Ship
@export var world: PortolanWorld

## Radians from dead astern, and below level.
var orbit: Vector2 = Vector2(0.6, 0.06)
var distance: float = 52.0

var _heading: float = 0.0
var _heave: float = 0.0


func _process(delta: float) -> void:
	var seconds: float = delta / Engine.time_scale
	_swing(
		(
			Input.get_vector(&"look_left", &"look_right", &"look_up", &"look_down")
			* RADIANS_PER_SECOND
			* seconds
		)
	)
	follow(1.0 - exp(-seconds / LAG))


func _unhandled_input(event: InputEvent) -> void:
	var motion: InputEventMouseMotion = event as InputEventMouseMotion
	if motion != null and motion.button_mask & MOUSE_BUTTON_MASK_RIGHT:
		_swing(motion.screen_relative * RADIANS_PER_PIXEL)
	elif event.is_action_pressed(&"zoom_in"):
		distance = maxf(distance / 1.15, 22.0)
	elif event.is_action_pressed(&"zoom_out"):
		distance = minf(distance * 1.15, 380.0)


## Makes up [param share] of what it trails by.
func follow(share: float) -> void:
	var target: Transform3D = ship.get_global_transform_interpolated()
	_heading = lerp_angle(_heading, target.basis.get_euler().y, share)
	_heave = lerpf(_heave, target.origin.y, share)
	var aim: Vector3 = Vector3(target.origin.x, _heave + AIM_HEIGHT, target.origin.z)
	var eye: Vector3 = (
		aim + Basis.from_euler(Vector3(-orbit.y, _heading + orbit.x, 0.0)).z * distance
	)
	var under: float = maxf(PortolanSea.find(self).get_height(eye), world.get_ground_height(eye))
	look_at_from_position(Vector3(eye.x, maxf(eye.y, under + CLEARANCE), eye.z), aim)


func _swing(radians: Vector2) -> void:
	orbit = Vector2(orbit.x - radians.x, clampf(orbit.y + radians.y, -0.3, 1.45))
