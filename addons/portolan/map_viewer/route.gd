@tool
extends "part.gd"

const _COLOR: Color = Color(1.0, 0.55, 0.25)


func _draw() -> void:
	if _map == null or _viewer.route.size() < 2:
		return
	var line: PackedVector2Array = [Vector2.ZERO]
	var metres: float = 0.0
	for index: int in range(1, _viewer.route.size()):
		var leg: Vector2 = _map.get_offset(_viewer.route[index - 1], _viewer.route[index])
		line.append(line[-1] + leg / _view.scale)
		metres += leg.length()
	var unit: float = _get_unit()
	for lap: Vector2 in _view.get_laps(_view.extent.x):
		draw_set_transform(lap + _viewer.route[0] / _view.scale)
		draw_polyline(line, _HALO, 3.6 * unit, true)
		draw_polyline(line, _COLOR, 1.8 * unit, true)
		var label: Vector2 = line[-1] + Vector2(8.0, 22.0) * unit
		_write("%.0f km" % (metres / 1000.0), label, roundi(13.0 * unit), _COLOR)
