extends Suite


## A cell whose surroundings are all of one biome.
static func cell_in(biome: int) -> Vector2i:
	var biomes := planet().get_field("biome")
	for corner in range(1024, biomes.size() - 1100):
		if [-513, -511, 0, 1, 2, 512, 513, 1023, 1026].all(
			func(step): return biomes[corner + step] == biome
		):
			return Vector2i(corner % 512, corner / 512)
	return Vector2i.ZERO


static func with_species(all: Array) -> PortolanSettings:
	var settings := small()
	settings.flora = PortolanFlora.new()
	settings.flora.species.assign(all)
	return settings


func _forest_stage() -> Stage:
	var stage := Stage.new()
	stage.world.map = planet()
	add_child(stage)
	stage.look_from(Vector2(cell_in(1)) + Vector2(0.5, 0.5), 2, 0, 0)
	await settle(stage.world)
	return stage


func _batches(stage: Stage) -> Array:
	return stage.world.get_node("Plants").find_children("*", "MultiMeshInstance3D", true, false)


func test_chunk_plants_stand_on_the_ground_of_their_biome():
	var cell := cell_in(8)
	var plants := planet().get_chunk_plants(cell)
	var species := planet().get_flora().species
	check(plants.positions.size() > 3000, "taiga is a forest")
	for index in range(0, plants.positions.size(), 50):
		var at := plants.positions[index]
		var height := planet().get_height(cell.x * 1024.0 + at.x, cell.y * 1024.0 + at.z)
		check_near(at.y, height, 0.01, "a plant's foot")
		check(plants.species[index] in planet().get_species_of(8), "it is a plant of the taiga")
		check_near(plants.radii[index], species[plants.species[index]].radius, 1e-5, "its radius")


func test_shipped_flora_is_the_built_in_one_with_looks():
	var settings := small()
	settings.flora = PortolanFlora.create_without_meshes()
	var shipped := PortolanMap.generate(small())
	var built_in := PortolanMap.generate(settings)
	check_equal(shipped.get_fingerprint(), built_in.get_fingerprint(), "the fingerprint")
	var meshes := {}
	for index in shipped.get_flora().species.size():
		var species := shipped.get_flora().species[index]
		var twin := built_in.get_flora().species[index]
		for property in ["resource_name", "draw_distance", "trunk_radius"]:
			check_equal(species.get(property), twin.get(property), property)
		check(species.mesh.get_faces().size() <= 1500, "%s is low-poly" % species.resource_name)
		check_near(species.impostor.height, species.mesh.get_aabb().end.y, 0.001, "its impostor")
		meshes[species.mesh] = true
	check_equal(meshes.size(), 34, "the number of meshes")


func test_map_keeps_the_flora_that_it_was_made_with():
	var settings := with_species([PortolanSpecies.new()])
	var map := PortolanMap.generate(settings)
	settings.flora.species[0].radius = 9
	settings.flora.species.append(PortolanSpecies.new())
	check_equal(map.get_flora().species.map(func(it): return it.radius), [4.0], "the radii")
	check(PortolanMap.generate(settings).get_fingerprint() != map.get_fingerprint(), "it counts")


func test_bad_flora_is_named():
	var settings := with_species([PortolanSpecies.new(), null])
	check_equal(PortolanMap.generate(settings), null, "the map")
	check_error('"species 1", the entry is empty')
	settings.flora.species.pop_back()
	settings.flora.species[0].resource_name = "Yew"
	settings.flora.species[0].size_range = Vector2(2, 1)
	PortolanMap.generate(settings)
	check_error('"Yew", size_range.y is 1, but must be from 2 to 100')
	settings.flora.cover["Jungle"] = 1.0
	PortolanMap.generate(settings)
	check_error('"Jungle", there is no such biome')
	check_equal(PortolanImpostorBaker.bake(BoxMesh.new()), null, "a headless bake")
	check_error("without a display")


func test_each_near_plant_is_drawn_once_as_a_mesh_and_once_as_an_impostor():
	var stage := await _forest_stage()
	var counts := [0, 0]
	for batch: MultiMeshInstance3D in _batches(stage):
		var buffer := batch.multimesh.buffer
		for first in range(0, buffer.size(), 20):
			var own := Vector3(buffer[first + 3], buffer[first + 7], buffer[first + 11])
			var way := batch.global_position + own - stage.camera.position
			if Vector2(way.x, way.z).length() < 190:
				counts[int(batch.multimesh.mesh is QuadMesh)] += 1
				check(batch.multimesh.custom_aabb.has_point(own), "its batch's box holds it")
	var near := Array(planet().get_chunk_plants(cell_in(1)).positions).filter(
		func(at): return Vector2(at.x - 512, at.z - 512).length() < 190
	)
	check(near.size() > 200, "there is a forest")
	check_equal(counts, [near.size(), near.size()], "the meshes and the impostors")
	check(_batches(stage).size() < 500, "%d batches are few" % _batches(stage).size())


func test_species_without_a_mesh_and_a_flora_without_species_draw_nothing():
	var species := PortolanSpecies.new()
	species.plant_type = 1
	var stage := await _forest_stage()
	for all in [[species], []]:
		var settings := with_species(all)
		settings.map_size = Vector2i(512, 256)
		stage.world.map = PortolanMap.generate(settings)
		stage.look_from(cell_in(1), 2, 0, 0)
		await settle(stage.world)
		check(
			_batches(stage).all(func(it): return it.multimesh.mesh is QuadMesh), "there is no mesh"
		)
	check_equal(_batches(stage), [], "the batches")


func test_bad_batch_index_is_reported():
	var chunk = (await _forest_stage()).world.get_node("Plants").get_chunks()[0]
	check(chunk.get_batch_buffer(-1).is_empty(), "there is no buffer")
	check_error("the index is -1")
