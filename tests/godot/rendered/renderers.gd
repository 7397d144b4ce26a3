extends RenderedSuite
## These run with each renderer. A shader that fails to compile fails them through the log.

const SIZE := Vector2i(160, 90)


func _ready() -> void:
	_stage.world.map = planet()
	_show_stage(SIZE)


func _colors(rows: Array) -> Array:
	var image := _viewport.get_texture().get_image()
	var colors := []
	for y in rows:
		colors.append_array(range(SIZE.x).map(func(x): return image.get_pixel(x, y)))
	return colors


func _mean(colors: Array) -> Color:
	return colors.reduce(func(sum, color): return sum + color) / colors.size()


func test_harbour_is_drawn_properly_at_each_quality_and_at_night():
	_stage.look_from_berth(planet().get_start_port(), 60, 14, 0)
	_stage.blow(6, 0)
	_stage.sky.cloud_cover = 0.1
	for quality in [PortolanSea.Quality.LOW, PortolanSea.Quality.MEDIUM, PortolanSea.Quality.HIGH]:
		_stage.sea.quality = quality
		await _stage.draw_settled()
		var sky := _mean(_colors(range(5)))
		var sea := _mean(_colors(range(80, 90)))
		check(sky.b > 0.6 and sky.b > sky.r + 0.1, "the sky is light blue: %s" % sky)
		check(sea.b > 0.2 and sea.b < 0.6 and sea.b > sea.r + 0.1, "the sea is deep blue: %s" % sea)
		var town := _colors(range(35, 50))
		check(town.any(func(it): return it.r > 1.3 * it.g), "there are red roofs")
		check(not town.any(func(it): return it.s > 0.9 and it.v > 0.8), "nothing is garish")
	_stage.sky.hour = 0
	await _stage.draw_settled()
	var night := _mean(_colors(range(SIZE.y)))
	check(night.v > 0.03 and night.v < 0.3, "the night is dim but not black: %s" % night)
