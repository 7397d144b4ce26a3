extends Suite

## Headless, the window is too small for a mouse.
var _screen := SubViewport.new()
var _viewer := PortolanMapViewer.new()
var _stage: Stage
var _map := Suite.planet()


func _open() -> void:
	_stage = await stage_with(_map)
	_screen.size = Vector2i(1280, 720)
	_screen.add_child(_viewer)
	add_child(_screen)
	_screen.notify_mouse_entered()
	_viewer.position = Vector2(30, 20)
	_viewer.size = Vector2(1000, 600)
	await frames(3)


func _send(event: InputEvent, pixel: Vector2) -> void:
	event.position = _viewer.position + pixel
	_screen.push_input(event, true)


func _button(button: MouseButton, pixel: Vector2, states := [true, false]) -> void:
	for is_down in states:
		var event := InputEventMouseButton.new()
		event.button_index = button
		event.pressed = is_down
		_send(event, pixel)


func _move(pixel: Vector2, dragged := Vector2.ZERO) -> void:
	var event := InputEventMouseMotion.new()
	event.relative = dragged
	event.button_mask = MOUSE_BUTTON_MASK_LEFT if dragged else 0
	_send(event, pixel)


func _check_same_place(actual: Vector2, expected: Vector2, metres: float, subject: String) -> void:
	check_near(_map.get_offset(actual, expected).length(), 0, metres, subject)


func test_wheel_zooms_smoothly_about_the_mouse_even_when_time_stands_still() -> void:
	await _open()
	_viewer.look_at_place(200_000, 130_000, 200)
	var pixel := Vector2(800, 200)
	var under_mouse := _viewer.to_place(pixel)
	Engine.time_scale = 0
	for notch in 3:
		_button(MOUSE_BUTTON_WHEEL_UP, pixel)
	var scales := {}
	var has_arrived := func():
		scales[_viewer.get_metres_per_pixel()] = true
		return is_equal_approx(_viewer.get_metres_per_pixel(), 200 / 1.4 ** 3)
	await until(has_arrived, "three notches zoom in")
	Engine.time_scale = 1
	check(scales.size() > 2, "it takes several frames")
	_check_same_place(_viewer.to_place(pixel), under_mouse, 20, "the place under the mouse")
	for notch in 60:
		_button(MOUSE_BUTTON_WHEEL_DOWN, pixel)
	await until(func(): return _viewer.get_metres_per_pixel() > 520, "it zooms out")
	await frames(30)
	check(_viewer.get_metres_per_pixel() < 600, "no further than the whole planet")


func test_dragging_pans_across_the_wrap_and_is_no_click() -> void:
	await _open()
	_viewer.look_at_place(1000, 130_000, 100)
	var clicks := []
	_viewer.clicked.connect(func(x, _z): clicks.append(x))
	_button(MOUSE_BUTTON_LEFT, Vector2(400, 300), [true])
	_move(Vector2(450, 310), Vector2(50, 10))
	_button(MOUSE_BUTTON_LEFT, Vector2(450, 310), [false])
	check_equal(
		_viewer.get_center(), Vector2(_map.get_circumference() - 4000, 129_000), "the middle"
	)
	check_equal(clicks, [], "the clicks")
	_button(MOUSE_BUTTON_LEFT, _viewer.to_pixel(Vector2(2000, 129_000)))
	check_near(clicks[0], 2000, 1, "a click past the wrap")


func test_hovering_reads_out_the_values_under_the_mouse() -> void:
	await _open()
	var port := _map.get_start_port()
	_viewer.field = "koppen"
	_viewer.month = 7
	await frames(3)
	_viewer.look_at_place(port.x + 300, port.z, 4)
	_move(_viewer.to_pixel(Vector2(port.x, port.z)))
	await frames(2)
	var corner := Vector2i((Vector2(port.x, port.z) / 1024).round())
	var koppen := _map.get_legend("koppen")[_map.get_field("koppen")[corner.y * 512 + corner.x]]
	for part in [
		port.name,
		"class: " + koppen,
		"%.0f m" % _map.get_height(port.x, port.z),
		"July: %.1f °C" % _map.get_temperature(port.x, port.z, 7),
	]:
		check(part in _viewer.get_readout(), '"%s" has "%s"' % [_viewer.get_readout(), part])
	_move(Vector2(1100, 300))
	await frames(2)
	check_equal(_viewer.get_readout(), "", "the readout once the mouse has left")


func test_months_change_the_field_that_is_shown() -> void:
	await _open()
	var place := Vector2(280, 70) * 1024
	_viewer.field = "temperature"
	await frames(3)
	_viewer.look_at_place(place.x, place.y, 50)
	_move(_viewer.to_pixel(place))
	for month in [1, 7]:
		_viewer.month = month
		await until(_viewer.is_complete, "the month is worked out")
		await frames(2)
		var shown := _viewer.get_readout().get_slice("Temperature: ", 1).to_float()
		check_near(shown, _map.get_temperature(place.x, place.y, month), 0.06, "the field")


