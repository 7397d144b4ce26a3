extends Node3D
## A level sea out to the horizon. Its shader keeps the mesh under the camera.

const _SPOKES: int = 96
const _RINGS: int = 96
const _INNER_RADIUS: float = 150.0
const _OUTER_RADIUS: float = 140_000.0
## It follows the camera in the shader, so it must never be culled.
const _EVERYWHERE: AABB = AABB(Vector3.ONE * -1e6, Vector3.ONE * 2e6)

## The sea is drawn with a copy of this.
@export var material: ShaderMaterial


func _ready() -> void:
	# These have no owner, so that they are never saved with a scene.
	var surface: MeshInstance3D = MeshInstance3D.new()
	surface.mesh = _build_disc()
	surface.material_override = material.duplicate()
	surface.custom_aabb = _EVERYWHERE
	surface.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	add_child(surface, false, Node.INTERNAL_MODE_BACK)
	var link: PortolanMaterialLink = PortolanMaterialLink.new()
	link.materials = [surface.material_override as ShaderMaterial]
	add_child(link, false, Node.INTERNAL_MODE_BACK)


static func _build_disc() -> ArrayMesh:
	var vertices: PackedVector3Array = []
	var indices: PackedInt32Array = []
	for ring: int in _RINGS + 1:
		var radius: float = _INNER_RADIUS * pow(_OUTER_RADIUS / _INNER_RADIUS, float(ring) / _RINGS)
		for spoke: int in _SPOKES:
			var outward: Vector3 = Vector3.RIGHT.rotated(Vector3.UP, TAU * spoke / _SPOKES)
			vertices.append(outward * radius if ring > 0 else Vector3.ZERO)
	for inner: int in _RINGS * _SPOKES:
		var next: int = inner + 1 if (inner + 1) % _SPOKES != 0 else inner + 1 - _SPOKES
		indices.append_array([inner, next, inner + _SPOKES, next, next + _SPOKES, inner + _SPOKES])

	var arrays: Array = []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = vertices
	arrays[Mesh.ARRAY_INDEX] = indices
	var disc: ArrayMesh = ArrayMesh.new()
	disc.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	return disc
