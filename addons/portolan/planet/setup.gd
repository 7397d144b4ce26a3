@tool
extends RefCounted
## What the addon's nodes do to settle in. One that is wrongly set up says so by a warning in the
## editor, and an error in the game. A problem reads on from the node's name; none is empty.

const NO_WORLD: String = "does nothing here; put it under a PortolanWorld"
const _OF_TRANSFORM: Array[String] = [
	"position",
	"rotation",
	"quaternion",
	"basis",
	"scale",
	"rotation_edit_mode",
	"rotation_order",
	"top_level"
]


## Null if it is under none.
static func world_above(node: Node) -> PortolanWorld:
	while node != null and node is not PortolanWorld:
		node = node.get_parent()
	return node as PortolanWorld


static func warnings(node: Node, problem: String) -> PackedStringArray:
	# A scene of its own gets its parent where it is used.
	var is_whole_scene: bool = node.is_inside_tree() and node == node.get_tree().edited_scene_root
	return [] if problem.is_empty() or is_whole_scene else ["This node %s." % problem]


static func report(node: Node, problem: String) -> void:
	if not problem.is_empty() and not Engine.is_editor_hint():
		push_error("%s %s" % [node.get_path(), problem])


## Sets when a node runs in each frame, and has it run while the game is paused. In the editor that
## would be saved into the user's scene.
static func run_always(node: Node, priority: int) -> void:
	if not Engine.is_editor_hint():
		node.process_priority = priority
		node.process_mode = Node.PROCESS_MODE_ALWAYS


## For the [code]_validate_property[/code] of a 3D node whose transform has no effect.
static func hide_transform(property: Dictionary) -> void:
	if property.name in _OF_TRANSFORM:
		property.usage &= ~PROPERTY_USAGE_EDITOR


## Has [param listener] follow the changes of one resource in place of another. Either may be null.
static func follow(old: Resource, new: Resource, listener: Callable) -> void:
	if old != null and old.changed.is_connected(listener):
		old.changed.disconnect(listener)
	if new != null and not new.changed.is_connected(listener):
		new.changed.connect(listener)


## Godot 4.6 can hang at exit while shaders are queued to compile, so this has it wait for them.
static func guard_exit(node: Node) -> void:
	var root: Window = node.get_tree().root
	if not root.tree_exiting.is_connected(_wait_for_shaders):
		root.tree_exiting.connect(_wait_for_shaders)


static func _wait_for_shaders() -> void:
	WorkerThreadPool.wait_for_task_completion(WorkerThreadPool.add_task(OS.delay_msec.bind(0)))
