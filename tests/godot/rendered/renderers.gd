extends RenderedSuite
## These run with each renderer. A shader that fails to compile fails them through the log.

const SIZE := Vector2i(160, 90)


func _ready() -> void:
	_stage.world.map = planet()
	_show_stage(SIZE)


func _colors(rows: Array) -> Array:
	var image := _viewport.get_texture().get_image()
	var colors := []
	for y in rows:
		colors.append_array(range(SIZE.x).map(func(x): return image.get_pixel(x, y)))
	return colors


func _mean(colors: Array) -> Color:
	return colors.reduce(func(sum, color): return sum + color) / colors.size()


func test_harbour_is_drawn_properly_at_each_quality_and_at_night():
	_stage.look_from_berth(planet().get_start_port(), 60, 14, 0)
	_stage.blow(6, 0)
	_stage.sky.cloud_cover = 0.1
	for quality in [PortolanSea.Quality.LOW, PortolanSea.Quality.MEDIUM, PortolanSea.Quality.HIGH]:
		_stage.sea.quality = quality
		await _stage.draw_settled()
		var sky := _mean(_colors(range(5)))
		var sea := _mean(_colors(range(80, 90)))
		check(sky.b > 0.6 and sky.b > sky.r + 0.1, "the sky is light blue: %s" % sky)
		check(sea.b > 0.2 and sea.b < 0.6 and sea.b > sea.r + 0.1, "the sea is deep blue: %s" % sea)
		var town := _colors(range(35, 50))
		check(town.any(func(it): return it.r > 1.3 * it.g), "there are red roofs")
		check(not town.any(func(it): return it.s > 0.9 and it.v > 0.8), "nothing is garish")
	_stage.sky.hour = 0
	await _stage.draw_settled()
	var night := _mean(_colors(range(SIZE.y)))
	check(night.v > 0.03 and night.v < 0.3, "the night is dim but not black: %s" % night)


func test_rock_has_form_in_its_colours_and_solid_ice_has_no_gaps():
	_viewport.debug_draw = Viewport.DEBUG_DRAW_UNSHADED
	_stage.sky.haze = 0
	_stage.look_from(Vector2(157.2, 204.8), 500, 55, -5)
	_stage.camera.fov = 8
	await _stage.draw_settled()
	var rock := _colors(range(SIZE.y)).map(func(it): return it.get_luminance())
	rock.sort()
	var contrast: float = rock[rock.size() * 9 / 10] / rock[rock.size() / 10]
	check(contrast > 1.5 and contrast < 2, "neither flat nor harsh: %.2f" % contrast)
	_stage.look_from(Vector2(280, 23), 900, 0, -90)
	await _stage.draw_settled()
	var ice := _colors(range(SIZE.y))
	check(_mean(ice).r > 0.7, "the ice is white: %s" % _mean(ice))
	check(ice.all(func(it): return it.g > 0.35), "no open water shows where a body can stand")


func test_map_viewer_shows_the_real_coast_on_both_sides_of_the_wrap():
	_viewport.disable_3d = true
	var viewer := PortolanMapViewer.new()
	viewer.shows_controls = false
	viewer.shows_legend = false
	viewer.overlays = 0
	viewer.field = "elevation"
	viewer.hill_shading = 0
	_viewport.add_child(viewer)
	viewer.size = Vector2(240, 160)
	_viewport.size = viewer.size
	var port := planet().get_start_port()
	for view in [Vector3(port.x, port.z, 3), Vector3(0, 150_000, 300)]:
		await frames(2)
		viewer.look_at_place(view.x, view.y, view.z)
		await until(viewer.is_complete, "the terrain is worked out")
		await frames(1)
		RenderingServer.force_draw(false)
		var image := _viewport.get_texture().get_image()
		var counts := {true: 0, false: 0}
		var land := 0
		for index in 1200:
			var pixel := Vector2(index * 37 % 240, index * 13 % 120)
			var place := viewer.to_place(pixel + Vector2.ONE / 2)
			var color := image.get_pixelv(pixel)
			var is_land := planet().get_height(place.x, place.y) >= 0
			counts[is_land == (color.b < color.g)] += 1
			land += int(is_land)
		check(land > 120 and land < 1080, "there is land and sea")
		check(counts[false] < 25, "all but %d of 1200 pixels are right" % counts[false])


