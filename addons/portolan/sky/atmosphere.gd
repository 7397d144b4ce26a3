@tool
extends RefCounted
## The air of [code]atmosphere.gdshaderinc[/code], which explains it, for the light and the fog.

const _RADIUS: float = 6360.0
const _TOP: float = 60.0
const _RAYLEIGH: Vector3 = Vector3(5.8e-3, 13.56e-3, 33.1e-3)
const _RAYLEIGH_HEIGHT: float = 8.0
const _OZONE: Vector3 = Vector3(1.6e-3, 3.6e-3, 0.16e-3)
const _MIE: float = 4e-3
const _MIE_HEIGHT: float = 1.2

var haze: float = 1.0
## Samples along a ray. The shader takes more, which shows only near the sun.
var steps: int = 8


## The share of red, green and blue that reaches [param altitude] kilometres.
func sunlight(altitude: float, upness: float) -> Vector3:
	var air: Vector3 = (_RAYLEIGH + _OZONE) * _column(_RAYLEIGH_HEIGHT, altitude, upness)
	return _kept(air + Vector3.ONE * _MIE * haze * _column(_MIE_HEIGHT, altitude, upness))


func scattered(ray: Vector3, sun: Vector3, glow: Vector3) -> Vector3:
	var cosine: float = ray.dot(sun)
	var rayleigh_phase: float = 0.0597 * (1.0 + cosine * cosine)
	var mie_phase: float = 0.0336 / pow(1.578 - 1.52 * cosine, 1.5)
	var way: float = sqrt(pow(_RADIUS * ray.y, 2) + _TOP * (2.0 * _RADIUS + _TOP)) - _RADIUS * ray.y
	var light: Vector3 = Vector3.ZERO
	var clear: Vector3 = Vector3.ONE
	for step: int in steps:
		var share: float = (step + 0.5) / steps
		var at: Vector3 = ray * way * share * share + Vector3.UP * _RADIUS
		var altitude: float = at.length() - _RADIUS
		var thickness: float = exp(-altitude / _RAYLEIGH_HEIGHT)
		var air: Vector3 = _RAYLEIGH * thickness
		var dust: Vector3 = Vector3.ONE * _MIE * haze * exp(-altitude / _MIE_HEIGHT)
		var extinction: Vector3 = air + _OZONE * thickness + dust
		var kept: Vector3 = _kept(extinction * way * 2.0 * share / steps)
		var gained: Vector3 = sunlight(altitude, at.normalized().dot(sun))
		gained = gained * (air * rayleigh_phase + dust * mie_phase) + glow * (air + dust)
		light += clear * gained * (Vector3.ONE - kept) / extinction
		clear *= kept
	return light


static func _column(scale_height: float, altitude: float, upness: float) -> float:
	var ground: float = _RADIUS / scale_height
	var here: float = ground + altitude / scale_height
	var level: float = sqrt(here * PI / 2.0)
	var outward: float = level / ((level - 1.0) * absf(upness) + 1.0) * exp(ground - here)
	if upness >= 0.0:
		return scale_height * outward
	var lowest: float = here * sqrt(maxf(1.0 - upness * upness, 0.0))
	return scale_height * (2.0 * level * exp(minf(ground - lowest, 20.0)) - outward)


static func _kept(depth: Vector3) -> Vector3:
	return Vector3(exp(-depth.x), exp(-depth.y), exp(-depth.z))
