@tool
@icon("../icons/anchor_3d.svg")
class_name PortolanAnchor
extends Node3D
## Holds its children at a world position, wherever the scene's zero is, and draws them on the
## planet's curve.
##
## In the editor, move it like any node, or right-click the map in the Portolan dock.

const _SETUP: GDScript = preload("setup.gd")
const _AREAS: GDScript = preload("areas.gd")
const _MAX_METRES: float = 1e8

## Its world position, eastward.
@export_custom(PROPERTY_HINT_NONE, "suffix:m") var x: float = 0.0:
	set(value):
		x = _usable("x", value, x)
		_place()

## Its world position, southward.
@export_custom(PROPERTY_HINT_NONE, "suffix:m") var z: float = 0.0:
	set(value):
		z = _usable("z", value, z)
		_place()

## How far it is above the ground, or above sea level.
@export_custom(PROPERTY_HINT_NONE, "suffix:m") var height: float = 0.0:
	set(value):
		height = _usable("height", value, height)
		_place()

## Whether [member height] counts from the ground, which it then follows through edits. Over the sea
## it counts from sea level anyway.
@export var is_on_ground: bool = true:
	set(value):
		is_on_ground = value
		_place()

var _world: PortolanWorld
# Where it put itself last. Anywhere else is the user's doing.
var _placed: Vector3 = Vector3.INF


func _ready() -> void:
	set_notify_local_transform(Engine.is_editor_hint())
	if not _find_world():
		# The world may be added later in this frame.
		_find_world_or_report.call_deferred()


func _exit_tree() -> void:
	request_ready()
	if is_instance_valid(_world):
		_world.map_ready.disconnect(_place)
		_world.ground_changed.disconnect(_on_ground_changed)
		_world.origin_shifted.disconnect(_on_origin_shifted)
	_world = null


func _notification(what: int) -> void:
	if what == NOTIFICATION_ENTER_TREE:
		add_to_group(&"_portolan_curved")
	elif what == NOTIFICATION_LOCAL_TRANSFORM_CHANGED and _has_map() and _placed.is_finite():
		_follow_gizmo()


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


func _get_problem() -> String:
	var has_world: bool = PortolanWorld.find(self) != null
	return "" if has_world else "stays where it is until its scene has a PortolanWorld"


func _find_world_or_report() -> void:
	if is_inside_tree() and not _find_world():
		_SETUP.report(self, _get_problem())


func _find_world() -> bool:
	if not is_instance_valid(_world):
		_world = PortolanWorld.find(self)
		if _world != null:
			_world.map_ready.connect(_place)
			_world.ground_changed.connect(_on_ground_changed)
			_world.origin_shifted.connect(_on_origin_shifted)
			_place()
	return _world != null


func _on_origin_shifted(_offset: Vector3) -> void:
	_place()


func _on_ground_changed(area: Rect2) -> void:
	if is_on_ground and _has_map() and _AREAS.holds(_world.map, area, Vector2(x, z)):
		_place()


func _has_map() -> bool:
	var has_world: bool = is_instance_valid(_world) and is_inside_tree()
	return has_world and (_world.map != null or not _world.has_planet)


func _place() -> void:
	if not _has_map():
		return
	_placed = Vector3.INF
	global_position = _world.to_scene(x, _floor(x, z) + height, z)
	reset_physics_interpolation()
	_placed = position


func _follow_gizmo() -> void:
	var moved: Vector3 = position - _placed
	if moved == Vector3.ZERO:
		return
	var at: Vector3 = global_position
	x = _world.get_world_x(at)
	z = _world.get_world_z(at)
	# Sliding it sideways keeps it as high above the ground as it was.
	if Vector2(moved.x, moved.z).is_zero_approx() or not is_on_ground:
		height = at.y - _floor(x, z)


func _floor(at_x: float, at_z: float) -> float:
	if not is_on_ground:
		return 0.0
	# Otherwise it would climb onto what its own modifier has raised, again and again.
	if find_children("*", "PortolanModifier", true, false).is_empty():
		return maxf(_world.get_ground_height_at(at_x, at_z), 0.0)
	return maxf(_world._get_height_under_modifiers(at_x, at_z), 0.0)


static func _usable(property: String, value: float, old: float) -> float:
	if absf(value) <= _MAX_METRES:
		return value
	push_error("PortolanAnchor: %s cannot be %s; it must be within 1e8 m of 0" % [property, value])
	return old
