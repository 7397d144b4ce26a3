@tool
extends "part.gd"
## Chunks by their state, and a table of each layer's figures with the graph of their providers. A
## click on a name shows that layer.

const LayerGraph: GDScript = preload("layer_graph.gd")
## By state.
const _COLORS: Array[Color] = [Color("ffc93c"), Color("ff6a3c"), Color("7dffb0"), Color("ff4fd8")]
const _HEADINGS: Array[String] = ["queued", "making", "ready", "failed", "ms each", "worst", "MB"]
const _INTERVAL_MSEC: int = 200

var _reports: Array[PortolanLayerReport] = []
## The start of the names of the layers that are drawn.
var _chosen: String = "terrain"
var _next_msec: int = 0

@onready var _table: RichTextLabel = $Table
@onready var _graph: LayerGraph = $Table/Graph
@onready var _card: StyleBox = _table.get_theme_stylebox(&"normal").duplicate()


func _process(_delta: float) -> void:
	if not is_visible_in_tree() or Time.get_ticks_msec() < _next_msec:
		return
	_next_msec = Time.get_ticks_msec() + _INTERVAL_MSEC
	_reports.assign(_get_world().get_layer_reports() if _get_world() != null else [])
	var text: String = _tabulate()
	if text != _table.text:
		_table.text = text
		var unit: float = _get_unit()
		_table.add_theme_font_size_override(&"normal_font_size", roundi(12.0 * unit))
		_graph.set_reports(_reports, unit)
		_card.content_margin_left = _graph.get_width() + 4.0 * unit
		_table.add_theme_stylebox_override(&"normal", _card)
	_table.offset_left = -(_table.get_content_width() + _card.content_margin_left + 30.0)
	_table.offset_bottom = minf(_table.get_content_height() + 24.0, size.y - 8.0)
	# Rows are equally high, and the first has the headings.
	var row: float = _table.get_content_height() / (_reports.size() + 1.0)
	_graph.set_rows(_card.content_margin_top + 1.5 * row - _table.get_v_scroll_bar().value, row)
	queue_redraw()


func _draw() -> void:
	for report: PortolanLayerReport in _reports:
		for state: int in _COLORS.size() if report.name.begins_with(_chosen) else 0:
			for area: Vector4 in report.get_areas(state):
				_draw_chunk(Vector2(area.x, area.y), Vector2(area.z, area.w) / _view.scale, state)


func choose(layer: Variant) -> void:
	_chosen = layer
	_next_msec = 0


func _draw_chunk(corner: Vector2, pixels: Vector2, state: int) -> void:
	var is_ready: bool = state == PortolanLayerReport.READY
	for pixel: Vector2 in _view.get_sightings(corner, pixels.length()):
		draw_rect(Rect2(pixel, pixels), Color(_COLORS[state], 0.04 if is_ready else 0.45))
		draw_rect(Rect2(pixel, pixels), Color(_COLORS[state], 0.55), false)


func _tabulate() -> String:
	var text: String = "[table=8][cell expand=3][url=terrain]layer[/url][/cell]"
	for index: int in _HEADINGS.size():
		text += _cell(_HEADINGS[index], _COLORS[index] if index < _COLORS.size() else Color.WHITE)
	for report: PortolanLayerReport in _reports:
		var tint: Color = Color.WHITE if report.name.begins_with(_chosen) else Color.DARK_GRAY
		var link: Array = [tint.to_html(), report.name, report.name]
		text += "[cell expand=3][color=#%s][url=%s]%s[/url][/color][/cell]" % link
		for state: int in _COLORS.size():
			var count: int = report.get_count(state)
			text += _cell(str(count), _COLORS[state] if count > 0 else Color.DIM_GRAY)
		for figure: float in [report.mean_ms, report.worst_ms, report.bytes / 1e6]:
			text += _cell("%.2f" % figure, tint)
	return text + "[/table]"


static func _cell(text: String, tint: Color) -> String:
	return "[cell expand=1][right][color=#%s]%s[/color][/right][/cell]" % [tint.to_html(), text]
