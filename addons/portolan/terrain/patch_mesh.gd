@tool
extends RefCounted
## The one mesh that all terrain is drawn with: a grid of unit steps, with a skirt at y = -1.

const BareMesh: GDScript = preload("../planet/bare_mesh.gd")
const STEPS: int = PortolanTerrainChunk.PATCH_STEPS


static func build() -> ArrayMesh:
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
			indices.append_array([corner, corner + 1, below, corner + 1, below + 1, below])
	_add_skirt(vertices, indices)
	return BareMesh.of(vertices, indices)


## Morphing closes the gaps between levels; the skirt covers those left while chunks are late.
static func _add_skirt(vertices: PackedVector3Array, indices: PackedInt32Array) -> void:
	var top: int = 0
	vertices.append(vertices[top] + Vector3.DOWN)
	for step: int in [1, STEPS + 1, -1, -STEPS - 1]:
		for _quad: int in STEPS:
			var bottom: int = vertices.size() - 1
			vertices.append(vertices[top + step] + Vector3.DOWN)
			indices.append_array([top, bottom, top + step, top + step, bottom, bottom + 1])
			top += step
