extends Suite
## Input at which a built-in function would give NaN. `rust/xtask/tests/shaders` finds such calls.

const Probe := preload("shader_probe.gd")


func test_sea_has_a_roughness_when_rounding_makes_its_unseen_slope_negative():
	var probe := Probe.new(self, ["water/water"], "return vec4(water_roughness(point.x));")
	var roughness := await probe.evaluate([Vector4(-1e-7, 0, 0, 0), Vector4.ZERO])
	check_equal(roughness[0].x, roughness[1].x, "the roughness")


func test_colours_below_black_stay_numbers():
	var body := "return vec4(srgb_to_linear(point.xxx).x, linear_to_srgb(point.xxx).x, 0.0, 0.0);"
	var colors := await Probe.new(self, ["planet/srgb"], body).evaluate([Vector4(-0.2, 0, 0, 0)])
	check(colors[0].is_finite(), "they are finite: %s" % colors[0])


func test_guards_are_the_built_in_functions_but_where_those_are_undefined():
	var body := """
		vec3 unit = portolan_unit(point.xyz, vec3(7.0));
		return vec4(unit.xy, portolan_angle(point.y, point.x), portolan_ramp(point.z, point.w, 1.0));
	"""
	var probe := Probe.new(self, ["planet/guards"], body)
	var answers := await probe.evaluate([Vector4(-3, 4, 0, 4), Vector4.ZERO])
	var usual := Vector4(-0.6, 0.8, atan2(4, -3), smoothstep(0, 4, 1))
	check_near(answers[0].distance_to(usual), 0, 1e-3, "the difference from the usual")
	check_equal(answers[1], Vector4(7, 7, 0, 1), "the answers at zero")
