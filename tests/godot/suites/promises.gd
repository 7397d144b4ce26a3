extends Suite
## What was written against a release keeps working, and what was saved with it opens whole.
##
## Each folder in releases/ is one release's record. Never change one to make a test pass.

const Answers := preload("../promises/answers.gd")
const Classes := preload("../promises/classes.gd")
const Files := preload("../promises/files.gd")
const Record := preload("../promises/record.gd")
const Values := preload("../promises/values.gd")
const RELEASES := "res://releases/"


func _releases() -> Array:
	return Array(DirAccess.get_directories_at(RELEASES)).map(func(it): return RELEASES + it + "/")


func _api() -> Dictionary:
	return Classes.describe().merged(Files.describe())


func _check_holds(path: String, now: Dictionary) -> void:
	var record := Record.read(path)
	check(not record.is_empty(), path + " has a record")
	for sentence in Record.find_breaks(record, now):
		check(false, "%s holds: %s" % [path, sentence])


func test_public_api_is_kept():
	var api := _api()
	for release in _releases():
		_check_holds(release + "api.json", api)


func test_world_files_give_the_same_world():
	for release in _releases():
		var map := PortolanMap.load_from_file(release + "world.portolan")
		_check_holds(release + "world.json", Answers.of_map(map))


func test_settings_keep_their_values_and_still_generate():
	for release in _releases():
		var settings: PortolanSettings = load(release + "settings.tres")
		var values := Values.of_object(settings, "settings.tres")
		values.merge(Values.of_object(settings.flora, "flora.tres"))
		_check_holds(release + "resources.json", values)
		# Generation may improve, so only the world file has to give the same planet.
		check_equal(PortolanMap.generate(settings).get_size(), settings.map_size, "the map's size")


func test_scenes_keep_their_values_and_run_the_same():
	for release in _releases():
		var scene: Node = load(release + "scene.tscn").instantiate()
		_check_holds(release + "scene.json", Values.of_scene(scene))
		_check_holds(release + "running.json", await Answers.of_running(scene, self))
		scene.free()


func test_saved_files_change_every_stored_property():
	for release in _releases():
		var changed := Record.read(release + "scene.json").values()
		changed += Record.read(release + "resources.json").values()
		var api := Record.read(release + "api.json")
		for title in api.keys().filter(func(it): return "new" in api[it]):
			var saved := changed.filter(func(it): return it["class"] == title)
			for member in api[title].keys().filter(func(it): return "stored = " in api[title][it]):
				var property: String = member.trim_prefix("var ")
				var default: String = api[title][member].get_slice("stored = ", 1)
				# A default that is one of Portolan's resources is checked as a class of its own.
				var is_changed := saved.any(
					func(it): return it[property] != default or default in api
				)
				check(is_changed, "%s has a %s with its own %s" % [release, title, property])


func test_recorded_files_are_unchanged():
	for release in _releases():
		var listed := ["SHA256SUMS"]
		for line in FileAccess.get_file_as_string(release + "SHA256SUMS").split("\n", false):
			var file := line.get_slice("  ", 1)
			var actual := FileAccess.get_sha256(ProjectSettings.globalize_path(release) + file)
			check_equal(actual, line.get_slice("  ", 0), "the checksum of " + release + file)
			listed.append(file)
		for file in DirAccess.get_files_at(release):
			check(file in listed, release + file + " has a checksum")
