extends RenderedSuite
## A camera's exposure, which physical light units make tiny, applies once to all that is drawn.

const SIZE := Vector2i(64, 36)
const EXPOSURE := 1.0 / 8


func _mean(image: Image) -> Vector3:
	var sum := Vector3.ZERO
	for index in SIZE.x * SIZE.y:
		var color := image.get_pixel(index % SIZE.x, index / SIZE.x)
		sum += Vector3(color.r, color.g, color.b)
	return sum / (SIZE.x * SIZE.y)


func test_sea_bed_shows_through_the_water_at_any_exposure():
	var viewer := PortolanViewer.new()
	viewer.view_distance = 2000
	_stage.camera.add_child(viewer)
	_stage.world.map = planet()
	# Godot leaves fog and an ambient colour unexposed.
	_stage.camera.environment = Environment.new()
	_stage.camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_DISABLED
	_stage.camera.environment.reflected_light_source = Environment.REFLECTION_SOURCE_DISABLED
	_show_stage(SIZE, ["Plants", "Towns", "InlandWater"])
	_stage.stop_drawing()
	_stage.sea.set_physics_process(false)
	_stage.sea.quality = PortolanSea.Quality.HIGH
	_stage.blow(2, 0)
	var port := planet().get_start_port()
	var behind := 0.0
	while behind > -200 and _depth_behind(port, behind) > 1.5:
		behind -= 1
	_stage.look_from_berth(port, behind, 3, -90)
	var usual := _mean(await _picture())
	_stage.camera.attributes = CameraAttributesPractical.new()
	_stage.camera.attributes.exposure_multiplier = EXPOSURE
	_stage.camera.environment.tonemap_exposure /= EXPOSURE
	var made_up_for := _mean(await _picture())
	check_near(usual.distance_to(made_up_for), 0, 0.02, "the change from %s" % usual)


func _depth_behind(port: PortolanPort, behind: float) -> float:
	var berth := Vector2(port.berth_x, port.berth_z)
	var at := berth - planet().get_offset(berth, Vector2(port.x, port.z)).normalized() * behind
	return -planet().get_height(at.x, at.y)


func test_sky_lights_a_coast_alike_at_any_exposure():
	var viewer := PortolanViewer.new()
	viewer.view_distance = 4000
	_stage.camera.add_child(viewer)
	_stage.world.map = planet()
	_show_stage(SIZE, ["Plants", "Towns", "InlandWater"])
	_stage.stop_drawing()
	_stage.sea.set_physics_process(false)
	_stage.sky.cloud_slices = 0
	_stage.sky.haze = 5
	# Godot 4.6 exposes the reflection of any sky twice.
	_stage.sky.get_live_environment().reflected_light_source = (
		Environment.REFLECTION_SOURCE_DISABLED
	)
	_stage.blow(2, 0)
	_stage.look_from_berth(planet().get_start_port(), 0, 14, -5)
	var usual := _mean(await _picture())
	check(usual.y > 0.3 and usual.y < 0.7, "it is neither dark nor glaring: %s" % usual)
	_stage.camera.attributes = CameraAttributesPhysical.new()
	if ProjectSettings.get_setting("rendering/lights_and_shadows/use_physical_light_units"):
		_stage.camera.attributes.exposure_aperture *= 2
		_stage.camera.attributes.exposure_shutter_speed *= 2
	else:
		_stage.camera.attributes.exposure_multiplier = EXPOSURE
	_stage.camera.fov = 55
	_stage.sky.get_live_environment().tonemap_exposure /= EXPOSURE
	var made_up_for := _mean(await _picture())
	check_near(usual.distance_to(made_up_for), 0, 0.02, "the change from %s" % usual)
