@tool
extends RefCounted
## Where a node is on the planet. The rounding that an origin shift brings does not change it.

## Of a scene position's size: a few of a 32-bit float's last bits.
const _ROUNDING: float = 5e-7
const _LEAST_SLACK_METRES: float = 1e-4

var x: float
var z: float
var height: float
var basis: Basis

var _has_shifted: bool = false
# What the node last gave, which after a shift may be a hair from the above.
var _seen_x: float = NAN
var _seen_z: float = NAN
var _seen: Transform3D


## The nearest anchor that carries the node, or null.
static func anchor_of(node: Node3D) -> PortolanAnchor:
	while node != null and node is not PortolanAnchor:
		node = node.get_parent_node_3d()
	return node as PortolanAnchor


func note_shift() -> void:
	_has_shifted = true


## The node's transform must be finite.
func follow(node: Node3D, world: PortolanWorld) -> void:
	var now: Transform3D = node.global_transform
	var now_x: float = world.get_world_x(now.origin)
	var now_z: float = world.get_world_z(now.origin)
	var anchor: PortolanAnchor = anchor_of(node)
	if anchor != null:
		# Scene positions depend on the origin, which differs between machines.
		var offset: Vector3 = anchor.global_basis * _offset_from(anchor, node)
		now_x = anchor.x + offset.x
		now_z = anchor.z + offset.z
	var is_same: bool = (
		now_x == _seen_x
		and now_z == _seen_z
		and now.origin.y == _seen.origin.y
		and now.basis == _seen.basis
	)
	if not is_same and not (_has_shifted and _is_only_rounded(world, now, now_x, now_z)):
		x = now_x
		z = now_z
		height = now.origin.y
		basis = now.basis
	_has_shifted = false
	_seen_x = now_x
	_seen_z = now_z
	_seen = now


func _is_only_rounded(world: PortolanWorld, now: Transform3D, now_x: float, now_z: float) -> bool:
	var before: Vector3 = world.to_scene(_seen_x, _seen.origin.y, _seen_z)
	var moved: float = before.distance_to(world.to_scene(now_x, now.origin.y, now_z))
	var slack: float = maxf(now.origin.length(), _seen.origin.length()) * _ROUNDING
	return moved <= slack + _LEAST_SLACK_METRES and now.basis.is_equal_approx(_seen.basis)


static func _offset_from(anchor: Node3D, node: Node3D) -> Vector3:
	var offset: Vector3 = Vector3.ZERO
	while node != anchor:
		offset = node.transform * offset
		node = node.get_parent_node_3d()
	return offset
