class_name MapScreen
extends CanvasLayer
## The map and a chart of the ship's waters, beside a panel for the wind, the hour and the season.

signal teleport_requested(x: float, z: float)

const MONTHS: String = "JanFebMarAprMayJunJulAugSepOctNovDec"

var seascape: Seascape:
	set(value):
		seascape = value
		viewer.traveller = seascape.ship

@onready var viewer: PortolanMapViewer = %Map
@onready var _chart: PortolanChart = %Chart


func _ready() -> void:
	_chart.set_process(false)


func _process(_delta: float) -> void:
	if not visible:
		return
	var toward: float = fposmod(seascape.sea.waves.wind_direction, TAU)
	(%Weather as CheckButton).set_pressed_no_signal(seascape.sea.follows_weather)
	_show(
		%Speed,
		seascape.sea.waves.wind_speed,
		"Wind %.0f kn" % (seascape.sea.waves.wind_speed * Instruments.KNOTS)
	)
	_show(%Direction, toward, "From the " + Compass.name_direction(-Vector2.from_angle(toward)))
	_show(
		%Hour,
		seascape.sky.hour,
		"Hour %02d:%02d" % [seascape.sky.hour, fmod(seascape.sky.hour, 1.0) * 60.0]
	)
	_show(
		%Season,
		seascape.world.month,
		"Season: " + MONTHS.substr(posmod(roundi(seascape.world.month) - 1, 12) * 3, 3)
	)


func _unhandled_input(event: InputEvent) -> void:
	var is_closing: bool = visible and event.is_action_pressed(&"ui_cancel")
	if is_closing or event.is_action_pressed(&"map"):
		get_viewport().set_input_as_handled()
		visible = not visible
		# The screen hides all of the scene.
		get_viewport().disable_3d = visible
		if visible:
			var here: Vector2 = seascape.get_place()
			viewer.look_at_place(here.x, here.y)
			_on_chart_shown()


func _show(slider: Slider, value: float, caption: String) -> void:
	slider.set_value_no_signal(value)
	(slider.get_parent().get_child(slider.get_index() - 1) as Label).text = caption


func _on_chart_shown() -> void:
	if not is_node_ready() or not _chart.is_visible_in_tree():
		return
	var here: Vector2 = seascape.get_place()
	_chart.settings.center = here
	for port: PortolanPort in seascape.world.map.get_nearest_ports(here.x, here.y, 1):
		_chart.settings.title = "The Waters of %s" % port.name
	_chart.set_process(true)


func _on_map_right_clicked(x: float, z: float) -> void:
	teleport_requested.emit(x, z)


func _on_weather_toggled(is_on: bool) -> void:
	seascape.sea.follows_weather = is_on


func _on_wind_changed(value: float, property: StringName) -> void:
	seascape.sea.follows_weather = false
	seascape.sea.waves.set(property, value)


func _on_hour_changed(hour: float) -> void:
	seascape.sky.hour = hour


func _on_season_changed(month: float) -> void:
	seascape.world.month = month
