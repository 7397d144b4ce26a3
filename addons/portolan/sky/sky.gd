@tool
@icon("../icons/sky.svg")
class_name PortolanSky
extends Node
## The sun, the moon, stars, clouds and haze over the [PortolanWorld] above it. Use
## [code]sky.tscn[/code]. Its light and its environment each step aside if the scene has its own.

const _EXPOSURE: GDScript = preload("exposure.gd")
const _LIGHTING: GDScript = preload("lighting.gd")
const _SETUP: GDScript = preload("../planet/setup.gd")
const _SKY_VIEW: GDScript = preload("sky_view.gd")
const _SKY_VIEWS: GDScript = preload("sky_views.gd")
# It is loaded only in the editor, because exported games lack it.
const _EDITOR_SKY: String = "res://addons/portolan/editor/sky.gd"
const _DAYS_PER_MOON: float = 29.5
# Repeats of the clouds' texture for each metre that the wind goes.
const _CLOUD_SCALE: float = 3e-5
# After cameras have moved.
const _PRIORITY: int = 1001

## The local time at the camera. The season is the world's [code]month[/code].
@export_range(0.0, 24.0, 0.01, "suffix:h") var hour: float = 9.5:
	set(value):
		hour = fposmod(value, 24.0) if is_finite(value) else hour

## Seconds of play for a whole day. At 0 the hour stands still.
@export_range(0.0, 7200.0, 1.0, "or_greater", "suffix:s") var day_length: float = 0.0

## 0 is the new moon and 0.5 the full one. It goes on with the days.
@export_range(0.0, 1.0, 0.01) var moon_phase: float = 0.42:
	set(value):
		moon_phase = fposmod(value, 1.0) if is_finite(value) else moon_phase

## How much cloud there is in fair weather. A gale covers the sky, unless this is 0.
@export_range(0.0, 1.0, 0.01) var cloud_cover: float = 0.3:
	set(value):
		cloud_cover = minf(value, 1.0) if value > 0.0 else 0.0

## The slices that clouds are drawn in. Fewer are quicker and grainier, and 0 draws none.
@export_range(0, 64) var cloud_slices: int = 32

## How thick the air is with dust and spray, beside a clear day's.
@export_range(0.0, 10.0, 0.01) var haze: float = 1.0:
	set(value):
		haze = minf(value, 100.0) if value > 0.0 else 0.0

## If above 0, things fade wholly into the sky by this distance, which hides where streaming ends.
@export_range(0.0, 25000.0, 1.0, "or_greater", "suffix:m") var fog_distance: float = 0.0:
	set(value):
		fog_distance = minf(value, 1e6) if value > 0.0 else 0.0

## If the scene has no environment, it gets a copy of this: see [method get_live_environment].
@export var environment: Environment

var _world: PortolanWorld
var _live: Environment
var _views: _SKY_VIEWS
# The scene's own, which the sky then takes for the sun.
var _other_light: DirectionalLight3D
var _drift: Vector2 = Vector2.ZERO

@onready var _light: DirectionalLight3D = get_node_or_null(^"Light")


func _init() -> void:
	_SETUP.run_always(self, _PRIORITY)


func _ready() -> void:
	_world = _SETUP.world_above(self)
	set_process(_get_problem().is_empty())
	if not is_processing():
		_SETUP.report(self, _get_problem())
		return
	if not _world.is_drawing():
		_light.hide()
		return
	if _live == null:
		_live = environment.duplicate()
		_views = _SKY_VIEWS.new(_live, _light)
		if Engine.is_editor_hint():
			var helper: Node = load(_EDITOR_SKY).new(_live, _light)
			helper.outdated.connect(_fill_in, CONNECT_DEFERRED)
			add_child(helper, false, Node.INTERNAL_MODE_BACK)
	# The rest of the scene may not be in the tree yet.
	_fill_in.call_deferred()


func _exit_tree() -> void:
	var space: World3D = get_viewport().find_world_3d()
	if space != null and space.fallback_environment == _live:
		space.fallback_environment = null
	if _views != null:
		_views.let_go()
	request_ready()


func _process(real_delta: float) -> void:
	# It follows the camera while the game is paused too, but time stands still.
	var is_running: bool = get_parent().can_process() and not Engine.is_editor_hint()
	var delta: float = real_delta if is_running else 0.0
	if day_length > 0.0:
		hour += 24.0 * delta / day_length
		moon_phase += delta / day_length / _DAYS_PER_MOON
	if _live == null:
		return
	var sea: PortolanSea = PortolanSea.find(self)
	var wind: Vector2 = sea.waves.get_wind() if sea != null else PortolanSea.FAIR_WIND
	_drift = (_drift - wind * delta * _CLOUD_SCALE).posmod(1.0)
	_update(wind.length())


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


