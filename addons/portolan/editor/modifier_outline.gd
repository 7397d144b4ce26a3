@tool
extends RefCounted
## What a [PortolanModifier]'s gizmo shows. Its 2D points are metres east and south of `origin`.

const _FOOTPRINT: GDScript = preload("../edits/footprint.gd")
## Lines are cut into pieces to follow the ground: about so many to a loop, of at least a metre.
const _PIECES: float = 128.0
const _STEP_METRES: float = 0.05
## A drag toward the horizon stops at these.
const _MAX_METRES: float = 2000.0
const _MAX_SLIDE_METRES: float = 250.0

var origin: Vector3
var inner: Array[PackedVector2Array] = []
var outer: Array[PackedVector2Array] = []
var handles: Array[Handle] = []

var _modifier: PortolanModifier
var _world: PortolanWorld


class Handle:
	var property: StringName
	var point: Vector2
	## Gives the property's value for the point that the handle is dragged to.
	var value_at: Callable

	func _init(of_property: StringName, at_point: Vector2, rule: Callable) -> void:
		property = of_property
		point = at_point
		value_at = rule


func _init(modifier: PortolanModifier) -> void:
	_modifier = modifier
	_world = PortolanWorld.find(modifier)
	if not modifier._get_shape_problem().is_empty():
		return
	var road: Path3D = modifier.get_road()
	var pose: Transform3D = (road if road != null else modifier as Node3D).global_transform
	origin = pose.origin
	if not pose.is_finite() or is_zero_approx(pose.basis.determinant()):
		return
	if road != null:
		_trace_road(_FOOTPRINT.road(road.curve, pose.basis, 0.0))
	else:
		_trace_shape(_FOOTPRINT.flatten(pose.basis))


## The scene position of a point, on the ground.
func drape(point: Vector2) -> Vector3:
	var at: Vector3 = origin + Vector3(point.x, 0.0, point.y)
	if _world != null and _world.map != null and at.is_finite():
		at.y = _world.get_ground_height(at)
	return at


## The ends of the lines that draw some loops on the ground, as scene positions.
func get_segments(loops: Array[PackedVector2Array]) -> PackedVector3Array:
	var ends: PackedVector3Array = []
	for loop: PackedVector2Array in loops:
		var length: float = 0.0
		for index: int in loop.size():
			length += loop[index - 1].distance_to(loop[index])
		if not is_finite(length):
			continue
		var last: Vector3 = drape(loop[-1])
		for index: int in loop.size():
			var side: float = loop[index - 1].distance_to(loop[index])
			var count: int = ceili(side / maxf(length / _PIECES, 1.0))
			for piece: int in count:
				ends.append(last)
				last = drape(loop[index - 1].lerp(loop[index], (piece + 1.0) / count))
				ends.append(last)
	return ends


func _trace_shape(flat: Transform2D) -> void:
	var corners: PackedVector2Array = flat * _modifier._get_corners()
	inner = [corners]
	outer = Geometry2D.offset_polygon(corners, _modifier.falloff, Geometry2D.JOIN_ROUND)
	var to_own: Transform2D = flat.affine_inverse()
	match _modifier.shape:
		PortolanModifier.Shape.DISC:
			handles.append(Handle.new(&"radius", corners[0], _radius_at.bind(to_own)))
		PortolanModifier.Shape.RECTANGLE:
			for axis: int in 2:
				var point: Vector2 = flat[axis] * _modifier.size[axis] / 2.0
				handles.append(Handle.new(&"size", point, _size_at.bind(to_own, axis)))
		PortolanModifier.Shape.POLYGON:
			for index: int in corners.size():
				handles.append(
					Handle.new(&"polygon", corners[index], _polygon_at.bind(to_own, index))
				)
	# It is on the far side, so that with no falloff it does not hide another handle.
	var outward: Vector2 = -flat.x.normalized()
	var edge: Vector2 = -flat.x * _modifier.size.x / 2.0
	if _modifier.shape != PortolanModifier.Shape.RECTANGLE:
		edge = corners[0]
		for corner: Vector2 in corners:
			edge = corner if corner.dot(outward) > edge.dot(outward) else edge
	_add_slider(&"falloff", edge, outward, 1.0)


func _trace_road(points: PackedVector3Array) -> void:
	var line: PackedVector2Array = []
	for point: Vector3 in points:
		line.append(Vector2(point.x, point.z))
	var half: float = _modifier.width / 2.0
	inner = _band(line, half)
	outer = _band(line, half + _modifier.falloff)
	var leg: int = line.size() >> 1
	var middle: Vector2 = line[leg - 1].lerp(line[leg], 0.5)
	var side: Vector2 = line[leg - 1].direction_to(line[leg]).orthogonal()
	_add_slider(&"width", middle, side, 0.5)
	_add_slider(&"falloff", middle - side * half, -side, 1.0)


# The handle is `share` of the property's value away from `start`.
func _add_slider(property: StringName, start: Vector2, direction: Vector2, share: float) -> void:
	var value_at: Callable = _distance_at.bind(start, direction / share)
	var value: float = _modifier.get(property)
	handles.append(Handle.new(property, start + direction * value * share, value_at))


func _distance_at(to: Vector2, start: Vector2, along: Vector2) -> float:
	return snappedf(clampf((to - start).dot(along), 0.0, _MAX_SLIDE_METRES), _STEP_METRES)


func _radius_at(to: Vector2, to_own: Transform2D) -> float:
	return snappedf(minf((to_own * to).length(), _MAX_METRES), _STEP_METRES)


func _size_at(to: Vector2, to_own: Transform2D, axis: int) -> Vector2:
	var size: Vector2 = _modifier.size
	size[axis] = snappedf(minf(absf((to_own * to)[axis]) * 2.0, _MAX_METRES), _STEP_METRES)
	return size


func _polygon_at(to: Vector2, to_own: Transform2D, index: int) -> PackedVector2Array:
	var polygon: PackedVector2Array = _modifier.polygon.duplicate()
	polygon[index] = (to_own * to).limit_length(_MAX_METRES).snappedf(_STEP_METRES)
	return polygon


static func _band(line: PackedVector2Array, reach: float) -> Array[PackedVector2Array]:
	return Geometry2D.offset_polyline(line, reach, Geometry2D.JOIN_ROUND, Geometry2D.END_ROUND)
