class_name Hud
extends CanvasLayer
## The loading screen, the ship's instruments and the help.

const KNOTS: float = 1.944
const SAILING_HELP: String = """\
W, S: sails    A, D: rudder    Space, X: oars    P: autopilot    +, -: speed of time
M: map    G: wind    T: later    C: fly    N: next port    R: next seed    Right mouse: look"""
const FLYING_HELP: String = """
WASD, Q, E: fly    Right mouse: look    Shift, wheel: speed    C: sail"""

@export var world: PortolanWorld
@export var sky: PortolanSky
@export var ship: Ship

@onready var _loading: Control = $Loading
@onready var _status: Label = $Loading/Status
@onready var _progress: ProgressBar = $Loading/Progress
@onready var _place: Label = $Place
@onready var _help: Label = $Help
@onready var _log: Label = $Log


func _ready() -> void:
	world.generation_progressed.connect(_on_generation_progressed)
	world.generation_failed.connect(_status.set_text)
	world.map_ready.connect(_progress.set_value.bind(1.0))


func _process(_delta: float) -> void:
	if _loading.visible and world.is_settled():
		_loading.hide()
	var lines: PackedStringArray = [
		"%02d:%02d   %d×" % [sky.hour, fmod(sky.hour, 1.0) * 60.0, Engine.time_scale],
		"Wind %.0f kn" % (ship.get_wind().length() * KNOTS),
		"Sails %.0f%%" % (ship.sail * 100.0),
		_progress_made(),
	]
	_log.text = "\n".join(lines)


func announce(port: PortolanPort) -> void:
	say("%s  ·  %d people  ·  seed %d" % [port.name, port.population, world.settings.seed])


func say(text: String) -> void:
	_place.text = text


func show_help(is_flying: bool) -> void:
	_help.text = FLYING_HELP if is_flying else SAILING_HELP


func _progress_made() -> String:
	if ship.is_anchored:
		return "At anchor"
	return "Aground" if ship.is_aground() else "Speed %.1f kn" % absf(ship.get_speed() * KNOTS)


func _on_generation_progressed(stage: String, fraction: float) -> void:
	_loading.show()
	_status.text = "Making the %s" % stage
	_progress.value = fraction
