extends "plant_builder.gd"
## Arching fronds on a leaning trunk.

const _FRONDS: int = 24

var height: float
var radius: float
var leaf: Color
var bark: Color = Color("a08d72")


func grow() -> void:
	var top: Vector3 = Vector3(0.11 * height, height - 0.55 * radius, 0.0)
	var trunk: Array[Vector4] = [Vector4(0.0, -ROOT_DEPTH, 0.0, 0.42)]
	for up: float in [0.06, 0.3, 0.55, 0.8, 1.0]:
		var at: Vector3 = top * Vector3(up * (2.0 - up), up, 0.0)
		trunk.append(with_radius(at, lerpf(0.26, 0.16, up)))
	stem(trunk, 5, bark)
	for index: int in _FRONDS:
		var age: float = float(index) / _FRONDS
		var rise: float = lerpf(1.35, -0.35, age)
		var spine: Array[Vector3] = [top]
		for segment: int in 3:
			var step: Vector3 = spoke(index) * cos(rise) + Vector3.UP * sin(rise)
			spine.append(spine[-1] + step * about(radius * 0.37, 0.1))
			rise -= 0.5
		var color: Color = leaf.lerp(Color("9a9440"), age * age * 0.6)
		var half_width: Vector3 = spoke(index).cross(Vector3.UP) * radius * 0.17
		frond(spine, half_width, radius * 0.1, Atlas.Tile.FROND, _shade.bind(top, color))


func _shade(at: Vector3, top: Vector3, color: Color) -> Vertex:
	var out: Vector3 = (at - top) / radius
	return Vertex.new(
		at, out + Vector3.UP * 0.6, color * (0.75 + 0.25 * out.length() + 0.15 * out.y)
	)
