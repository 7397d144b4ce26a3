@tool
extends EditorPlugin
## Changes and saves scenes in an editor that lacks Portolan's library, and prints its dialogs.

const _BINARY: String = "res://binary.scn"
const _KEPT: Array[String] = ["res://files.tscn", "res://outer.tscn", _BINARY]

var _quiet_frames: int = 0


# It cannot await the first scan, which reloads this script.
func _process(_delta: float) -> void:
	_quiet_frames = (
		0 if EditorInterface.get_resource_filesystem().is_scanning() else _quiet_frames + 1
	)
	if _quiet_frames == 30:
		set_process(false)
		_work()


func _work() -> void:
	for dialog in EditorInterface.get_base_control().get_children():
		if dialog is AcceptDialog and dialog.visible:
			print("Dialog: ", dialog.dialog_text)
	EditorInterface.set_plugin_enabled("portolan", true)
	_expect(EditorInterface.is_plugin_enabled("portolan"), "the plugin stays enabled")
	EditorInterface.open_scene_from_path("res://addons/portolan/world.tscn")
	await get_tree().process_frame
	ResourceSaver.save(load("res://files.tscn"), _BINARY, ResourceSaver.FLAG_COMPRESS)
	for path in _KEPT:
		var before := FileAccess.get_file_as_bytes(path)
		await _add_a_node_to(path)
		_expect(FileAccess.get_file_as_bytes(path) == before, path + " is left as it is")
		var copy := path.get_basename() + ".without_portolan." + path.get_extension()
		_expect(_has_the_node(copy), copy + " has the change")
	await _add_a_node_to("res://plain.tscn")
	_expect(_has_the_node("res://plain.tscn"), "a scene without Portolan is saved")
	await get_tree().process_frame
	print("Edited to the end")
	get_tree().quit()


func _add_a_node_to(path: String) -> void:
	EditorInterface.open_scene_from_path(path)
	await get_tree().process_frame
	var node := Node.new()
	node.name = "Added"
	EditorInterface.get_edited_scene_root().add_child(node)
	node.owner = node.get_parent()
	EditorInterface.save_scene_as(path, false)


func _has_the_node(path: String) -> bool:
	var scene: PackedScene = ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_IGNORE)
	var state := scene.get_state() if scene != null else null
	return state != null and state.get_node_name(state.get_node_count() - 1) == &"Added"


# Not an error, since Godot logs some of its own here.
func _expect(holds: bool, claim: String) -> void:
	if not holds:
		print("Untrue: ", claim)
