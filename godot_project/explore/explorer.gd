class_name Explorer
extends Node
## Free sailing and flying, with the weather at the player's command and the whole map to see.

signal finished

## Metres a second, for the winds that can stand in for the weather's.
const WINDS: Array[float] = [1.5, 9.0, 24.0]
## Metres from a berth within which the autopilot can set out.
const BERTH_REACH: float = 150.0
## Metres of water that the ship can be teleported into.
const LEAST_DEPTH: float = 4.0
const DAY_SECONDS: float = 5400.0
const SAILING_HELP: String = """\
W, S: sails    A, D: rudder    Space, X: oars    P: autopilot    +, -: speed of time    Esc: menu
M: map    G: wind    T: later    C: fly    N: next port    Right mouse: look"""
const FLYING_HELP: String = "WASD, Q, E: fly    Right mouse: look    Shift, wheel: speed    C: sail"

var seascape: Seascape

var _port: PortolanPort
## A place in [constant WINDS], or -1 for the weather's.
var _wind: int = -1

@onready var _map: PortolanMap = seascape.world.map
@onready var _free: FreeCamera = $FreeCamera
@onready var _instruments: Instruments = %Instruments
@onready var _place: Label = %Place
@onready var _map_screen: MapScreen = $MapScreen


func _ready() -> void:
	_free.world = seascape.world
	_instruments.seascape = seascape
	_map_screen.seascape = seascape
	seascape.sky.day_length = DAY_SECONDS
	seascape.autopilot.arrived.connect(_on_arrived)
	_port = _map.get_start_port()
	_fly(false)
	_announce()


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"faster") or event.is_action_pressed(&"slower"):
		TimeWarp.shift(1 if event.is_action(&"faster") else -1)
	elif event.is_action_pressed(&"autopilot"):
		_set_out()
	elif event.is_action_pressed(&"next_wind"):
		_wind = wrapi(_wind + 1, -1, WINDS.size())
		seascape.sea.follows_weather = _wind < 0
		if _wind >= 0:
			create_tween().tween_property(seascape.sea.waves, ^"wind_speed", WINDS[_wind], 4.0)
	elif event.is_action_pressed(&"later"):
		seascape.sky.hour += 1.0
	elif event.is_action_pressed(&"next_camera"):
		_fly(seascape.camera.current)
	elif event.is_action_pressed(&"next_port"):
		var ports: Array[PortolanPort] = _map.get_ports()
		_visit(ports[(ports.find(_port) + 1) % ports.size()])
	elif event.is_action_pressed(&"pause"):
		_fly(false)
		Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
		finished.emit()


func _visit(port: PortolanPort) -> void:
	_port = port
	_fly(false)
	seascape.moor(port)
	_announce()


## On land or ice, the ship goes to the nearest port instead.
func _on_teleport_requested(x: float, z: float) -> void:
	var is_frozen: bool = maxf(_map.get_sea_ice(x, z, 2.0), _map.get_sea_ice(x, z, 8.0)) >= 0.5
	if _map.get_height(x, z) > -LEAST_DEPTH or is_frozen:
		_map.get_nearest_ports(x, z, 1).map(_visit)
		return
	_fly(false)
	var heading: Vector3 = seascape.ship.get_heading()
	seascape.launch(Vector2(x, z), Vector2(heading.x, heading.z))
	_place.text = "At sea"


func _set_out() -> void:
	var here: Vector2 = seascape.get_place()
	var near: Array[PortolanPort] = _map.get_nearest_ports(here.x, here.y, 5)
	if _map.get_offset(here, Vector2(near[0].berth_x, near[0].berth_z)).length() > BERTH_REACH:
		_place.text = "The autopilot sets out from a berth"
		return
	_port = near.slice(1).pick_random()
	_map_screen.viewer.route = _map.find_sea_route(near[0], _port)
	seascape.autopilot.follow(seascape.world, _map_screen.viewer.route)
	_place.text = "Bound for %s" % _port.name


func _on_arrived() -> void:
	TimeWarp.set_speed(1)
	_announce()


func _announce() -> void:
	_place.text = "%s  ·  %d people" % [_port.name, _port.population]


func _fly(is_flying: bool) -> void:
	_free.global_transform = seascape.camera.global_transform
	_free.process_mode = Node.PROCESS_MODE_INHERIT if is_flying else Node.PROCESS_MODE_DISABLED
	seascape.set_helm(not is_flying)
	var camera: Camera3D = _free if is_flying else seascape.camera
	camera.make_current()
	seascape.eye.reparent(camera, false)
	_instruments.help.text = FLYING_HELP if is_flying else SAILING_HELP
