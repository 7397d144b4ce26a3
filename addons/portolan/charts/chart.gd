@tool
@icon("../icons/chart_control.svg")
class_name PortolanChart
extends Control
## A sea chart of any region, in the manner of 1650.
##
## It is laid out in the background whenever its settings or its map change, and fitted into the
## control.
## [codeblock]
## chart.settings.center = Vector2(port.x, port.z)
## await chart.finished
## chart.save_png("user://chart.png")
## [/codeblock]

## It shows what its settings ask for.
signal finished

const _SETUP: GDScript = preload("../planet/setup.gd")
const _SHEET: GDScript = preload("sheet.gd")

## The world to chart. Null means that of the scene.
@export var world: PortolanWorld

## The region, and how well it is known. Null means a chart of the start port's waters.
@export var settings: PortolanChartSettings:
	set(value):
		if value != settings:
			_SETUP.follow(settings, value, _outdate)
			settings = value
			_outdate()

## The lettering. Null means an old-style italic from the system, or else Godot's own font.
@export var font: Font:
	set(value):
		if value != font:
			_SETUP.follow(font, value, _outdate)
			font = value
			_outdate()

## A map to chart in place of the world's.
var map: PortolanMap

var _sheet: _SHEET = preload("sheet.tscn").instantiate()
var _task: PortolanTask
# Whether the settings or the font have changed since the last layout began.
var _is_outdated: bool = true
var _ordered_map: PortolanMap
var _ordered: PortolanChartSettings


func _init() -> void:
	add_child(_sheet, false, Node.INTERNAL_MODE_FRONT)


func _process(_delta: float) -> void:
	if _task != null and _task.is_done():
		if _task.get_result() != null:
			_sheet.begin(_ordered_map, _ordered, _task.get_result(), _get_font())
		_task = null
	elif _sheet.is_busy():
		_sheet.work()
		queue_redraw()
		if not _sheet.is_busy() and _is_current():
			# A handler may free the chart, which Godot would not survive within its `_process`.
			finished.emit.call_deferred()
	elif _task == null and _get_map() != null and not _is_current():
		_is_outdated = false
		_ordered_map = _get_map()
		_ordered = settings.duplicate() if settings != null else _around_start(_ordered_map)
		_task = _SHEET.start_layout(_ordered_map, _ordered, _get_font())


func _draw() -> void:
	if get_layout() != null:
		draw_texture_rect(_sheet.get_texture(), _get_fit(), false)


func _get_configuration_warnings() -> PackedStringArray:
	var is_blank: bool = _get_world() == null and map == null
	var problem: String = "shows nothing until its scene has a PortolanWorld, or it gets a map"
	return _SETUP.warnings(self, problem if is_blank else "")


## The lines and places that are on show; null before the first [signal finished].
func get_layout() -> PortolanChartLayout:
	return _sheet.layout


## Where the chart shows a world x and z in this control, errors included.
func to_pixel(place: Vector2) -> Vector2:
	if get_layout() == null:
		return Vector2.ZERO
	var on_sheet: Vector2 = get_layout().locate(place.x, place.y) / Vector2(_sheet.size)
	return _get_fit().position + on_sheet * _get_fit().size


## The chart at its full size. That takes a display; on failure it logs the cause and returns null.
func get_image() -> Image:
	if get_layout() == null or not is_inside_tree():
		push_error("PortolanChart has no picture yet; add it to the tree, and await finished")
		return null
	if DisplayServer.get_name() == "headless":
		push_error("A chart cannot be drawn without a display; run Godot without --headless")
		return null
	return _sheet.get_image()


## Writes [method get_image] to a file.
func save_png(path: String) -> Error:
	var image: Image = get_image()
	return image.save_png(path) if image != null else ERR_UNAVAILABLE


func _get_world() -> PortolanWorld:
	return world if is_instance_valid(world) else PortolanWorld.find(self)


func _get_map() -> PortolanMap:
	return map if map != null or _get_world() == null else _get_world().map


func _get_font() -> Font:
	return font if font != null else preload("lettering.tres")


func _get_fit() -> Rect2:
	var whole: Vector2 = _sheet.size
	var fitted: Vector2 = whole * minf(size.x / whole.x, size.y / whole.y)
	return Rect2((size - fitted) / 2.0, fitted)


func _is_current() -> bool:
	return not _is_outdated and _ordered_map == _get_map()


func _outdate() -> void:
	_is_outdated = true


static func _around_start(of_map: PortolanMap) -> PortolanChartSettings:
	var chosen: PortolanChartSettings = PortolanChartSettings.new()
	var port: PortolanPort = of_map.get_start_port()
	chosen.center = Vector2(of_map.get_size()) * of_map.get_cell_size() / 2.0
	if port != null:
		chosen.center = Vector2(port.x, port.z)
		chosen.title = "The Waters of %s" % port.name
	return chosen
