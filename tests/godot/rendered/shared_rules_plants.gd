extends Suite
## The shaders paint forests and beaches where the library puts plants, or leaves them out.

const Probe := preload("shader_probe.gd")
const PlantLooks := preload("res://addons/portolan/plants/plant_looks.gd")
const IMPOSTOR := preload("res://addons/portolan/plants/impostor.gdshader")
const CANOPY := ["planet/planet", "terrain/biomes", "terrain/canopy"]
const POLAR_DESERT := 17
## Metres. Above this, the beach keeps no plant away.
const ABOVE_BEACH := 3.5
## Plants are counted in the bands of canopy between these.
const BANDS := [0.35, 0.7, 0.95]

var _world: PortolanWorld


## A small planet whose biomes all have the same small plants on any slope, so that nothing but
## glades, snow, towns and water thins them.
func _plant_evenly(cover: float) -> PortolanMap:
	var settings := small()
	settings.flora = PortolanFlora.new()
	settings.flora.density.clear()
	for biome in settings.flora.cover:
		settings.flora.cover[biome] = cover
	for plant_type in range(1, 14):
		var species := PortolanSpecies.new()
		species.plant_type = plant_type
		species.radius = 2
		species.max_slope = 90
		settings.flora.species.append(species)
	_world = PortolanWorld.new()
	_world.map = PortolanMap.generate(settings)
	add_child(_world)
	return _world.map


## Cells without water or bare desert, with a corner that is in a range of metres below the snow.
func _dry_cells(least: float, most: float) -> Array:
	var fields := ["elevation", "snow_line", "biome", "river", "lake"].map(_world.map.get_field)
	var is_dry := func(at): return fields[0][at] > 0 and fields[3][at] + fields[4][at] == 0
	var is_fertile := func(at): return is_dry.call(at) and fields[2][at] != POLAR_DESERT
	var size := _world.map.get_size()
	var cells := []
	for at in size.x * (size.y - 2):
		var below: float = fields[1][at] - fields[0][at]
		var corners := [at, at + 1, at + size.x, at + size.x + 1]
		if below > least and below < most and corners.all(is_fertile):
			cells.append(Vector2i(at % size.x, at / size.x))
	return cells


func _cells_around(port: PortolanPort) -> Array:
	var place := Vector2(port.x, port.z) / _world.map.get_cell_size()
	return range(4).map(func(it): return Vector2i(place.round()) - Vector2i(it % 2, it / 2))


## It gives the share of the ground that plants hide, if those of every biome can hide all of it.
func _canopy_probe(cell: Vector2i) -> Probe:
	var viewer := PortolanViewer.new()
	viewer.collision_distance = 0
	_world.add_child(viewer)
	var corner := cell * _world.map.get_cell_size()
	_world.teleport(viewer, corner.x, 0, corner.y)
	var body := """
		vec3 at = point.xyz;
		PortolanBiomes biomes = portolan_biomes(at);
		float snow_line = textureLod(portolan_field_snow_line, portolan_map_uv(at.xz), 0.0).r;
		vec4 clearing = portolan_nearest_clearing(at.xz);
		return portolan_canopy(biomes, portolan_biome_shares(biomes), at, snow_line, clearing).aaaa;
	"""
	var field := "uniform sampler2D portolan_field_snow_line : filter_linear, repeat_enable;"
	var probe := Probe.new(self, CANOPY, body, field)
	await probe.link_to(_world)
	var canopies := Array(_world.map.get_legend("biome")).map(func(_name): return Vector4.ONE)
	probe.material.set_shader_parameter("portolan_canopies", PackedVector4Array(canopies))
	return probe


## Each place for a plant is taken with the chance that the shader calls the canopy. So in any band
## of canopy, there are as many plants as the canopy adds up to over the ground, times one density.
func _check_plants_follow_the_canopy(cells: Array) -> void:
	var side := _world.map.get_cell_size()
	var plants := PackedVector4Array()
	var ground := PackedVector4Array()
	var probe := await _canopy_probe(cells[0])
	for cell in cells:
		var corner := _world.to_scene(cell.x * side, 0, cell.y * side)
		for at in _world.map.get_chunk_plants(cell).positions:
			if at.y > ABOVE_BEACH:
				plants.append(Vector4(corner.x + at.x, at.y, corner.z + at.z, 0))
		var heights := _world.map.get_chunk_heights(cell, 0)
		for index in 128 * 128:
			var at := corner + Vector3(index % 128, 0, index / 128) * side / 128
			var height := heights[index + index / 128]
			if height > ABOVE_BEACH:
				ground.append(Vector4(at.x, height, at.z, 0))
	var counts := [0, 0, 0, 0]
	var sums := [0.0, 0.0, 0.0, 0.0]
	for canopy in await probe.evaluate(plants):
		counts[BANDS.bsearch(canopy.x)] += 1
	for canopy in await probe.evaluate(ground):
		sums[BANDS.bsearch(canopy.x)] += canopy.x
	var density: float = plants.size() / sums.reduce(func(sum, it): return sum + it)
	for band in counts.size():
		var expected: float = density * sums[band]
		check(expected > 50, "band %d has enough plants to tell" % band)
		# Chance alone gives a standard deviation of up to the square root.
		check_near(counts[band], expected, 4 * sqrt(expected), "the count in band %d" % band)


