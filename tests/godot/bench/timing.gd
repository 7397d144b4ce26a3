extends Node
## Times the usual way to make terrain in Godot, and the main thread while a viewer travels.

const SPEED := 600.0
const FRAME_USEC := 16_667
const FRAME_COUNT := 2400
const CONTROL_SAMPLES := 1700

var _noise := FastNoiseLite.new()


func _ready() -> void:
	_noise.fractal_octaves = 7
	print("GDScript chunk, ms = %.2f" % _best_ms(_usual_chunk))
	print("thrifty GDScript chunk, ms = %.2f" % _best_ms(_thrifty_chunk))
	var stage := Stage.new()
	add_child(stage)
	await stage.settle()
	await _report_travel("", stage, Vector3(0.8, 0, -0.6))
	stage.look_from(Stage.RAINFOREST_COAST, 30, 0, 0)
	await stage.settle()
	await _report_travel("forest ", stage, Vector3.RIGHT)
	print("origin shift, ms = %.2f" % await _shift_ms(stage))
	_crowd(stage)
	print("origin shift among 20,000 nodes, ms = %.2f" % await _shift_ms(stage))
	get_tree().quit()


func _crowd(stage: Stage) -> void:
	for index in 1000:
		var model := MeshInstance3D.new()
		for part in 19:
			model.add_child(MeshInstance3D.new())
		stage.add_child(model)


## The median of seven teleports that are far enough to move the origin.
func _shift_ms(stage: Stage) -> float:
	var times := []
	for run in 7:
		var x := stage.world.get_world_x(stage.camera.position) + 2500
		var z := stage.world.get_world_z(stage.camera.position)
		var started := Time.get_ticks_usec()
		stage.world.teleport(stage.camera, x, 30, z)
		times.append((Time.get_ticks_usec() - started) / 1000.0)
		await stage.settle()
	times.sort()
	return times[3]


func _best_ms(work: Callable) -> float:
	var best := INF
	for run in 30:
		var started := Time.get_ticks_usec()
		work.call()
		best = minf(best, (Time.get_ticks_usec() - started) / 1000.0)
	return best


## Each normal comes from four more samples of the noise.
func _usual_chunk() -> void:
	var heights := PackedFloat32Array()
	var normals := PackedVector3Array()
	for z in range(0, 129 * 8, 8):
		for x in range(0, 129 * 8, 8):
			heights.append(_noise.get_noise_2d(x, z) * 500.0)
			var across := _noise.get_noise_2d(x - 8, z) - _noise.get_noise_2d(x + 8, z)
			var down := _noise.get_noise_2d(x, z - 8) - _noise.get_noise_2d(x, z + 8)
			normals.append(Vector3(across * 500.0, 16.0, down * 500.0).normalized())


## Normals come from the neighbouring heights, so there is one sample for each vertex.
func _thrifty_chunk() -> void:
	var heights := PackedFloat32Array()
	var normals := PackedVector3Array()
	for z in 131:
		for x in 131:
			heights.append(_noise.get_noise_2d(x * 8.0, z * 8.0) * 500.0)
	for z in range(1, 130):
		for i in range(z * 131 + 1, z * 131 + 130):
			var across := heights[i - 1] - heights[i + 1]
			normals.append(Vector3(across, 16.0, heights[i - 131] - heights[i + 131]).normalized())


## The same work every time, so that its spread is the machine's own.
func _control_ms() -> float:
	var started := Time.get_ticks_usec()
	for step in CONTROL_SAMPLES:
		_noise.get_noise_2d(step, 0)
	return (Time.get_ticks_usec() - started) / 1000.0


## Each time is a whole frame of the engine, physics included. Sleeping paces it at 60 a second.
func _report_travel(place: String, stage: Stage, heading: Vector3) -> void:
	var times := []
	var controls := []
	for frame in FRAME_COUNT:
		var started := Time.get_ticks_usec()
		stage.camera.position += heading * SPEED / 60.0
		await get_tree().process_frame
		var spent := Time.get_ticks_usec() - started
		times.append(spent / 1000.0)
		controls.append(_control_ms())
		OS.delay_usec(maxi(FRAME_USEC - (Time.get_ticks_usec() - started), 0))
	times.sort()
	controls.sort()
	print(place, "control median, ms = %.2f" % controls[FRAME_COUNT / 2])
	print(place, "control p99, ms = %.2f" % controls[FRAME_COUNT * 99 / 100])
	print(place, "frame median, ms = %.2f" % times[FRAME_COUNT / 2])
	print(place, "frame p99, ms = %.2f" % times[FRAME_COUNT * 99 / 100])
	print(place, "frame worst, ms = %.2f" % times[-1])
