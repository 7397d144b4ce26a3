class_name Autopilot
extends Node
## Sails the [Ship] that is its parent along a route of [method PortolanMap.find_sea_route]. Where
## the route leads into the wind it rows, because a channel leaves no room to tack.

signal arrived

## It steers for the point of the route that is this many metres ahead.
const _LOOK_AHEAD: float = 40.0
## It shortens sail within this many metres of a turn or of the end.
const _SLOWING: float = 110.0
const _ARRIVAL: float = 15.0

## World positions. The ship is between the first two.
var route: PackedVector2Array = []

var _world: PortolanWorld
var _has_helm: bool = false

@onready var _ship: Ship = get_parent()


func _physics_process(_delta: float) -> void:
	if not is_steering():
		return
	var at: Vector3 = _ship.global_position
	var here: Vector2 = Vector2(_world.get_world_x(at), _world.get_world_z(at))
	var to_end: Vector2 = _world.map.get_offset(here, route[1])
	var along: Vector2 = _world.map.get_offset(route[0], route[1]).normalized()
	var left: float = to_end.dot(along)
	if left < _ARRIVAL:
		route.remove_at(0)
		if not is_steering():
			stop()
			arrived.emit()
		return

	var aim: Vector2 = to_end - along * maxf(left - _LOOK_AHEAD, 0.0)
	var error: float = Vector3(aim.x, 0.0, aim.y).signed_angle_to(_ship.get_heading(), Vector3.UP)
	_ship.rudder = clampf(3.0 * error + 2.0 * _ship.angular_velocity.y, -1.0, 1.0)
	var is_on_course: float = smoothstep(0.9, 0.3, absf(error))
	_ship.sail = (
		is_on_course
		* lerpf(_sail_at_turn(along), 1.0, minf(left / _SLOWING / _ship.speed_factor, 1.0))
	)
	_ship.oars = is_on_course


func follow(world: PortolanWorld, way: PackedVector2Array) -> void:
	_world = world
	_has_helm = true
	route = way.duplicate()
	_ship.is_anchored = false


## Leaves the route, the rudder, the sails and the oars as they are.
func let_go() -> void:
	_has_helm = false


func stop() -> void:
	route = []
	_ship.rudder = 0.0
	_ship.sail = 0.0
	_ship.oars = 0.0


func is_steering() -> bool:
	return _has_helm and route.size() > 1


func _sail_at_turn(along: Vector2) -> float:
	if route.size() < 3:
		return 0.0
	return maxf(along.dot(_world.map.get_offset(route[1], route[2]).normalized()), 0.0)
