@tool
extends ConfirmationDialog
## Asks for a heightmap and its range, and makes it the world's.

const SceneChanges: GDScript = preload("scene_changes.gd")

var _world: PortolanWorld
var _path: String

@onready var _files: FileDialog = %ImportFiles
@onready var _min: SpinBox = $Rows/Grid/Min
@onready var _max: SpinBox = $Rows/Grid/Max
@onready var _keep: CheckBox = $Rows/Keep


func ask(world: PortolanWorld) -> void:
	_world = world
	_files.current_dir = ProjectSettings.globalize_path("res://")
	_files.popup_file_dialog()


func _on_file_selected(path: String) -> void:
	if not is_instance_valid(_world):
		return
	_path = ProjectSettings.localize_path(path)
	var settings: PortolanSettings = (
		_world.settings if _world.settings != null else PortolanSettings.new()
	)
	var notes: Dictionary = _read_notes(path + ".json")
	var scale: float = notes.get("height_scale", 1.0)
	_min.value = notes.get("min", settings.heightmap_min) / scale
	_max.value = notes.get("max", settings.heightmap_max) / scale
	title = "Import " + path.get_file()
	popup_centered()


func _on_confirmed() -> void:
	var path: String = _path if _path.begins_with("res://") else _copy_in()
	if path.is_empty() or not is_instance_valid(_world):
		return
	if _keep.button_pressed:
		# Godot would otherwise put only its own 8-bit copy into an exported game.
		var instructions: ConfigFile = ConfigFile.new()
		instructions.set_value("remap", "importer", "keep")
		instructions.save(path + ".import")
	EditorInterface.get_resource_filesystem().scan()
	var values: Dictionary = {
		&"heightmap_path": path, &"heightmap_min": _min.value, &"heightmap_max": _max.value
	}
	SceneChanges.change_settings(_world, "Import Heightmap", values)


## Empty on failure. It writes over no file.
func _copy_in() -> String:
	var path: String = "res://" + _path.get_file()
	var number: int = 1
	while FileAccess.file_exists(path):
		number += 1
		path = "res://%s_%d.%s" % [_path.get_file().get_basename(), number, _path.get_extension()]
	var result: Error = DirAccess.copy_absolute(_path, path)
	if result != OK:
		push_error("Cannot copy %s into the project: %s" % [_path, error_string(result)])
	return path if result == OK else ""


## What an export wrote beside the file, or nothing.
static func _read_notes(path: String) -> Dictionary:
	var json: JSON = JSON.new()
	if not FileAccess.file_exists(path) or json.parse(FileAccess.get_file_as_string(path)) != OK:
		return {}
	var notes: Dictionary = json.data if json.data is Dictionary else {}
	var numbers: Array = [notes.get("min"), notes.get("max"), notes.get("height_scale", 1.0)]
	return notes if numbers.all(is_instance_of.bind(TYPE_FLOAT)) and numbers[2] > 0.0 else {}
