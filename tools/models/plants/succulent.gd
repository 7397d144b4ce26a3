extends "plant_builder.gd"
## Cacti and agaves.

## "column", "pads" or "rosette".
var form: String
var height: float
var radius: float
var leaf: Color


func grow() -> void:
	{"column": _add_column, "pads": _add_pads, "rosette": _add_rosette}[form].call()


func _add_column() -> void:
	var trunk: Array[Vector4] = [
		Vector4(0.0, -ROOT_DEPTH, 0.0, 0.3), Vector4(0.0, height * 0.4, 0.0, 0.42)
	]
	_add_rounded(trunk, Vector3.UP * height, 0.34)
	for arm: int in 3:
		var root: Vector3 = Vector3.UP * height * (0.32 + 0.09 * arm)
		var out: Vector3 = spoke(arm) * about(radius, 0.15)
		var points: Array[Vector4] = [
			with_radius(root, 0.2),
			with_radius(root + out * 0.7 + Vector3.UP * 0.1, 0.26),
			with_radius(root + out + Vector3.UP * 0.7, 0.28),
		]
		_add_rounded(points, root + out + Vector3.UP * about(height * 0.33, 0.25), 0.26)


func _add_rounded(points: Array[Vector4], top: Vector3, thickness: float) -> void:
	points.append(with_radius(top + Vector3.DOWN * thickness, thickness))
	points.append(with_radius(top + Vector3.DOWN * thickness * 0.25, thickness * 0.65))
	points.append(with_radius(top, 0.0))
	stem(points, 6, leaf, Atlas.Tile.RIBS)


func _add_pads() -> void:
	for chain: int in 13:
		var out: float = sqrt(chain / 13.0)
		var at: Vector3 = spoke(chain) * out * radius * 0.5 + Vector3.DOWN * 0.1
		for pad: int in 4 - int(out > 0.6):
			var way: Vector3 = (Vector3.UP + spoke(chain) * out * 0.6 + jitter(0.55)).normalized()
			var up: Vector3 = way * height * 0.16
			var right: Vector3 = way.cross(jitter(1.0)).normalized() * up.length()
			card(at + up, right, up, Atlas.Tile.PAD, _shade.bind(about(1.0, 0.15)))
			at += up * 1.75


func _add_rosette() -> void:
	for index: int in 28:
		var rise: float = lerpf(1.5, 0.3, index / 28.0)
		var way: Vector3 = spoke(index) * cos(rise) * radius + Vector3.UP * sin(rise) * height
		var edge: Vector3 = spoke(index).cross(Vector3.UP) * 0.15 + Vector3.UP * 0.08
		var tip: Vector3 = way + Vector3.DOWN * 0.2 * cos(rise)
		for side: Vector3 in [edge, edge * Vector3(-1.0, 1.0, -1.0)]:
			var points: Array[Vector3] = [Vector3.DOWN * 0.2, way * 0.45 + side, tip, way * 0.45]
			var shade: Callable = _shade.bind(1.0 if side == edge else 0.85)
			quad(points.map(shade), Atlas.Tile.RIBS, Rect2(0.3, 0.0, 0.06, 1.0))


func _shade(at: Vector3, light: float) -> Vertex:
	return Vertex.new(at, at + Vector3.UP * 0.5, leaf * light * (0.7 + 0.35 * at.y / height))