func _get_problem() -> String:
	var sky: Sky = environment.sky if environment != null else null
	var is_whole: bool = has_node(^"Light") and sky != null and sky.sky_material is ShaderMaterial
	if is_whole and _SETUP.world_above(self) != null:
		return ""
	return "does nothing here; put sky.tscn under a PortolanWorld"


## The copy of [member environment] that is in use. The sky sets its fog and its ambient light.
## It is null where nothing is drawn.
func get_live_environment() -> Environment:
	return _live


## Toward the sun, from where the main camera is.
func get_sun_direction() -> Vector3:
	return _sun_at(_latitude())


## Toward the moon, from where the main camera is.
func get_moon_direction() -> Vector3:
	return _moon_at(_latitude())


func _fill_in() -> void:
	if not is_inside_tree():
		return
	var space: World3D = _light.get_world_3d()
	_other_light = null
	# In a game, a viewport that shares the world may hold the light.
	var scene: Node = get_viewport() if Engine.is_editor_hint() else get_tree().root
	for light: DirectionalLight3D in scene.find_children("*", "DirectionalLight3D", true, false):
		var is_lit: bool = light.get_world_3d() == space and light.is_visible_in_tree()
		if is_lit and not _views.has_light(light):
			_other_light = light
	_light.visible = _other_light == null
	if space.environment == null and not Engine.is_editor_hint():
		space.fallback_environment = _live
		_EXPOSURE.provide_for(space)
	_views.outdate()
	_update(0.0)


func _update(wind_speed: float) -> void:
	var storm: float = smoothstep(12.0, 26.0, wind_speed) * signf(cloud_cover)
	var weather: Vector2 = Vector2(lerpf(cloud_cover, 1.0, storm), haze * (1.0 + 6.0 * storm))
	_views.follow(_world.get_cameras(), _standpoint_of, _other_light == null)
	for view: _SKY_VIEW in _views.in_use:
		var latitude: float = view.standpoint.x
		var place: Vector3 = Vector3(hour, _world.month, latitude)
		var air: Vector3 = Vector3(moon_phase, weather.x, weather.y)
		if view.is_outdated(
			[place, air, _other_sun(), Vector3(fog_distance, view.standpoint.z, 0.0)]
		):
			view.light_with(
				_LIGHTING.new(_sun_at(latitude), _moon_at(latitude), weather.x, weather.y),
				_heavens(hour + 2.0 * _world.month, latitude).inverse()
			)
			view.set_fog(weather.y, fog_distance)
		view.set_clouds(clampi(cloud_slices, 0, 64), _drift)


# Toward the scene's own light, or zero.
func _other_sun() -> Vector3:
	var is_there: bool = is_instance_valid(_other_light) and _other_light.is_inside_tree()
	return _other_light.global_basis.z.normalized() if is_there else Vector3.ZERO


# As `sky_view.gd` has it.
func _standpoint_of(camera: Camera3D) -> Vector3:
	var eye: Vector3 = camera.global_position if camera != null else Vector3.ZERO
	if not (_has_map() and eye.is_finite()):
		return Vector3.ZERO
	var sink: float = _world.get_sink()
	var horizon: float = _world.get_horizon_distance(eye.y) - _world.get_horizon_distance(0.0)
	return Vector3(
		deg_to_rad(_world.map.get_latitude(_world.get_world_z(eye))),
		sin(atan(2.0 * sink * horizon)) if sink > 0.0 else 0.0,
		log(_EXPOSURE.of(camera))
	)


# That of the main camera.
func _latitude() -> float:
	return _standpoint_of(_world.get_camera()).x if _has_map() and is_inside_tree() else 0.0


func _sun_at(latitude: float) -> Vector3:
	var other: Vector3 = _other_sun()
	return other if other != Vector3.ZERO else _toward(hour, _declination(), latitude)


func _moon_at(latitude: float) -> Vector3:
	return _toward(hour - 24.0 * moon_phase, _declination() * cos(TAU * moon_phase), latitude)


func _has_map() -> bool:
	return _world != null and _world.map != null


func _declination() -> float:
	return deg_to_rad(_world.map.get_sun_declination(_world.month)) if _has_map() else 0.0


func _toward(at_hour: float, declination: float, latitude: float) -> Vector3:
	return _heavens(at_hour, latitude) * Vector3(0.0, cos(declination), -sin(declination))


# Its -z is the north celestial pole, and its y is what stands highest at noon.
func _heavens(at_hour: float, latitude: float) -> Basis:
	var turn: Basis = Basis(Vector3.BACK, TAU * (at_hour - 12.0) / 24.0)
	return Basis(Vector3.RIGHT, latitude) * turn
