extends Suite
## These read back what the real shader code draws.

const PIXELS := 96

var _stage := Stage.new()
var _viewport := SubViewport.new()


func _ready() -> void:
	RenderingServer.render_loop_enabled = false
	_viewport.size = Vector2i.ONE * PIXELS
	_viewport.own_world_3d = true
	_viewport.use_hdr_2d = true
	_viewport.transparent_bg = true
	_viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	for part in ["Sea", "Daylight", "InlandWater"]:
		_stage.world.get_node(part).free()
	var probe := ShaderMaterial.new()
	probe.shader = preload("probe.gdshader")
	_stage.world.get_node("Terrain/Renderer").material = probe
	_stage.world.map = planet()
	_stage.camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	_viewport.add_child(_stage)
	add_child(_viewport)


## Each pixel's world x and z, and its colour, looking straight down on a square of `metres`.
func _probe(cell: Vector2, metres: float) -> Array:
	_stage.camera.size = metres
	_stage.look_from(cell, 3000, 0, -90)
	await _stage.draw_settled()
	var image := _viewport.get_texture().get_image()
	var pixels := []
	for y in PIXELS:
		for x in PIXELS:
			var offset := (Vector2(x + 0.5, y + 0.5) / PIXELS - Vector2(0.5, 0.5)) * metres
			var at := _stage.camera.position + Vector3(offset.x, 0, offset.y)
			var world := _stage.world
			pixels.append([world.get_world_x(at), world.get_world_z(at), image.get_pixel(x, y)])
	return pixels


## The corner in `columns` whose surroundings have the most biomes.
func _most_varied(columns: Array) -> Vector2:
	var biomes := planet().get_field("biome")
	var best := [0, Vector2.ZERO]
	for x in columns:
		for z in range(2, 254):
			var seen := {}
			for step in 9:
				seen[biomes[(z + step / 3 - 1) * 512 + posmod(x + step % 3 - 1, 512)]] = true
			best = (
				[seen.size(), Vector2(x, z)] if seen.size() > best[0] and 0.0 not in seen else best
			)
	return best[1]


func test_get_biome_agrees_with_what_is_drawn():
	for cell in [_most_varied(range(250, 400)), _most_varied([0])]:
		var agreed := 0
		var seen := {}
		for pixel in await _probe(cell, 1500):
			var drawn := roundi(pixel[2].r * 32)
			seen[drawn] = true
			agreed += int(drawn == planet().get_biome(pixel[0], pixel[1]))
		check(seen.size() > 1, "a border is in view at %s" % cell)
		check_near(agreed / pow(PIXELS, 2), 1, 0.005, "the share of pixels that agree")


func test_near_mesh_is_the_ground_that_get_height_describes():
	for cell in [Vector2(326.5, 162.1), Vector2(0.01, 130)]:
		for pixel in await _probe(cell, 900):
			var drawn: float = roundf(pixel[2].g * 512) * 16 + pixel[2].b * 16 - 4096
			check_near(drawn, planet().get_height(pixel[0], pixel[1]), 0.1, "a pixel's height")


func test_ground_has_no_holes_between_levels():
	for metres in [3000, 9000, 33_000]:
		var pixels := await _probe(Vector2(511.3, 140.6), metres)
		check(pixels.all(func(pixel): return pixel[2].a == 1), "ground covers %d m" % metres)
