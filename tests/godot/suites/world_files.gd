extends Suite

const PATH := "user://ma planète.portolan"
const FLORA_PATH := "res://.godot/own_flora.tres"


func _exit_tree() -> void:
	for path in [PATH, FLORA_PATH]:
		DirAccess.remove_absolute(path)


func _own_flora() -> PortolanFlora:
	var species := PortolanSpecies.new()
	species.resource_name = "Box tree"
	species.mesh = BoxMesh.new()
	var flora := PortolanFlora.new()
	flora.species = [species]
	return flora


func _world_of_file(settings: PortolanSettings) -> PortolanWorld:
	var stage := Stage.new()
	stage.world.settings = settings
	stage.world.map_path = PATH
	add_child(stage)
	return stage.world


func test_saved_map_comes_back_with_its_settings_and_looks():
	var map := planet(1)
	check_equal(map.save_to_file(PATH), OK, "the result")
	var loaded := PortolanMap.load_from_file(PATH)
	var port := loaded.get_start_port()
	check_equal(loaded.get_fingerprint(), map.get_fingerprint(), "the fingerprint")
	check_equal(port.name, map.get_start_port().name, "the start port")
	check_equal(
		loaded.get_chunk_heights(port.cell, 0), map.get_chunk_heights(port.cell, 0), "terrain"
	)
	check_equal(
		loaded.get_chunk_plants(port.cell).positions,
		map.get_chunk_plants(port.cell).positions,
		"plants"
	)
	check_equal(loaded.get_flora().species[5].mesh, map.get_flora().species[5].mesh, "a mesh")
	var again := PortolanMap.generate(loaded.get_settings())
	check_equal(again.get_fingerprint(), map.get_fingerprint(), "the map of its settings")


func test_godot_and_rust_agree_on_the_default_planet():
	check_equal(planet().get_fingerprint(), "22db9976deb4e67a477d99bb2416a2f4", "the fingerprint")


func test_world_loads_its_file_in_place_of_its_settings():
	check_equal(PortolanMap.generate(small(4)).start_saving(PATH).get_result(), OK, "the result")
	var world := _world_of_file(small(9))
	await settle(world)
	check_equal(world.map.get_settings().seed, 4, "the seed")
	check(world.get_node("Terrain").get_chunks().size() > 100, "it streams")
	world.map_path = "user://none.portolan"
	world.regenerate()
	check("it cannot be opened" in await world.generation_failed, "a missing file is signalled")
	check_error("none.portolan")
	check_equal(world.map.get_settings().seed, 4, "the seed of the map that stays")


func test_own_species_find_their_looks_again():
	var settings := small()
	settings.flora = _own_flora()
	PortolanMap.generate(settings).save_to_file(PATH)
	check(PortolanMap.load_from_file(PATH).get_flora().species[0].mesh == null, "none are known")
	check_error('"Box tree" is not drawn')

	# The file's own numbers count, whatever has become of the species.
	settings.flora.species[0].radius = 9
	var world := _world_of_file(settings)
	await world.map_ready
	var species := world.map.get_flora().species[0]
	check(species.mesh is BoxMesh and species.radius == 4, "the world's flora gives the looks")

	ResourceSaver.save(settings.flora, FLORA_PATH)
	settings.flora = load(FLORA_PATH)
	PortolanMap.generate(settings).save_to_file(PATH)
	settings.flora = null
	check(
		PortolanMap.load_from_file(PATH).get_flora().species[0].mesh is BoxMesh, "so does its file"
	)


func test_bad_files_and_paths_are_named():
	var map := PortolanMap.generate(small())
	map.save_to_file(PATH)
	var sound := FileAccess.get_file_as_bytes(PATH)
	var changed := sound.duplicate()
	changed[5000] ^= 1
	var cases := {
		"truncated": sound.slice(0, 5000),
		"damaged": changed,
		"not a Portolan": "Hello".to_utf8_buffer()
	}
	for cause in cases:
		FileAccess.open(PATH, FileAccess.WRITE).store_buffer(cases[cause])
		check(PortolanMap.load_from_file(PATH) == null, "there is no map")
		check_error('planète.portolan": it is ' + cause)
	for path in ["user://no/such/folder.portolan", "", "user://"]:
		check_equal(map.save_to_file(path), ERR_FILE_CANT_WRITE, "the result")
		check_error("cannot be written")
