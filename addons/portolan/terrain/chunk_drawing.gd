@tool
extends MultiMeshInstance3D
## Draws one chunk's patches in one draw call, and each that has a hole in another. It can serve
## chunk after chunk.

const PatchMesh: GDScript = preload("patch_mesh.gd")
const _NONE: Dictionary = {}
const _FLOATS_PER_PATCH: int = 20
## A chunk is in sight from up to this many of its own sides away.
const _SIGHT_IN_SIDES: float = 6.0

## Its layers in the arrays of heights and normals, and in that of marks.
var slot: int
var marks_slot: int
## Null while it is spare.
var chunk: PortolanTerrainChunk

var _world: PortolanWorld
var _has_holes: bool
## By their buffers.
var _holed: Dictionary[PackedFloat32Array, MultiMeshInstance3D] = {}


func _init(mesh: Mesh) -> void:
	multimesh = _new_multimesh(mesh)


func take(new_chunk: PortolanTerrainChunk, world: PortolanWorld) -> void:
	chunk = new_chunk
	_world = world
	_has_holes = chunk._has_holes()
	chunk.patches_changed.connect(_refill)
	_refill()


func let_go() -> void:
	chunk.patches_changed.disconnect(_refill)
	chunk = null
	visible = false
	if _has_holes:
		_keep_holed(_NONE)


func _refill() -> void:
	var buffer: PackedFloat32Array = chunk._get_patch_buffer(slot, marks_slot)
	var holed: Dictionary = chunk._get_holed_patches(slot, marks_slot) if _has_holes else _NONE
	visible = not (buffer.is_empty() and holed.is_empty())
	if not visible:
		return
	# Curvature lowers the ground in the shader, so the box that culls it reaches down as far.
	var box: AABB = chunk._get_patch_bounds()
	var drop: float = pow(_SIGHT_IN_SIDES * box.size.z, 2.0) * _world.get_sink()
	multimesh.custom_aabb = box.expand(box.position + Vector3.DOWN * drop)
	if _has_holes:
		_keep_holed(holed)

	@warning_ignore("integer_division")
	var count: int = buffer.size() / _FLOATS_PER_PATCH
	# A new instance count costs a new GPU buffer, so it only ever grows.
	if maxi(count, 1) > multimesh.instance_count:
		multimesh.instance_count = nearest_po2(maxi(count, 4))
	buffer.resize(multimesh.instance_count * _FLOATS_PER_PATCH)
	multimesh.visible_instance_count = count
	multimesh.buffer = buffer


func _keep_holed(wanted: Dictionary) -> void:
	for buffer: PackedFloat32Array in _holed.keys():
		if buffer not in wanted:
			_holed[buffer].free()
			_holed.erase(buffer)
	for buffer: PackedFloat32Array in wanted:
		if buffer not in _holed:
			_holed[buffer] = _draw_holed(buffer, wanted[buffer])


func _draw_holed(buffer: PackedFloat32Array, holes: PackedByteArray) -> MultiMeshInstance3D:
	var patch: MultiMeshInstance3D = MultiMeshInstance3D.new()
	var mesh: Mesh = PatchMesh.build(holes)
	if mesh != null:
		patch.multimesh = _new_multimesh(mesh)
		patch.multimesh.custom_aabb = multimesh.custom_aabb
		patch.multimesh.instance_count = 1
		patch.multimesh.buffer = buffer
	patch.material_override = material_override
	patch.layers = layers
	patch.cast_shadow = cast_shadow
	add_child(patch)
	return patch


static func _new_multimesh(mesh: Mesh) -> MultiMesh:
	var copies: MultiMesh = MultiMesh.new()
	copies.transform_format = MultiMesh.TRANSFORM_3D
	copies.use_colors = true
	copies.use_custom_data = true
	copies.mesh = mesh
	return copies
