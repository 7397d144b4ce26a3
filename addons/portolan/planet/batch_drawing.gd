@tool
extends MultiMeshInstance3D
## Draws many copies of a mesh that stand on the ground.

const _FLOATS_PER_COPY: int = 20


func _init(mesh: Mesh, buffer: PackedFloat32Array, bounds: AABB, drop: float) -> void:
	var copies: MultiMesh = MultiMesh.new()
	copies.transform_format = MultiMesh.TRANSFORM_3D
	copies.use_colors = true
	copies.use_custom_data = true
	copies.mesh = mesh
	_fill(copies, buffer, bounds, drop)
	multimesh = copies


## [param bounds] is around all that is drawn, before curvature lowers it by up to [param drop].
func refill(buffer: PackedFloat32Array, bounds: AABB, drop: float) -> void:
	_fill(multimesh, buffer, bounds, drop)


static func _fill(copies: MultiMesh, buffer: PackedFloat32Array, bounds: AABB, drop: float) -> void:
	copies.custom_aabb = bounds.expand(bounds.position + Vector3.DOWN * drop)
	@warning_ignore("integer_division")
	var count: int = buffer.size() / _FLOATS_PER_COPY
	if count != copies.instance_count:
		copies.instance_count = count
	copies.buffer = buffer
