@tool
extends MultiMeshInstance3D
## Draws many copies of a mesh that stand on the ground.

const Copies: GDScript = preload("copies.gd")
const Motion: GDScript = preload("motion.gd")

var _copies: Copies


func _init(mesh: Mesh, buffer: PackedFloat32Array, bounds: AABB, drop: float) -> void:
	_copies = Copies.new(mesh)
	refill(buffer, bounds, drop)
	multimesh = _copies


## [param bounds] is around all that is drawn, before curvature lowers it by up to [param drop].
func refill(buffer: PackedFloat32Array, bounds: AABB, drop: float) -> void:
	_copies.custom_aabb = bounds.expand(bounds.position + Vector3.DOWN * drop)
	_copies.fill(buffer)
	if Motion.is_possible():
		# Its renderer has yet to place it.
		_forget_motion.call_deferred()


func _forget_motion() -> void:
	Motion.forget(self)
