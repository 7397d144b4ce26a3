extends Suite


func test_fields_have_a_value_for_each_corner():
	var map := PortolanMap.generate(small())
	for field in map.get_field_names():
		var values := map.get_field(field)
		check_equal(values.size(), 67 * 33, field + "'s length")
		check_equal(map.get_field_image(field).get_pixel(5, 20).r, values[20 * 67 + 5], field)
	check_equal(map.get_legend("plate").size(), 14, "the number of plates")
	check_equal(map.get_legend("elevation").size(), 0, "elevation's legend")


func test_heights_agree_between_field_chunk_and_query():
	var map := planet()
	var cell := map.get_start_port().cell
	var heights := map.get_chunk_heights(cell, 0)
	check_equal(heights.size(), 129 * 129, "a chunk's length")
	check_equal(map.get_chunk_heights(cell, 5).size(), 25, "a coarse chunk's length")
	check_equal(heights[0], map.get_field("elevation")[cell.y * 512 + cell.x], "the corner")
	var x := cell.x * 1024.0 + 24 - map.get_circumference()
	check_equal(map.get_height(x, cell.y * 1024.0 + 80), heights[10 * 129 + 3], "a sample")


func test_route_joins_two_berths():
	var map := planet()
	var ports := map.get_ports()
	check(map.get_start_port() in ports, "the start port is a port")
	var route := map.find_sea_route(ports[0], ports[1])
	check_equal(route[0], Vector2(ports[0].berth_x, ports[0].berth_z), "the start")
	check_equal(route[-1], Vector2(ports[1].berth_x, ports[1].berth_z), "the end")
	check_equal(map.get_offset(Vector2(10, 5), Vector2(524278, 9)), Vector2(-20, 4), "an offset")


func test_earth_is_read_with_all_16_bits():
	var map := PortolanMap.generate(Stage.earth())
	var distinct := {}
	for height in map.get_field("elevation"):
		distinct[height] = true
	check(distinct.size() > 5000, "there are far more than 256 heights")
	check(map.get_height(281 * 1024, 78 * 1024) < 0, "the Mediterranean is sea")


func test_bad_settings_give_null_and_the_cause():
	check_equal(PortolanMap.generate(null), null, "a map of null")
	check_error("settings is null")
	for bad in [
		["plate_count", 1 << 40, "must be from 2 to 64"],
		["cell_size", NAN, "cell_size is NaN"],
		["map_size", Vector2i(100000, 5), "map_size.x is 100000"],
		["heightmap_path", "res://none.png", '"res://none.png": it cannot be opened'],
		["heightmap_path", "res://project.godot", "neither PNG nor OpenEXR"],
	]:
		var settings := small()
		settings.set(bad[0], bad[1])
		check_equal(PortolanMap.generate(settings), null, "a map with a bad " + bad[0])
		check_error(bad[2])


func test_bad_arguments_name_the_cause():
	var map := planet()
	check_equal(map.get_field("height").size(), 0, "an unknown field's length")
	check_error('no field "height"; this one has elevation')
	check_equal(map.get_chunk_heights(Vector2i.ZERO, -1).size(), 0, "a bad chunk's length")
	check_error("lod is -1")
	check_equal(map.get_height(NAN, 0), 0.0, "the height at NaN")
	check_error("must be finite")
	for stranger in [null, planet(1).get_start_port()]:
		check_equal(map.find_sea_route(map.get_start_port(), stranger).size(), 0, "a bad route")
		check_error("both ports must come from this map")


func test_exr_saved_by_godot_is_read():
	var image := Image.create_empty(16, 8, false, Image.FORMAT_RF)
	image.fill(Color(-250, 0, 0))
	image.set_pixel(4, 4, Color(1500, 0, 0))
	var settings := small()
	settings.map_size = image.get_size()
	settings.port_count = 1
	settings.heightmap_path = "user://höhe map.exr"
	image.save_exr(settings.heightmap_path, true)
	var map := PortolanMap.generate(settings)
	DirAccess.remove_absolute(settings.heightmap_path)
	check_equal([map.get_height(4096, 4096), map.get_height(0, 0)], [600.0, -100.0], "heights")


func test_climate_answers_for_a_place_and_a_month():
	var map := PortolanMap.generate(Stage.earth())
	var siberia := Vector2(395, 42) * 1024
	var january := map.get_temperature(siberia.x, siberia.y, 1)
	check(
		january < -12 and map.get_temperature(siberia.x, siberia.y, 7) > 12, "Siberia has seasons"
	)
	check_equal(map.get_temperature(siberia.x, siberia.y, -11), january, "January a year earlier")
	var rain := 0.0
	for month in range(1, 13):
		rain += map.get_precipitation(siberia.x, siberia.y, month)
	check_near(rain, map.get_field("precipitation")[42 * 512 + 395], 0.1, "the year's rain")
	check(map.get_wind(30 * 1024, 106 * 1024, 4).x < -3, "the trade winds blow west")
	check_equal(map.get_sea_ice(0, 8 * 1024, 3), 1.0, "the Arctic's ice in March")
	check_equal(
		map.get_legend("biome")[map.get_biome(275 * 1024, 94 * 1024)], "Hot desert", "Libya"
	)
	check_equal(map.get_legend("koppen").slice(0, 2), PackedStringArray(["Ocean", "Af"]), "classes")
	check_equal(map.get_wind(0, 0, NAN), Vector2.ZERO, "the wind in no month")
	check_error("month is NaN")


func test_water_level_tells_sea_lake_and_dry_land():
	var map := planet()
	var port := map.get_start_port()
	check_equal(map.get_water_level(port.berth_x, port.berth_z), 0.0, "the sea")
	check_equal(map.get_water_level(port.x, port.z), -INF, "a port")
	var lakes := Array(map.get_field("lake"))
	var corner := lakes.find(lakes.max())
	check_equal(
		map.get_water_level(corner % 512 * 1024, corner / 512 * 1024), lakes.max(), "a lake"
	)
