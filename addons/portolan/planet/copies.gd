@tool
extends MultiMesh
## Copies of a mesh that never move, though they come, go and change places in the buffer.
##
## For motion vectors, Godot doubles a buffer and keeps the old copies in one half. Each copy would
## seem to come from the one that had its index before, so this fills both halves.

const FLOATS_PER_COPY: int = 20

# Its one item is the GPU's buffer as it was before any doubling. Only the render thread uses it.
var _single: Array[RID] = [RID()]


func _init(copied: Mesh = null) -> void:
	transform_format = MultiMesh.TRANSFORM_3D
	use_colors = true
	use_custom_data = true
	mesh = copied


func fill(floats: PackedFloat32Array) -> void:
	var may_double: bool = RenderingServer.get_rendering_device() != null
	@warning_ignore("integer_division")
	var count: int = floats.size() / FLOATS_PER_COPY
	if count != instance_count:
		instance_count = count
		if may_double:
			RenderingServer.call_on_render_thread(_note_buffer.bind(get_rid(), _single))
	buffer = floats
	if may_double and count > 0:
		RenderingServer.call_on_render_thread(_fill_halves.bind(get_rid(), _single, floats))


static func _note_buffer(copies: RID, single: Array[RID]) -> void:
	single[0] = RenderingServer.multimesh_get_buffer_rd_rid(copies)


static func _fill_halves(copies: RID, single: Array[RID], floats: PackedFloat32Array) -> void:
	var storage: RID = RenderingServer.multimesh_get_buffer_rd_rid(copies)
	if storage != single[0]:
		var bytes: PackedByteArray = floats.to_byte_array()
		for start: int in [0, bytes.size()]:
			RenderingServer.get_rendering_device().buffer_update(
				storage, start, bytes.size(), bytes
			)
