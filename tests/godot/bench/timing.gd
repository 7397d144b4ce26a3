extends Node
## Times the usual way to make terrain in Godot, and the main thread while a viewer travels.

const SPEED := 600.0
const FRAME_USEC := 16_667
const FRAME_COUNT := 2400


func _ready() -> void:
	print("GDScript chunk, ms = %.2f" % _time_gdscript_chunk())
	var stage := Stage.new()
	add_child(stage)
	await stage.settle()
	var times := await _time_travel(stage)
	times.sort()
	print("frame median, ms = %.2f" % times[FRAME_COUNT / 2])
	print("frame p99, ms = %.2f" % times[FRAME_COUNT * 99 / 100])
	print("frame worst, ms = %.2f" % times[-1])
	get_tree().quit()


## The heights alone, without normals.
func _time_gdscript_chunk() -> float:
	var noise := FastNoiseLite.new()
	noise.fractal_octaves = 7
	var times := []
	for run in 15:
		var started := Time.get_ticks_usec()
		var heights := PackedFloat32Array()
		heights.resize(129 * 129)
		for z in 129:
			for x in 129:
				heights[z * 129 + x] = noise.get_noise_2d(run * 1024 + x * 8.0, z * 8.0) * 500.0
		times.append((Time.get_ticks_usec() - started) / 1000.0)
	times.sort()
	return times[7]


## Each time is a whole frame of the engine, physics included. Sleeping paces it at 60 a second.
func _time_travel(stage: Stage) -> Array:
	var times := []
	for frame in FRAME_COUNT:
		var started := Time.get_ticks_usec()
		stage.camera.position += Vector3(0.8, 0, -0.6) * SPEED / 60.0
		await get_tree().process_frame
		var spent := Time.get_ticks_usec() - started
		times.append(spent / 1000.0)
		OS.delay_usec(maxi(FRAME_USEC - spent, 0))
	return times
