extends CharacterBody3D
## Walks with the keyboard, and looks around while the right mouse button is held.

const RADIANS_PER_PIXEL: float = 0.003
## Metres a second.
const SPEED: float = 5.0
const JUMP_SPEED: float = 5.0
const BOOST: float = 2.0
## In deeper water it swims.
const WADING_DEPTH: float = 1.3

@export var world: PortolanWorld

@onready var camera: Camera3D = $Camera
@onready var viewer: PortolanViewer = $Viewer


func _physics_process(delta: float) -> void:
	if not viewer.is_ground_ready():
		return
	var way: Vector3 = Vector3(_axis(KEY_A, KEY_D), 0.0, _axis(KEY_W, KEY_S)).normalized()
	var speed: float = SPEED * (BOOST if Input.is_physical_key_pressed(KEY_SHIFT) else 1.0)
	velocity = way.rotated(Vector3.UP, camera.rotation.y) * speed + Vector3.UP * velocity.y

	var water: float = world.get_water_level_at(
		world.get_world_x(position), world.get_world_z(position)
	)
	if water - position.y > WADING_DEPTH:
		velocity.y = water - position.y - WADING_DEPTH
	elif not is_on_floor():
		velocity += get_gravity() * delta
	elif Input.is_physical_key_pressed(KEY_SPACE):
		velocity.y = JUMP_SPEED
	move_and_slide()


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and event.button_mask & MOUSE_BUTTON_MASK_RIGHT:
		var turn: Vector2 = event.screen_relative * RADIANS_PER_PIXEL
		camera.rotation.y -= turn.x
		camera.rotation.x = clampf(camera.rotation.x - turn.y, -1.5, 1.5)
	elif event is InputEventMouseButton and event.button_index == MOUSE_BUTTON_RIGHT:
		Input.mouse_mode = Input.MOUSE_MODE_CAPTURED if event.pressed else Input.MOUSE_MODE_VISIBLE


func stand_at(x: float, z: float) -> void:
	world.teleport(self, x, world.get_ground_height_at(x, z) + 0.1, z)
	velocity = Vector3.ZERO


## The result of a ray through a point of the screen, up to [param reach] metres long.
func cast_ray(point: Vector2, reach: float) -> Dictionary:
	var from: Vector3 = camera.global_position
	var ray: PhysicsRayQueryParameters3D = PhysicsRayQueryParameters3D.create(
		from, from + camera.project_ray_normal(point) * reach, collision_mask, [get_rid()]
	)
	return get_world_3d().direct_space_state.intersect_ray(ray)


static func _axis(negative: Key, positive: Key) -> float:
	return (
		float(Input.is_physical_key_pressed(positive))
		- float(Input.is_physical_key_pressed(negative))
	)
