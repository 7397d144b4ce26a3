extends RenderedSuite
## A second player's picture is the one that they would get alone.

const SIZE := Vector2i(128, 72)


func _difference(one: Image, other: Image) -> float:
	return one.compute_image_metrics(other, false).mean


func test_a_player_far_to_the_north_has_their_own_ground_sea_and_sun():
	_stage.world.map = planet()
	_show_stage(SIZE, ["Plants"])
	_stage.blow(9, 0)
	_stage.sea.set_physics_process(false)
	_stage.sea.set_process(false)
	_stage.sky.cloud_slices = 0
	_stage.sky.hour = 8
	var start := planet().get_start_port()
	var is_north := func(port): return start.z - port.z > 50_000
	var north: PortolanPort = planet().get_ports().filter(is_north)[0]
	_stage.look_from_berth(north, 80, 12, -4)
	var alone := await _picture()

	var viewport := SubViewport.new()
	viewport.size = SIZE
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	var second: Camera3D = _stage.camera.duplicate()
	viewport.add_child(second)
	_stage.add_child(viewport)
	_stage.look_from_berth(start, 80, 300, -4)
	_stage.stop_drawing()
	viewport.disable_3d = true
	await frames(2)
	await settle(_stage.world)
	viewport.disable_3d = false
	var first := await _picture()
	var together := viewport.get_texture().get_image()
	check(_difference(first, alone) > 15, "the two players see different things")
	check_near(_difference(together, alone), 0, 1.5, "the second's mean error, of 255")

	_stage.stop_drawing()
	viewport.free()
	await frames(2)
	check_near(_difference(await _picture(), first), 0, 1.5, "the first's mean error")
