extends CharacterBody3D
## Flies with the keyboard, looks around with the right mouse button, and slides along rock.

const RADIANS_PER_PIXEL: float = 0.003
## Metres a second.
const SPEED: float = 30.0
const BOOST: float = 3.0

@export var volume: PortolanVolumeLayer

@onready var _camera: Camera3D = $Camera
@onready var _viewer: PortolanViewer = $Viewer


func _ready() -> void:
	while volume.get_density(global_position) > -2.0:
		position.y += 5.0


func _physics_process(delta: float) -> void:
	if not _viewer.is_ground_ready():
		return
	var way: Vector3 = _camera.global_basis * Vector3(_axis(KEY_A, KEY_D), 0.0, _axis(KEY_W, KEY_S))
	way.y += _axis(KEY_Q, KEY_E)
	var speed: float = SPEED * (BOOST if Input.is_physical_key_pressed(KEY_SHIFT) else 1.0)
	velocity = velocity.lerp(way.limit_length() * speed, 1.0 - exp(-5.0 * delta))
	move_and_slide()


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and event.button_mask & MOUSE_BUTTON_MASK_RIGHT:
		var turn: Vector2 = event.screen_relative * RADIANS_PER_PIXEL
		_camera.rotation.y -= turn.x
		_camera.rotation.x = clampf(_camera.rotation.x - turn.y, -1.5, 1.5)


static func _axis(negative: Key, positive: Key) -> float:
	return (
		float(Input.is_physical_key_pressed(positive))
		- float(Input.is_physical_key_pressed(negative))
	)
