@tool
extends RefCounted
## Works out why the library is not loaded, and how to get it.

const _EXTENSION: String = "res://addons/portolan/portolan.gdextension"


static func describe() -> String:
	return "Portolan cannot run: " + _find_cause()


## The file that Godot looks for on this system, or an empty string if none is listed.
static func find_library() -> String:
	var extension: ConfigFile = ConfigFile.new()
	if extension.load(_EXTENSION) != OK:
		return ""
	var best: String = ""
	for key: String in extension.get_section_keys("libraries"):
		var applies: bool = Array(key.split(".")).all(OS.has_feature)
		if applies and key.count(".") > best.count("."):
			best = key
	if best.is_empty():
		return ""
	var path: String = _EXTENSION.get_base_dir().path_join(extension.get_value("libraries", best))
	return path if OS.has_feature("editor") else _find_exported(path.get_file())


## Whether the library is there, and only waits for the editor to find the extension.
static func is_untried() -> bool:
	var is_hidden: bool = ProjectSettings.get_setting(
		"application/config/use_hidden_project_data_directory", true
	)
	var list: String = "res://%s/extension_list.cfg" % (".godot" if is_hidden else "godot")
	var is_listed: bool = (
		FileAccess.file_exists(list) and _EXTENSION in FileAccess.get_file_as_string(list)
	)
	return not is_listed and FileAccess.file_exists(find_library())


static func _find_exported(file: String) -> String:
	var folder: String = OS.get_executable_path().get_base_dir()
	if OS.has_feature("macos"):
		folder = folder.get_base_dir().path_join("Frameworks")
	return folder.path_join(file)


static func _find_cause() -> String:
	var library: String = find_library()
	if not FileAccess.file_exists(_EXTENSION):
		return '"%s" is missing. Install the whole addon again, in that folder.' % _EXTENSION
	if library.is_empty():
		var system: String = "%s on %s" % [OS.get_name(), Engine.get_architecture_name()]
		return "it has no library for %s. %s" % [system, _tell_how_to_add_the_system()]
	if not FileAccess.file_exists(library):
		return 'its library "%s" is missing. %s' % [library, _tell_how_to_get_it()]
	if is_untried():
		return "this project has not been imported with it. Open the project in the editor once."
	return (
		'Godot could not load its library "%s", and has logged why. %s %s'
		% [library, _tell_how_to_unblock(), _tell_how_to_get_it()]
	)


static func _tell_how_to_add_the_system() -> String:
	if not OS.has_feature("pc"):
		return "Use Linux, Windows or macOS."
	if not OS.has_feature("editor"):
		return "Export the game again, with a Portolan package that has one."
	return _tell_how_to_get_it()


static func _tell_how_to_unblock() -> String:
	var needs: String = "It needs Godot 4.6 or later, and may be damaged or blocked."
	if OS.has_feature("macos"):
		return needs + " To lift a quarantine, run `xattr -d com.apple.quarantine` on the file."
	return needs


static func _tell_how_to_get_it() -> String:
	if not OS.has_feature("editor"):
		return "Install the game again, or restore the file if an antivirus program has taken it."
	if OS.has_feature("double"):
		return (
			"This Godot has double precision, which the ordinary library does not fit. In Portolan's"
			+ " source, run `cargo xtask build --double` with GODOT_BIN set to this Godot, and copy"
			+ " addons/portolan from there. Then restart Godot."
		)
	return (
		"Unzip a Portolan package for this system over the addon. Or run `cargo xtask build` in"
		+ " Portolan's source, which comes without libraries, and copy addons/portolan from there."
		+ " If an antivirus program has taken the file, restore it. Then restart Godot."
	)
