@tool
extends MultiMeshInstance3D
## Draws one chunk's patches in one draw call. It can serve chunk after chunk.

const _FLOATS_PER_PATCH: int = 20
## A chunk is in sight from up to this many of its own sides away.
const _SIGHT_IN_SIDES: float = 6.0

var slot: int
## Null while it is spare.
var chunk: PortolanTerrainChunk

var _world: PortolanWorld


func _init(mesh: Mesh) -> void:
	multimesh = MultiMesh.new()
	multimesh.transform_format = MultiMesh.TRANSFORM_3D
	multimesh.use_colors = true
	multimesh.use_custom_data = true
	multimesh.mesh = mesh


func take(new_chunk: PortolanTerrainChunk, texture_slot: int, world: PortolanWorld) -> void:
	chunk = new_chunk
	slot = texture_slot
	_world = world
	chunk.patches_changed.connect(_refill)
	_refill()


func let_go() -> void:
	chunk.patches_changed.disconnect(_refill)
	chunk = null
	visible = false


func _refill() -> void:
	var buffer: PackedFloat32Array = chunk._get_patch_buffer(slot)
	visible = not buffer.is_empty()
	if not visible:
		return
	# Curvature lowers the ground in the shader, so the box that culls it reaches down as far.
	var box: AABB = chunk._get_patch_bounds()
	var drop: float = pow(_SIGHT_IN_SIDES * box.size.z, 2.0) * _world.get_sink()
	multimesh.custom_aabb = box.expand(box.position + Vector3.DOWN * drop)

	@warning_ignore("integer_division")
	var count: int = buffer.size() / _FLOATS_PER_PATCH
	# A new instance count costs a new GPU buffer, so it only ever grows.
	if count > multimesh.instance_count:
		multimesh.instance_count = nearest_po2(maxi(count, 4))
	buffer.resize(multimesh.instance_count * _FLOATS_PER_PATCH)
	multimesh.visible_instance_count = count
	multimesh.buffer = buffer