func test_right_click_teleports_the_traveller_across_the_wrap() -> void:
	await _open()
	_viewer.traveller = _stage.camera
	_viewer.look_at_place(_map.get_circumference() - 5000, 120_000, 50)
	for place in [Vector2(9000, 123_000), Vector2(_map.get_circumference() - 20_000, 118_000)]:
		var pixel := (
			_viewer.to_pixel(_viewer.get_center())
			+ _map.get_offset(_viewer.get_center(), place) / 50
		)
		_button(MOUSE_BUTTON_RIGHT, pixel)
		var at := _stage.camera.global_position
		check_near(_stage.world.get_world_x(at), place.x, 1, "its x")
		check_near(_stage.world.get_world_z(at), place.y, 1, "its z")
		check(at.y >= maxf(_map.get_height(place.x, place.y), 0), "it is above ground and sea")
		check(at.length() < 3000, "the origin has come along")


func test_clicking_two_ports_shows_their_route() -> void:
	await _open()
	var ports := _map.get_ports().slice(3, 5)
	for port in ports:
		_viewer.look_at_place(port.x, port.z, 30)
		_button(MOUSE_BUTTON_LEFT, _viewer.to_pixel(Vector2(port.x, port.z)) + Vector2(3, 2))
	check_equal(_viewer.route, _map.find_sea_route(ports[0], ports[1]), "the route")
	_stage.world.map = PortolanMap.generate(small())
	await frames(2)
	check(_viewer.route.is_empty(), "a new map has none")


func test_every_field_and_stage_of_every_kind_of_map_can_be_shown() -> void:
	await _open()
	var stages := []
	_stage.world.generation_progressed.connect(func(stage, _done): stages.append(stage))
	var all_sea := small()
	all_sea.sea_fraction = 1
	all_sea.port_count = 0
	var earth := Stage.earth()
	earth.map_size = Vector2i(100, 40)
	earth.port_count = 16
	for settings in [all_sea, earth]:
		stages.clear()
		_stage.world.settings = settings
		_stage.world.regenerate()
		await settle(_stage.world)
		await frames(1)
		var menu: OptionButton = _viewer.find_child("Fields", true, false)
		var offered := []
		_viewer.overlays = 255
		_move(Vector2(500, 300))
		for index in menu.item_count:
			menu.item_selected.emit(index)
			offered.append(_viewer.field)
			await until(_viewer.is_complete, _viewer.field + " is drawn")
			await frames(1)
		for field in _stage.world.map.get_field_names():
			check(field in offered, field + " is in the menu")
		for stage in stages:
			_viewer.show_stage(stage)
			check(_viewer.field in offered, stage + " has a picture")
	_viewer.show_stage("soup")
	check_error('no stage "soup"')
	_stage.world.free()
	await frames(3)
	check_equal(_viewer.get_shown_map(), null, "the map once the world is gone")


func test_streaming_shows_in_the_overlay_and_the_monitors() -> void:
	await _open()
	_viewer.overlays = PortolanMapViewer.Overlay.STREAMING
	var table: RichTextLabel = _viewer.find_child("Table", true, false)
	await until(func(): return "impostors 2" in table.text, "the table lists the layers")
	var terrain := _stage.world.get_layer_reports().filter(func(it): return "terrain" in it.name)
	var ready: int = terrain.reduce(func(sum, it): return sum + it.get_count(it.READY), 0)
	check_equal(ready, _stage.world.get_node("Terrain").get_chunks().size(), "the ready terrain")

	var names: Array = _stage.world.get_layer_reports().map(func(it): return it.name)
	var readers: Dictionary = _viewer.find_child("Graph", true, false).readers
	var standing := Array(readers[names.find("ground 0")])
	check_equal(standing, [names.find("collision")], "the ground's readers")
	check(names.find("towns") in readers[names.find("terrain 0")], "an arrow leads to the towns")

	_stage.world.get_node("Monitors").add_layers()
	var finest: int = Performance.get_custom_monitor("Portolan ready/terrain 0")
	check(finest > 20 and Performance.get_custom_monitor("Portolan/ready") > ready, "the counts")
	check_equal(
		Performance.get_custom_monitor("Portolan memory/terrain 0"),
		finest * 129 * 129 * 8.0,
		"the bytes"
	)
	check(Performance.get_custom_monitor("Portolan chunk time/terrain 0") > 0, "it took time")
	_stage.free()
	check_equal(Performance.get_custom_monitor_names(), [], "the monitors of a freed world")
