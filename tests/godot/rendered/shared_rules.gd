extends Suite
## Rules that are written both in a shader and in Rust or GDScript. Each test runs the shader's copy
## on the GPU. Those of the ground, the plants and the sea have files of their own.

const Probe := preload("shader_probe.gd")
const Atmosphere := preload("res://addons/portolan/sky/atmosphere.gd")
const LandCover := preload("res://addons/portolan/planet/land_cover.gd")
const Styles := preload("res://addons/portolan/map_viewer/styles.gd")


func _world() -> PortolanWorld:
	var world := PortolanWorld.new()
	world.map = planet()
	add_child(world)
	return world


func test_drop_hides_what_is_below_the_horizon():
	var world := _world()
	var body := "return vec4(portolan_drop(point.xyz, vec3(0.0)));"
	var probe := Probe.new(self, ["planet/planet"], body)
	await probe.link_to(world)
	for eye in [Vector3(0, 0.5, 0), Vector3(0, 12, 0), Vector3(0, 900, 0)]:
		var horizon := world.get_horizon_distance(eye.y)
		var drops := await probe.evaluate(
			[Vector4(horizon, 0, 0, 0), Vector4(0, 0, 2 * horizon, 0)]
		)
		# The line of sight that grazes the sea has come down twice as far at twice the distance.
		var sight: float = eye.y - 2 * (eye.y + drops[0].x)
		var hidden := sight + drops[1].x
		for share in [0.999, 1.001]:
			var is_seen := world.is_above_horizon(Vector3(0, share * hidden, 2 * horizon), eye)
			check_equal(is_seen, share > 1, "whether %s m shows from %s" % [share * hidden, eye])


func test_mask_veils_what_is_below_the_horizon():
	var viewport := SubViewport.new()
	viewport.size = Vector2i(200, 2)
	viewport.own_world_3d = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	add_child(viewport)
	# From above, each pixel is a metre. That is near enough for nothing to sink.
	var camera := Camera3D.new()
	camera.set_orthogonal(2, 1, 100)
	camera.position = Vector3(100, 60, 0)
	camera.rotation_degrees.x = -90
	var land := MeshInstance3D.new()
	land.mesh = PlaneMesh.new()
	land.mesh.size = Vector2(500, 10)
	land.position.y = 20
	land.material_override = StandardMaterial3D.new()
	land.material_override.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	land.material_override.albedo_color = Color.BLACK
	var mask := PortolanHorizonMask.new()
	mask.world = _world()
	mask.color = Color.RED
	mask.softness = 0
	var reach := mask.world.get_horizon_distance(10) + sqrt(20 / mask.world.get_sink())
	mask.position = Vector3(100 - reach, 10, 0)
	[camera, land, mask].map(viewport.add_child)
	await frames(2)
	RenderingServer.force_draw(false)
	var image := viewport.get_texture().get_image()
	var seen := range(200).map(
		func(x): return mask.world.is_above_horizon(Vector3(x + 0.5, 20, 0), mask.position)
	)
	check(true in seen and false in seen, "the veil's edge is in view")
	for x in 200:
		check_equal(image.get_pixel(x, 0).r < 0.9, seen[x], "whether pixel %d is clear" % x)