func test_chart_is_saved_with_parchment_tints_and_ink():
	_viewport.disable_3d = true
	var chart := PortolanChart.new()
	chart.map = planet()
	add_child(chart)
	await chart.finished
	check_equal(chart.save_png("user://chart.png"), OK, "saving")
	var image := Image.load_from_file("user://chart.png")
	check_equal(image.get_size(), Vector2i(1536, 1024), "the size")
	var layout := chart.get_layout()
	var inside := Rect2(40, 40, 1456, 944)
	var coast := []
	for line in layout.get_coastlines():
		coast += Array(line).filter(inside.has_point).map(image.get_pixelv)
	check(_mean(coast).v < 0.45, "coasts are inked: %s" % _mean(coast))
	var survey := layout.get_land_image()
	var by_distance := {}
	for index in 20_000:
		var pixel := Vector2i(40 + index * 73 % 1456, 40 + index * 31 % 941)
		var texel := survey.get_pixelv(pixel / 2)
		var kind := "sea" if texel.r8 < 60 else "band" if texel.r8 in range(133, 138) else ""
		by_distance.get_or_add(kind if texel.g8 == 0 else "", []).append(image.get_pixelv(pixel))
	var sea := _mean(by_distance.sea)
	var band := _mean(by_distance.band)
	check(sea.v > 0.75 and sea.r > sea.b + 0.1, "the sea is parchment: %s" % sea)
	check(band.r < sea.r - 0.12 and band.g > band.r, "the largest land has a green edge: %s" % band)


func _show_example(title: String) -> Node:
	# Compatibility leaks the textures of a sky that is freed before anything has been drawn.
	RenderingServer.force_draw(false)
	_viewport.remove_child(_stage)
	_stage.queue_free()
	var example: Node = load("res://examples/%s/%s.tscn" % [title, title]).instantiate()
	example.find_children("*", "Control", false).map(func(control): control.hide())
	return example


func test_globe_is_drawn_with_its_seas_its_air_and_its_marks():
	var example := _show_example("globe")
	var view: PortolanGlobeView = example.get_node("Globe")
	view.settings.tile_count = 500
	_viewport.add_child(example)
	await view.globe_ready
	var camera: Camera3D = example.get_node("Camera")
	var lit := range(view.globe.get_tile_count()).filter(
		func(it): return view.globe.get_center(it).dot(Vector3(-0.3, 0.2, 0.93)) > 0.85
	)
	view.mark([lit[0]], Color.MAGENTA)
	await frames(1)
	RenderingServer.force_draw(false)
	var image := _viewport.get_texture().get_image()
	for tile in lit:
		var color := image.get_pixelv(camera.unproject_position(view.get_tile_position(tile)))
		if tile == lit[0]:
			check(color.r > color.g + 0.3 and color.b > color.g + 0.3, "it is marked: %s" % color)
		# A river runs through the middle of its tile.
		elif view.globe.get_value("river", tile) == 0:
			var is_sea := view.globe.get_value("elevation", tile) < 0
			check(color.v > 0.2 and is_sea == (color.b > color.g), "tile %d is %s" % [tile, color])
	var air := image.get_pixelv(camera.unproject_position(Vector3(-1.045, 0, 0)))
	check(air.b > 0.2 and air.b > air.r, "the air glows: %s" % air)


func test_volumes_are_drawn_with_grass_under_the_sky():
	var example := _show_example("volumes")
	example.get_node("World/Volume").distance = 150
	example.get_node("Flier/Camera").rotation_degrees.x = -25
	_viewport.add_child(example)
	await settle(example.get_node("World"))
	RenderingServer.force_draw(false)
	var ground := _mean(_colors(range(70, 90)))
	check(ground.g > ground.b + 0.1 and ground.v > 0.2, "the ground is green: %s" % ground)
