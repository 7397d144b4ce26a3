extends "plant_builder.gd"
## A spire of drooping boughs on a straight trunk.

var height: float
var radius: float
## The share of the height at which the boughs start.
var crown_base: float = 0.12
var boughs: int = 78
## How far the lowest boughs' tips hang, as a share of their length.
var droop: float = 0.45
## 1 for a cone; less makes the crown fuller near the top.
var profile: float = 0.9
var trunk_radius: float = 0.3
var leaf: Color
var bark: Color = Color("64503f")


func grow() -> void:
	var trunk: Array[Vector4] = [
		Vector4(0.0, -ROOT_DEPTH, 0.0, trunk_radius * 1.6),
		Vector4(0.0, height * 0.05, 0.0, trunk_radius),
		Vector4(0.0, height * 0.3, 0.0, trunk_radius * 0.8),
		Vector4(0.0, height * 0.93, 0.0, 0.02),
	]
	stem(trunk, 5, bark)
	for index: int in 3:
		var up: Vector3 = Vector3.UP * height * 0.08
		var shade: Callable = _shade.bind(radius * 0.1, leaf)
		var middle: Vector3 = Vector3.UP * height - up
		card(middle, spoke(index) * radius * 0.24, up, Atlas.Tile.BOUGH, shade)
	for index: int in boughs:
		_add_bough(spoke(index), pow((index + 1.0) / boughs, 0.85))


func _add_bough(way: Vector3, down: float) -> void:
	var length: float = radius * lerpf(0.14, 1.0, pow(down, profile))
	length = about(length, 0.2) * minf(1.0, 3.4 - 2.6 * down)
	var fall: float = length * about(lerpf(0.3, 1.0, down) * droop, 0.3)
	var tip: Vector3 = way * length + Vector3.UP * height * lerpf(0.92, crown_base, down)
	var root: Vector3 = Vector3.UP * (tip.y + fall)
	var half_width: Vector3 = way.cross(Vector3.UP) * length * 0.44
	var shade: Callable = _shade.bind(length, leaf * about(1.0, 0.08))
	frond([root, tip], half_width, 0.3 * length + 0.012 * height, Atlas.Tile.BOUGH, shade)


func _shade(at: Vector3, length: float, color: Color) -> Vertex:
	var out: Vector3 = Vector3(at.x, 0.0, at.z) / length
	var light: float = 0.5 + 0.38 * minf(out.length(), 1.0) + 0.18 * at.y / height
	return Vertex.new(at, out + Vector3.UP * 0.55, color * light)
