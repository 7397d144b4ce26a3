@tool
@icon("../icons/map_control.svg")
class_name PortolanMapViewer
extends Control
## Shows a planet's map, to pan, zoom and read. Drop it into any scene that has a [PortolanWorld].
##
## Drag to pan, and turn the wheel or pinch to zoom. A click on two ports shows the sea route
## between them. A right-click teleports the [member traveller].

## The map, the field, the month, the overlays or the route have changed.
signal changed
## A place has been clicked. It is a world position; on a port's mark, that of the port.
signal clicked(x: float, z: float)
## A place has been right-clicked, and any [member traveller] has been put there.
signal right_clicked(x: float, z: float)

## What can be drawn over the field.
enum Overlay {
	PLATES = 1,  ## Boundaries, red where plates close and blue where they part, and their motion.
	WIND = 2,  ## The prevailing wind.
	RIVERS = 4,  ## Rivers and lakes.
	CELLS = 8,  ## Land, sea and coast cells.
	PORTS = 16,  ## Ports and their names.
	ROUTE = 32,  ## [member route].
	VIEWERS = 64,  ## The world's viewers, and the [member traveller].
	STREAMING = 128,  ## Each layer's chunks, counts, timings and memory.
}

const _NAVIGATOR: GDScript = preload("navigator.gd")
const _SETUP: GDScript = preload("../planet/setup.gd")
const _STYLES: GDScript = preload("styles.gd")
const _VIEW: GDScript = preload("view.gd")

## The world to show. Null means that of the scene.
@export var world: PortolanWorld

## A node that a right-click teleports, onto the ground or the sea.
@export var traveller: Node3D

## What colours the map: "natural", "wind", or the name of a field or a draft of the map. On a map
## that has no such field, it is "natural".
@export var field: String = "natural":
	set(value):
		field = value
		changed.emit()

## The month of the temperature, precipitation, ice and wind, from 1 to 12. 0 is the whole year.
@export_range(0, 12) var month: int = 0:
	set(value):
		month = clampi(value, 0, 12)
		changed.emit()

## A sum of [enum Overlay]s.
@export_flags("Plates", "Wind", "Rivers", "Cells", "Ports", "Route", "Viewers", "Streaming")
var overlays: int = Overlay.RIVERS | Overlay.PORTS | Overlay.ROUTE | Overlay.VIEWERS:
	set(value):
		overlays = value
		changed.emit()

## The strength of the hill shading.
@export_range(0.0, 2.0, 0.01) var hill_shading: float = 1.0:
	set(value):
		hill_shading = minf(value, 2.0) if value > 0.0 else 0.0
		changed.emit()

## Whether it has its menus.
@export var shows_controls: bool = true:
	set(value):
		shows_controls = value
		changed.emit()

## Whether it has its legend.
@export var shows_legend: bool = true:
	set(value):
		shows_legend = value
		changed.emit()

## A map to show in place of the world's.
var map: PortolanMap

## Waypoints to draw, as [method PortolanMap.find_sea_route] gives them. A new map clears them.
var route: PackedVector2Array = []:
	set(value):
		# A hidden viewer has yet to notice a new map, which would then clear this.
		_follow_map()
		route = value
		changed.emit()

var _shown: PortolanMap
var _view: _VIEW = _VIEW.new()
var _area: _NAVIGATOR


func _init() -> void:
	# Its parts' scripts name this class, so it cannot preload them.
	var parts: Control = load("res://addons/portolan/map_viewer/parts.tscn").instantiate()
	_area = parts.get_node("%Area")
	parts.propagate_call(&"attach", [self, _view], true)
	add_child(parts, false, Node.INTERNAL_MODE_FRONT)


func _process(_delta: float) -> void:
	if is_visible_in_tree():
		_follow_map()


func _get_minimum_size() -> Vector2:
	return Vector2(240.0, 160.0)


func _get_configuration_warnings() -> PackedStringArray:
	var is_blank: bool = get_world() == null and map == null
	var problem: String = "shows nothing until its scene has a PortolanWorld, or it gets a map"
	return _SETUP.warnings(self, problem if is_blank else "")


## [member world], or else that of the scene; or null.
func get_world() -> PortolanWorld:
	return world if is_instance_valid(world) else PortolanWorld.find(self)


## The map that is on show, or null.
func get_shown_map() -> PortolanMap:
	return _shown


## Shows what a stage of generation made, by the name that [signal
## PortolanWorld.generation_progressed] gives it.
func show_stage(stage: String) -> void:
	if stage not in _STYLES.STAGES:
		var names: String = ", ".join(_STYLES.STAGES.keys())
		push_error('PortolanMapViewer: there is no stage "%s"; there are %s' % [stage, names])
		return
	var kept: int = overlays & (Overlay.VIEWERS | Overlay.STREAMING)
	overlays = kept | Overlay.get(_STYLES.STAGES[stage][1], 0)
	field = _STYLES.STAGES[stage][0]


## Puts a world position in the middle. [param metres_per_pixel] of 0 keeps the zoom, and
## [constant @GDScript.INF] shows the whole planet.
func look_at_place(x: float, z: float, metres_per_pixel: float = 0.0) -> void:
	if not Vector2(x, z).is_finite() or not metres_per_pixel >= 0.0:
		push_error("PortolanMapViewer: the place must be finite, and the zoom 0 or more")
		return
	_follow_map()
	_area.stop()
	_view.move_to(Vector2(x, z), metres_per_pixel if metres_per_pixel > 0.0 else _view.scale)


## The world x and z in the middle.
func get_center() -> Vector2:
	return _view.center


## The zoom.
func get_metres_per_pixel() -> float:
	return _view.scale


## Where a world position is in this control. Of all laps, it is the nearest to the middle.
func to_pixel(place: Vector2) -> Vector2:
	return _area.position + _view.to_pixel(place)


## The world x and z at a position in this control.
func to_place(pixel: Vector2) -> Vector2:
	return _view.to_place(pixel - _area.position)


## What the readout says of the place under the mouse; empty if there is none.
func get_readout() -> String:
	var readout: Label = _area.get_node("Readout")
	return readout.text if readout.visible else ""


## Whether all the detail for the present view has been worked out, as a screenshot would want.
func is_complete() -> bool:
	return _area.get_node("Picture").is_complete() and _area.get_node("Rivers").is_complete()


func _follow_map() -> void:
	var source: PortolanWorld = get_world()
	var wanted: PortolanMap = map if map != null or source == null else source.map
	if wanted != _shown:
		_shown = wanted
		_view.set_map(wanted)
		route = []
