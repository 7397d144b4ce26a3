extends Suite


func test_chart_names_do_not_overlap_in_their_real_font() -> void:
	var chart := PortolanChart.new()
	chart.settings = PortolanChartSettings.new()
	chart.font = ThemeDB.fallback_font
	chart.size = Vector2(768, 512)
	add_child(chart)
	for seed_value in 6:
		chart.map = planet(seed_value % 2)
		var port := chart.map.get_ports()[seed_value * 7]
		chart.settings.center = Vector2(port.x, port.z)
		chart.settings.width = 100_000 + seed_value * 80_000
		chart.settings.seed = seed_value
		await chart.finished
		var pixel := chart.to_pixel(Vector2(port.x, port.z))
		check(pixel.distance_to(chart.size / 2) < 0.1, "it is centred")
		var labels := chart.get_layout().get_labels()
		check(labels.size() > 3, "it has names")
		for index in labels.size():
			var title := chart.map.get_ports()[chart.get_layout().get_ports()[index]].name
			var width := chart.font.get_string_size(title, 0, -1, 17).x
			check(labels[index].size.x > width - 0.01, title + " fits its box")
			check(not labels.slice(0, index).any(labels[index].intersects), title + " is clear")


func test_bad_chart_settings_are_named_once_and_the_chart_stays() -> void:
	var chart := PortolanChart.new()
	chart.map = planet()
	add_child(chart)
	check_equal(chart.save_png("user://none.png"), ERR_UNAVAILABLE, "saving too early")
	check_error("no picture yet")
	await chart.finished
	var layout := chart.get_layout()
	for case in [["width", NAN], ["size", Vector2i(9, 9)], ["inaccuracy", 2]]:
		chart.settings = PortolanChartSettings.new()
		chart.settings.set(case[0], case[1])
		await frames(4)
		check_error(case[0])
		check_equal(chart.get_layout(), layout, "the layout")


func test_exported_terrain_opens_in_godot_with_its_range() -> void:
	var port := planet().get_start_port()
	var raster := PortolanRaster.from_terrain(planet(), port.x - 900, port.z, Vector2i(90, 70), 1)
	for extension in ["exr", "png", "r16"]:
		check_equal(raster.save("user://région." + extension), OK, "saving")
	var notes = JSON.parse_string(FileAccess.get_file_as_string("user://région.r16.json"))
	var image := Image.load_from_file("user://région.exr")
	var raw := FileAccess.get_file_as_bytes("user://région.r16")
	check_equal(Vector2i(notes.width, notes.height), image.get_size(), "the size")
	for pixel in [Vector2i.ZERO, Vector2i(89, 69), Vector2i(30, 11)]:
		var truth := planet().get_height(notes.x + pixel.x * notes.spacing, notes.z + pixel.y * 16)
		check_near(image.get_pixelv(pixel).r, truth, 1e-4, "the OpenEXR height")
		var share := raw.decode_u16(2 * (pixel.y * 90 + pixel.x)) / 65535.0
		check_near(lerpf(notes.min, notes.max, share), truth, 0.01, "the raw height")


func test_bad_exports_are_refused_with_their_cause() -> void:
	check_equal(PortolanRaster.from_field(null, "ice"), null, "with no map")
	check_error("map is null")
	check_equal(PortolanRaster.from_field(planet(), "soup"), null, "with no such field")
	check_error('no field "soup"')
	check_equal(PortolanRaster.from_terrain(planet(), 0, 0, Vector2i(1 << 20, 2), 0), null, "huge")
	check_error("size.x is 1048576")
	check_equal(PortolanRaster.from_terrain(planet(), NAN, 0, Vector2i(2, 2), 0), null, "nowhere")
	check_error("x is NaN")
	var ice := PortolanRaster.from_field(planet(), "ice")
	check_equal(ice.save("user://ice.jpg"), ERR_FILE_UNRECOGNIZED, "as a JPEG")
	check_error("end its name in .png")
	check_equal(ice.save("user://no/such/ice.png"), ERR_FILE_CANT_WRITE, "into no folder")
	check_error("its folder exists")


