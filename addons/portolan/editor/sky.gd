@tool
extends Node
## What a [PortolanSky] needs only in the editor. The editor covers a scene with its own preview
## sky unless it finds a [WorldEnvironment] there, and it would save the light as it is just now.

## The scene's lights or environments have changed, or it has been saved.
signal outdated

const _DRIVEN: Array[StringName] = [
	&"transform", &"visible", &"light_color", &"light_energy", &"light_specular"
]

var _stand_in: WorldEnvironment = WorldEnvironment.new()
var _light: DirectionalLight3D
var _as_saved: Array


func _init(environment: Environment = null, light: DirectionalLight3D = null) -> void:
	_stand_in.environment = environment
	_light = light
	_as_saved = _DRIVEN.map(light.get) if light != null else []
	outdated.connect(_step_in_or_aside, CONNECT_DEFERRED)


func _enter_tree() -> void:
	get_tree().node_added.connect(_on_node_changed)
	get_tree().node_removed.connect(_on_node_changed)
	outdated.emit()


func _exit_tree() -> void:
	get_tree().node_added.disconnect(_on_node_changed)
	get_tree().node_removed.disconnect(_on_node_changed)


func _notification(what: int) -> void:
	if what == NOTIFICATION_EDITOR_PRE_SAVE and is_instance_valid(_light):
		for index: int in _DRIVEN.size():
			_light.set(_DRIVEN[index], _as_saved[index])
	elif what == NOTIFICATION_EDITOR_POST_SAVE:
		outdated.emit()
	elif what == NOTIFICATION_PREDELETE and is_instance_valid(_stand_in):
		_stand_in.free()


func _on_node_changed(node: Node) -> void:
	if node is DirectionalLight3D or (node is WorldEnvironment and node != _stand_in):
		outdated.emit()


func _step_in_or_aside() -> void:
	if not is_inside_tree():
		return
	var found: Array[Node] = get_viewport().find_children("*", "WorldEnvironment", true, false)
	found.erase(_stand_in)
	if found.is_empty() and _stand_in.get_parent() == null:
		add_child(_stand_in)
	elif not found.is_empty() and _stand_in.get_parent() != null:
		remove_child(_stand_in)
