@tool
extends "part.gd"
## What the colours mean. It is as high as its rows need.

const _FONT_SIZE: float = 12.0
const _ROW: float = 18.0
const _MARGIN: float = 8.0
const _TEXT: Color = Color(0.88, 0.91, 0.94)

var _style: Styles


func _notification(what: int) -> void:
	if what == NOTIFICATION_RESIZED and _style != null:
		_fit.call_deferred()


func _draw() -> void:
	if _style == null:
		return
	if _style.classes.is_empty():
		_draw_ramp()
		return
	var unit: float = _get_unit()
	var corners: PackedVector2Array = _flow()
	for index: int in corners.size():
		draw_rect(
			Rect2(corners[index] + Vector2(0, 3) * unit, Vector2(12, 12) * unit),
			_style.colors[index]
		)
		_print(_style.classes[index], corners[index] + Vector2(16, 13.5) * unit)


func _on_changed() -> void:
	super()
	visible = _viewer.shows_legend and _map != null


func _refresh() -> void:
	_style = Styles.new(_map, _viewer.field, _viewer.month)
	_fit()


## Never less than two rows, so that the map seldom moves when the field changes.
func _fit() -> void:
	var last_row: float = _flow()[-1].y if not _style.classes.is_empty() else 0.0
	var unit: float = _get_unit()
	custom_minimum_size.y = (
		maxf(last_row, (_ROW + _MARGIN / 2.0) * unit) + (_ROW + _MARGIN / 2.0) * unit
	)


## The top left corner of each class's entry.
func _flow() -> PackedVector2Array:
	var unit: float = _get_unit()
	var corners: PackedVector2Array = []
	var next: Vector2 = Vector2(_MARGIN, _MARGIN / 2.0) * unit
	for title: String in _style.classes:
		var width: float = _width_of(title) + 28.0 * unit
		if next.x + width > maxf(size.x, 480.0) and not corners.is_empty():
			next = Vector2(_MARGIN * unit, next.y + _ROW * unit)
		corners.append(next)
		next.x += width
	return corners


func _draw_ramp() -> void:
	var unit: float = _get_unit()
	var title: String = _style.title + (", " + _style.unit if _style.unit else "")
	_print(title, Vector2(_MARGIN, 18.0) * unit)
	var left: float = _width_of(title) + 4.0 * _MARGIN * unit
	var step: float = minf(size.x - left - 24.0 * unit, 560.0 * unit) / (_style.stops.size() - 1)
	for index: int in _style.stops.size():
		var at: Vector2 = Vector2(left + step * index, 7.0 * unit)
		var label: String = String.num(_style.stops[index], 3).trim_suffix(".0")
		_print(label, at + Vector2(-_width_of(label) / 2.0, 28.0 * unit))
		if index > 0:
			var box: Transform2D = Transform2D(Vector2(-step, 0), Vector2(0, 13.0 * unit), at)
			var ends: PackedColorArray = _style.colors.slice(index - 1, index + 1)
			var square: PackedVector2Array = [
				Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN
			]
			draw_primitive(box * square, [ends[1], ends[0], ends[0], ends[1]], [])


func _print(text: String, at: Vector2) -> void:
	draw_string(
		get_theme_default_font(), at, text, HORIZONTAL_ALIGNMENT_LEFT, -1.0, _get_font_size(), _TEXT
	)


func _width_of(text: String) -> float:
	return (
		get_theme_default_font()
		. get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1.0, _get_font_size())
		. x
	)


func _get_font_size() -> int:
	return roundi(_FONT_SIZE * _get_unit())