func test_plants_thin_out_in_the_painted_glades():
	_plant_evenly(0.4)
	await _check_plants_follow_the_canopy(_dry_cells(500, INF).slice(0, 3))


func test_plants_thin_out_with_the_canopy_below_the_snow():
	_plant_evenly(1)
	await _check_plants_follow_the_canopy(_dry_cells(140, 210).slice(0, 3))


func test_plants_thin_out_with_the_canopy_around_towns():
	var ports := _plant_evenly(1).get_ports()
	ports.sort_custom(func(first, second): return first.population > second.population)
	await _check_plants_follow_the_canopy(_cells_around(ports[0]))


func test_plants_begin_half_a_metre_above_the_beach():
	var map := _plant_evenly(1)
	var feet := []
	for cell in _cells_around(map.get_start_port()):
		for at in map.get_chunk_plants(cell).positions:
			if at.y < ABOVE_BEACH + 0.5:
				var x: float = cell.x * 1024.0 + at.x
				var z: float = cell.y * 1024.0 + at.z
				var rise := Vector2(map.get_height(x + 0.01, z), map.get_height(x, z + 0.01))
				var slope := (rise - Vector2.ONE * map.get_height(x, z)).length() / 0.01
				feet.append(Vector4(at.y, slope, 0, 0))
	# The half metre leaves room for the noise that frays the beach's edge.
	var body := """
		vec2 lower = point.x - vec2(0.48, 0.55);
		return vec4(portolan_beach(lower.x, point.y), portolan_beach(lower.y, point.y), point.yy);
	"""
	var sand := Array(await Probe.new(self, CANOPY, body).evaluate(feet))
	check_equal(sand.filter(func(it): return it.x > 0), [], "the plants that are too near it")
	for slopes in [Vector2(0, 0.08), Vector2(0.1, 0.2), Vector2(0.25, INF)]:
		var is_at_edge := func(it): return it.y > 0 and it.z > slopes.x and it.z < slopes.y
		check(sand.any(is_at_edge), "plants come that near on slopes of %s" % slopes)


func test_arrays_have_room_for_every_biome_and_species():
	var body := "return vec4(ivec4(portolan_canopies.length(), portolan_covers.length(), 0, 0));"
	var room := await Probe.new(self, CANOPY, body).evaluate_once()
	check_equal(room.x, planet().get_legend("biome").size(), "the room for canopies")
	check_equal(room.y, planet().get_legend("biome").size(), "the room for covers")

	var species: int = (
		RenderingServer.shader_get_parameter_default(IMPOSTOR.get_rid(), "sizes").size()
	)
	check_equal(species, PlantLooks._MAX_SPECIES, "the room for species")
	var settings := small()
	settings.flora = PortolanFlora.new()
	settings.flora.species.assign(range(species + 1).map(func(_it): return PortolanSpecies.new()))
	PortolanMap.generate(settings)
	check_error("must be from 0 to %d" % species)


func test_meshes_are_culled_once_they_are_impostors():
	# This heading gives the lot of 0, with which a plant stays a mesh the longest.
	var body := """
		mat4 model = mat4(vec4(0.0), vec4(0.0), vec4(0.0), vec4(point.x, 0.0, 0.0, 1.0));
		return vec4(plant_at(model, vec4(0.0), vec3(0.0), point.y).change);
	"""
	var probe := Probe.new(self, ["plants/plant"], body)
	var renderer := PortolanPlantRenderer.new()
	probe.material.set_shader_parameter("mesh_distance", renderer.mesh_distance)
	probe.material.set_shader_parameter("portolan_viewer_reach", Vector2(1, 1000))
	for height in [0.5, 6.0, 40.0]:
		var reach := renderer._get_mesh_reach(height)
		var changes := await probe.evaluate(
			[Vector4(reach - 0.1, height, 0, 0), Vector4(reach + 0.1, height, 0, 0)]
		)
		check(changes[0].x < 1 and changes[1].x == 1, "one of %s m changes there" % height)
	renderer.free()


func test_pictures_are_laid_out_as_the_baker_takes_them():
	var body := """
		float elevation = HIGH_ELEVATION * point.z;
		return vec4(2.0 * half_extents(point.xy, sin(elevation), cos(elevation)).xy, PICTURES);
	"""
	var probe := Probe.new(self, ["plants/pictures"], body)
	var impostor := PortolanImpostor.new()
	impostor.radius = 3
	impostor.height = 20
	var drawn := await probe.evaluate([Vector4(3, 20, 0, 0), Vector4(3, 20, 1, 0)])
	check_equal(Vector2i(drawn[0].z, drawn[0].w), PortolanImpostorBaker._PICTURES, "the pictures")
	for row in 2:
		var size := PortolanImpostorBaker._get_picture_size(impostor, row)
		check_near(size.distance_to(Vector2(drawn[row].x, drawn[row].y)), 0, 0.01, "the difference")
