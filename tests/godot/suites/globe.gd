extends Suite


func _settings(tiles := 2000) -> PortolanGlobeSettings:
	var settings := PortolanGlobeSettings.new()
	settings.tile_count = tiles
	return settings


func test_scripts_get_tiles_fields_rivers_paths_and_a_mesh() -> void:
	var globe := PortolanGlobe.generate(_settings(4000))
	check_equal(globe.get_tile_count(), 4002, "the count")
	var heights := globe.get_field("elevation")
	for tile in range(0, 4002, 97):
		check_equal(globe.get_tile_at(globe.get_center(tile) * 7), tile, "the tile at its middle")
		check_equal(globe.get_corners(tile).size(), globe.get_neighbors(tile).size(), "its corners")
		check_equal(globe.get_value("elevation", tile), heights[tile], "its height")
		var pixel := globe.get_field_image("elevation").get_pixel(tile % 1024, tile >> 10)
		check_equal(pixel.r, heights[tile], "its pixel")
		check_near(globe.get_wind(tile).dot(globe.get_center(tile)), 0, 1e-4, "its wind's rise")
	check_equal(globe.get_legend("biome"), planet().get_legend("biome"), "the biomes")

	var river: PackedInt32Array = globe.get_rivers().filter(func(it): return it.size() > 4)[0]
	check_equal(globe.get_downstream(river[0]), river[1], "the second tile of a river")
	var path := globe.find_path(river[0], river[-1], PortolanGlobe.LAND)
	check(path.size() > 1 and path.size() <= river.size(), "a path is no longer than the river")
	check(Array(path.slice(0, -1)).all(func(it): return heights[it] >= 0), "and keeps to land")
	check(globe.find_path(river[0], river[-1], PortolanGlobe.SEA).is_empty(), "no ship gets there")
	var mesh := globe.get_mesh(0.05)
	check_equal(mesh.surface_get_array_index_len(0), 3 * (6 * 4002 - 12), "the mesh's corners")
	check_equal(mesh.get_surface_count(), 2, "its surfaces, with the rivers")


func test_bad_arguments_are_named() -> void:
	var globe := PortolanGlobe.generate(_settings(12))
	var calls := {
		"settings is null": func(): return PortolanGlobe.start(null),
		"tile_count is 3": func(): return PortolanGlobe.generate(_settings(3)),
		"the tile is 12": globe.get_neighbors.bind(12),
		"the tile is -1": globe.find_path.bind(0, -1),
		"over is 9": globe.find_path.bind(0, 1, 9),
		"there are 0 costs": globe.find_cheapest_path.bind(0, 1, []),
		'no field "soup"': globe.get_field.bind("soup"),
		"relief is NaN": globe.get_mesh.bind(NAN),
	}
	for message in calls:
		check(not calls[message].call(), "it gives nothing")
		check_error(message)
	check_equal(globe.pick(Vector3.INF, Vector3.ZERO, 0), -1, "the tile under no ray")


func test_background_generation_has_progress_and_can_be_cancelled() -> void:
	var task := PortolanGlobe.start(_settings())
	var seen := {}
	var is_done := func():
		seen[task.get_stage()] = task.get_progress()
		return task.is_done()
	await until(is_done, "it ends")
	check("relief" in seen and seen.relief > 0 and seen.relief < 1, "it tells of its stages")
	check_equal(
		task.get_result().get_fingerprint(),
		PortolanGlobe.generate(_settings()).get_fingerprint(),
		"the globe"
	)
	task = PortolanGlobe.start(_settings(500_000))
	task.cancel()
	check_equal(task.get_result(), null, "a cancelled task's result")
	check(task.get_stage() in ["", "tiles"], "it stopped in its first stage")


func test_a_globe_can_be_sailed_as_a_flat_map() -> void:
	var settings := small()
	settings.globe = _settings()
	var stage := await stage_with(PortolanMap.generate(settings))
	check("globe" in stage.world.map.get_draft_names(), "the map comes from the globe")
	check(stage.world.map.get_start_port() != null, "it has a port")


func test_example_is_turned_picked_and_viewed_by_each_field() -> void:
	var screen := SubViewport.new()
	screen.size = Vector2i(1280, 720)
	var example: Node = load("res://examples/globe/globe.tscn").instantiate()
	var view: PortolanGlobeView = example.get_node("Globe")
	view.settings.tile_count = 500_000
	screen.add_child(example)
	add_child(screen)
	await frames(3)
	view.settings.tile_count = 1000
	await until(view.is_settled, "the view follows its settings")
	check_equal(view.globe.get_tile_count(), 1002, "the tiles")

	var drag := InputEventMouseMotion.new()
	drag.button_mask = MOUSE_BUTTON_MASK_LEFT
	drag.relative = Vector2(200, 80)
	example._unhandled_input(drag)
	check(view.rotation.y > 0.1 and view.rotation.x > 0.1, "dragging turns it")
	var tile := view.globe.get_tile_at(view.to_local(Vector3(0.3, 0.2, 1)))
	for is_down in [true, false]:
		var click := InputEventMouseButton.new()
		click.button_index = MOUSE_BUTTON_LEFT
		click.pressed = is_down
		click.position = example.get_node("Camera").unproject_position(view.get_tile_position(tile))
		screen.push_input(click, true)
	check(example.get_node("%Readout").text.begins_with("Tile %d," % tile), "a click picks")
	for tab in range(1, example.get_node("%Views").tab_count):
		example.get_node("%Views").tab_clicked.emit(tab)
		check(view.field in view.globe.get_field_names(), view.field + " is a field")


func test_sprites_turn_and_come_from_noise_a_map_or_a_globe() -> void:
	var sprite := PortolanPlanetSprite.new()
	sprite.settings = PortolanSpriteSettings.new()
	sprite.settings.size = 32
	sprite.settings.frame_count = 6
	add_child(sprite)
	var seen := {}
	for source in [null, planet(), PortolanGlobe.generate(_settings())]:
		sprite.source = source
		await sprite.finished
		seen[sprite.get_frames()[0].get_data()] = true
		check_equal(
			sprite.get_frames()[5].get_data(),
			sprite.settings.render(source)[5].get_data(),
			"a frame"
		)
	check_equal(seen.size(), 3, "the different pictures")
	check(sprite.turn > 0, "it turns")
	var sheet := sprite.get_sheet(4)
	check_equal(
		sheet.get_region(Rect2i(32, 32, 32, 32)).get_data(),
		sprite.get_frames()[5].get_data(),
		"the sheet"
	)

	sprite.source = null
	sprite.settings.bands = Gradient.new()
	sprite.settings.bands.colors = [Color.RED, Color.RED]
	sprite.settings.clouds = 0
	await sprite.finished
	var middle := sprite.get_frames()[0].get_pixel(16, 16)
	check(middle.r > 0.6 and middle.g < 0.05, "it has its bands' colour")
	check(sprite.settings.render(RefCounted.new()).is_empty(), "another source gives nothing")
	check_error("must be a PortolanMap")
	sprite.settings.size = 2048
	sprite.settings.frame_count = 1000
	await frames(5)
	check_error("must be from 1 to 16")
