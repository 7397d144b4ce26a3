class_name Seascape
extends Node3D
## The planet, the ship and its camera, which the menu, the game and the explorer share.

@onready var world: PortolanWorld = $World
@onready var sea: PortolanSea = $World/Sea
@onready var sky: PortolanSky = $World/Sky
@onready var ship: Ship = $Ship
@onready var autopilot: Autopilot = $Ship/Autopilot
@onready var camera: ChaseCamera = $ChaseCamera
@onready var eye: PortolanViewer = $ChaseCamera/Eye


## Undoes all that a game or the explorer may have changed.
func reset() -> void:
	TimeWarp.set_speed(1)
	set_helm(false)
	autopilot.stop()
	ship.speed_factor = 1.0
	eye.view_distance = 25_000.0
	sea.follows_weather = true
	sky.day_length = 0.0
	sky.hour = 9.0
	world.month = 4.0
	if world.map != null and world.map.get_start_port() != null:
		moor(world.map.get_start_port())


## Whether the player's keys work the ship.
func set_helm(is_manned: bool) -> void:
	$Helm.set_process(is_manned)


## The ship's world position.
func get_place() -> Vector2:
	return Vector2(world.get_world_x(ship.global_position), world.get_world_z(ship.global_position))


## Anchors the ship along the shore, with the town behind it as the camera sees it.
func moor(port: PortolanPort) -> void:
	var berth: Vector2 = Vector2(port.berth_x, port.berth_z)
	launch(berth, world.map.get_offset(berth, Vector2(port.x, port.z)).rotated(-2.0))
	autopilot.stop()
	ship.sail = 1.0
	ship.is_anchored = true
	camera.orbit.x = -2.3
	camera.follow(1.0)


func launch(place: Vector2, heading: Vector2) -> void:
	autopilot.let_go()
	ship.launch(world, place.x, place.y, heading)
	camera.follow(1.0)
