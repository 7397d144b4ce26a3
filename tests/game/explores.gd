extends "player.gd"
## Explores with keys and a gamepad.

var _explorer: Node
var _world: PortolanWorld
var _ship: Ship


func play() -> void:
	press(demo.get_node("Menu/%Explore"))
	_explorer = demo.get_node("Explorer")
	_world = seascape.world
	_ship = seascape.ship
	var port: PortolanPort = _world.map.get_start_port()
	var berth: Vector3 = _world.to_scene(port.berth_x, 0.0, port.berth_z)
	expect(_ship.position.distance_to(berth) < 5.0, "the ship starts at its berth")

	await hold(key(KEY_S), 120)
	expect(_ship.sail == 0.0, "S furls the sails")
	await hold(key(KEY_SPACE), 400)
	expect(_ship.get_speed() > 0.8, "Space rows")
	await hold(_stick(JOY_AXIS_LEFT_X), 120)
	expect(_ship.angular_velocity.y < -0.03, "the left stick turns it to starboard")
	await hold(_button(JOY_BUTTON_A), 2)
	expect(_ship.get_node("Autopilot").is_steering(), "A starts the autopilot")
	for _press: int in 5:
		await hold(key(KEY_EQUAL), 2)
	expect(Engine.time_scale == 25.0, "+ speeds time up to 25 times")
	await hold(key(KEY_G), 20)
	expect(is_equal_approx(_ship.get_wind().length(), 1.5), "G brings a calm")
	await hold(key(KEY_C), 2)
	expect(get_tree().root.get_camera_3d().name == &"FreeCamera", "C flies")

	await _use_the_map()

	var before: String = _explorer.get_node("%Place").text
	await hold(key(KEY_N), 2)
	await _settle()
	expect(_explorer.get_node("%Place").text != before, "N leads to another port")
	var away: float = get_tree().root.get_camera_3d().global_position.distance_to(_ship.position)
	expect(away < 100.0 and _ship.position.length() < 3000.0, "the camera is with the ship")
	await hold(key(KEY_C), 2)
	await hold(key(KEY_ESCAPE), 2)
	expect(demo.get_node("Menu").visible and seascape.camera.current, "Escape leads to the menu")

	var field: LineEdit = demo.get_node("Menu/%Seed")
	field.text = "Magellan"
	field.text_changed.emit(field.text)
	await _world.map_ready
	expect(_world.map.get_settings().seed == "Magellan".hash(), "a word serves as a seed")


func _use_the_map() -> void:
	var screen: CanvasLayer = _explorer.get_node("MapScreen")
	await hold(key(KEY_M), 2)
	expect(screen.visible and not screen.viewer.route.is_empty(), "M shows the map and the route")
	screen.get_node("%Hour").value = 18.0
	screen.get_node("%Season").value = 9.0
	screen.get_node("%Speed").value = 12.0
	var is_evening: bool = absf(_world.get_node("Sky").hour - 18.0) < 0.01
	expect(is_evening and _world.month == 9.0, "the panel sets the hour and the season")
	expect(is_equal_approx(_ship.get_wind().length(), 12.0), "and the wind")

	var port: PortolanPort = _world.map.get_ports()[3]
	var route: PackedVector2Array = _world.map.find_sea_route(port, _world.map.get_start_port())
	var place: Vector2 = route[route.size() >> 1]
	screen.viewer.look_at_place(place.x, place.y, 2.0)
	var click: InputEventMouseButton = InputEventMouseButton.new()
	click.button_index = MOUSE_BUTTON_RIGHT
	click.position = screen.viewer.global_position + screen.viewer.to_pixel(place)
	for is_down: bool in [true, false]:
		click.pressed = is_down
		get_tree().root.push_input(click, true)
	var away: float = _ship.position.distance_to(_world.to_scene(place.x, 0.0, place.y))
	expect(away < 200.0, "a right-click teleports the ship")
	await _settle()
	await hold(key(KEY_M), 2)
	expect(not screen.visible and not get_tree().root.disable_3d, "M goes back to the ship")


func _settle() -> void:
	await frames(1)
	while not _world.is_settled() or _ship.freeze:
		await frames(1)


static func _stick(axis: JoyAxis) -> InputEvent:
	var event: InputEventJoypadMotion = InputEventJoypadMotion.new()
	event.axis = axis
	return event


static func _button(button: JoyButton) -> InputEvent:
	var event: InputEventJoypadButton = InputEventJoypadButton.new()
	event.button_index = button
	return event