func test_air_is_the_same_for_the_sky_and_the_light():
	var body := """
		vec3 sun = vec3(cos(point.y), sin(point.y), 0.0);
		vec3 ray = vec3(cos(point.z), sin(point.z), 0.0);
		vec3 light = point.w > 0.0 ? sunlight(point.x, sun.y) : scattered(ray, sun, vec3(point.x));
		return vec4(light, float(AIR_STEPS));
	"""
	var probe := Probe.new(self, ["sky/atmosphere"], body)
	var air := Atmosphere.new()
	air.steps = int((await probe.evaluate_once()).w)
	air.haze = 2.5
	probe.material.set_shader_parameter("haze", air.haze)
	var points := []
	for sun in [-0.03, 0.02, 0.3, 1.5]:
		points.append_array([Vector4(0.6, sun, 0, 1), Vector4(9, sun, 0, 1)])
		for ray in [0.05, 0.4, 1.5, 3.0]:
			points.append_array([Vector4(0, sun, ray, 0), Vector4(0.02, sun, ray, 0)])
	var drawn := await probe.evaluate(points)
	for index in points.size():
		var point: Vector4 = points[index]
		var sun := Vector3(cos(point.y), sin(point.y), 0)
		var ray := Vector3(cos(point.z), sin(point.z), 0)
		var light := air.scattered(ray, sun, Vector3.ONE * point.x)
		light = air.sunlight(point.x, sun.y) if point.w > 0 else light
		var off := light.distance_to(Vector3(drawn[index].x, drawn[index].y, drawn[index].z))
		# 32 bits hold an altitude to half a metre, and a ray that grazes the ground magnifies that.
		check_near(off / light.length(), 0, 0.01, "the relative difference at %s" % point)


func test_chart_measures_from_its_coastlines():
	var port := planet().get_start_port()
	var settings := PortolanChartSettings.new()
	settings.center = Vector2(port.x, port.z)
	settings.size = Vector2i(256, 256)
	settings.width = 8000
	settings.incompleteness = 0
	var labels := PackedVector2Array()
	labels.resize(planet().get_ports().size())
	var task := PortolanChartLayout.start(planet(), settings, labels, Vector2.ONE)
	await until(task.is_done, "the chart is laid out")
	var layout: PortolanChartLayout = task.get_result()
	var coast: Array = layout.get_coastlines().reduce(func(all, it): return all + Array(it), [])
	var image := layout.get_land_image()
	var texels := []
	var distances := []
	for index in 400:
		var texel := Vector2i(24 + index % 20 * 4, 24 + index / 20 * 4)
		var pixel := Vector2(texel) * 2 + Vector2.ONE
		var away: float = coast.map(pixel.distance_to).min()
		var color := image.get_pixelv(texel)
		if away > 8 and away < 40:
			texels.append(Vector4(color.r, color.g, color.b, color.a))
			distances.append(away if color.a > 0.5 else -away)
	check(distances.min() < -20 and distances.max() > 20, "there is open sea, and inland")
	var probe := Probe.new(self, ["charts/land"], "return vec4(pixels_inland(point));")
	var drawn := await probe.evaluate(texels)
	var errors_in_pixels := range(texels.size()).map(func(it): return drawn[it].x - distances[it])
	errors_in_pixels.sort()
	# The library measures to the nearest texel, which is 2 pixels wide, and then blurs.
	for share in [0.25, 0.75]:
		check_near(errors_in_pixels[share * texels.size()], 0, 1, "a quartile of the errors")


func test_arrays_have_room_for_what_scripts_send():
	var body := """
		return vec4(ivec4(portolan_viewers.length(), portolan_clearings.length(), stops.length(), 0));
	"""
	var includes := ["planet/detail", "terrain/biomes", "terrain/canopy", "map_viewer/palette"]
	var room := await Probe.new(self, includes, body).evaluate_once()
	check_equal(room.x, PortolanMaterialLink._MAX_VIEWERS, "the room for viewers")
	check_equal(room.y, LandCover._MAX_CLEARINGS, "the room for clearings")
	body = """
		return vec4(ivec4(portolan_more_viewers.length(), portolan_more_clearings.length(), 0, 0));
	"""
	var more := await Probe.new(self, includes, body).evaluate_once()
	check_equal(more.x, PortolanMaterialLink._MAX_MORE_VIEWERS, "the room for more viewers")
	check_equal(more.y, LandCover._MAX_MORE_CLEARINGS, "the room for more clearings")
	for field in Styles.names_for(planet()):
		check(Styles.new(planet(), field, 0).stops.size() <= room.z, "%s's stops fit" % field)
