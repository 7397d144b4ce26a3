@tool
extends RefCounted
## Gives each camera the sky of its own latitude and height.
##
## A camera is given its environment in the rendering server, so the node stays as the user set it.
## At different latitudes each sun is on a render layer of its own, past the inspector's 20.

const SkyView: GDScript = preload("sky_view.gd")
const Twin: GDScript = preload("../planet/twin.gd")
const _FIRST_LAYER: int = 20
const _MAX_VIEWS: int = 8
const _OWN_LAYERS: int = ((1 << _MAX_VIEWS) - 1) << _FIRST_LAYER
## Cameras whose standpoints differ by less share a view.
const _UNNOTICED: Vector3 = Vector3(0.02, 0.01, 0.1)

## The first is the main camera's.
var in_use: Array[SkyView] = []

var _views: Array[SkyView] = []
var _twins: Array[Twin] = []
## The cameras that have been given anything.
var _served: Array[Camera3D] = []
## The first light's own render layers while it is on another, or else -1.
var _light_layers: int = -1


func _init(environment: Environment, light: DirectionalLight3D) -> void:
	_views.append(SkyView.new(environment, light))


## [param standpoint_of] takes a camera or null.
func follow(cameras: Array[Camera3D], standpoint_of: Callable, has_light: bool) -> void:
	in_use = [_views[0]]
	_views[0].standpoint = standpoint_of.call(null if cameras.is_empty() else cameras[0])
	var chosen: Array[int] = []
	for camera: Camera3D in cameras:
		chosen.append(0 if chosen.is_empty() else _view_for(standpoint_of.call(camera)))
	_restore_cameras()
	var has_suns: bool = has_light and in_use.any(_has_other_sun)
	_set_suns(has_suns)
	if in_use.size() > 1:
		_served = cameras
		for index: int in cameras.size():
			_serve(cameras[index], chosen[index], has_suns)


func let_go() -> void:
	_restore_cameras()
	_set_suns(false)


func outdate() -> void:
	for view: SkyView in _views:
		view.outdate()


func has_light(light: DirectionalLight3D) -> bool:
	return _views.any(func(view: SkyView) -> bool: return view.light == light)


func _view_for(standpoint: Vector3) -> int:
	var gaps: Array[float] = []
	for view: SkyView in in_use:
		gaps.append(((view.standpoint - standpoint) / _UNNOTICED).length())
	if gaps.min() < 1.0 or in_use.size() == _MAX_VIEWS:
		return gaps.find(gaps.min())
	if _views.size() == in_use.size():
		_add_view()
	in_use.append(_views[in_use.size()])
	in_use[-1].standpoint = standpoint
	return in_use.size() - 1


func _add_view() -> void:
	var first: SkyView = _views[0]
	var light: DirectionalLight3D = first.light.duplicate(Node.DUPLICATE_GROUPS)
	light.visible = false
	light.layers = 1 << (_FIRST_LAYER + _views.size())
	# Global illumination would add up all the suns.
	light.light_bake_mode = Light3D.BAKE_DISABLED
	first.light.get_parent().add_child(light, false, Node.INTERNAL_MODE_BACK)
	_twins.append(Twin.new(first.environment, SkyView.is_driven))
	_views.append(SkyView.new(_twins[-1].copy, light))


func _has_other_sun(view: SkyView) -> bool:
	return absf(view.standpoint.x - _views[0].standpoint.x) > _UNNOTICED.x


func _set_suns(has_suns: bool) -> void:
	var first: DirectionalLight3D = _views[0].light
	if has_suns and _light_layers < 0:
		_light_layers = first.layers
		first.layers = 1 << _FIRST_LAYER
	elif not has_suns and _light_layers >= 0:
		first.layers = _light_layers
		_light_layers = -1
	for index: int in range(1, _views.size()):
		_views[index].light.visible = has_suns and index < in_use.size() and first.visible
		_views[index].light.shadow_enabled = first.shadow_enabled


func _serve(camera: Camera3D, view: int, has_suns: bool) -> void:
	var space: World3D = camera.get_world_3d()
	var is_ours: bool = (
		space.environment == null and space.fallback_environment == _views[0].environment
	)
	if is_ours and camera.environment == null:
		RenderingServer.camera_set_environment(
			camera.get_camera_rid(), _views[view].environment.get_rid()
		)
	if has_suns:
		var sun: int = 1 << (_FIRST_LAYER + view) if camera.cull_mask & _light_layers else 0
		RenderingServer.camera_set_cull_mask(
			camera.get_camera_rid(), (camera.cull_mask & ~_OWN_LAYERS) | sun
		)


func _restore_cameras() -> void:
	for index: int in _served.size():
		if is_instance_valid(_served[index]):
			var camera: Camera3D = _served[index]
			var own: RID = camera.environment.get_rid() if camera.environment != null else RID()
			RenderingServer.camera_set_environment(camera.get_camera_rid(), own)
			RenderingServer.camera_set_cull_mask(camera.get_camera_rid(), camera.cull_mask)
	_served = []
