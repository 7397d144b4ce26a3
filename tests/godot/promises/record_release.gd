extends SceneTree
## Records the release that plugin.cfg names into its folder in releases/, once and for good.
##
## Make the folder, copy the last release's .gd and .gdshader files into it (not their .uid files),
## and run `cargo xtask test promises`, which builds, imports and fails. Then, from the root:
##
##     godot --headless --path tests/godot --fixed-fps 60 --script res://promises/record_release.gd

const Answers := preload("answers.gd")
const Classes := preload("classes.gd")
const Files := preload("files.gd")
const Record := preload("record.gd")
const UserScene := preload("user_scene.gd")
const Values := preload("values.gd")
## The fixtures of other tests, from a release's folder. They are checksummed with its own.
const SHARED := ["../../../../rust/world/tests/fixtures", "../../../game/first_release"]

var _folder: String


func _initialize() -> void:
	var plugin := ConfigFile.new()
	plugin.load("res://addons/portolan/plugin.cfg")
	_folder = "res://releases/%s/" % plugin.get_value("plugin", "version")
	if FileAccess.file_exists(_folder + "SHA256SUMS") or not DirAccess.dir_exists_absolute(_folder):
		printerr(_folder, " is missing or is already recorded")
		quit(1)
		return
	Record.write(_folder + "api.json", Classes.describe().merged(Files.describe()))
	var settings := _save_settings()
	var map := PortolanMap.generate(settings)
	map.save_to_file(_folder + "world.portolan")
	Record.write(_folder + "world.json", Answers.of_map(map))
	await _save_scene(map.get_start_port())
	_save_checksums()
	quit()


func _save_settings() -> PortolanSettings:
	var chosen := {
		map_size = Vector2i(32, 16),
		height_scale = 0.05,
		port_count = 4,
		globe = UserScene.vary(PortolanGlobeSettings.new(), {tile_count = 500}),
		flora = _save(_flora(), "flora.tres"),
		heightmap_path = _save_heightmap(),
	}
	var settings: PortolanSettings = UserScene.vary(PortolanSettings.new(), chosen)
	var values := Values.of_object(settings, "settings.tres")
	Record.write(
		_folder + "resources.json", values.merged(Values.of_object(chosen.flora, "flora.tres"))
	)
	return _save(settings, "settings.tres")


func _flora() -> PortolanFlora:
	var shipped: PortolanFlora = load("res://addons/portolan/plants/flora.tres")
	var picture := Image.create_empty(8, 8, true, Image.FORMAT_RGBA8)
	var looks := {colors = picture, normals = picture.duplicate(), radius = 2.0, height = 3.0}
	var own := {resource_name = "Box tree", mesh = BoxMesh.new()}
	own.impostor = UserScene.vary(PortolanImpostor.new(), looks)
	var flora := PortolanFlora.new()
	flora.species = shipped.species.slice(0, shipped.species.size(), 3)
	flora.species.append(UserScene.vary(PortolanSpecies.new(), own))
	flora.cover["Taiga"] = 0.5
	flora.density["Tundra"] = 0.25
	return flora


func _save_heightmap() -> String:
	var bytes := PackedByteArray()
	bytes.resize(32 * 16 * 2)
	for index in 32 * 16:
		var height := sin(index % 32 * TAU / 16) * sin((index >> 5) * TAU / 15) - 0.3
		bytes.encode_u16(index * 2, roundi(32768 + 12000 * height))
	FileAccess.open(_folder + "heightmap.r16", FileAccess.WRITE).store_buffer(bytes)
	return _folder + "heightmap.r16"


func _save_scene(port: PortolanPort) -> void:
	var built := UserScene.new().build(_folder, port)
	# From before saving, so that the test also notices a value that the file never got.
	Record.write(_folder + "scene.json", Values.of_scene(built))
	var packed := PackedScene.new()
	packed.pack(built)
	built.free()
	ResourceSaver.save(packed, _folder + "scene.tscn")

	var scene: Node = load(_folder + "scene.tscn").instantiate()
	var suite := Suite.new()
	root.add_child(suite)
	await process_frame
	Record.write(_folder + "running.json", await Answers.of_running(scene, suite))
	suite.free()


func _save(resource: Resource, file: String) -> Resource:
	ResourceSaver.save(resource, _folder + file)
	resource.take_over_path(_folder + file)
	return resource


func _save_checksums() -> void:
	var lines := ""
	for inner in [""] + SHARED:
		var folder := ProjectSettings.globalize_path(_folder).path_join(inner)
		for file in DirAccess.get_files_at(folder):
			lines += (
				"%s  %s\n" % [FileAccess.get_sha256(folder.path_join(file)), inner.path_join(file)]
			)
	FileAccess.open(_folder + "SHA256SUMS", FileAccess.WRITE).store_string(lines)
