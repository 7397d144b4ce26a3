@tool
extends RefCounted
## Tells of a node that is wrongly set up: by a warning in the editor, and an error in the game.
## A problem reads on from the node's name, and is empty if there is none.

const NO_WORLD: String = "does nothing here; put it under a PortolanWorld"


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
