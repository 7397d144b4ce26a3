extends Node
## Runs the tests whose file or name contains the first argument: those in suites/ when headless,
## and otherwise those in rendered/.

var _errors := ErrorLog.new()


func _ready() -> void:
	var filter := "".join(OS.get_cmdline_user_args())
	var folder := "res://suites/" if DisplayServer.get_name() == "headless" else "res://rendered/"
	print("Physics: ", ProjectSettings.get_setting("physics/3d/physics_engine"))
	OS.add_logger(_errors)
	var results := []
	for file in DirAccess.get_files_at(folder):
		if file.get_extension() != "gd":
			continue
		var script: GDScript = load(folder + file)
		if not script.can_instantiate():
			results.append(false)
		for method in script.get_script_method_list():
			var is_chosen: bool = filter.is_empty() or filter in folder + file + method.name
			if method.name.begins_with("test_") and is_chosen:
				results.append(await _passes(script, method.name))
	OS.remove_logger(_errors)
	Suite.forget_planets()
	print("%d passed, %d failed" % [results.count(true), results.count(false)])
	get_tree().quit(1 if false in results else 0)


## Tests tick hundreds of times as fast as a game. Jolt runs out of jobs if Godot's worker threads,
## which free them, fall behind, so this waits for those.
func _physics_process(_delta: float) -> void:
	if Engine.get_physics_frames() % 16 == 0:
		var last := WorkerThreadPool.add_task(OS.delay_msec.bind(0), true)
		WorkerThreadPool.wait_for_task_completion(last)


func _passes(script: GDScript, test: String) -> bool:
	var suite: Suite = script.new()
	suite.errors = _errors
	add_child(suite)
	var started := Time.get_ticks_msec()
	await suite.call(test)
	var failures := suite.failures.duplicate()
	if suite.check_count == 0:
		failures.append("it checked nothing")
	await get_tree().process_frame
	suite.free()
	await get_tree().process_frame
	failures.append_array(_errors.take_all().map(func(message): return "it logged: " + message))
	if not Node.get_orphan_node_ids().is_empty():
		failures.append("nodes have leaked")

	var seconds := (Time.get_ticks_msec() - started) / 1000.0
	print("%s %s (%.1f s)" % ["FAIL" if failures else "ok  ", test, seconds])
	for failure in failures.slice(0, 8):
		print("       ", failure)
	return failures.is_empty()
