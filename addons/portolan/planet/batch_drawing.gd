@tool
extends MultiMeshInstance3D
## Draws many copies of a mesh that stand on the ground.

const _FLOATS_PER_COPY: int = 20


## [param bounds] is around all that is drawn, before curvature lowers it by up to [param drop].
func _init(mesh: Mesh, buffer: PackedFloat32Array, bounds: AABB, drop: float) -> void:
	var copies: MultiMesh = MultiMesh.new()
	copies.transform_format = MultiMesh.TRANSFORM_3D
	copies.use_colors = true
	copies.use_custom_data = true
	copies.mesh = mesh
	copies.custom_aabb = bounds.expand(bounds.position + Vector3.DOWN * drop)
	@warning_ignore("integer_division")
	copies.instance_count = buffer.size() / _FLOATS_PER_COPY
	copies.buffer = buffer
	multimesh = copies
