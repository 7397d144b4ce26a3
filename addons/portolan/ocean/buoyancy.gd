@tool
@icon("../icons/buoyancy_3d.svg")
class_name PortolanBuoyancy
extends Node3D
## Floats the [RigidBody3D] that is its parent on the [PortolanSea], on lakes and on rivers, and
## carries it with the water. It treats the body as a box around this node, whatever its mass.

const _SETUP: GDScript = preload("../planet/setup.gd")

## The box. Zero means the one around the body's collision shapes.
@export_custom(PROPERTY_HINT_NONE, "suffix:m") var size: Vector3 = Vector3.ZERO:
	set(value):
		size = value.abs() if value.is_finite() else Vector3.ZERO
		_box = AABB()
		update_configuration_warnings()

## The body's weight, beside that of the box full of water: the share that is under water at rest.
## Above 1 it sinks.
@export_range(0.01, 2.0, 0.01, "or_greater") var density: float = 0.5:
	set(value):
		density = value if value > 0.01 else 0.01

## How quickly the body takes on the water's speed along each of this node's axes, for each second.
## A ship wants little along its keel.
@export var drag: Vector3 = Vector3(1.0, 2.0, 1.0):
	set(value):
		drag = value.abs() if value.is_finite() else Vector3.ZERO

## How quickly the water stops it turning about each axis, for each second.
@export var angular_drag: Vector3 = Vector3(1.5, 1.0, 1.5):
	set(value):
		angular_drag = value.abs() if value.is_finite() else Vector3.ZERO

var _body: RigidBody3D
var _sea: PortolanSea
var _box: AABB
var _immersion: PortolanImmersion
var _has_warned: bool = false


func _enter_tree() -> void:
	_body = get_parent() as RigidBody3D
	_box = AABB()
	_sea = null
	_SETUP.report(self, _get_problem())


func _ready() -> void:
	set_physics_process(not Engine.is_editor_hint())


func _physics_process(delta: float) -> void:
	if _body == null or _body.freeze or not _is_prepared():
		return
	var state: PhysicsDirectBodyState3D = PhysicsServer3D.body_get_direct_state(_body.get_rid())
	if state == null:
		return
	var place: Transform3D = _body.global_transform * transform
	var box: Transform3D = place * Transform3D(Basis.from_scale(_box.size), _box.get_center())
	var gravity: float = state.total_gravity.length()
	# A sharper waterline would make a spring too stiff for the step.
	_immersion = _sea.get_immersion(box, gravity * delta * delta / density)
	if _immersion == null:
		# It waits where it is for the map.
		_body.apply_central_force(-state.total_gravity * _body.mass)
	elif _immersion.share > 0.0:
		var lift: float = _immersion.share / density
		_slow_down(state, place.basis.orthonormalized(), minf(lift, 2.0) * delta)
		var center: Vector3 = box.origin + _immersion.center - _body.global_position
		# The water runs down its slopes only as far as its orbits are wide.
		var width: float = _sea.waves.get_choppiness()
		var push: Vector3 = _immersion.normal * Vector3(width, 1.0, width)
		_body.apply_force(push * gravity * _body.mass * lift, center)


func _get_configuration_warnings() -> PackedStringArray:
	if _body != null and not _get_box().has_volume():
		return ["This node floats nothing until its body has a collision shape, or it has a size."]
	return _SETUP.warnings(self, _get_problem())


## The share of the box that was under water in the last physics tick.
func get_submerged_share() -> float:
	return _immersion.share if _immersion != null else 0.0


## The velocity of the water around the box in the last physics tick.
func get_water_velocity() -> Vector3:
	return _immersion.velocity if _immersion != null else Vector3.ZERO


func _get_problem() -> String:
	return "" if _body != null else "does nothing here; make it the child of a RigidBody3D"


func _get_box() -> AABB:
	return AABB(-size / 2.0, size) if size != Vector3.ZERO else _measure_shapes()


func _is_prepared() -> bool:
	if not is_instance_valid(_sea) or not _sea.is_inside_tree():
		_sea = PortolanSea.find(self)
	if not _box.has_volume():
		_box = _get_box()
	if _sea != null and _box.has_volume():
		return true
	if not _has_warned:
		_has_warned = true
		var need: String = "a PortolanSea in its scene" if _sea == null else "a size with no zero"
		push_warning("%s floats nothing until it has %s" % [get_path(), need])
	return false


func _measure_shapes() -> AABB:
	var box: AABB = AABB()
	for owner_id: int in _body.get_shape_owners():
		var place: Transform3D = (
			transform.affine_inverse() * _body.shape_owner_get_transform(owner_id)
		)
		for index: int in _body.shape_owner_get_shape_count(owner_id):
			var shape: Shape3D = _body.shape_owner_get_shape(owner_id, index)
			var part: AABB = place * shape.get_debug_mesh().get_aabb()
			box = box.merge(part) if box.has_volume() else part
	return box


# As impulses that can at most match the water's speed, so that no step is too long for them.
func _slow_down(state: PhysicsDirectBodyState3D, axes: Basis, seconds: float) -> void:
	var slip: Vector3 = (state.linear_velocity - _immersion.velocity) * axes
	state.linear_velocity -= axes * (slip * _share_lost(drag * seconds))
	var spin: Vector3 = state.angular_velocity * axes
	state.angular_velocity -= axes * (spin * _share_lost(angular_drag * seconds))


static func _share_lost(rates: Vector3) -> Vector3:
	return Vector3.ONE - Vector3(exp(-rates.x), exp(-rates.y), exp(-rates.z))
