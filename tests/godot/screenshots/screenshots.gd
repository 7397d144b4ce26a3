extends Node
## Renders the views in views.cfg. Its arguments are a folder, and optionally a part of their names.

const Examples := preload("res://screenshots/examples.gd")
const Tools := preload("res://screenshots/tools.gd")

var _views := ConfigFile.new()
var _view: String
var _stage := Stage.new()


func _ready() -> void:
	var arguments := OS.get_cmdline_user_args()
	_views.load("res://screenshots/views.cfg")
	_stage.world.auto_generate = false
	_stage.camera.add_child(PortolanViewer.new())
	add_child(_stage)

	var shown_planet := ""
	for view in _views.get_sections():
		if arguments.size() > 1 and not arguments[1] in view:
			continue
		_view = view
		var file := arguments[0].path_join(view + ".png")
		if _has("example"):
			await _save_example(file)
			continue
		var planet := str(_value("planet"))
		if planet != shown_planet:
			shown_planet = planet
			var settings := Stage.earth() if planet == "earth" else Stage.seeded(int(planet))
			_stage.world.map = PortolanMap.generate(settings)
		_stage.stop_drawing()
		if _has("chart"):
			await Tools.save_chart(_stage, _value, file)
		else:
			await _save_view(file)
		print(file)
	get_tree().quit()


func _save_example(file: String) -> void:
	_stage.stop_drawing()
	remove_child(_stage)
	var example: Node = await Examples.show(self, _value)
	get_viewport().disable_3d = false
	RenderingServer.render_loop_enabled = true
	for frame in 2:
		await RenderingServer.frame_post_draw
	get_viewport().get_texture().get_image().save_png(file)
	print(file)
	example.free()
	add_child(_stage)


func _save_view(file: String) -> void:
	var extra: Node
	if _has("port") or _has("cell"):
		_set_scene()
	if _has("lighthouse"):
		extra = await Tools.look_at_lighthouse(_stage, _value("lighthouse"))
		await _stage.draw_settled()
	elif _has("viewer"):
		extra = await Tools.show_viewer(_stage, _value)
		RenderingServer.render_loop_enabled = true
		await RenderingServer.frame_post_draw
	else:
		extra = await _sail_into_view() if _has("ship") else null
		await _stage.draw_settled()
	get_viewport().get_texture().get_image().save_png(file)
	if extra != null:
		extra.free()


func _has(key: String) -> bool:
	return _views.has_section_key(_view, key)


func _value(key: String, default = null):
	return _views.get_value(_view, key, default)


func _set_scene() -> void:
	_aim()
	_stage.camera.fov = _value("fov", 55)
	_stage.world.month = _value("month", 4)
	_stage.world.get_node("Plants/Renderer").mesh_distance = _value("mesh_distance", 180)
	_stage.sky.hour = _value("hour", 9.5)
	_stage.sky.moon_phase = _value("moon", 0.42)
	_stage.sea.time = _value("time", 0)
	_stage.sea.set_physics_process(_has("ship"))
	_stage.blow(_value("wind", 6), deg_to_rad(_value("wind_to", 90) - 90))


func _aim() -> void:
	if _has("port"):
		var port := _stage.world.map.get_ports()[_value("port")]
		_stage.look_from_berth(port, _value("behind"), _value("height"), _value("pitch"))
	else:
		_stage.look_from(_value("cell"), _value("height"), _value("heading"), _value("pitch"))


## It sails for a while, to gather way and leave a wake, and the camera then moves to where it is.
func _sail_into_view() -> Ship:
	_stage.stop_drawing()
	var run: float = _value("run", 100)
	var place: Vector3 = _value("ship")
	var from_camera := Vector3(place.x, 0, -place.y).rotated(Vector3.UP, _stage.camera.rotation.y)
	var ship: Ship = preload("res://ship/ship.tscn").instantiate()
	ship.rotation_degrees.y = -place.z
	ship.position = _stage.camera.position * Vector3(1, 0, 1) + from_camera + ship.basis.z * run
	_stage.add_child(ship)
	var start := ship.position
	TimeWarp.set_speed(10)
	while ship.position.distance_to(start) < run and _stage.sea.time < _value("time", 0) + 200:
		ship.rudder = angle_difference(deg_to_rad(-place.z), ship.rotation.y) * 3
		await get_tree().physics_frame
	TimeWarp.set_speed(1)
	_stage.camera.position.x = ship.position.x - from_camera.x
	_stage.camera.position.z = ship.position.z - from_camera.z
	get_tree().paused = true
	ship.tree_exiting.connect(get_tree().set_pause.bind(false))
	return ship
