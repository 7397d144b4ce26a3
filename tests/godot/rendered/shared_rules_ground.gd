extends Suite
## What the terrain's shaders take for granted of the library's chunks and biomes.

const Probe := preload("shader_probe.gd")
const SHAPE := ["terrain/terrain_shape"]
const HILLS := Vector2(269.5, 129.5) * 1024

var _world: PortolanWorld


## The chunks that a viewer in the hills gets.
func _chunks(view_distance: float) -> Array:
	_world = PortolanWorld.new()
	_world.map = planet()
	var layer := PortolanTerrainLayer.new()
	var viewer := PortolanViewer.new()
	viewer.view_distance = view_distance
	viewer.collision_distance = 0
	[layer, viewer].map(_world.add_child)
	add_child(_world)
	_world.teleport(viewer, HILLS.x + 77, 0, HILLS.y - 30)
	await settle(_world)
	return layer.get_chunks()


func test_morph_ends_where_levels_meet():
	# By the corners of patches, the levels that have one there.
	var levels := {}
	for chunk in await _chunks(10_000):
		for patch in chunk.get_patches():
			var side: float = PortolanTerrainChunk.PATCH_STEPS * 8 * 2 ** patch.z
			for corner in [Vector2.ZERO, Vector2.RIGHT, Vector2.DOWN, Vector2.ONE]:
				var at: Vector2 = Vector2(chunk.x + patch.x, chunk.z + patch.y) + corner * side
				levels.get_or_add(_world.to_scene(at.x, 0, at.y), []).append(patch.z)
	var seams := []
	for at in levels:
		if levels[at].min() != levels[at].max():
			seams.append(Vector4(at.x, at.z, levels[at].min(), levels[at].max()))
	check(seams.any(func(it): return it.z == 3), "four levels end in view")
	var body := """
		float away = portolan_viewer_distance(point.xy);
		return vec4(portolan_morph(away, point.z), portolan_morph(away, point.w), 0.0, 0.0);
	"""
	var probe := Probe.new(self, SHAPE, body)
	await probe.link_to(_world)
	for morphs in await probe.evaluate(seams):
		check_equal(Vector2(morphs.x, morphs.y), Vector2(1, 0), "the finer and the coarser morph")


func test_chunks_have_the_shaders_steps_and_levels():
	var body := "return vec4(PORTOLAN_CHUNK_STEPS, PORTOLAN_LAST_LEVEL, 0.0, 0.0);"
	var constants := await Probe.new(self, SHAPE, body).evaluate_once()
	check_equal(constants.x, PortolanTerrainChunk.SIDE - 1, "the steps")
	var last_levels := {}
	for chunk in await _chunks(6000):
		for patch in chunk.get_patches():
			last_levels[chunk.lod] = maxf(last_levels.get(chunk.lod, 0), patch.z)
	for lod in [0, 1]:
		check_equal(constants.y + lod, last_levels[lod], "the last level of lod %d" % lod)


func test_normals_are_those_of_the_heights():
	var chunk: PortolanTerrainChunk = (await _chunks(100)).filter(func(it): return it.lod == 0)[0]
	var normals := Texture2DArray.new()
	normals.create_from_images([chunk.get_normal_image()])
	var probe := Probe.new(self, SHAPE, "return vec4(portolan_normal(point), 0.0);")
	probe.material.set_shader_parameter("portolan_normals", normals)
	var texels := range(200).map(func(it): return Vector4(it * 7 % 129, it * 11 % 129, 0, it % 2))
	var drawn := await probe.evaluate(texels)
	for index in texels.size():
		var at: Vector2 = Vector2(chunk.x, chunk.z) + Vector2(texels[index].x, texels[index].y) * 8
		# A texel that has morphed has the normal of a grid that is twice as coarse.
		var step: float = 8 + 8 * texels[index].w
		var east := planet().get_height(at.x + step, at.y) - planet().get_height(at.x - step, at.y)
		var south := planet().get_height(at.x, at.y + step) - planet().get_height(at.x, at.y - step)
		var normal := Vector3(-east, 2 * step, -south).normalized()
		# A byte is right to half of its step, which is 1/127.
		check_near(drawn[index].x, normal.x, 0.0045, "the normal's x")
		check_near(drawn[index].z, normal.z, 0.0045, "the normal's z")


func test_each_biome_has_the_colour_of_its_name():
	var body := "return vec4(biome_color(int(point.x)), float(PORTOLAN_HOT_DESERT));"
	var probe := Probe.new(self, ["terrain/palette"], body)
	var legend := Array(planet().get_legend("biome"))
	var points := range(legend.size()).map(func(it): return Vector4(it, 0, 0, 0))
	var uniforms := probe.material.shader.get_shader_uniform_list().map(func(it): return it.name)
	# The first is the ocean, which has no ground of its own.
	for biome in range(1, legend.size()):
		var own := uniforms.filter(
			func(it): return it in legend[biome].to_lower().replace(" ", "_")
		)
		own.map(probe.material.set_shader_parameter.bind(Color.BLACK))
		var colors := await probe.evaluate(points)
		var black := range(legend.size()).filter(func(it): return colors[it].x == 0)
		check_equal(black, [biome], "what %s paints" % [own])
		own.map(probe.material.set_shader_parameter.bind(Color.WHITE))
	check_equal((await probe.evaluate_once()).w, legend.find("Hot desert"), "the biome with dunes")
