extends RenderedSuite
## These read back what the real shader code draws.

const Sea := preload("../suites/sea.gd")
const SIDE := 32

var _renderer: PortolanSeaRenderer = _stage.sea.get_node("Renderer")


func _ready() -> void:
	_viewport.use_hdr_2d = true
	_viewport.transparent_bg = true
	_stage.world.map = planet()
	_stage.sea.process_mode = Node.PROCESS_MODE_DISABLED
	_show_stage(Vector2i(3 * SIDE, SIDE), ["Sky", "Terrain", "InlandWater", "Plants", "Towns"])


func test_shader_displaces_the_water_as_the_cpu_does():
	var probe := ShaderMaterial.new()
	probe.shader = preload("sea_probe.gdshader")
	_renderer.material = probe
	var port := planet().get_start_port()
	var harbour := Vector2(port.berth_x, port.berth_z) / 1024
	for case in [[Sea.open_sea(), 35, 0], [harbour, 20, 100], [Sea.open_sea(300), 8, 360_000]]:
		_stage.look_from(case[0], 20, 0, 0)
		_stage.blow(case[1], 2)
		_stage.sea.time = case[2]
		var first := _stage.camera.position - Vector3(240, 0, 240)
		_renderer.get_live_material().set_shader_parameter(
			"probe_corner", Vector2(first.x, first.z)
		)
		_renderer.get_live_material().set_shader_parameter("probe_step", 15.0)
		var image := await _picture()
		var worst := 0.0
		var largest := 0.0
		for index in SIDE * SIDE:
			var at := Vector2i(index % SIDE, index / SIDE)
			var drawn := Vector3.ZERO
			for axis in 3:
				var pixel := image.get_pixel(3 * at.x + axis, at.y)
				drawn[axis] = (roundf(pixel.r * 256) + pixel.g) / 4 - 32
			var expected := _stage.sea.get_displacement(first + Vector3(at.x, 0, at.y) * 15)
			worst = maxf(worst, drawn.distance_to(expected))
			largest = maxf(largest, expected.length())
		check(largest > 0.5, "there are waves at %s" % case[0])
		check_near(worst, 0, 0.02, "the worst difference at %s" % case[0])


func test_sea_has_no_cracks_between_its_rings():
	_viewport.size = Vector2i(400, 400)
	_stage.blow(35, 1)
	_stage.sea.quality = PortolanSea.Quality.LOW
	for height in [25, 200, 1500]:
		_stage.look_from(Sea.open_sea() + Vector2(height, -height) / 7001.0, height, 20, -90)
		_stage.camera.fov = 100 if height < 1000 else 60
		check_equal((await _picture()).detect_alpha(), Image.ALPHA_NONE, "gaps from %d m" % height)


func test_mask_veils_the_sea_beyond_the_horizon():
	_viewport.size = Vector2i(100, 100)
	_stage.look_from(Sea.open_sea(), 3000, 0, -90)
	_stage.camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	_stage.camera.size = 5000
	var mask := PortolanHorizonMask.new()
	mask.color = Color.RED
	mask.softness = 0
	mask.position = _stage.camera.position * Vector3(1, 0, 1) + Vector3(500, 10, 0)
	_stage.add_child(mask)
	var image := await _picture()
	for x in 100:
		var point := _stage.camera.position * Vector3(1, 0, 1) + Vector3(x * 50 - 2475, 0, 25)
		var is_seen := _stage.world.is_above_horizon(point, mask.position)
		check_equal(image.get_pixel(x, 50).r < 0.9, is_seen, "whether pixel %d is clear" % x)
