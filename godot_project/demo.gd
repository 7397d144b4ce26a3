extends Node3D
## Sails a ship around a planet. After [code]--[/code] it takes [code]--seed N[/code],
## [code]--earth[/code], [code]--screenshot FILE[/code] and [code]--quit-when-settled[/code].

const EARTH: PortolanSettings = preload("earth/earth.tres")
## Metres a second, for the winds that can stand in for the weather's.
const WINDS: Array[float] = [1.5, 9.0, 24.0]
## Metres from a berth within which the autopilot can set out.
const BERTH_REACH: float = 150.0
## Metres of water that the ship can be teleported into.
const LEAST_DEPTH: float = 4.0

var _arguments: PackedStringArray = OS.get_cmdline_user_args()
var _port: PortolanPort
## A place in [constant WINDS], or -1 for the weather's.
var _wind: int = -1

@onready var _world: PortolanWorld = $World
@onready var _sea: PortolanSea = $World/Sea
@onready var _sky: PortolanSky = $World/Sky
@onready var _ship: Ship = $Ship
@onready var _autopilot: Autopilot = $Ship/Autopilot
@onready var _chase: ChaseCamera = $ChaseCamera
@onready var _free: Camera3D = $FreeCamera
@onready var _hud: Hud = $Hud
@onready var _map_screen: MapScreen = $MapScreen


func _ready() -> void:
	if "--earth" in _arguments:
		_world.settings = EARTH.duplicate()
	if "--seed" in _arguments:
		if not _value_of("--seed").is_valid_int():
			push_error("--seed needs a whole number after it, as in --seed 7")
			get_tree().quit(2)
			return
		_world.settings.seed = _value_of("--seed").to_int()
	if "--screenshot" in _arguments or "--quit-when-settled" in _arguments:
		_quit_when_settled()


func _exit_tree() -> void:
	# Godot 4.6 can hang at exit while shaders are queued to compile. This task queues behind them.
	WorkerThreadPool.wait_for_task_completion(WorkerThreadPool.add_task(OS.delay_msec.bind(0)))


func _unhandled_input(event: InputEvent) -> void:
	if _port == null:
		return
	if event.is_action_pressed(&"faster") or event.is_action_pressed(&"slower"):
		TimeWarp.shift(1 if event.is_action(&"faster") else -1)
	elif event.is_action_pressed(&"autopilot"):
		_set_out()
	elif event.is_action_pressed(&"next_wind"):
		_wind = wrapi(_wind + 1, -1, WINDS.size())
		_sea.follows_weather = _wind < 0
		if _wind >= 0:
			create_tween().tween_property(_sea.waves, ^"wind_speed", WINDS[_wind], 4.0)
	elif event.is_action_pressed(&"later"):
		_sky.hour += 1.0
	elif event.is_action_pressed(&"next_camera"):
		_fly(_chase.current)
	elif event.is_action_pressed(&"next_port"):
		var ports: Array[PortolanPort] = _world.map.get_ports()
		_visit(ports[(ports.find(_port) + 1) % ports.size()])
	elif event.is_action_pressed(&"next_seed"):
		_world.settings.seed += 1
		_world.regenerate()


func _on_map_ready() -> void:
	_port = null
	if _world.map.get_start_port() != null:
		_visit(_world.map.get_start_port())


func _visit(port: PortolanPort) -> void:
	_port = port
	_fly(false)
	_autopilot.stop()
	_ship.sail = 1.0
	_ship.is_anchored = true
	# It lies along the shore, with the town off its bow as the camera sees it.
	var berth: Vector2 = Vector2(port.berth_x, port.berth_z)
	var inland: Vector2 = _world.map.get_offset(berth, Vector2(port.x, port.z))
	_ship.moor(_world, port, inland.rotated(-2.0))
	_chase.orbit.x = -2.3
	_chase.follow(1.0)
	_hud.announce(port)


## On land or ice, the ship goes to the nearest port instead.
func _on_teleport_requested(x: float, z: float) -> void:
	var map: PortolanMap = _world.map
	var is_frozen: bool = maxf(map.get_sea_ice(x, z, 2.0), map.get_sea_ice(x, z, 8.0)) >= 0.5
	if map.get_height(x, z) > -LEAST_DEPTH or is_frozen:
		map.get_nearest_ports(x, z, 1).map(_visit)
		return
	_fly(false)
	_autopilot.let_go()
	var heading: Vector3 = _ship.get_heading()
	_ship.launch(_world, x, z, Vector2(heading.x, heading.z))
	_chase.follow(1.0)
	_hud.say("At sea")


func _set_out() -> void:
	var at: Vector3 = _ship.global_position
	var x: float = _world.get_world_x(at)
	var near: Array[PortolanPort] = _world.map.get_nearest_ports(x, _world.get_world_z(at), 5)
	if (
		near.size() < 2
		or at.distance_to(_world.to_scene(near[0].berth_x, 0.0, near[0].berth_z)) > BERTH_REACH
	):
		_hud.say("The autopilot sets out from a berth, for another port")
		return
	_port = near.slice(1).pick_random()
	_map_screen.viewer.route = _world.map.find_sea_route(near[0], _port)
	_autopilot.follow(_world, _map_screen.viewer.route)
	_hud.say("Bound for %s" % _port.name)


func _on_arrived() -> void:
	TimeWarp.set_speed(1)
	_hud.announce(_port)


func _fly(is_flying: bool) -> void:
	_free.global_transform = _chase.global_transform
	_free.process_mode = Node.PROCESS_MODE_INHERIT if is_flying else Node.PROCESS_MODE_DISABLED
	$Helm.process_mode = Node.PROCESS_MODE_DISABLED if is_flying else Node.PROCESS_MODE_INHERIT
	var camera: Camera3D = _free if is_flying else _chase
	camera.make_current()
	(%Eye as Node3D).reparent(camera, false)
	_hud.show_help(is_flying)


func _quit_when_settled() -> void:
	# Software drivers take seconds for each frame.
	get_viewport().disable_3d = true
	_world.generation_failed.connect(get_tree().quit.bind(1).unbind(1))
	while not _world.is_settled() or _ship.freeze:
		await get_tree().process_frame
	print("Settled at ", _port.name)
	var result: Error = OK
	if "--screenshot" in _arguments:
		get_viewport().disable_3d = false
		for _frame: int in 2:
			await RenderingServer.frame_post_draw
		result = get_viewport().get_texture().get_image().save_png(_value_of("--screenshot"))
		print("Screenshot: ", _value_of("--screenshot"))
	get_tree().quit(result)


func _value_of(option: String) -> String:
	var index: int = _arguments.find(option) + 1
	return _arguments[index] if index < _arguments.size() else ""
