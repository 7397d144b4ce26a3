@tool
extends Control
## Draws who reads whom in the margin of the streaming table. Each provider has a lane, with an
## arrow to each row that reads it.

const _COLORS: Array[Color] = [Color("6cc5ff"), Color("ffb86c"), Color("d3a4ff"), Color("8be9c0")]
## Pixels, before they grow with the font.
const _LANE_WIDTH: float = 9.0
const _ARROW_LENGTH: float = 12.0

## By the row of each provider, the rows of its readers. Row 0 is the first layer's.
var readers: Dictionary[int, PackedInt32Array] = {}

var _first_row: float
var _row_height: float
var _unit: float = 1.0


func _draw() -> void:
	var providers: Array[int] = readers.keys()
	providers.sort()
	for lane: int in providers.size():
		var color: Color = _COLORS[lane % _COLORS.size()]
		var x: float = (lane + 1) * _LANE_WIDTH * _unit
		var start: Vector2 = _end_at(providers[lane], 1.0)
		draw_circle(start - Vector2(2.5 * _unit, 0.0), 2.5 * _unit, color, true, -1.0, true)
		for row: int in readers[providers[lane]]:
			var tip: Vector2 = _end_at(row, -1.0)
			var base: Vector2 = tip - Vector2(6.0 * _unit, 0.0)
			draw_polyline([start, Vector2(x, start.y), Vector2(x, tip.y), base], color, 1.5 * _unit)
			var wing: Vector2 = Vector2(0.0, 3.5 * _unit)
			draw_colored_polygon([tip, base + wing, base - wing], color)


func set_reports(reports: Array[PortolanLayerReport], unit: float) -> void:
	var names: Array = reports.map(func(report: PortolanLayerReport) -> String: return report.name)
	readers.clear()
	for row: int in reports.size():
		for provider: String in reports[row].providers:
			readers.get_or_add(names.find(provider), PackedInt32Array()).append(row)
	_unit = unit
	queue_redraw()


## [param first_row] is the y of the middle of row 0.
func set_rows(first_row: float, row_height: float) -> void:
	_first_row = first_row
	_row_height = row_height
	queue_redraw()


func get_width() -> float:
	return (readers.size() * _LANE_WIDTH + _ARROW_LENGTH) * _unit


## Where a line meets a row. If the row both reads and is read, [param side] keeps its lines apart.
func _end_at(row: int, side: float) -> Vector2:
	var reads: bool = readers.values().any(func(rows: PackedInt32Array) -> bool: return row in rows)
	var aside: float = 4.0 * side * _unit if reads and row in readers else 0.0
	return Vector2(get_width(), roundf(_first_row + row * _row_height + aside))
