@tool
extends RefCounted
## The one mesh that all terrain is drawn with: a grid of unit steps, with a skirt at y = -1.

const BareMesh: GDScript = preload("../planet/bare_mesh.gd")
const STEPS: int = PortolanTerrainChunk.PATCH_STEPS


## [param holes] has a byte for each triangle, which is 1 for one that is left out.
static func build(holes: PackedByteArray = []) -> ArrayMesh:
	var vertices: PackedVector3Array = []
	var indices: PackedInt32Array = []
	for z: int in STEPS + 1:
		for x: int in STEPS + 1:
			vertices.append(Vector3(x, 0.0, z))
	for z: int in STEPS:
		for x: int in STEPS:
			var corner: int = z * (STEPS + 1) + x
			var below: int = corner + STEPS + 1
			# The diagonal runs from north-east to south-west, as in the collision.
			if _is_there(holes, 2 * (z * STEPS + x)):
				indices.append_array([corner, corner + 1, below])
			if _is_there(holes, 2 * (z * STEPS + x) + 1):
				indices.append_array([corner + 1, below + 1, below])
	if indices.is_empty():
		return null
	_add_skirt(vertices, indices, holes)
	return BareMesh.of(vertices, indices)


## Morphing closes the gaps between levels; the skirt covers those left while chunks are late.
static func _add_skirt(
	vertices: PackedVector3Array, indices: PackedInt32Array, holes: PackedByteArray
) -> void:
	var top: int = 0
	vertices.append(vertices[top] + Vector3.DOWN)
	for step: int in [1, STEPS + 1, -1, -STEPS - 1]:
		for _quad: int in STEPS:
			var bottom: int = vertices.size() - 1
			vertices.append(vertices[top + step] + Vector3.DOWN)
			if _is_there(holes, _triangle_along(top, top + step)):
				indices.append_array([top, bottom, top + step, top + step, bottom, bottom + 1])
			top += step


## The triangle that has the edge between two vertices of the rim.
static func _triangle_along(from: int, to: int) -> int:
	var first: int = mini(from, to)
	@warning_ignore("integer_division")
	var corner: Vector2i = Vector2i(first % (STEPS + 1), first / (STEPS + 1))
	var quad: Vector2i = corner.mini(STEPS - 1)
	return 2 * (quad.y * STEPS + quad.x) + int(quad != corner)


static func _is_there(holes: PackedByteArray, triangle: int) -> bool:
	return holes.is_empty() or holes[triangle] == 0
