class_name Menu
extends CanvasLayer
## Lets the player choose a planet, which is generated behind it.

signal new_voyage_chosen
signal continue_chosen
signal explore_chosen
## With what went wrong, or nothing.
signal generation_ended(problem: String)

const PLANETS: Array[PortolanSettings] = [
	preload("../planets/small.tres"),
	preload("../planets/large.tres"),
	preload("../earth/earth.tres")
]
const EARTH: int = 2
## Of the progress bar. The rest is for streaming.
const _MAP_SHARE: float = 0.6
## Metres that the picture is moved, to make room for the menu.
const _CAMERA_OFFSET: float = -9.0

@export var seascape: Seascape

var _problem: String = ""

@onready var _world: PortolanWorld = seascape.world
@onready var _seed: LineEdit = %Seed
@onready var _planet: OptionButton = %Planet
@onready var _progress: ProgressBar = %Progress
@onready var _status: Label = %Status
@onready var _typing: Timer = $Typing
@onready var _curtain: ColorRect = $Curtain
@onready var _continue: Button = %Continue


func _ready() -> void:
	for planet: PortolanSettings in PLANETS:
		_planet.add_item(planet.resource_name)
	_world.generation_progressed.connect(_on_generation_progressed)
	_world.generation_failed.connect(_on_generation_ended)
	_world.map_ready.connect(_on_generation_ended.bind(""))


func _process(delta: float) -> void:
	var is_busy: bool = _world.is_generating() or not _typing.is_stopped()
	var has_ports: bool = _world.map != null and _world.map.get_ports().size() > 1
	var is_unready: bool = is_busy or not has_ports or seascape.ship.freeze
	(%NewVoyage as Button).disabled = is_unready
	(%Explore as Button).disabled = is_unready
	_continue.disabled = is_busy
	if not is_busy:
		_show_streaming(has_ports)
	_curtain.modulate.a = move_toward(
		_curtain.modulate.a, float(_progress.value < 1.0), 3.0 * delta
	)
	if not is_unready and get_viewport().gui_get_focus_owner() == null:
		(_continue if _continue.visible else %NewVoyage as Button).grab_focus()


## [param saved] describes the saved voyage, and is empty if there is none.
func open(saved: String) -> void:
	show()
	set_process(true)
	_continue.visible = not saved.is_empty()
	_continue.text = "Continue · " + saved
	seascape.reset()
	seascape.camera.h_offset = _CAMERA_OFFSET


func close() -> void:
	hide()
	set_process(false)
	_typing.stop()
	seascape.camera.h_offset = 0.0


## Any text serves as a seed. [param planet] is a place in [constant PLANETS].
func choose(seed_text: String, planet: int) -> void:
	_seed.text = seed_text
	_planet.select(planet)
	_generate()


## Gives what went wrong, or nothing.
func load_world(path: String) -> String:
	_typing.stop()
	_world.map_path = path
	_world.regenerate()
	var problem: String = await generation_ended
	if problem.is_empty():
		_show_settings(_world.map.get_settings())
	return problem


func is_settled() -> bool:
	return _curtain.modulate.a == 0.0 and _world.is_settled() and not seascape.ship.freeze


func _generate() -> void:
	_typing.stop()
	var text: String = _seed.text.strip_edges()
	var is_number: bool = text.is_valid_int() and text.length() < 19
	_world.settings = PLANETS[_planet.selected].duplicate()
	_world.settings.seed = text.to_int() if is_number else text.hash()
	_world.map_path = ""
	_world.regenerate()


func _show_settings(settings: PortolanSettings) -> void:
	_seed.text = str(settings.seed)
	for index: int in PLANETS.size():
		var planet: PortolanSettings = PLANETS[index]
		if [planet.map_size, planet.heightmap_path] == [settings.map_size, settings.heightmap_path]:
			_planet.select(index)


func _show_streaming(has_ports: bool) -> void:
	if not _problem.is_empty() or not has_ports:
		_status.text = _problem if _problem else "This planet has no ports to sail between"
	elif _world.is_settled():
		_progress.value = 1.0
		var ports: int = _world.map.get_ports().size()
		_status.text = "%s, one of %d ports" % [_world.map.get_start_port().name, ports]
	elif _progress.value < 1.0:
		_status.text = "Raising the land"
		_progress.value = maxf(_progress.value, lerpf(_MAP_SHARE, 0.99, _get_streamed_share()))


func _get_streamed_share() -> float:
	var done: int = 0
	var queued: int = 1
	for report: PortolanLayerReport in _world.get_layer_reports():
		done += report.get_count(PortolanLayerReport.READY)
		queued += report.get_count(PortolanLayerReport.QUEUED)
	return done / float(done + queued)


func _on_generation_progressed(stage: String, fraction: float) -> void:
	_status.text = "Reading the world" if stage == "file" else "Making the %s" % stage
	_progress.value = fraction * _MAP_SHARE


func _on_generation_ended(problem: String) -> void:
	_problem = problem
	if visible:
		seascape.reset()
	generation_ended.emit(problem)


func _on_seed_changed(_text: String) -> void:
	_typing.start()


func _on_random_pressed() -> void:
	choose(str(randi_range(1, 99_999)), _planet.selected)


func _on_quit_pressed() -> void:
	get_tree().quit()
