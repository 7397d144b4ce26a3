@tool
@icon("../icons/wake_3d.svg")
class_name PortolanWake
extends Node3D
## Leaves a trail of foam on the [PortolanSea] as it moves. Put it at the bow's waterline.

const _SETUP: GDScript = preload("../planet/setup.gd")
const _GROUP: StringName = &"_portolan_wakes"
const _POINT_COUNT: int = 20
# Metres that it widens on each side, for each metre behind the bow.
const _SPREAD: float = 0.12

## The width of the hull.
@export_range(0.1, 60.0, 0.1, "suffix:m") var beam: float = 6.0:
	set(value):
		beam = _usable(value)

## How far behind the bow it has faded out.
@export_range(1.0, 1000.0, 1.0, "suffix:m") var length: float = 120.0:
	set(value):
		length = _usable(value)

## The speed at which it is at its whitest.
@export_range(0.1, 30.0, 0.1, "suffix:m/s") var full_speed: float = 4.0:
	set(value):
		full_speed = _usable(value)

## How long foam lasts.
@export_range(0.1, 120.0, 0.1, "suffix:s") var lifetime: float = 30.0:
	set(value):
		lifetime = _usable(value)

var _sea: PortolanSea
# From the newest on: where the water rests, and in y the strength that it was left with.
var _points: PackedVector3Array = []
var _times: PackedFloat64Array = []
var _strength: float = 0.0
var _last_position: Vector3 = Vector3.INF


# The trails of the wakes on `sea` nearest to `eye`, as many as fit in
# `point_count` with a gap after each.
static func _get_trails(
	sea: PortolanSea, eye: Vector3, point_count: int
) -> Array[PackedVector4Array]:
	if not sea.get_tree().has_group(_GROUP):
		return []
	var wakes: Array = sea.get_tree().get_nodes_in_group(_GROUP)
	wakes = wakes.filter(func(wake: PortolanWake) -> bool: return wake._is_seen_on(sea))
	var is_nearer: Callable = func(first: Node3D, second: Node3D) -> bool:
		return eye.distance_to(first.global_position) < eye.distance_to(second.global_position)
	wakes.sort_custom(is_nearer)
	var trails: Array[PackedVector4Array] = []
	for wake: PortolanWake in wakes.slice(0, floori(point_count / (_POINT_COUNT + 1.0))):
		trails.append(wake._trail())
	return trails


func _init() -> void:
	add_to_group(_GROUP)


func _ready() -> void:
	set_physics_process(not Engine.is_editor_hint())


func _physics_process(delta: float) -> void:
	if not is_instance_valid(_sea) and not _find_sea():
		return
	var here: Vector3 = _rest_under(global_position)
	var moved: float = here.distance_to(_last_position)
	_last_position = here
	if moved > length:
		_points.clear()
		_times.clear()
	elif delta > 0.0:
		var is_afloat: bool = absf(global_position.y - _sea.get_height(here)) < beam
		var wanted: float = minf(moved / delta / full_speed, 1.0) if is_afloat else 0.0
		_strength = lerpf(_strength, wanted, 1.0 - exp(-2.0 * delta))
	if _points.is_empty() or _ground_distance(here, _points[0]) > length / (_POINT_COUNT - 2):
		_points.insert(0, here + Vector3.UP * _strength)
		_times.insert(0, _sea.time)
		_points = _points.slice(0, _POINT_COUNT - 1)
		_times = _times.slice(0, _POINT_COUNT - 1)


func _get_configuration_warnings() -> PackedStringArray:
	var is_carried: bool = get_parent() is Node3D and get_parent() is not PortolanWorld
	return _SETUP.warnings(self, "" if is_carried else "leaves no trail here; put it under a ship")


func _find_sea() -> bool:
	_sea = PortolanSea.find(self)
	var world: PortolanWorld = _SETUP.world_above(_sea)
	if world != null and not world.origin_shifted.is_connected(_on_origin_shifted):
		world.origin_shifted.connect(_on_origin_shifted)
	return _sea != null


func _on_origin_shifted(offset: Vector3) -> void:
	_last_position += offset
	_points = Transform3D(Basis.IDENTITY, offset) * _points


func _is_seen_on(sea: PortolanSea) -> bool:
	return _sea == sea and is_visible_in_tree() and not _points.is_empty()


# For each point: scene x and z, half the width, and the strength.
func _trail() -> PackedVector4Array:
	var last: Vector3 = _rest_under(get_global_transform_interpolated().origin)
	var trail: PackedVector4Array = [Vector4(last.x, last.z, 0.2 * beam, _strength)]
	var behind: float = 0.0
	for index: int in _points.size():
		var point: Vector3 = _points[index]
		behind += _ground_distance(last, point)
		last = point
		var half_width: float = beam * (0.7 - 0.5 * exp(-1.5 * behind / beam)) + _SPREAD * behind
		var faded: float = clampf(
			maxf(behind / length, (_sea.time - _times[index]) / lifetime), 0, 1
		)
		var is_end: bool = index == _points.size() - 1
		trail.append(
			Vector4(point.x, point.z, half_width, 0.0 if is_end else point.y * (1.0 - faded))
		)
	return trail


func _rest_under(at: Vector3) -> Vector3:
	return (at - _sea.get_displacement(at)) * Vector3(1.0, 0.0, 1.0)


static func _ground_distance(from: Vector3, to: Vector3) -> float:
	return Vector2(to.x - from.x, to.z - from.z).length()


static func _usable(value: float) -> float:
	return minf(value, 1e4) if value > 0.1 else 0.1
