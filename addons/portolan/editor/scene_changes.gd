@tool
extends RefCounted
## Changes to the edited scene, each of which can be undone.

const PRESETS: Array[String] = ["earth_like", "archipelago", "one_continent", "ice_age"]
## What a preset sets. It leaves the seed, the size and the rest alone.
const _PRESET_PROPERTIES: Array[StringName] = [
	&"sea_fraction",
	&"plate_count",
	&"continent_count",
	&"erosion",
	&"globe",
	&"axial_tilt",
	&"temperature_offset",
	&"rainfall",
	&"port_count",
	&"heightmap_path",
]


static func load_preset(preset: String) -> PortolanSettings:
	return load("res://addons/portolan/presets/%s.tres" % preset)


static func apply_preset(world: PortolanWorld, preset: String) -> void:
	var source: PortolanSettings = load_preset(preset)
	var values: Dictionary = {}
	for property: StringName in _PRESET_PROPERTIES:
		values[property] = source.get(property)
	change_settings(world, "Apply Preset: " + source.resource_name, values)


static func change_settings(world: PortolanWorld, title: String, values: Dictionary) -> void:
	var history: EditorUndoRedoManager = _begin(title, world)
	var settings: PortolanSettings = world.settings
	# Those within another scene would not be saved with this one, and the addon's are not ours.
	if settings == null or not is_editable(settings):
		settings = settings.duplicate() if settings != null else PortolanSettings.new()
		_change(history, world, &"settings", settings)
	for property: StringName in values:
		_change(history, settings, property, values[property])
	if not world.map_path.is_empty():
		_change(history, world, &"map_path", "")
	history.commit_action()


## Each of [param changes] is an object, its property and the new value.
static func change(title: String, node: Node, changes: Array) -> void:
	var history: EditorUndoRedoManager = _begin(title, node)
	for one: Array in changes:
		_change(history, one[0], one[1], one[2])
	history.commit_action()


static func add_world() -> void:
	if EditorInterface.get_edited_scene_root() == null:
		var root: Node3D = Node3D.new()
		root.name = "Game"
		EditorInterface.add_root_node(root)
	var scene: PackedScene = load("res://addons/portolan/world.tscn")
	var nodes: Array[Node] = [scene.instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE)]
	if EditorInterface.get_edited_scene_root().find_children("*", "Camera3D").is_empty():
		var camera: Camera3D = Camera3D.new()
		camera.position.y = 12.0
		camera.near = 0.5
		nodes.append(camera)
	_add("Add World", nodes)
	EditorInterface.set_main_screen_editor("3D")


static func add_anchor(x: float, z: float) -> void:
	var anchor: PortolanAnchor = PortolanAnchor.new()
	anchor.name = "Anchor"
	anchor.x = x
	anchor.z = z
	_add("Add Anchor", [anchor])


static func _add(title: String, nodes: Array[Node]) -> void:
	var root: Node = EditorInterface.get_edited_scene_root()
	var history: EditorUndoRedoManager = _begin(title, root)
	for node: Node in nodes:
		history.add_do_method(root, &"add_child", node, true)
		history.add_do_method(node, &"set_owner", root)
		history.add_do_reference(node)
		history.add_undo_method(root, &"remove_child", node)
	history.commit_action()
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(nodes[0])


## Whether a change to the resource would be saved with the edited scene.
static func is_editable(resource: Resource) -> bool:
	var file: String = resource.resource_path.get_slice("::", 0)
	if file.is_empty() or file == EditorInterface.get_edited_scene_root().scene_file_path:
		return true
	return not resource.is_built_in() and not file.begins_with("res://addons/portolan/")


static func _begin(title: String, context: Node) -> EditorUndoRedoManager:
	var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
	history.create_action(title, UndoRedo.MERGE_DISABLE, context)
	return history


static func _change(
	history: EditorUndoRedoManager, object: Object, property: StringName, value: Variant
) -> void:
	# A resource in a file of its own would otherwise go to the editor's global history.
	history.force_fixed_history()
	history.add_do_property(object, property, value)
	history.force_fixed_history()
	history.add_undo_property(object, property, object.get(property))
