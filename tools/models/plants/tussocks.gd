extends "plant_builder.gd"
## A patch of upright cards of grass.

const _CARDS: int = 18

var height: float
var radius: float
var leaf_tile: int = Atlas.Tile.GRASS
var leaf: Color
## The colour at the top.
var tips: Color


func grow() -> void:
	for index: int in _CARDS:
		var out: float = sqrt((index + 0.5) / _CARDS)
		var right: Vector3 = jitter(1.0).slide(Vector3.UP).normalized()
		var tall: float = about(height * (1.0 - 0.35 * out), 0.18)
		var up: Vector3 = (Vector3.UP + right.cross(Vector3.UP) * 0.4) * (tall + 0.15) / 2.0
		var middle: Vector3 = spoke(index) * out * radius * 0.75 + up + Vector3.DOWN * 0.15
		card(middle, right * maxf(0.55, 0.45 * height), up, leaf_tile, _shade)


## Lit as the ground is.
func _shade(at: Vector3) -> Vertex:
	var normal: Vector3 = Vector3(at.x, 3.0 * radius, at.z)
	return Vertex.new(at, normal, tips if at.y > 0.0 else leaf)
