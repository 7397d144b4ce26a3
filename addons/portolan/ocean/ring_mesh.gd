@tool
extends RefCounted
## The sea's square rings, each twice as coarse as the last, for [code]rings.gdshaderinc[/code].

const BareMesh: GDScript = preload("../planet/bare_mesh.gd")
## From a ring's middle to its edge, as in the shader.
const _STEPS: int = 48
## The last one reaches 98 km.
const RING_COUNT: int = 13


## A vertex has steps in x and z. Draw the first ring without a hole.
static func build(has_hole: bool) -> ArrayMesh:
	# A ring is centred on its hole, and has a spare row for the shader to trim.
	var reach: int = _STEPS + 1
	var side: int = 2 * reach + 1
	var vertices: PackedVector3Array = []
	var indices: PackedInt32Array = []
	for z: int in range(-reach, reach + 1):
		for x: int in range(-reach, reach + 1):
			var at: int = vertices.size()
			vertices.append(Vector3(x, 0.0, z))
			var is_in_hole: bool = has_hole and maxf(absf(x + 0.5), absf(z + 0.5)) < _STEPS / 2.0
			if x < reach and z < reach and not is_in_hole:
				indices.append_array([at, at + 1, at + side + 1, at, at + side + 1, at + side])
	return BareMesh.of(vertices, indices)
