extends Suite
## What the sea's shaders repeat of the library's waves and ice.

const SeaView := preload("res://addons/portolan/ocean/sea_view.gd")
const Probe := preload("shader_probe.gd")
const BedTexture := preload("res://addons/portolan/ocean/bed_texture.gd")
const RingMesh := preload("res://addons/portolan/ocean/ring_mesh.gd")
const SEA := ["water/water", "ocean/waves", "ocean/rings", "ocean/foam", "ocean/ice"]

var _stage: Stage


## A probe with the uniforms that the sea's renderer gives its own material in a gale at `cell`.
func _probe_at(cell: Vector2, body: String) -> Probe:
	_stage = Stage.new()
	_stage.world.map = planet()
	_stage.sea.process_mode = Node.PROCESS_MODE_DISABLED
	for part in ["Sky", "Terrain", "InlandWater", "Plants", "Towns"]:
		_stage.world.get_node(part).free()
	var unseen := SubViewport.new()
	unseen.render_target_update_mode = SubViewport.UPDATE_DISABLED
	unseen.own_world_3d = true
	unseen.add_child(_stage)
	add_child(unseen)
	_stage.look_from(cell, 20, 0, 0)
	_stage.blow(20, 2)
	await frames(3)
	var probe := Probe.new(self, SEA, body)
	var live: ShaderMaterial = _stage.sea.get_node("Renderer").get_live_material()
	for uniform in live.shader.get_shader_uniform_list():
		probe.material.set_shader_parameter(uniform.name, live.get_shader_parameter(uniform.name))
	return probe


## Scene positions in a square of 480 m around the camera.
func _around_the_camera() -> Array:
	var first := _stage.camera.position - Vector3(240, 0, 240)
	return range(256).map(
		func(it): return Vector4(first.x + it % 16 * 32, 0, first.z + it / 16 * 32, 0)
	)


## In cells: a place in deep water where the ice has that cover.
func _ice_edge(cover: float) -> Vector2:
	var ice := planet().get_field("ice")
	var heights := planet().get_field("elevation")
	for corner in 512 * 100:
		if ice[corner] >= cover and ice[corner + 512] < cover and heights[corner] < -200:
			var south := inverse_lerp(ice[corner], ice[corner + 512], cover)
			return Vector2(corner % 512, corner / 512 + south)
	return Vector2.INF


func test_waves_are_lit_with_the_normals_that_bodies_feel():
	var body := """
		vec2 orbits = portolan_orbits(portolan_sea_depth(point.xz), portolan_ice_cover(point.xz));
		return vec4(portolan_swell(point.xz, vec2(0.0), vec2(0.0), orbits).tilt, 0.0, 0.0);
	"""
	var port := planet().get_start_port()
	var probe := await _probe_at(Vector2(port.berth_x, port.berth_z) / 1024, body)
	var points := _around_the_camera()
	var tilts := await probe.evaluate(points)
	check(Array(tilts).any(func(it): return it.length() > 0.2), "there are steep waves")
	for index in points.size():
		var rest := Vector3(points[index].x, 0, points[index].z)
		var normal := _stage.sea.get_normal(rest + _stage.sea.get_displacement(rest))
		var drawn := Vector3(tilts[index].x, 1, tilts[index].y)
		check_near(drawn.angle_to(normal), 0, 0.005, "the radians between the normals")


func test_waves_die_in_the_ice_as_they_do_for_bodies():
	var body := "return vec4(portolan_displacement(point.xz, 0.0), portolan_ice_cover(point.xz));"
	var probe := await _probe_at(_ice_edge(0.4), body)
	var points := _around_the_camera()
	var drawn := await probe.evaluate(points)
	var is_damped := func(it): return it.w > 0.3 and it.w < 0.5 and absf(it.y) > 0.5
	check(Array(drawn).any(is_damped), "there are waves in loose ice")
	for index in points.size():
		var moved := _stage.sea.get_displacement(Vector3(points[index].x, 0, points[index].z))
		var off := moved.distance_to(Vector3(drawn[index].x, drawn[index].y, drawn[index].z))
		check_near(off, 0, 0.02, "the metres between the two")


func test_floes_lie_between_open_water_and_solid_ice():
	var body := """
		vec2 tilt;
		float ice_share = pack_ice(point.xz, point.y, vec3(0.0, 1.0, 0.0), 0.1, tilt).a;
		return vec4(ice_share, PORTOLAN_FIRST_FLOES, 0.0, 0.0);
	"""
	var solid := planet().get_solid_ice_cover()
	var probe := await _probe_at(_ice_edge(solid), body)
	var points := _around_the_camera().map(func(it): return it + Vector4(0, solid, 0, 0))
	var drawn := await probe.evaluate(points)
	check(Array(drawn).all(func(it): return it.x == 1), "solid ice has no gaps")
	# The library puts solid ice a channel's width and two samples past the cover that routes avoid.
	var margin := PortolanSettings.new().channel_width / planet().get_cell_size() + 2.0 / 128
	check_near(drawn[0].y, solid - margin, 1e-6, "the cover where floes begin")


func test_meshes_have_the_shaders_steps():
	var body := "return vec4(PORTOLAN_BED_STEPS, RING_STEPS, 0.0, 0.0);"
	var steps := await Probe.new(self, SEA, body).evaluate_once()
	var bed := PortolanSeaSurface.create(planet(), PortolanWaves.new())._get_bed(0, 0, 0)
	check_equal(steps.x, bed.heights.get_width() - 1, "the bed's steps")
	check_equal(steps.x, 2 * BedTexture._HALF_STEPS, "the steps that the bed is placed by")
	check_equal(steps.y, RingMesh._STEPS, "a ring's steps")


func test_arrays_have_room_for_every_wave_and_wake():
	var body := "return vec4(ivec4(portolan_waves.length(), portolan_wakes.length(), 0, 0));"
	var room := await Probe.new(self, SEA, body).evaluate_once()
	check_equal(room.x, SeaView._MAX_WAVES, "the room for waves")
	check_equal(room.y, SeaView._MAX_WAKE_POINTS, "the room for wakes")
	var waves := PortolanWaves.new()
	for degrees in 360:
		waves.wind_direction = deg_to_rad(degrees)
		check(waves._get_terms(0, 0, 0).size() <= room.x, "the waves fit at %d°" % degrees)
