extends RenderedSuite
## The motion vectors that TAA and FSR2 get, beside those that the depths and the camera imply.

const MotionReader := preload("motion_reader.gd")
const SIZE := Vector2i(96, 54)
const VIEW_METRES := 4000.0
const FLAT_METRES := 400.0
const TOLERANCE_PIXELS := 0.02
const HALF_FLOAT_STEP := 1.0 / 1024
## Lanes write a depth that is up to this much nearer than they are.
const LANE_LEAD_METRES := 1.2

var _reader := MotionReader.new()


func _show(uses_fsr2: bool) -> void:
	var viewer := PortolanViewer.new()
	viewer.view_distance = VIEW_METRES
	_stage.camera.add_child(viewer)
	_stage.world.map = planet()
	_stage.world.curvature = 2
	_stage.camera.compositor = Compositor.new()
	_stage.camera.compositor.compositor_effects = [_reader]
	_viewport.use_taa = not uses_fsr2
	if uses_fsr2:
		_viewport.scaling_3d_mode = Viewport.SCALING_3D_MODE_FSR2
	_show_stage(SIZE, ["Sky"])
	_stage.stop_drawing()
	_stage.blow(0, 0)
	_stage.sea.get_node("Renderer").hide()


func _settle() -> void:
	await _stage.draw_settled()
	for frame in 2:
		await RenderingServer.frame_post_draw


## Moves the camera by `way` for one frame, and gives each drawn pixel's error in pixels.
func _errors_after(way: Vector3) -> Array:
	var camera := _stage.camera
	camera.position += way
	await RenderingServer.frame_post_draw
	var lens := Projection.create_depth_correction(true) * camera.get_camera_projection()
	var errors_in_pixels := []
	for index in _reader.pixels.size():
		var pixel := _reader.pixels[index]
		if pixel.z == 0:
			continue
		var at := Vector2(index % SIZE.x, index / SIZE.x) + Vector2.ONE / 2
		var device := at / Vector2(SIZE) * 2 - Vector2.ONE
		var seen := lens.inverse() * Vector4(device.x, device.y, pixel.z, 1)
		var now := camera.basis * (Vector3(seen.x, seen.y, seen.z) / seen.w)
		var before := now + way
		if _is_left_to_fsr2(pixel):
			errors_in_pixels.append(0.0)
			continue
		before.y += _drop(now) - _drop(before)
		var given := Vector2(pixel.x, pixel.y) * Vector2(SIZE)
		var was_at := camera.unproject_position(camera.position + before)
		# Jitter hides where in its pixel the depth was taken, and the view spreads as it nears.
		var blur := way.length() / now.length() + given.length() * HALF_FLOAT_STEP
		blur += was_at.distance_to(at) * LANE_LEAD_METRES / now.length()
		errors_in_pixels.append(was_at.distance_to(at + given) - blur if given.is_finite() else INF)
	return errors_in_pixels


## FSR2 draws no vectors for what stands still, and works them out from the depth.
func _is_left_to_fsr2(pixel: Vector4) -> bool:
	return not _viewport.use_taa and pixel.x == -1 and pixel.y == -1


func _drop(from_eye: Vector3) -> float:
	var beyond := maxf(Vector2(from_eye.x, from_eye.z).length() - FLAT_METRES, 0)
	return beyond * beyond * _stage.world.get_sink()


func _check_step(way: Vector3, when: String) -> void:
	var errors_in_pixels := await _errors_after(way)
	var wrong := errors_in_pixels.filter(func(it): return it > TOLERANCE_PIXELS).size()
	check(errors_in_pixels.size() > SIZE.x * SIZE.y / 4, "there is land in view " + when)
	check_equal(wrong, 0, "the number of wrong pixels " + when)


func _check_travel(uses_fsr2: bool) -> void:
	_show(uses_fsr2)
	var world := _stage.world
	var port := planet().get_start_port()
	world.teleport(_stage.camera, port.berth_x + 2500, 0, port.berth_z)
	world.origin_shift_distance = 0
	# Godot gives any new node wrong vectors for two frames.
	world.get_node("Towns/Renderer").scene_distance = 0
	_stage.look_from_berth(port, 60, 60, -10)
	var crate := MeshInstance3D.new()
	crate.mesh = BoxMesh.new()
	crate.position = _stage.camera.transform * Vector3(1, -1, -8)
	_stage.add_child(crate)
	await _settle()
	var ahead := -_stage.camera.basis.z * Vector3(1, 0, 1)
	await _check_step(ahead, "on the way")
	world.origin_shift_distance = 500
	var start := _stage.camera.position
	await _check_step(ahead, "in a shift")
	check(_stage.camera.position.distance_to(start) > 1000, "the origin has shifted")
	await _check_step(ahead, "after a shift")
	var arrivals := []
	for layer in ["Terrain", "Plants"]:
		world.get_node(layer).chunk_ready.connect(func(_chunk): arrivals.append(layer))
	for step in 12:
		await _check_step(ahead * 20, "in flight")
	check("Terrain" in arrivals and "Plants" in arrivals, "chunks have come in flight")


func test_vectors_are_right_under_taa():
	await _check_travel(false)


func test_vectors_are_right_under_fsr2():
	await _check_travel(true)


func _count_moving_pixels() -> int:
	await RenderingServer.frame_post_draw
	var drawn := Array(_reader.pixels).filter(
		func(it): return it.z > 0 and not _is_left_to_fsr2(it)
	)
	return drawn.filter(func(it): return Vector2(it.x, it.y).length() * SIZE.y > 0.005).size()


func test_swaying_plants_have_vectors_and_come_to_rest_in_a_pause():
	_show(true)
	_stage.blow(16, 0)
	_stage.look_from(Stage.WOOD / planet().get_cell_size(), 35, 0, -60)
	await _settle()
	var moving := await _count_moving_pixels()
	check(moving > SIZE.x * SIZE.y / 10, "the crowns move: %d pixels" % moving)
	get_tree().paused = true
	_stage.stop_drawing()
	await frames(40)
	await _settle()
	check_equal(await _count_moving_pixels(), 0, "the pixels that move in a pause")
	get_tree().paused = false
