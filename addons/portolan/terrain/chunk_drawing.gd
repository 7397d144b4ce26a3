@tool
extends MultiMeshInstance3D
## Draws one chunk's patches in one draw call, and each that has a hole in another. It can serve
## chunk after chunk.

const Copies: GDScript = preload("../planet/copies.gd")
const Motion: GDScript = preload("../planet/motion.gd")
const PatchMesh: GDScript = preload("patch_mesh.gd")
const _NONE: Dictionary = {}
## A chunk is in sight from up to this many of its own sides away.
const _SIGHT_IN_SIDES: float = 6.0

## Its layers in the arrays of heights and normals, and in that of marks.
var slot: int
var marks_slot: int
## Null while it is spare.
var chunk: PortolanTerrainChunk

var _copies: Copies
var _world: PortolanWorld
var _has_holes: bool
## By their buffers.
var _holed: Dictionary[PackedFloat32Array, MultiMeshInstance3D] = {}


func _init(mesh: Mesh) -> void:
	_copies = Copies.new(mesh)
	multimesh = _copies
	visible = false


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
	var was_visible: bool = visible
	visible = not (buffer.is_empty() and holed.is_empty())
	if not visible:
		return
	if Motion.is_possible() and (_has_holes or not was_visible):
		# Its renderer may have yet to place it.
		_forget_motion.call_deferred()
	# Curvature lowers the ground in the shader, so the box that culls it reaches down as far.
	var box: AABB = chunk._get_patch_bounds()
	var drop: float = pow(_SIGHT_IN_SIDES * box.size.z, 2.0) * _world.get_sink()
	multimesh.custom_aabb = box.expand(box.position + Vector3.DOWN * drop)
	if _has_holes:
		_keep_holed(holed)

	@warning_ignore("integer_division")
	var count: int = buffer.size() / Copies.FLOATS_PER_COPY
	# A new instance count costs a new GPU buffer, so it only ever grows.
	var room: int = maxi(multimesh.instance_count, nearest_po2(maxi(count, 4)))
	buffer.resize(room * Copies.FLOATS_PER_COPY)
	_copies.fill(buffer)
	multimesh.visible_instance_count = count


func _forget_motion() -> void:
	Motion.forget(self)
	_holed.values().map(Motion.forget)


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
		var copy: Copies = Copies.new(mesh)
		copy.custom_aabb = multimesh.custom_aabb
		copy.fill(buffer)
		patch.multimesh = copy
	patch.material_override = material_override
	patch.layers = layers
	patch.cast_shadow = cast_shadow
	patch.gi_mode = gi_mode
	add_child(patch)
	return patch
