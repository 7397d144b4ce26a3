extends SceneTree
## Plays the demo with keys and a gamepad. It runs in the demo's project, so it is typed.

var _demo: Node = load("res://demo.tscn").instantiate()
var _world: PortolanWorld = _demo.get_node("World")
var _ship: RigidBody3D = _demo.get_node("Ship")


func _initialize() -> void:
	root.add_child(_demo)
	await _settle()
	var port: PortolanPort = _world.map.get_start_port()
	var berth: Vector3 = _world.to_scene(port.berth_x, 0.0, port.berth_z)
	_expect(_ship.position.distance_to(berth) < 5.0, "the ship starts at its berth")

	await _hold(_key(KEY_S), 120)
	_expect(_ship.sail == 0.0, "S furls the sails")
	await _hold(_key(KEY_SPACE), 400)
	_expect(_ship.get_speed() > 0.8, "Space rows")
	await _hold(_stick(JOY_AXIS_LEFT_X), 120)
	_expect(_ship.angular_velocity.y < -0.03, "the left stick turns it to starboard")
	await _hold(_button(JOY_BUTTON_A), 2)
	_expect(_ship.get_node("Autopilot").is_steering(), "A starts the autopilot")
	for _press: int in 5:
		await _hold(_key(KEY_EQUAL), 2)
	_expect(Engine.time_scale == 25.0, "+ speeds time up to 25 times")
	await _hold(_key(KEY_G), 20)
	_expect(is_equal_approx(_ship.get_wind().length(), 1.5), "G brings a calm")
	await _hold(_key(KEY_C), 2)
	_expect(root.get_camera_3d().name == &"FreeCamera", "C flies")

	await _use_the_map()

	for key: Key in [KEY_N, KEY_R]:
		var before: String = _demo.get_node("Hud/Place").text
		await _hold(_key(key), 2)
		await _settle()
		_expect(_demo.get_node("Hud/Place").text != before, "N and R lead to another port")
		var away: float = root.get_camera_3d().global_position.distance_to(_ship.position)
		_expect(away < 100.0 and _ship.position.length() < 3000.0, "the camera is with the ship")
	print("Played to the end")
	quit()


func _use_the_map() -> void:
	var screen: CanvasLayer = _demo.get_node("MapScreen")
	await _hold(_key(KEY_M), 2)
	_expect(screen.visible and not screen.viewer.route.is_empty(), "M shows the map and the route")
	screen.get_node("%Hour").value = 18.0
	screen.get_node("%Season").value = 9.0
	screen.get_node("%Speed").value = 12.0
	var is_evening: bool = absf(_world.get_node("Sky").hour - 18.0) < 0.01
	_expect(is_evening and _world.month == 9.0, "the panel sets the hour and the season")
	_expect(is_equal_approx(_ship.get_wind().length(), 12.0), "and the wind")

	var port: PortolanPort = _world.map.get_ports()[3]
	var route: PackedVector2Array = _world.map.find_sea_route(port, _world.map.get_start_port())
	var place: Vector2 = route[route.size() >> 1]
	screen.viewer.look_at_place(place.x, place.y, 2.0)
	var click: InputEventMouseButton = InputEventMouseButton.new()
	click.button_index = MOUSE_BUTTON_RIGHT
	click.position = screen.viewer.global_position + screen.viewer.to_pixel(place)
	for is_down: bool in [true, false]:
		click.pressed = is_down
		root.push_input(click, true)
	var away: float = _ship.position.distance_to(_world.to_scene(place.x, 0.0, place.y))
	_expect(away < 200.0, "a right-click teleports the ship")
	await _settle()
	await _hold(_key(KEY_M), 2)
	_expect(not screen.visible and not root.disable_3d, "M goes back to the ship")


func _expect(condition: bool, claim: String) -> void:
	if not condition:
		push_error("not so: " + claim)


func _settle() -> void:
	await process_frame
	while not _world.is_settled() or _ship.freeze:
		await process_frame


func _hold(event: InputEvent, frames: int) -> void:
	for is_down: bool in [true, false]:
		event = event.duplicate()
		event.set(&"pressed", is_down)
		event.set(&"axis_value", float(is_down))
		Input.parse_input_event(event)
		for _frame: int in frames if is_down else 1:
			await process_frame


static func _key(key: Key) -> InputEvent:
	var event: InputEventKey = InputEventKey.new()
	event.physical_keycode = key
	return event


static func _stick(axis: JoyAxis) -> InputEvent:
	var event: InputEventJoypadMotion = InputEventJoypadMotion.new()
	event.axis = axis
	return event


static func _button(button: JoyButton) -> InputEvent:
	var event: InputEventJoypadButton = InputEventJoypadButton.new()
	event.button_index = button
	return event
