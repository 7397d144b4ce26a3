@tool
extends RefCounted
## Keeps a world supplied with a [PortolanModifier]'s edits, at most once a frame.

const _SETUP: GDScript = preload("../planet/setup.gd")
const Placement: GDScript = preload("placement.gd")
const _NO_WORLD: String = "changes nothing until its scene has a PortolanWorld"
const _OUT_OF_RANGE: String = "changes nothing, since its position or its size is out of range"

## Why the modifier does nothing, to read on from its name; or empty.
var problem: String = ""

var _modifier: PortolanModifier
var _placement: Placement = Placement.new()
# Null while the modifier is out of the tree.
var _tree: SceneTree
var _world: PortolanWorld
var _road: Path3D
var _has_road: bool = false
var _road_pose: PackedByteArray
var _is_outdated: bool = false
# The priority and the bytes of what the world has, or nothing.
var _sent: Array = []


func _init(modifier: PortolanModifier) -> void:
	_modifier = modifier


func start() -> void:
	_tree = _modifier.get_tree()
	var anchor: PortolanAnchor = Placement.anchor_of(_modifier)
	# The anchor has to hear of a new map first, since the modifier's height comes from it.
	if anchor != null and not anchor.is_node_ready():
		_listen(anchor.ready, _begin, true, CONNECT_ONE_SHOT)
	else:
		_begin()
	outdate()


func stop() -> void:
	if _tree != null:
		_leave_world()
		_watch_road(null)
		_listen(_tree.process_frame, _on_frame, false)
		_listen(_tree.node_added, _on_node_added, false)
		_tree = null


func outdate() -> void:
	_is_outdated = true
	if _tree != null:
		# Unlike `_process`, it comes while the game is paused.
		_listen(_tree.process_frame, _on_frame, true)


# What is wrong waits for the next frame, since a script may yet add the world or the curve.
func _begin() -> void:
	if _tree != null:
		_find_world()
		_apply()


func _on_frame() -> void:
	if _is_outdated or _has_road_moved():
		_is_outdated = false
		_find_world()
		_report(_apply())
		_modifier.update_gizmos()
	# A Path3D has no signal for a move, so a road looks in every frame.
	if _tree != null and not _has_road and not _is_outdated:
		_listen(_tree.process_frame, _on_frame, false)


func _has_road_moved() -> bool:
	return _has_road and (not is_instance_valid(_road) or _get_road_pose() != _road_pose)


# As bytes, since NaN would never equal itself. It is empty out of the tree.
func _get_road_pose() -> PackedByteArray:
	return var_to_bytes(_road.global_transform) if _road.is_inside_tree() else PackedByteArray()


func _find_world() -> void:
	if is_instance_valid(_world):
		return
	_world = PortolanWorld.find(_modifier)
	_listen(_tree.node_added, _on_node_added, _world == null)
	if _world != null:
		_listen_to_world(true)


func _leave_world() -> void:
	if is_instance_valid(_world):
		_send(null)
		_listen_to_world(false)
	_world = null
	_sent = []


func _listen_to_world(is_on: bool) -> void:
	_listen(_world.map_ready, _on_map_ready, is_on)
	_listen(_world.origin_shifted, _on_origin_shifted, is_on)
	_listen(_world.tree_exiting, _on_world_exiting, is_on)


func _on_node_added(node: Node) -> void:
	if node is PortolanWorld:
		outdate()


# At once, so that the scene's own handlers find the ground shaped.
func _on_map_ready() -> void:
	_apply()
	outdate()


func _on_world_exiting() -> void:
	_leave_world()
	outdate()


func _on_origin_shifted(_offset: Vector3) -> void:
	_placement.note_shift()
	outdate()


func _watch_road(road: Path3D) -> void:
	if is_instance_valid(_road):
		_listen(_road.curve_changed, outdate, false)
	if _has_road != (road != null):
		_modifier.notify_property_list_changed()
	_road = road
	_has_road = road != null
	if _has_road:
		_listen(road.curve_changed, outdate, true)
		_road_pose = _get_road_pose()


# Gives the problem, if there is one.
func _apply() -> String:
	_watch_road(_modifier.get_road())
	if _world == null:
		return _NO_WORLD
	var found: String = _modifier._get_shape_problem() if _modifier.enabled else ""
	var is_wanted: bool = _modifier.enabled and found.is_empty() and _world.map != null
	var edits: PortolanEdits = _make_edits() if is_wanted else null
	_send(edits)
	return _OUT_OF_RANGE if is_wanted and edits == null else found


func _make_edits() -> PortolanEdits:
	var node: Node3D = _road if _has_road else _modifier
	if not node.global_transform.is_finite():
		return null
	_placement.follow(node, _world)
	return _modifier._make_edits(_placement)


func _send(edits: PortolanEdits) -> void:
	var wanted: Array = [] if edits == null else [_modifier.priority, edits.to_bytes()]
	if wanted != _sent:
		_sent = wanted
		_world._portolan_set_modifier(_modifier.get_instance_id(), _modifier.priority, edits)


func _report(found: String) -> void:
	if found != problem:
		problem = found
		_modifier.update_configuration_warnings()
		_SETUP.report(_modifier, "is a PortolanModifier that " + found if found else "")


static func _listen(source: Signal, listener: Callable, is_on: bool, flags: int = 0) -> void:
	if is_on and not source.is_connected(listener):
		source.connect(listener, flags)
	elif not is_on and source.is_connected(listener):
		source.disconnect(listener)
