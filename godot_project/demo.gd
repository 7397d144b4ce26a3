extends Node3D
## Flies over a planet. After [code]--[/code] it takes [code]--seed N[/code], [code]--earth[/code],
## [code]--screenshot FILE[/code] and [code]--quit-when-settled[/code].

const EARTH: PortolanSettings = preload("earth/earth.tres")
const EYE_HEIGHT: float = 70.0
## How far behind the berth the camera starts.
const STAND_OFF: float = 260.0

var _arguments: PackedStringArray = OS.get_cmdline_user_args()
var _port: PortolanPort

@onready var _world: PortolanWorld = $World
@onready var _camera: Camera3D = $Camera
@onready var _loading: Control = %Loading
@onready var _status: Label = %Status
@onready var _progress: ProgressBar = %Progress
@onready var _place: Label = %Place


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


func _process(_delta: float) -> void:
	if _loading.visible and _world.is_settled():
		_loading.hide()


func _unhandled_key_input(event: InputEvent) -> void:
	var key: InputEventKey = event as InputEventKey
	if not key.pressed or key.echo or _port == null:
		return
	if key.physical_keycode == KEY_N:
		var ports: Array[PortolanPort] = _world.map.get_ports()
		_visit(ports[(ports.find(_port) + 1) % ports.size()])
	elif key.physical_keycode == KEY_R:
		_world.settings.seed += 1
		_world.regenerate()


func _on_generation_progressed(stage: String, fraction: float) -> void:
	_loading.show()
	_status.text = "Making the %s" % stage
	_progress.value = fraction


func _on_generation_failed(message: String) -> void:
	_status.text = message


func _on_map_ready() -> void:
	_progress.value = 1.0
	if _world.map.get_start_port() != null:
		_visit(_world.map.get_start_port())


func _visit(port: PortolanPort) -> void:
	_port = port
	_place.text = (
		"%s  ·  %d people  ·  seed %d" % [port.name, port.population, _world.settings.seed]
	)
	var berth: Vector2 = Vector2(port.berth_x, port.berth_z)
	var inland: Vector2 = _world.map.get_offset(berth, Vector2(port.x, port.z)).normalized()
	var eye: Vector2 = berth - inland * STAND_OFF
	_world.teleport(_camera, eye.x, EYE_HEIGHT, eye.y)
	_camera.look_at(_world.to_scene(port.x, EYE_HEIGHT * 0.7, port.z))


func _quit_when_settled() -> void:
	# Software drivers take seconds for each frame.
	get_viewport().disable_3d = true
	_world.generation_failed.connect(get_tree().quit.bind(1).unbind(1))
	while not _world.is_settled():
		await get_tree().process_frame
	print("Settled at ", _place.text)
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
