extends SubViewport
## A 3D space with its own physics and its own origin, on a map that all regions share.

## Metres a second squared.
const PUSH: float = 14.0

## Eastward and southward.
var way: Vector2 = Vector2.ZERO

@onready var world: PortolanWorld = $World
@onready var ball: RigidBody3D = $Ball


func _physics_process(_delta: float) -> void:
	ball.apply_central_force(Vector3(way.x, 0.0, way.y) * PUSH * ball.mass)


func begin(map: PortolanMap, port: PortolanPort) -> void:
	world.map = map
	world.teleport(ball, port.x, map.get_height(port.x, port.z) + 3.0, port.z)
