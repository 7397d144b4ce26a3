@tool
@icon("../icons/sea_3d.svg")
class_name PortolanSea
extends Node3D
## The sea of the [PortolanWorld] above it: its clock, its wind, and what the water does at a scene
## position. Its child draws it.

## How much of the GPU the water takes.
enum Quality {
	AUTOMATIC,  ## High in Forward+, medium in Mobile and low in Compatibility.
	LOW,  ## Does not read the screen.
	MEDIUM,  ## Adds refraction, and absorption by true depth.
	HIGH,  ## Adds reflections of what is on the screen.
}

const _SETUP: GDScript = preload("../planet/setup.gd")
## What things sway and drift in where there is no sea.
const FAIR_WIND: Vector2 = Vector2(5.0, 2.0)
const _GROUP: StringName = &"_portolan_seas"
# After the origin has shifted, and before anything floats.
const _PRIORITY: int = -999
# Seconds in which the waves go two thirds of the way to a new wind.
const _WIND_LAG: float = 6.0
# Seconds between changes of the wind, each of which works out every amplitude again.
const _WIND_STEP: float = 0.06

## Null means the defaults.
@export var waves: PortolanWaves:
	set(value):
		waves = value if value != null else PortolanWaves.new()
		_map = null

## Whether the wind is that of the climate and the weather at the viewer. Turn it off to set the
## wind of [member waves] yourself.
@export var follows_weather: bool = true

## For lakes and rivers too.
@export var quality: Quality = Quality.AUTOMATIC

## Seconds on the clock of the waves and the weather. It runs with the physics.
var time: float = 0.0:
	set(value):
		if absf(value) < 1e11:
			time = value
		else:
			push_error("PortolanSea: time cannot be %s; give a finite number of seconds" % value)

var _world: PortolanWorld
var _map: PortolanMap
var _surface: PortolanSeaSurface
# How far what is drawn lags behind the last physics tick.
var _lag: float = 0.0
var _wind_age: float = 0.0


## The sea that shares a 3D space with [param node], or null.
static func find(node: Node) -> PortolanSea:
	if node == null or not node.is_inside_tree():
		return null
	var space: World3D = node.get_viewport().find_world_3d()
	for sea: PortolanSea in node.get_tree().get_nodes_in_group(_GROUP):
		if sea.get_world_3d() == space:
			return sea
	return null


func _init() -> void:
	waves = null
	if not Engine.is_editor_hint():
		process_priority = _PRIORITY
		process_physics_priority = _PRIORITY
	add_to_group(_GROUP)
	add_to_group(&"portolan_fixed")


func _enter_tree() -> void:
	_world = _SETUP.world_above(self)
	_SETUP.report(self, _get_problem())


func _ready() -> void:
	# In the editor the sea stands still, and keeps the wind that is saved with the scene.
	if Engine.is_editor_hint():
		set_process(false)
		set_physics_process(false)


func _exit_tree() -> void:
	_world = null


func _physics_process(delta: float) -> void:
	time += delta
	if follows_weather and get_surface() != null:
		_wind_age += delta
		if _wind_age >= _WIND_STEP:
			waves.set_wind(
				waves.get_wind().lerp(_weather_wind(), 1.0 - exp(-_wind_age / _WIND_LAG))
			)
			_wind_age = 0.0


func _process(_delta: float) -> void:
	_lag = (1.0 - Engine.get_physics_interpolation_fraction()) * get_physics_process_delta_time()


func _validate_property(property: Dictionary) -> void:
	_SETUP.hide_transform(property)


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


func _get_problem() -> String:
	return _SETUP.NO_WORLD if _SETUP.world_above(self) == null else ""


## The same sea in world positions, or null until the world has a map.
func get_surface() -> PortolanSeaSurface:
	var map: PortolanMap = _world.map if _world != null else null
	if map != _map or map == null or not _world._portolan_has_sea(_surface):
		_map = map
		_surface = _world._portolan_create_sea(waves) if map != null else null
		if follows_weather and map != null and not Engine.is_editor_hint():
			waves.set_wind(_weather_wind())
	return _surface


## Metres a second, with a y of 0.
func get_wind() -> Vector3:
	var wind: Vector2 = waves.get_wind()
	return Vector3(wind.x, 0.0, wind.y)


## The height of the sea over a scene position.
func get_height(at: Vector3) -> float:
	return _ask(&"get_height", at, 0.0)


## The normal of the sea over a scene position.
func get_normal(at: Vector3) -> Vector3:
	return _ask(&"get_normal", at, Vector3.UP)


## How fast the water over a scene position moves.
func get_velocity(at: Vector3) -> Vector3:
	return _ask(&"get_velocity", at, Vector3.ZERO)


## How far the water that rests at a scene position has moved.
func get_displacement(at: Vector3) -> Vector3:
	return _ask(&"get_displacement", at, Vector3.ZERO)


## How a box lies in the sea, a lake or a river; null until the world has a map. [param box] places
## a cube of one metre, and the waterline is blurred over [param blur] metres.
func get_immersion(box: Transform3D, blur: float = 0.0) -> PortolanImmersion:
	if get_surface() == null:
		return null
	var x: float = _world.get_world_x(box.origin)
	var z: float = _world.get_world_z(box.origin)
	return _surface.get_immersion(x, box.origin.y, z, time, box.basis, blur)


## The time that this frame shows, which is between the last two physics ticks.
func get_drawn_time() -> float:
	return time - _lag


func _ask(query: StringName, at: Vector3, fallback: Variant) -> Variant:
	if get_surface() == null:
		return fallback
	return _surface.call(query, _world.get_world_x(at), _world.get_world_z(at), time)


func _weather_wind() -> Vector2:
	var viewers: PackedVector3Array = (
		_world.get_viewer_positions() + _world.get_collision_positions()
	)
	var at: Vector3 = Vector3.ZERO if viewers.is_empty() else viewers[0]
	return _map.get_weather_wind(_world.get_world_x(at), _world.get_world_z(at), _world.month, time)
