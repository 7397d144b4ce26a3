@tool
extends RefCounted
## The sky, the light and the fog of one standpoint.

const Lighting: GDScript = preload("lighting.gd")
const Uniforms: GDScript = preload("../planet/uniforms.gd")
## That renderer adds a light with shadows after tone mapping, which makes it much brighter.
const _COMPATIBILITY_DIMMING: float = 0.35
## The fog's share for each metre in clear air.
const _FOG_DENSITY: float = 3.4e-5
## Colours are worked out again when the hour, the latitude or the weather has changed by this much.
const _NOTICEABLE: float = 0.001
## The properties of the environment that differ from view to view.
const _DRIVEN: Array[String] = [
	"sky", "ambient_light_color", "ambient_light_energy", "fog_light_color", "fog_light_energy"
]

var environment: Environment
var light: DirectionalLight3D
## The latitude in radians, the sine of how far the horizon is below level, and the logarithm of the
## exposure.
var standpoint: Vector3:
	set(value):
		standpoint = value
		Uniforms.update(_material, &"dip", value.y)

var _material: ShaderMaterial
var _shown: PackedVector3Array = []


## It gives [param own_environment] a copy of its sky.
func _init(own_environment: Environment, own_light: DirectionalLight3D) -> void:
	environment = own_environment
	light = own_light
	_material = environment.sky.sky_material.duplicate()
	environment.sky = environment.sky.duplicate()
	environment.sky.sky_material = _material


static func is_driven(property: String) -> bool:
	return property in _DRIVEN


func outdate() -> void:
	_shown = []


## Whether what its colours depend on has changed since it last said so.
func is_outdated(now: PackedVector3Array) -> bool:
	for index: int in now.size():
		if _shown.is_empty() or now[index].distance_to(_shown[index]) > _NOTICEABLE:
			_shown = now
			return true
	return false


func light_with(lighting: Lighting, to_stars: Basis) -> void:
	lighting.send(_material)
	_material.set_shader_parameter(&"to_stars", to_stars)
	var is_dimmed: bool = RenderingServer.get_current_rendering_method() == "gl_compatibility"
	var energy: float = Lighting.energy_of(lighting.light)
	light.light_color = Lighting.color_of(lighting.light)
	light.light_energy = energy * (_COMPATIBILITY_DIMMING if is_dimmed else 1.0)
	light.light_specular = 1.0 - lighting.overcast
	# A light from below would shine up through the sea.
	var toward: Vector3 = lighting.direction.max(Vector3(-1.0, 0.02, -1.0))
	light.basis = Basis.looking_at(-toward, Vector3.UP if toward.y < 0.99 else Vector3.BACK)
	environment.ambient_light_color = Lighting.color_of(lighting.ambient)
	environment.ambient_light_energy = Lighting.energy_of(lighting.ambient) * exp(standpoint.z)
	environment.fog_light_color = Lighting.color_of(lighting.fog)
	environment.fog_light_energy = Lighting.energy_of(lighting.fog) * exp(standpoint.z)


func set_fog(thickness: float, fog_distance: float) -> void:
	var is_closed: bool = fog_distance > 0.0
	environment.fog_mode = (
		Environment.FOG_MODE_DEPTH if is_closed else Environment.FOG_MODE_EXPONENTIAL
	)
	environment.fog_density = 1.0 if is_closed else _FOG_DENSITY * thickness
	if is_closed:
		environment.fog_depth_begin = 0.0
		environment.fog_depth_end = fog_distance
		environment.fog_depth_curve = 4.0
		environment.fog_aerial_perspective = 1.0


func set_clouds(slices: int, drift: Vector2) -> void:
	Uniforms.update(_material, &"cloud_slices", slices)
	Uniforms.update(_material, &"cloud_drift", drift)
