class_name MapScreen
extends CanvasLayer
## The map and a chart of the ship's waters, beside a panel for the wind, the hour and the season.

signal teleport_requested(x: float, z: float)

const WINDS: Array[String] = [
	"east", "south-east", "south", "south-west", "west", "north-west", "north", "north-east"
]
const MONTHS: String = "JanFebMarAprMayJunJulAugSepOctNovDec"

@export var world: PortolanWorld
@export var sea: PortolanSea
@export var sky: PortolanSky
@export var ship: Ship

@onready var viewer: PortolanMapViewer = %Map
@onready var _chart: PortolanChart = %Chart


func _ready() -> void:
	viewer.traveller = ship
	_chart.set_process(false)


func _process(_delta: float) -> void:
	if not visible:
		return
	var toward: float = fposmod(sea.waves.wind_direction, TAU)
	(%Weather as CheckButton).set_pressed_no_signal(sea.follows_weather)
	_show(%Speed, sea.waves.wind_speed, "Wind %.0f kn" % (sea.waves.wind_speed * Hud.KNOTS))
	_show(%Direction, toward, "From the " + WINDS[roundi(toward / TAU * 8.0 + 4.0) % 8])
	_show(%Hour, sky.hour, "Hour %02d:%02d" % [sky.hour, fmod(sky.hour, 1.0) * 60.0])
	_show(
		%Season, world.month, "Season: " + MONTHS.substr(posmod(roundi(world.month) - 1, 12) * 3, 3)
	)


func _unhandled_input(event: InputEvent) -> void:
	var is_closing: bool = visible and event.is_action_pressed(&"ui_cancel")
	if world.map != null and (is_closing or event.is_action_pressed(&"map")):
		visible = not visible
		# The screen hides all of the scene.
		get_viewport().disable_3d = visible
		if visible:
			var here: Vector2 = _get_ships_place()
			viewer.look_at_place(here.x, here.y)
			_on_chart_shown()


func _show(slider: Slider, value: float, caption: String) -> void:
	slider.set_value_no_signal(value)
	(slider.get_parent().get_child(slider.get_index() - 1) as Label).text = caption


func _get_ships_place() -> Vector2:
	return Vector2(world.get_world_x(ship.global_position), world.get_world_z(ship.global_position))


func _on_chart_shown() -> void:
	if not is_node_ready() or not _chart.is_visible_in_tree():
		return
	var here: Vector2 = _get_ships_place()
	_chart.settings.center = here
	for port: PortolanPort in world.map.get_nearest_ports(here.x, here.y, 1):
		_chart.settings.title = "The Waters of %s" % port.name
	_chart.set_process(true)


func _on_map_right_clicked(x: float, z: float) -> void:
	teleport_requested.emit(x, z)


func _on_weather_toggled(is_on: bool) -> void:
	sea.follows_weather = is_on


func _on_wind_changed(value: float, property: StringName) -> void:
	sea.follows_weather = false
	sea.waves.set(property, value)


func _on_hour_changed(hour: float) -> void:
	sky.hour = hour


func _on_season_changed(month: float) -> void:
	world.month = month
