class_name FreeCamera
extends Camera3D
## Flies with the keyboard, and looks around while the right mouse button is held.

const RADIANS_PER_PIXEL: float = 0.003
const BOOST: float = 8.0
const CLEARANCE: float = 2.0

@export var world: PortolanWorld

## Metres a second.
var speed: float = 80.0


func _process(delta: float) -> void:
	var direction: Vector3 = basis * Vector3(_axis(KEY_A, KEY_D), 0.0, _axis(KEY_W, KEY_S))
	direction.y += _axis(KEY_Q, KEY_E)
	var boost: float = BOOST if Input.is_physical_key_pressed(KEY_SHIFT) else 1.0
	position += direction.limit_length() * speed * boost * delta / Engine.time_scale
	var sea: float = PortolanSea.find(self).get_height(position)
	position.y = maxf(position.y, maxf(world.get_ground_height(position), sea) + CLEARANCE)


func _unhandled_input(event: InputEvent) -> void:
	var motion: InputEventMouseMotion = event as InputEventMouseMotion
	if motion != null and motion.button_mask & MOUSE_BUTTON_MASK_RIGHT:
		rotation.y -= motion.screen_relative.x * RADIANS_PER_PIXEL
		rotation.x = clampf(rotation.x - motion.screen_relative.y * RADIANS_PER_PIXEL, -1.5, 1.5)

	var button: InputEventMouseButton = event as InputEventMouseButton
	if button == null:
		return
	match button.button_index:
		MOUSE_BUTTON_RIGHT:
			Input.mouse_mode = (
				Input.MOUSE_MODE_CAPTURED if button.pressed else Input.MOUSE_MODE_VISIBLE
			)
		MOUSE_BUTTON_WHEEL_UP:
			speed = minf(speed * 1.1, 2000.0)
		MOUSE_BUTTON_WHEEL_DOWN:
			speed = maxf(speed / 1.1, 2.0)


func _axis(negative: Key, positive: Key) -> float:
	return (
		float(Input.is_physical_key_pressed(positive))
		- float(Input.is_physical_key_pressed(negative))
	)
