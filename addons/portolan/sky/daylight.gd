extends Node
## A sun and a sky, each of which steps aside if the scene has its own.

## That renderer adds a light with shadows after tone mapping, which makes it much brighter.
const _COMPATIBILITY_DIMMING: float = 0.35

@export var environment: Environment

@onready var _sun: DirectionalLight3D = $Sun


func _ready() -> void:
	if RenderingServer.get_current_rendering_method() == "gl_compatibility":
		_sun.light_energy *= _COMPATIBILITY_DIMMING
	# The rest of the scene may not be in the tree yet.
	_fill_in.call_deferred()


func _fill_in() -> void:
	if not is_inside_tree():
		return
	var space: World3D = _sun.get_world_3d()
	for light: DirectionalLight3D in get_viewport().find_children(
		"*", "DirectionalLight3D", true, false
	):
		if light != _sun and light.get_world_3d() == space and light.is_visible_in_tree():
			_sun.hide()
	if space.environment == null:
		space.fallback_environment = environment
