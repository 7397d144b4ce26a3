class_name ChartScreen
extends CanvasLayer
## The player's charts, with the ship and its course. The game waits while they are out.

const _INK: Color = Color(0.6, 0.1, 0.08)
const _SHIP: PackedVector2Array = [Vector2(13, 0), Vector2(-8, 8), Vector2(-4, 0), Vector2(-8, -8)]

var voyage: Voyage

## A place in the voyage's charts.
var _shown: int = 0
var _is_drawn: bool = false

@onready var _chart: PortolanChart = %Chart
@onready var _marks: Control = %Marks


func _ready() -> void:
	_chart.set_process(false)


func _unhandled_input(event: InputEvent) -> void:
	if visible and [&"charts", &"pause", &"ui_cancel"].any(event.is_action_pressed):
		get_viewport().set_input_as_handled()
		_close()


func open() -> void:
	var distances: Array = voyage.charts.map(
		func(port: int) -> float: return voyage.get_way_to(port).length()
	)
	show()
	get_tree().paused = true
	(%Close as Button).grab_focus(true)
	_turn(distances.find(distances.min()) - _shown)


func _close() -> void:
	hide()
	get_tree().paused = false


func _turn(pages: int) -> void:
	_shown = posmod(_shown + pages, voyage.charts.size())
	var port: int = voyage.charts[_shown]
	if _chart.settings == null or _chart.settings.seed != port:
		_chart.settings = Charts.get_settings(voyage, port)
		_chart.set_process(true)
		_is_drawn = false
	var note: String = (
		"" if Charts.covers(voyage, port, voyage.place) else " · the ship is off this chart"
	)
	(%Page as Label).text = "Chart %d of %d%s" % [_shown + 1, voyage.charts.size(), note]
	for button: Button in [%Previous, %Next]:
		button.disabled = voyage.charts.size() < 2
	_marks.queue_redraw()


func _on_chart_finished() -> void:
	_is_drawn = true
	_marks.queue_redraw()


func _draw_marks() -> void:
	if not _is_drawn:
		return
	var way: PackedVector2Array = PackedVector2Array([voyage.place]) + voyage.route.slice(1)
	for leg: int in way.size() - 1:
		var step: Vector2 = voyage.map.get_offset(way[leg], way[leg + 1])
		var dots: int = ceili(step.length() / _chart.settings.width * 110.0)
		for dot: int in dots:
			_draw_dot(way[leg] + step * (dot + 1.0) / dots)
	if Charts.covers(voyage, voyage.charts[_shown], voyage.place):
		var at: Vector2 = _chart.to_pixel(voyage.place)
		_marks.draw_circle(at, 17.0, Color(1.0, 0.96, 0.85, 0.75), true, -1.0, true)
		_marks.draw_circle(at, 17.0, _INK, false, 1.2, true)
		_marks.draw_colored_polygon(Transform2D(voyage.heading.angle(), at) * _SHIP, _INK)


func _draw_dot(place: Vector2) -> void:
	if Charts.covers(voyage, voyage.charts[_shown], place):
		_marks.draw_circle(_chart.to_pixel(place), 2.2, _INK, true, -1.0, true)
