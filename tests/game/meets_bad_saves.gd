extends "player.gd"
## Finds its save spoiled in several ways. Each gets a message, and none is overwritten.


func play() -> void:
	await choose_a_tiny_planet()
	await begin()
	await hold(key(KEY_ESCAPE), 1)
	await answer("Paused", "Save and leave")
	var arguments: PackedStringArray = OS.get_cmdline_user_args()
	var file: String = arguments[arguments.find("--saves") + 1].path_join("voyage.json")
	var sound: Dictionary = JSON.parse_string(FileAccess.get_file_as_string(file))
	var changes: Array[Dictionary] = [
		{docked = 999},
		{gold = "much"},
		{cargo = [1]},
		{levels = [7, 0]},
		{track = []},
		{world = "../x"}
	]
	for change: Dictionary in changes:
		await _try(file, JSON.stringify(sound.merged(change, true)), "damaged")
	await _try(file, JSON.stringify(sound).left(50), "damaged")
	await _try(file, JSON.stringify(sound.merged({version = 2}, true)), "newer")
	(
		FileAccess
		. open(file.get_base_dir().path_join(sound.world + ".portolan"), FileAccess.READ_WRITE)
		. resize(999)
	)
	print("expected error: truncated")
	await _try(file, JSON.stringify(sound), "truncated")


func _try(file: String, text: String, cause: String) -> void:
	FileAccess.open(file, FileAccess.WRITE).store_string(text)
	await frames(2)
	press(demo.get_node("Menu/%Continue"))
	await answer("It cannot be continued", "Back")
	expect(cause in demo.get_node("Dialog/%Text").text, "it is called %s: %s" % [cause, text])
	expect(FileAccess.get_file_as_string(file) == text, "the file is left as it was")
