## Describes the addon's files that users' scenes and shaders can refer to, in the forms that
## classes.gd explains.

const ADDON := "res://addons/portolan"
const EXTENSIONS := ["tscn", "scn", "tres", "res", "gdshader", "gdshaderinc", "gdextension"]
## Those that the manual tells users to include.
const INCLUDES := [
	"planet/planet.gdshaderinc",
	"terrain/terrain_shape.gdshaderinc",
	"terrain/biomes.gdshaderinc",
	"terrain/canopy.gdshaderinc",
	"ocean/waves.gdshaderinc",
]
const VARIABLE := r"(?m)^(uniform|varying|const) (?:\w+p )?(\w+) ((?i)portolan_\w+)(\[\w+\])?"
const FUNCTION := r"(?m)^(\w+) (portolan_\w+)\(([^)]*)\)"
const STRUCT := r"(?m)^struct (\w+) \{([^}]*)\}"


static func describe() -> Dictionary:
	var sections := {"files": _files_in(ADDON)}
	for include in INCLUDES:
		sections[include] = _declarations_in(ADDON.path_join(include))
	return sections


static func _files_in(folder: String) -> Dictionary:
	var files := {}
	for file in DirAccess.get_files_at(folder):
		if file.get_extension() in EXTENSIONS:
			var path := folder.path_join(file)
			var uid := ResourceLoader.get_resource_uid(path)
			files[path] = ["no uid"]
			if uid != ResourceUID.INVALID_ID:
				files[path].push_front(ResourceUID.id_to_text(uid))
	for inner in DirAccess.get_directories_at(folder):
		if inner != "editor":
			files.merge(_files_in(folder.path_join(inner)))
	return files


## With those of its own includes, so that a declaration may move to one.
static func _declarations_in(path: String) -> Dictionary:
	var code := FileAccess.get_file_as_string(path)
	var declared := {}
	for found in _matches('(?m)^#include "(.+)"', code):
		var is_relative: bool = found[1].is_relative_path()
		declared.merge(
			_declarations_in(path.get_base_dir().path_join(found[1]) if is_relative else found[1])
		)
	for found in _matches(VARIABLE, code):
		declared["%s %s" % [found[1], found[3]]] = [found[2] + found[4]]
	for found in _matches(FUNCTION, code):
		var types := _matches(r"(\w[\w ]*) \w+\s*(,|$)", found[3]).map(func(it): return it[1])
		declared["func " + found[2]] = ["(%s) -> %s" % [", ".join(types), found[1]]]
	for found in _matches(STRUCT, code):
		for member in _matches(r"(\w+) (\w+);", found[2]):
			declared["struct %s.%s" % [found[1], member[2]]] = [member[1]]
	return declared


static func _matches(pattern: String, text: String) -> Array:
	return RegEx.create_from_string(pattern).search_all(text).map(func(it): return it.strings)
