extends Suite
## The waves, the sea's queries and the sky.

## In cells: deep water astride the wrap of the planet of seed 0 is found from here southward.
const WRAP_ROW := 100


static func open_sea(column := 0) -> Vector2:
	var heights := planet().get_field("elevation")
	for row in range(WRAP_ROW, 200):
		var around := range(25).map(
			func(step):
				return heights[(row + step / 5 - 2) * 512 + posmod(column + step % 5 - 2, 512)]
		)
		if around.max() < -150:
			return Vector2(column, row)
	return Vector2.INF


func test_waves_follow_their_wind_and_are_saved_with_it():
	var waves := PortolanWaves.new()
	waves.wind_speed = 10
	waves.fetch = 100_000
	check_near(waves.get_significant_height(), 1.5359, 1e-4, "Bretschneider's height")
	waves.height_model = PortolanWaves.YOUNG_VERHAGEN
	waves.wind_direction = PI / 2
	check_near(waves.get_significant_height(), 1.4156, 1e-4, "Young and Verhagen's height")
	check(waves.get_wind().is_equal_approx(Vector2(0, 10)), "it blows to the south")
	var moved := waves.get_displacement(10, 20, 30)
	check_near(waves.get_height(10 + moved.x, 20 + moved.z, 30), moved.y, 0.002, "the height there")

	ResourceSaver.save(waves, "user://waves.tres")
	var loaded := ResourceLoader.load("user://waves.tres", "", ResourceLoader.CACHE_MODE_IGNORE)
	check(loaded.get_displacement(10, 20, 30).distance_to(moved) < 1e-4, "it is the same sea")
	DirAccess.remove_absolute("user://waves.tres")


func test_bad_input_to_waves_is_reported_and_changes_nothing():
	var waves := PortolanWaves.new()
	var before := waves.get_displacement(1, 2, 3)
	for property in ["wind_speed", "wind_direction", "fetch", "circumference"]:
		waves.set(property, NAN)
		check_error(property + " is NaN")
	waves.height_model = 7
	check_error("height_model is 7")
	waves.set_wind(Vector2(NAN, 0))
	check_error("wind_speed is NaN")
	check_equal(waves.get_displacement(1, 2, 3), before, "the displacement")
	check_equal(waves.get_normal(INF, 0, 0), Vector3.UP, "the normal of nowhere")
	check_error("must be finite")
	check_equal(PortolanSeaSurface.create(null, waves), null, "a sea without a map")
	check_error("neither as null")
	var surface := PortolanSeaSurface.create(planet(), waves)
	check_equal(surface.get_immersion(0, NAN, 0, 0, Basis.IDENTITY, 0), null, "a lost box")
	check_error("must be finite")
	for far in [-1e12, 1e12]:
		check(is_finite(surface.get_height(far, far, far)), "there is a height far away")
		check_equal(surface._get_bed(far, far, 99).heights.get_width(), 129, "the bed's width")


func test_sea_does_not_jump_at_an_origin_shift_across_the_wrap():
	var stage := await stage_with(planet())
	stage.blow(25, 1)
	stage.look_from(open_sea() - Vector2(0.5, 0), 10, 0, 0)
	stage.sea.time = 36_000
	stage.sea.set_physics_process(false)
	var at := stage.camera.position + Vector3(700, 0, 0)
	var before := stage.sea.get_displacement(at)
	stage.camera.position.x += 3000
	var offset: Vector3 = await stage.world.origin_shifted
	check(before.length() > 0.1, "there are waves")
	check(stage.sea.get_displacement(at + offset).distance_to(before) < 0.002, "they are the same")


func test_wind_comes_from_the_weather_at_the_viewer():
	var stage := await stage_with(planet())
	var winds := []
	TimeWarp.set_speed(25)
	for row in [100, 60]:
		stage.look_from(Vector2(40, row), 10, 0, 0)
		await frames(150)
		var expected := planet().get_weather_wind(40 * 1024, row * 1024, 4, stage.sea.time)
		winds.append(stage.sea.waves.get_wind())
		check(winds[-1].distance_to(expected) < 1, "%s is near %s" % [winds[-1], expected])
	TimeWarp.set_speed(1)
	check(winds[0].distance_to(winds[1]) > 3, "the two places differ: %s" % [winds])
	var swaying: Vector2 = stage.world.get_node("Plants/Renderer")._felt_wind
	check(swaying.distance_to(winds[1].limit_length(16)) < 0.3, "plants sway in it")


func test_low_quality_does_not_read_the_screen():
	var stage := await stage_with(planet())
	for quality in [PortolanSea.Quality.LOW, PortolanSea.Quality.HIGH]:
		stage.sea.quality = quality
		await frames(2)
		for part in ["Sea", "InlandWater"]:
			var shader: Shader = stage.world.get_node(part + "/Renderer").get_live_material().shader
			var reads := "PORTOLAN_REFRACTS" in shader.code
			check_equal(reads, quality == PortolanSea.Quality.HIGH, part + "'s reading")


func test_sun_goes_by_latitude_season_and_hour():
	var stage := await stage_with(planet())
	# Row 63.5 is 45° north, and row 191.5 as far south.
	for case in [[63.5, 6.2, 68.4], [63.5, 12.2, 21.6], [191.5, 6.2, 21.6]]:
		stage.look_from(Vector2(5, case[0]), 10, 0, 0)
		stage.world.month = case[1]
		stage.sky.hour = 12
		var sun := stage.sky.get_sun_direction()
		check_near(rad_to_deg(asin(sun.y)), case[2], 0.05, "its height at noon")
		check_equal(sun.z > 0, case[0] < 128, "whether it is in the south")
	stage.world.month = 3.2
	stage.sky.hour = 6
	check(stage.sky.get_sun_direction().distance_to(Vector3.RIGHT) < 0.01, "it rises in the east")

	var light: DirectionalLight3D = stage.sky.get_node("Light")
	stage.sky.moon_phase = 0.5
	for hour in [9, 24]:
		stage.sky.hour = hour
		await frames(2)
		var source := stage.sky.get_sun_direction() if hour == 9 else stage.sky.get_moon_direction()
		check(light.global_basis.z.distance_to(source) < 0.01, "the light at %d h follows" % hour)
		check_equal(light.light_energy > 1, hour == 9, "whether it is bright")


func test_sky_steps_aside_for_the_scenes_own():
	var own := WorldEnvironment.new()
	own.environment = Environment.new()
	var light := DirectionalLight3D.new()
	light.rotation.x = -1
	add_child(own)
	add_child(light)
	var stage := await stage_with(planet())
	check_equal(stage.get_world_3d().environment, own.environment, "the environment")
	check(not own.environment.fog_enabled, "it is left as it was")
	check(not stage.sky.get_node("Light").visible, "the sky's light is off")
	check_equal(stage.sky.get_sun_direction(), light.basis.z.normalized(), "the sun")


func test_peak_is_above_the_horizon_from_a_mast_but_not_from_a_boat():
	var world := (await stage_with(planet())).world
	var peak := Vector3(5000, 80, 0)
	check(world.is_above_horizon(peak, Vector3(0, 25, 0)), "it is seen from the mast")
	check(not world.is_above_horizon(peak, Vector3(0, 2, 0)), "it is hidden from the boat")
	check_near(world.get_horizon_distance(25), 2081, 1, "the mast's horizon")
	world.curvature = 0
	check(world.is_above_horizon(peak, Vector3.ZERO), "a flat planet hides nothing")
