extends RenderedSuite
## What the sea draws over edited ground, seen from straight above in a gale.

const PIXELS := 64
## Low, wooded ground beside the sea.
const SHORE := Vector2(263_186, 57_240)


func _ready() -> void:
	_stage.world.map = planet()
	_stage.camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	_stage.camera.size = 32
	var viewer := PortolanViewer.new()
	viewer.view_distance = 1500
	_stage.camera.add_child(viewer)
	_viewport.debug_draw = Viewport.DEBUG_DRAW_UNSHADED
	_viewport.transparent_bg = true
	_stage.sea.quality = PortolanSea.Quality.LOW
	_show_stage(Vector2i.ONE * PIXELS, ["Sky", "InlandWater", "Plants", "Towns", "Terrain"])
	_stage.blow(12, 0)


## The shares of the picture that are water, and that are foam.
func _shares() -> Vector2:
	_stage.stop_drawing()
	var beds: Array = _stage.sea.get_child(0)._views[0]._beds
	await settle(_stage.world)
	await frames(2)
	await until(func(): return beds.all(func(it): return it._next == null), "the beds come")
	var image := await _picture()
	var shares := Vector2.ZERO
	for index in PIXELS * PIXELS:
		var pixel := image.get_pixel(index % PIXELS, index / PIXELS)
		shares += Vector2(float(pixel.a > 0.2), float(pixel.r > 0.6)) / (PIXELS * PIXELS)
	return shares


func test_dug_land_shows_calm_water_and_raised_sea_floor_has_surf():
	var edits := _stage.world.edits
	_stage.look_from(SHORE / 1024, 100, 0, -90)
	check_equal(await _shares(), Vector2.ZERO, "the water on dry land")
	edits.level(SHORE.x, SHORE.y, 5, -1, 3)
	var pond := await _shares()
	check_near(pond.x, PI * 6 * 6 / (32 * 32), 0.03, "the pond's share")
	check_equal(pond.y, 0.0, "its foam")

	var port := planet().get_start_port()
	_stage.look_from(Vector2(port.berth_x, port.berth_z) / 1024, 100, 0, -90)
	var open := await _shares()
	edits.protects_channels = false
	edits.level(port.berth_x, port.berth_z, 14, -1, 5)
	edits.level(port.berth_x, port.berth_z, 5, 2, 3)
	var islet := await _shares()
	check(open.x > 0.99 and islet.x < 0.9, "the islet is dry: %s" % islet)
	check(islet.y > 2 * open.y + 0.01, "it has surf: %s beside %s" % [islet, open])
