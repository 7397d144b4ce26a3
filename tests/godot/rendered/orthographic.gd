extends RenderedSuite
## To an orthographic camera, a thing looks the same wherever it is on the screen.

const SIZE := Vector2i(128, 48)
const METRES_PER_PIXEL := 2.0


func _ready() -> void:
	var viewer := PortolanViewer.new()
	viewer.view_distance = 2000
	_stage.camera.add_child(viewer)
	_stage.camera.set_orthogonal(SIZE.y * METRES_PER_PIXEL, 1, 3000)
	_stage.world.map = planet()
	_stage.world.curvature = 0
	_stage.sky.haze = 0
	_stage.sky.cloud_cover = 0
	_show_stage(SIZE, ["Plants", "Towns", "InlandWater"])
	_stage.stop_drawing()
	_stage.sea.set_physics_process(false)
	_stage.blow(5, 0)


## The mean difference of the most different channel, from 0 to 1.
func _difference(first: Image, second: Image) -> float:
	var sum := 0.0
	for y in first.get_height():
		for x in first.get_width():
			var off := first.get_pixel(x, y) - second.get_pixel(x, y)
			sum += maxf(absf(off.r), maxf(absf(off.g), absf(off.b)))
	return sum / (first.get_width() * first.get_height())


func test_harbour_is_the_same_in_the_middle_of_a_minimap_and_at_its_edge():
	for quality in [PortolanSea.Quality.LOW, PortolanSea.Quality.HIGH]:
		_stage.sea.quality = quality
		_stage.look_from_berth(planet().get_start_port(), 0, 60, -90)
		var middle := (await _picture()).get_region(Rect2i(48, 0, 32, SIZE.y))
		_stage.camera.translate(Vector3.LEFT * 48 * METRES_PER_PIXEL)
		var edge := (await _picture()).get_region(Rect2i(96, 0, 32, SIZE.y))
		check_near(_difference(middle, edge), 0, 0.02, "the difference at quality %d" % quality)


func test_waves_stand_as_high_from_far_back_as_from_near_by():
	_stage.blow(20, 0)
	_viewport.debug_draw = Viewport.DEBUG_DRAW_UNSHADED
	_stage.look_from_berth(planet().get_start_port(), 1500, 100, -30)
	var near := await _picture()
	_stage.camera.translate(Vector3.BACK * 800)
	var far := await _picture()
	check_near(_difference(near, far), 0, 0.01, "the difference")
