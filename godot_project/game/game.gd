class_name Game
extends Node
## Plays a [Voyage]: it sails the ship between ports, keeps the clock, and saves.

signal finished

## Metres from a berth within which the ship can dock.
const DOCKING_REACH: float = 250.0
## The share of a day that is light. Nights pass quickly, because there is little to see.
const _DAYLIGHT: float = 0.85
const _DAWN: float = 5.5
const _DUSK: float = 18.7
const _FIRST_MORNING: float = 0.23
## Metres that the picture is moved, to make room for the port's screen.
const _CAMERA_OFFSET: float = 20.0
const _PILOTED_SPEED: int = 10

var seascape: Seascape
var voyage: Voyage
var saves: Saves
var dialog: Dialog

var _is_save_due: bool = false

@onready var _hud: GameHud = $Hud
@onready var _port_screen: PortScreen = $PortScreen
@onready var _chart_screen: ChartScreen = $ChartScreen


func _ready() -> void:
	_hud.watch(seascape, voyage)
	_chart_screen.voyage = voyage
	seascape.autopilot.arrived.connect(_on_arrived)
	saves.prepare(voyage.map)
	_fit_out()
	_show_time()
	if voyage.docked != Voyage.NO_PORT:
		_dock(voyage.docked)
	else:
		seascape.launch(voyage.place, voyage.heading)
		_put_to_sea()


func _notification(what: int) -> void:
	if what == NOTIFICATION_WM_CLOSE_REQUEST and voyage.get_outcome() == Voyage.Outcome.UNDER_WAY:
		saves.write(voyage)


func _physics_process(delta: float) -> void:
	if _is_save_due and saves.is_prepared():
		_save()
	if voyage.docked != Voyage.NO_PORT or seascape.ship.freeze:
		return
	var heading: Vector3 = seascape.ship.get_heading()
	voyage.heading = Vector2(heading.x, heading.z)
	voyage.route = seascape.autopilot.route
	voyage.sail(seascape.get_place(), delta)
	_show_time()
	if voyage.get_outcome() == Voyage.Outcome.STARVED:
		_end(
			"The last biscuit is gone",
			"The voyage ends at sea. Continue takes it up from its last save."
		)


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"pause"):
		# It would close the dialog again.
		get_viewport().set_input_as_handled()
		_pause()
	elif event.is_action_pressed(&"charts"):
		_chart_screen.open()
	elif voyage.docked != Voyage.NO_PORT:
		return
	elif event.is_action_pressed(&"faster") or event.is_action_pressed(&"slower"):
		TimeWarp.shift(1 if event.is_action(&"faster") else -1)
	elif event.is_action_pressed(&"autopilot"):
		seascape.autopilot.follow(seascape.world, voyage.route)
	elif event.is_action_pressed(&"dock") and _hud.get_port_in_reach() != Voyage.NO_PORT:
		_dock(_hud.get_port_in_reach())


func _dock(port: int) -> void:
	TimeWarp.set_speed(1)
	seascape.set_helm(false)
	seascape.moor(voyage.ports[port])
	voyage.sail(voyage.get_berth(port), 0.0)
	voyage.dock(port)
	if voyage.get_outcome() == Voyage.Outcome.WON:
		_end(
			"Round the world!",
			"The bells of %s ring out for your return." % voyage.ports[port].name
		)
		return
	seascape.camera.h_offset = _CAMERA_OFFSET
	_port_screen.open(voyage)
	_is_save_due = true


func _on_arrived() -> void:
	if voyage.destination != Voyage.NO_PORT:
		_dock(voyage.destination)


## With [constant Voyage.NO_PORT], the player takes the helm.
func _on_cast_off(destination: int) -> void:
	await _save()
	voyage.destination = destination
	if destination != Voyage.NO_PORT:
		voyage.route = voyage.map.find_sea_route(
			voyage.ports[voyage.docked], voyage.ports[destination]
		)
	voyage.docked = Voyage.NO_PORT
	_put_to_sea()


func _put_to_sea() -> void:
	seascape.set_helm(true)
	seascape.autopilot.follow(seascape.world, voyage.route)
	seascape.ship.is_anchored = voyage.route.is_empty()
	TimeWarp.set_speed(1 if voyage.route.is_empty() else _PILOTED_SPEED)
	var swing: Tween = create_tween().set_ignore_time_scale().set_parallel().set_trans(
		Tween.TRANS_SINE
	)
	swing.tween_property(seascape.camera, ^"orbit:x", -0.5, 2.5)
	swing.tween_property(seascape.camera, ^"h_offset", 0.0, 1.0)


func _fit_out() -> void:
	seascape.ship.speed_factor = Voyage.SPEED_FACTORS[voyage.levels[Voyage.Upgrade.SAILS]]
	seascape.eye.view_distance = Voyage.VIEW_DISTANCES[voyage.levels[Voyage.Upgrade.SPYGLASS]]


func _show_time() -> void:
	var share: float = fposmod(voyage.days + _FIRST_MORNING, 1.0)
	seascape.sky.hour = (
		remap(share, 0.0, _DAYLIGHT, _DAWN, _DUSK)
		if share < _DAYLIGHT
		else remap(share, _DAYLIGHT, 1.0, _DUSK, _DAWN + 24.0)
	)
	seascape.sky.moon_phase = 0.42 + voyage.days / 29.5
	seascape.world.month = 4.0 + voyage.days / 30.4


func _pause() -> void:
	var choices: Array[String] = ["Resume", "Save", "Save and leave"]
	var choice: int = await dialog.ask("Paused", "The voyage is saved in every port.", choices)
	if choice > 0 and await _save() and choice == 2:
		finished.emit()


## False if it failed, and the player wants to stay.
func _save() -> bool:
	_is_save_due = false
	var result: Error = saves.write(voyage)
	if result == OK:
		_hud.say("Saved")
		return true
	var news: String = "%s. Check that the disk has room." % error_string(result)
	return await dialog.ask("It could not be saved", news, ["Back", "Go on unsaved"]) == 1


func _end(title: String, text: String) -> void:
	set_physics_process(false)
	TimeWarp.set_speed(1)
	var tally: String = "\n%d days · %d ports known · %d gold"
	await dialog.ask(
		title,
		text + tally % [ceili(voyage.days), voyage.known.size(), voyage.gold],
		["To the menu"]
	)
	finished.emit()
