extends "tool.gd"
## Collects clicked points, and lays a path that curves through them.

const WIDTH: float = 2.2
## Metres between points. A click nearer to the last one ends the path, so a double click does.
const SHORTEST: float = 1.0

## Scene positions.
var _points: PackedVector3Array = []


func find_problem(aim: Aim) -> String:
	return "Too near a cabin." if _cabins.is_near(aim.position, 0.0) else ""


func get_outline(aim: Aim) -> PackedVector2Array:
	if _points.is_empty():
		return _ring(WIDTH / 2.0)
	var outline: PackedVector2Array = []
	for point: Vector3 in _curve(_points + PackedVector3Array([aim.position]), aim.position):
		outline.append(Vector2(point.x, point.z))
	return outline


func use(aim: Aim) -> void:
	if not _points.is_empty() and _points[-1].distance_to(aim.position) < SHORTEST:
		finish()
	else:
		_points.append(aim.position)


func finish() -> void:
	if _points.size() >= 2:
		var start: Vector3 = _points[0]
		var x: float = _world.get_world_x(start)
		var z: float = _world.get_world_z(start)
		_world.edits.lay_path(x, z, _curve(_points, start), WIDTH)
		_points.clear()


func cancel() -> bool:
	var had_points: bool = not _points.is_empty()
	_points.clear()
	return had_points


func _on_origin_shifted(offset: Vector3) -> void:
	_points = Transform3D(Basis.IDENTITY, offset) * _points


## A smooth line through [param points], counted from [param origin].
static func _curve(points: PackedVector3Array, origin: Vector3) -> PackedVector3Array:
	var curve: Curve3D = Curve3D.new()
	for index: int in points.size():
		var before: Vector3 = points[maxi(index - 1, 0)]
		var after: Vector3 = points[mini(index + 1, points.size() - 1)]
		var handle: Vector3 = (after - before) / 6.0
		curve.add_point(points[index] - origin, -handle, handle)
	return curve.tessellate()
