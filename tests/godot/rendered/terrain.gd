extends RenderedSuite
## These read back what the real shader code draws.

const PIXELS := 96
const HILLS := Vector2(269.5, 129.5)


func _ready() -> void:
	_viewport.use_hdr_2d = true
	_viewport.transparent_bg = true
	var probe := ShaderMaterial.new()
	probe.shader = preload("probe.gdshader")
	_stage.world.get_node("Terrain/Renderer").material = probe
	_stage.world.map = planet()
	_stage.camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	_show_stage(Vector2i.ONE * PIXELS, ["Sea", "Sky", "InlandWater", "Plants", "Towns"])


## Each pixel's world x and z, and its colour, looking straight down on a square of `metres`.
func _probe(cell: Vector2, metres: float) -> Array:
	_stage.camera.size = metres
	_stage.look_from(cell, 3000, 0, -90)
	var image := await _picture()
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
			var drawn := _height_of(pixel[2])
			check_near(drawn, planet().get_height(pixel[0], pixel[1]), 0.1, "a pixel's height")


func test_ground_has_no_holes_between_levels():
	for metres in [3000, 9000, 33_000]:
		var pixels := await _probe(Vector2(511.3, 140.6), metres)
		check(pixels.all(func(pixel): return pixel[2].a == 1), "ground covers %d m" % metres)


func test_plants_stand_on_the_ground_as_it_is_drawn_at_every_level():
	var layer := PortolanPlantLayer.new()
	_stage.world.add_child(layer)
	var viewer := PortolanViewer.new()
	_stage.add_child(viewer)
	var marker := MultiMeshInstance3D.new()
	marker.multimesh = MultiMesh.new()
	marker.multimesh.transform_format = MultiMesh.TRANSFORM_3D
	marker.multimesh.use_colors = true
	marker.multimesh.use_custom_data = true
	marker.multimesh.instance_count = 1
	marker.multimesh.mesh = PlaneMesh.new()
	marker.material_override = ShaderMaterial.new()
	marker.material_override.shader = preload("footing.gdshader")
	var link := PortolanMaterialLink.new()
	link.materials = [marker.material_override]
	_stage.world.add_child(link)
	_stage.add_child(marker)

	_stage.world.teleport(viewer, HILLS.x * 1024, 0, HILLS.y * 1024)
	await _stage.draw_settled()
	var plant := _plant_most_off_the_coarse_ground(layer)
	var at: Vector2 = plant[0]
	marker.multimesh.buffer = plant[1]
	var heights := []
	for metres in [300, 880, 1300, 1750, 3500, 5000, 7000]:
		_stage.world.teleport(viewer, at.x + metres, 0, at.y)
		_stage.world.teleport(marker, at.x, 0, at.y)
		for shows_plant in [false, true]:
			marker.visible = shows_plant
			heights.append(_height_of((await _probe(at / 1024, 0.1))[PIXELS * PIXELS / 2][2]))
		check_near(heights[-1], heights[-2], 0.3, "the foot from %d m" % metres)
	check(heights.max() - heights.min() > 3, "the levels differ there: %s" % [heights])


## Its world position, and its impostor's place in a buffer, moved to x = z = 0.
func _plant_most_off_the_coarse_ground(layer: PortolanLayer) -> Array:
	var best := [Vector2.ZERO, PackedFloat32Array(), 0.0]
	for chunk in layer.get_chunks():
		if chunk.get_batch_species(0) != PortolanPlantChunk.IMPOSTORS:
			continue
		var copy: PackedFloat32Array = chunk.get_batch_buffer(0).slice(0, 20)
		if absf(copy[17] + copy[18] + copy[19]) > best[2]:
			best = [
				Vector2(chunk.x + copy[3], chunk.z + copy[11]),
				copy,
				absf(copy[17] + copy[18] + copy[19])
			]
			copy[3] = 0
			copy[11] = 0
	return best


func _height_of(pixel: Color) -> float:
	return roundf(pixel.g * 512) * 16 + pixel.b * 16 - 4096
