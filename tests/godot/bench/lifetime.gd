extends SceneTree
## Prints the times of day of starting and quitting, and the memory in use. Its argument says how
## far to go. It names none of Portolan's classes, so that it runs in an empty project too.

## Metres in each frame.
const STRIDE := 256.0


func _initialize() -> void:
	var mode := OS.get_cmdline_user_args()[0]
	if mode != "empty":
		var stage: Node = load("res://runner/stage.gd").new()
		var ship: Node = load("res://ship/ship.tscn").instantiate()
		stage.camera.add_child(ClassDB.instantiate("PortolanViewer"))
		stage.add_child(ship)
		if mode == "generating":
			stage.world.settings.map_size = Vector2i(2048, 1024)
		root.add_child(stage)
		await process_frame
		await call("_" + mode, stage, ship)
	await process_frame
	print("peak: ", megabytes("VmHWM"))
	_stamp("quit")
	quit()


func _generating(_stage: Node, _ship: Node) -> void:
	await create_timer(2).timeout


func _streaming(stage: Node, ship: Node) -> void:
	await ship.get_node("Viewer").ground_ready
	_stamp("ground")
	await stage.settle()
	_stamp("view")
	stage.look_from(stage.RAINFOREST_COAST, 30, 0, 0)
	await create_timer(0.3).timeout


func _voyage(stage: Node, ship: Node) -> void:
	ship.free()
	OS.low_processor_usage_mode_sleep_usec = 0
	await stage.settle()
	stage.look_from(stage.RAINFOREST_COAST, 30, 0, 0)
	for lap in [1, 2]:
		for step in stage.world.map.get_circumference() / STRIDE:
			stage.camera.position.x += STRIDE
			await process_frame
			if int(step) % 32 == 0:
				await stage.settle()
		await stage.settle()
		print("lap %d: %.1f" % [lap, megabytes("VmRSS")])


func _stamp(event: String) -> void:
	print("%s: %.0f" % [event, Time.get_unix_time_from_system() * 1000])


## Godot's own count would leave out what Rust holds.
static func megabytes(key: String) -> float:
	var status := FileAccess.open("/proc/self/status", FileAccess.READ)
	while status != null and not status.eof_reached():
		var line := status.get_line()
		if line.begins_with(key):
			return line.to_int() / 1024.0
	return OS.get_static_memory_usage() / 1e6
