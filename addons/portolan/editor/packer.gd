@tool
extends EditorExportPlugin
## Keeps the editor's tools out of an exported game, and puts in the files that Portolan reads as
## they are. Godot would leave those out, or pack only its own conversion of them.

const _EDITOR_ONLY: Array[String] = [
	"res://addons/portolan/editor/", "res://addons/portolan/icons/"
]
const _RAW_EXTENSIONS: Array[String] = ["portolan", "r16", "raw"]
const _TEXT_EXTENSIONS: Array[String] = ["tscn", "tres"]

var _named_file: RegEx = RegEx.create_from_string('(?m)^(?:heightmap|map)_path = "(.+)"\\r?$')


## Plugins run in the order of their names, and this must skip scripts before "GDScript" packs them.
func _get_name() -> String:
	return "Addon Portolan"


func _export_begin(_features: PackedStringArray, _debug: bool, _path: String, _flags: int) -> void:
	var wanted: Dictionary[String, bool] = {}
	_search("res://", wanted)
	for path: String in wanted:
		if path.begins_with("res://") and not _is_excluded(path) and not _is_kept(path):
			if FileAccess.file_exists(path):
				add_file(path, FileAccess.get_file_as_bytes(path), false)
			else:
				var news: String = '"%s" is missing, and a world needs it.' % path
				get_export_platform().add_message(
					EditorExportPlatform.EXPORT_MESSAGE_WARNING, "Portolan", news
				)


func _export_file(path: String, _type: String, _features: PackedStringArray) -> void:
	if _EDITOR_ONLY.any(func(start: String) -> bool: return path.begins_with(start)):
		skip()


func _search(folder: String, wanted: Dictionary[String, bool]) -> void:
	if FileAccess.file_exists(folder.path_join(".gdignore")):
		return
	for file: String in DirAccess.get_files_at(folder):
		var path: String = folder.path_join(file)
		if file.get_extension().to_lower() in _RAW_EXTENSIONS:
			wanted[path] = true
		elif file.get_extension() in _TEXT_EXTENSIONS:
			for found: RegExMatch in _named_file.search_all(FileAccess.get_file_as_string(path)):
				wanted[ResourceUID.ensure_path(found.get_string(1).c_unescape())] = true
	for inner: String in DirAccess.get_directories_at(folder):
		_search(folder.path_join(inner), wanted)


func _is_excluded(path: String) -> bool:
	for filter: String in get_export_preset().get_exclude_filter().split(",", false):
		if path.matchn(filter.strip_edges()) or path.matchn("res://" + filter.strip_edges()):
			return true
	return false


## Godot packs a picture that is imported as "Keep File" by itself.
func _is_kept(path: String) -> bool:
	var options: ConfigFile = ConfigFile.new()
	return (
		path.get_extension().to_lower() not in _RAW_EXTENSIONS
		and options.load(path + ".import") == OK
		and options.get_value("remap", "importer", "") == "keep"
	)