func test_an_anchor_stays_at_its_world_position() -> void:
	var anchor := PortolanAnchor.new()
	anchor.x = 300_000.25
	anchor.z = 100_000.125
	anchor.height = 3
	add_child(anchor)
	var stage := await stage_with(planet())
	for step in 3:
		stage.world.teleport(stage.camera, anchor.x + 200_000 * (2 - step), 0, anchor.z)
	var at := anchor.global_position
	check_equal(
		[stage.world.get_world_x(at), stage.world.get_world_z(at)], [anchor.x, anchor.z], "it"
	)
	check_near(at.y, maxf(planet().get_height(anchor.x, anchor.z), 0) + 3, 1e-3, "its height")


func test_presets_are_what_they_say() -> void:
	var shares := {}
	for preset in ["earth_like", "archipelago", "one_continent", "ice_age"]:
		var settings: PortolanSettings = (
			load("res://addons/portolan/presets/%s.tres" % preset).duplicate()
		)
		settings.map_size = Vector2i(128, 64)
		var map := PortolanMap.generate(settings)
		var masses := _landmasses(map)
		var ice := Array(map.get_field("ice")).filter(func(cover): return cover > 0.5).size()
		shares[preset] = Vector2(masses.max() / masses.reduce(func(a, b): return a + b), ice)
	check(shares.one_continent.x > 0.8, "one continent has most of the land")
	check(shares.archipelago.x < 0.2, "no island has much of it")
	check(shares.ice_age.y > 1.3 * shares.earth_like.y, "an ice age has more ice")


func _landmasses(map: PortolanMap) -> Array:
	var heights := map.get_field("elevation")
	var sizes := []
	for start in heights.size():
		var open := [start]
		var size := 0.0
		while open:
			var at: int = open.pop_back()
			if at >= 0 and at < heights.size() and heights[at] >= 0:
				heights[at] = -1
				size += 1
				var row := at & ~127
				open += [at - 128, at + 128, row + (at + 1) % 128, row + (at + 127) % 128]
		sizes.append(size)
	return sizes


func test_every_class_has_an_icon() -> void:
	var extension := ConfigFile.new()
	extension.load("res://addons/portolan/portolan.gdextension")
	var icons := {}
	for title in ClassDB.get_class_list():
		if title.begins_with("Portolan") and title not in INTERNAL_CLASSES:
			icons[title] = "res://addons/portolan/" + extension.get_value("icons", title, "")
	for script in ProjectSettings.get_global_class_list():
		if script.class.begins_with("Portolan"):
			icons[script.class] = script.icon
	check(icons.size() > 45, "the classes are found")
	for title in icons:
		check(ResourceLoader.exists(icons[title], "Texture2D"), title + " has an icon")


func test_every_script_class_and_public_member_has_help() -> void:
	var public := RegEx.create_from_string(
		"^(@export.* )?(static )?(var|func|signal|enum) [a-zA-Z]"
	)
	for script in ProjectSettings.get_global_class_list():
		if not script.class.begins_with("Portolan"):
			continue
		var source := FileAccess.get_file_as_string(script.path).replace("\r\n", "\n")
		check("\n## " in source.get_slice("\n\n", 0), script.class + " says what it is")
		var lines := source.split("\n")
		for index in lines.size():
			if public.search(lines[index]):
				var before := (
					index
					- (2 if lines[index - 1].ends_with(")") and lines[index - 1][0] == "@" else 1)
				)
				check(lines[before].begins_with("## "), "%s has help" % lines[index])


## Not by `load_threaded_request`, whose token Godot 4.6 leaks if the result is taken very soon.
func test_a_world_can_be_loaded_on_another_thread() -> void:
	for path in ["res://addons/portolan/world.tscn", "res://addons/portolan/plants/flora.tres"]:
		var thread := Thread.new()
		thread.start(ResourceLoader.load.bind(path, "", ResourceLoader.CACHE_MODE_IGNORE))
		await until(func(): return not thread.is_alive(), path + " loads")
		check(thread.wait_to_finish() != null, "it is there")
