@tool
extends RefCounted
## The colours of one moment, all linear: what the sky's shader, the light and the fog are given.

const Atmosphere: GDScript = preload("atmosphere.gd")
const _SUN_ENERGY: float = 1.65
const _SKY_STRENGTH: float = 17.0
const _MOONLIGHT: Vector3 = Vector3(0.075, 0.11, 0.2)
const _NIGHT_SKY: Vector3 = Vector3(0.004, 0.008, 0.021)
## The sine of the sun's height at which the moon takes over the light.
const _DUSK: float = -0.07
## Kilometres.
const _CLOUD_ALTITUDE: float = 1.5
const _LUMINANCE: Vector3 = Vector3(0.21, 0.72, 0.07)

## Toward the sun or the moon.
var direction: Vector3
var light: Vector3
var ambient: Vector3
var fog: Vector3
## 1 under a sky that is all grey.
var overcast: float

var _air: Atmosphere = Atmosphere.new()
var _uniforms: Dictionary[StringName, Variant]


func _init(sun: Vector3, moon: Vector3, cloud_cover: float, haze: float) -> void:
	_air.haze = haze
	overcast = smoothstep(0.6, 1.0, cloud_cover)
	# The eye adapts to the dusk.
	var adaptation: float = (
		1.0 + 1.1 * smoothstep(0.4, 0.0, sun.y) + 9.0 * smoothstep(0.02, -0.16, sun.y)
	)
	var strength: float = _SKY_STRENGTH * adaptation
	var zenith: Vector3 = _air.scattered(Vector3.UP, sun, Vector3.ZERO)
	var glow: Vector3 = zenith * 1.1
	var moonshine: float = smoothstep(0.0, 0.2, moon.y) * (0.5 - 0.5 * moon.dot(sun))
	var night: Vector3 = _NIGHT_SKY * (0.6 + moonshine) * smoothstep(0.05, -0.1, sun.y)

	var on_clouds: Vector3
	if sun.y > _DUSK:
		direction = sun
		var fade: float = smoothstep(_DUSK, 0.0, sun.y) * minf(adaptation, 2.0)
		light = _air.sunlight(0.6, sun.y + 0.01) * _SUN_ENERGY * fade
		on_clouds = (
			_air.sunlight(_CLOUD_ALTITUDE, sun.y) * fade * (1.0 + smoothstep(0.1, 0.0, sun.y))
		)
	else:
		direction = moon
		light = _MOONLIGHT * moonshine * smoothstep(_DUSK, -0.2, sun.y)
		on_clouds = light * 0.35

	var sky: Vector3 = zenith * strength * 1.5 + night
	var grey: Vector3 = Vector3(0.9, 1.0, 1.15) * sky.dot(_LUMINANCE)
	var shade: Vector3 = (
		(sky.lerp(grey, 0.55 + 0.35 * overcast) + on_clouds * 0.1) * (1.15 - 0.6 * overcast)
	)
	ambient = sky.lerp(grey, 0.7 + 0.3 * overcast) * (1.12 - 0.25 * overcast) + night * 2.5
	light *= 1.0 - 0.8 * overcast
	var across: Vector3 = (
		(Vector3(sun.z + 1e-4, 0.0, -sun.x).normalized() + Vector3.UP * 0.1).normalized()
	)
	fog = _air.scattered(across, sun, glow) * strength
	fog = (fog / (1.0 + 0.15 * fog.dot(Vector3.ONE)) + night * 1.4).lerp(shade * 1.1, overcast)
	_uniforms = {
		&"sun_direction": sun,
		&"moon_direction": moon,
		&"light_direction": direction,
		&"sun_strength": strength,
		&"glow": glow,
		&"haze": haze,
		&"night_color": night,
		&"overcast": overcast,
		&"cloud_cover": cloud_cover,
		&"cloud_light": on_clouds * (1.0 - 0.75 * overcast),
		&"cloud_shade": shade,
	}


## As Godot wants it: in sRGB, with [method energy_of] for what is above 1.
static func color_of(linear: Vector3) -> Color:
	var hue: Vector3 = linear / maxf(energy_of(linear), 1e-9)
	return Color(hue.x, hue.y, hue.z).linear_to_srgb()


static func energy_of(linear: Vector3) -> float:
	return linear[linear.max_axis_index()]


func send(material: ShaderMaterial) -> void:
	for uniform: StringName in _uniforms:
		material.set_shader_parameter(uniform, _uniforms[uniform])
