extends Suite


func _world(settings: PortolanSettings) -> PortolanWorld:
	var stage := Stage.new()
	stage.world.settings = settings
	add_child(stage)
	return stage.world


func test_world_and_camera_are_enough():
	var world := _world(small(5))
	var fractions := []
	world.generation_progressed.connect(func(_stage, fraction): fractions.append(fraction))
	check(world.is_generating() and not world.is_settled(), "it starts by generating")
	await settle(world)

	var expected := PortolanMap.generate(small(5))
	check_equal(world.map.get_fingerprint(), expected.get_fingerprint(), "the fingerprint")
	check(fractions.size() >= 4 and fractions[0] < fractions[-1], "progress is reported")
	check_equal(world.get_world_x(Vector3.ZERO), expected.get_start_port().berth_x, "the origin")
	check(world.get_parent().camera.far >= 25000, "the camera sees the whole view")


func test_cancel_gives_no_map_and_regenerate_gives_one():
	var world := _world(Stage.seeded(1))
	var maps := []
	world.map_ready.connect(func(): maps.append(world.map))
	await world.generation_progressed
	world.cancel()
	check(not world.is_generating(), "cancel takes effect at once")
	for seed_value in 20:
		world.settings = small(seed_value)
		world.regenerate()
		await frames(1)
	await settle(world)
	check_equal(maps.size(), 1, "the number of maps")
	var expected := PortolanMap.generate(small(19)).get_fingerprint()
	check_equal(world.map.get_fingerprint(), expected, "the last map asked for")


func test_failure_is_signalled_and_keeps_the_map():
	var world := (await stage_with(planet())).world
	world.settings.sea_fraction = 7
	world.regenerate()
	var message: String = await world.generation_failed
	check_equal(message, "sea_fraction is 7, but must be from 0 to 1", "the message")
	check_error(message)
	check(world.map == planet() and world.is_settled(), "the old map stays")


func test_handlers_may_call_back_into_the_world():
	var world := _world(small())
	var layer: PortolanLayer = world.get_node("Terrain")
	layer.chunk_ready.connect(func(_chunk): world.map = planet(), CONNECT_ONE_SHOT)
	world.generation_progressed.connect(func(_s, _f): world.regenerate(), CONNECT_ONE_SHOT)
	await until(func(): return world.map == planet() and world.is_settled(), "the new map settles")


func test_renderers_that_arrive_draw_nothing_of_a_former_map():
	for next in [null, planet(1)]:
		var world := (await stage_with(planet())).world
		world.map = next
		for layer in ["Terrain", "Plants", "Towns"].map(world.get_node):
			var renderer: PortolanLayerRenderer = layer.get_child(0)
			layer.remove_child(renderer)
			layer.add_child(renderer)
			check(not layer.get_chunks().is_empty(), "the old chunks are not yet released")
			check_equal(renderer._drawings.size(), 0, "the drawings of " + layer.name)
		world.map = planet()
		await settle(world)
		for layer in ["Terrain", "Plants", "Towns"].map(world.get_node):
			check_equal(layer.get_child(0)._drawings.size(), layer.get_chunks().size(), layer.name)
		world.get_parent().free()


func test_a_handler_may_take_the_map_away_before_its_chunk_is_drawn():
	for layer_name in ["Plants", "Towns"]:
		var stage := Stage.new()
		var layer: PortolanLayer = stage.world.get_node(layer_name)
		stage.world.map = planet()
		layer.chunk_ready.connect(func(_chunk): stage.world.map = null)
		add_child(stage)
		await until(func(): return stage.world.map == null, "the handler ran")
		stage.free()


func test_world_can_leave_the_tree_and_come_back():
	var world := _world(small())
	var parent := world.get_parent()
	var layer: PortolanLayer = world.get_node("Terrain")
	for moment in [world.generation_progressed, layer.chunk_ready]:
		await moment
		await frames(1)
		parent.remove_child(world)
		check_equal(layer.get_chunks().size(), 0, "the chunks of a removed world")
		await frames(2)
		parent.add_child(world)
	await settle(world)
	check(layer.get_chunks().size() > 100, "streaming starts again")


func test_two_worlds_run_side_by_side():
	var worlds := []
	for seed_value in 2:
		var viewport := SubViewport.new()
		viewport.own_world_3d = true
		var stage := Stage.new()
		stage.world.settings = small(seed_value)
		viewport.add_child(stage)
		add_child(viewport)
		worlds.append(stage.world)
	for world in worlds:
		await settle(world)
	worlds[0].get_parent().camera.position.x = 9000
	await frames(3)
	check(worlds[0].map.get_fingerprint() != worlds[1].map.get_fingerprint(), "the maps differ")
	check_equal(worlds[1].get_parent().camera.position, Vector3.ZERO, "the other camera")
	var height: float = worlds[1].get_ground_height(Vector3.ZERO)
	check_near(ray_height(worlds[1], Vector3.ZERO), height, 0.05, "the other world's ground")


func _saved_size(world: PortolanWorld) -> int:
	var scene := PackedScene.new()
	scene.pack(world)
	ResourceSaver.save(scene, "user://world.tscn")
	var size := FileAccess.get_file_as_bytes("user://world.tscn").size()
	DirAccess.remove_absolute("user://world.tscn")
	return size


func test_generated_nodes_are_not_saved():
	var unused := Stage.new()
	# The wind of the moment is saved, and is no generated data.
	unused.blow(5, 1)
	var before := _saved_size(unused.world)
	unused.free()
	var stage := await stage_with(planet())
	stage.blow(5, 1)
	check_near(_saved_size(stage.world), before, 50, "the size of a saved world that has run")


func test_too_many_ports_give_fewer_and_a_warning():
	var settings := small()
	settings.port_count = 4096
	var map := PortolanMap.generate(settings)
	var news := "port_count is 4096, but only %d ports fit" % map.get_ports().size()
	check(map.get_warnings()[0].begins_with(news), "the map tells of it")
	check_error(news)


func test_all_sea_and_all_land_stream_without_ports():
	for share in [0, 1]:
		var settings := small(-9223372036854775807 - share)
		settings.sea_fraction = share
		var world := _world(settings)
		await settle(world)
		check_error("the map is all " + ["land", "sea"][share])
		check(world.map.get_ports().is_empty() and world.map.get_start_port() == null, "no ports")
		check_near(
			ray_height(world, Vector3.ZERO), world.get_ground_height(Vector3.ZERO), 0.1, "ground"
		)
		world.get_parent().free()


func test_changes_before_the_first_frame_count():
	var world := _world(small(1))
	world.settings.seed = 2
	await world.map_ready
	check_equal(world.map.get_settings().seed, 2, "the seed")
	world.get_parent().queue_free()
	await frames(1)

	world = _world(small(1))
	world.auto_generate = false
	check(not world.is_generating(), "it does not generate")
	world.generation_progressed.connect(func(_stage, _done): check(false, "it stays silent"))
	await frames(30)
	check(world.map == null, "there is no map")
