@tool
extends Control
## The map of the edited scene's world, and what can be done to it.

enum Place { ADD_ANCHOR, MOVE_ANCHOR, EXPORT }
enum Heightmap { IMPORT, REMOVE, EXPORT }

const SceneChanges: GDScript = preload("scene_changes.gd")
const ExportDialog: GDScript = preload("export_dialog.gd")
const Impostors: GDScript = preload("impostors.gd")
const ImportDialog: GDScript = preload("import_dialog.gd")
const Preview: GDScript = preload("preview.gd")
const _HINT: String = "Click the map to go there.\nRight-click it to place a node."
const _BAKED_HINT: String = "The map is from its file.\nUnbake it for the settings to count."

var preview: Preview = Preview.new()

var _world: PortolanWorld
## Where the map was right-clicked.
var _place: Vector2

@onready var _viewer: PortolanMapViewer = %Viewer
@onready var _status: Label = %Status
@onready var _progress: ProgressBar = %Progress
@onready var _place_menu: PopupMenu = $PlaceMenu
@onready var _import: ImportDialog = $Import
@onready var _export: ExportDialog = $Export


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		preview.close()
	elif what == NOTIFICATION_APPLICATION_FOCUS_IN:
		preview.check_files()


## Until this, it is only a scene that can be edited.
func open() -> void:
	var presets: PopupMenu = (%Presets as MenuButton).get_popup()
	for preset: String in SceneChanges.PRESETS:
		presets.add_item(SceneChanges.load_preset(preset).resource_name)
	presets.index_pressed.connect(_on_preset_pressed)
	(%Heightmap as MenuButton).get_popup().id_pressed.connect(_on_heightmap_pressed)
	custom_minimum_size.y = 280.0 * EditorInterface.get_editor_scale()
	%Side.custom_minimum_size.x *= EditorInterface.get_editor_scale()
	preview.is_streaming = EditorInterface.get_editor_settings().get_project_metadata(
		"portolan", "preview", true
	)
	(%Preview as CheckButton).set_pressed_no_signal(preview.is_streaming)
	EditorInterface.get_resource_filesystem().filesystem_changed.connect(preview.check_files)
	($Clock as Timer).start()
	_update()


func _update() -> void:
	preview.update()
	if _world != preview.world:
		_watch(preview.world)
	var has_world: bool = _world != null
	%Tools.visible = has_world
	%Empty.visible = not has_world
	_viewer.visible = has_world
	%Busy.visible = has_world and _world.is_generating()
	if has_world:
		var seed_value: int = _world.settings.seed if _world.settings != null else 0
		%Seed.text = _world.map_path.get_file() if _is_baked() else "Seed %d" % seed_value
		%BakeWorld.text = "Unbake World" if _is_baked() else "Bake World…"


func _watch(world: PortolanWorld) -> void:
	if is_instance_valid(_world):
		_world.generation_progressed.disconnect(_on_progressed)
		_world.generation_failed.disconnect(_say)
		_world.map_ready.disconnect(_say_hint)
	if world != null:
		world.generation_progressed.connect(_on_progressed)
		world.generation_failed.connect(_say)
		world.map_ready.connect(_say_hint)
	_world = world
	_viewer.world = world
	_say_hint()


func _has_world() -> bool:
	_update()
	return _world != null


func _has_map() -> bool:
	if _has_world() and _world.map == null:
		_say("There is no map yet.")
	return _world != null and _world.map != null


func _is_baked() -> bool:
	return not _world.map_path.is_empty()


func _say_hint() -> void:
	if _world == null or _world.map == null:
		_say("")
	else:
		_say(_BAKED_HINT if _is_baked() else _HINT)


func _say(text: String) -> void:
	_status.text = text
	_status.tooltip_text = text
	%Generate.hide()


func _on_resized() -> void:
	if is_node_ready():
		($Split as BoxContainer).vertical = size.y > size.x


func _on_progressed(stage: String, fraction: float) -> void:
	_progress.value = fraction
	_say("Making the %s…" % stage)


func _on_add_world_pressed() -> void:
	SceneChanges.add_world()
	if _has_world():
		_world.map_ready.connect(preview.go_to_start, CONNECT_ONE_SHOT)


func _on_new_seed_pressed() -> void:
	if _has_world():
		SceneChanges.change_settings(_world, "New Seed", {&"seed": randi_range(1, 99_999)})


func _on_preset_pressed(index: int) -> void:
	if _has_world():
		SceneChanges.apply_preset(_world, SceneChanges.PRESETS[index])


func _on_cancel_pressed() -> void:
	if _has_world():
		_world.cancel()
		_say("Cancelled. The map does not match the settings.")
		%Generate.show()


func _on_generate_pressed() -> void:
	if _has_world():
		preview.regenerate()


func _on_preview_toggled(is_on: bool) -> void:
	preview.is_streaming = is_on
	EditorInterface.get_editor_settings().set_project_metadata("portolan", "preview", is_on)


func _on_bake_pressed() -> void:
	if _has_world():
		EditorInterface.get_editor_toaster().push_toast(Impostors.bake(_world))
		EditorInterface.get_resource_filesystem().scan()


func _on_bake_world_pressed() -> void:
	if _has_world() and _is_baked():
		SceneChanges.change("Unbake World", _world, [[_world, &"map_path", ""]])
	elif _has_map():
		var scene: String = EditorInterface.get_edited_scene_root().scene_file_path
		var files: FileDialog = %WorldFiles
		files.current_path = (scene.get_basename() if scene else "res://world") + ".portolan"
		files.popup_file_dialog()


func _on_world_file_selected(path: String) -> void:
	if not _has_map():
		return
	if _world.is_generating() or %Generate.visible:
		_say("The map does not match the settings yet. Bake it once it is generated.")
	elif _world.map.save_to_file(path) == OK:
		SceneChanges.change("Bake World", _world, [[_world, &"map_path", path]])


func _on_heightmap_pressed(action: Heightmap) -> void:
	if action == Heightmap.IMPORT and _has_world():
		_import.ask(_world)
	elif action == Heightmap.REMOVE and _has_world():
		SceneChanges.change_settings(_world, "Remove Heightmap", {&"heightmap_path": ""})
	elif action == Heightmap.EXPORT and _has_map():
		var eye: Vector3 = Preview.get_camera().global_position
		var here: Vector2 = Vector2(_world.get_world_x(eye), _world.get_world_z(eye))
		_export.ask(_world, here, _viewer.field)


func _on_map_clicked(x: float, z: float) -> void:
	if _has_map():
		preview.go_to(x, z)


func _on_map_right_clicked(x: float, z: float) -> void:
	_place = Vector2(x, z)
	_place_menu.set_item_disabled(Place.MOVE_ANCHOR, _selected_anchor() == null)
	_place_menu.popup(Rect2i(get_screen_position() + get_local_mouse_position(), Vector2i.ZERO))


func _on_place_pressed(action: Place) -> void:
	if not _has_map():
		return
	var anchor: PortolanAnchor = _selected_anchor()
	if action == Place.EXPORT:
		_export.ask(_world, _place, "")
		return
	if action == Place.ADD_ANCHOR:
		SceneChanges.add_anchor(_place.x, _place.y)
	elif anchor != null:
		SceneChanges.change(
			"Move Anchor", anchor, [[anchor, &"x", _place.x], [anchor, &"z", _place.y]]
		)
	preview.go_to(_place.x, _place.y)


static func _selected_anchor() -> PortolanAnchor:
	var selected: Array[Node] = EditorInterface.get_selection().get_selected_nodes()
	return selected[0] as PortolanAnchor if not selected.is_empty() else null
