@tool
extends RefCounted
## Godot exposes lights and the sky, but not an ambient colour or the fog, so the sky does that.

const _SETTING: String = "rendering/lights_and_shadows/use_physical_light_units"
## Godot's default camera, which exposes its default sun and sky rightly: f/16, 1/100 s and ISO 100.
const _APERTURE: float = 16.0
const _SHUTTER_SPEED: float = 100.0
const _SENSITIVITY: float = 100.0
const _LIMITS: Vector2 = Vector2(1e-6, 1e6)


## How many times as bright a camera's picture is as that of a default one. It may be null.
static func of(camera: Camera3D) -> float:
	var attributes: CameraAttributes = null
	if camera != null:
		attributes = (
			camera.attributes if camera.attributes else camera.get_world_3d().camera_attributes
		)
	if attributes == null:
		return 1.0
	var exposure: float = attributes.exposure_multiplier
	if ProjectSettings.get_setting(_SETTING):
		exposure *= attributes.exposure_sensitivity / _SENSITIVITY
		if attributes is CameraAttributesPhysical:
			exposure *= pow(_APERTURE / attributes.exposure_aperture, 2.0)
			exposure *= _SHUTTER_SPEED / attributes.exposure_shutter_speed
	return minf(exposure, _LIMITS.y) if exposure > _LIMITS.x else _LIMITS.x


## With physical light units, a camera without attributes would see nothing but white.
static func provide_for(space: World3D) -> void:
	if space.camera_attributes == null and ProjectSettings.get_setting(_SETTING):
		space.camera_attributes = CameraAttributesPractical.new()
