extends MultiMeshInstance3D
## Draws many copies of a mesh that stand on the ground.

const _FLOATS_PER_TRANSFORM: int = 12
const _FLOATS_PER_COLOR: int = 4


## [param bounds] is around all that is drawn, before curvature lowers it by up to [param drop].
func _init(
	mesh: Mesh, buffer: PackedFloat32Array, has_colors: bool, bounds: AABB, drop: float
) -> void:
	var stride: int = _FLOATS_PER_TRANSFORM + _FLOATS_PER_COLOR * (2 if has_colors else 1)
	var copies: MultiMesh = MultiMesh.new()
	copies.transform_format = MultiMesh.TRANSFORM_3D
	copies.use_colors = has_colors
	copies.use_custom_data = true
	copies.mesh = mesh
	copies.custom_aabb = bounds.expand(bounds.position + Vector3.DOWN * drop)
	@warning_ignore("integer_division")
	copies.instance_count = buffer.size() / stride
	copies.buffer = buffer
	multimesh = copies
