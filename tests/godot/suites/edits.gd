extends Suite
## Edits from a script: queries, chunks, keeping them, and what follows them.

const X := Stage.WOOD.x
const Z := Stage.WOOD.y

var _stage := Stage.new()
var _world := _stage.world
var _edits := _world.edits
var _dropped: PortolanEdits


func _ready() -> void:
	_world.map = planet()
	var viewer := PortolanViewer.new()
	viewer.view_distance = 1500
	_stage.camera.add_child(viewer)
	add_child(_stage)
	_world.teleport(_stage.camera, X, 730, Z)


func _height(x := X, z := Z) -> float:
	return _world.get_ground_height(_world.to_scene(x, 0, z))


## What each layer's chunks hold, by their places.
func _drawn() -> Dictionary:
	await settle(_world)
	var all := {}
	for chunk in _world.get_node("Terrain").get_chunks():
		all[[chunk.lod, chunk.x, chunk.z]] = hash(chunk.get_heights())
	for chunk in _world.get_node("Plants").get_chunks():
		for batch in chunk.get_batch_count():
			all[[chunk.x, chunk.z, hash(chunk.get_batch_buffer(batch))]] = true
	return all


func test_queries_have_an_edit_at_once_and_the_map_never():
	var before := _height()
	var id := _edits.level(X, Z, 3, 720, 2)
	check_equal([_height(), _world.get_ground_height_at(X + 3, Z)], [720.0, 720.0], "the pad")
	check_equal(planet().get_height(X, Z), before, "the map's height")
	check(_edits.get_bounds(id).is_equal_approx(Rect2(X - 5, Z - 5, 10, 10)), "its bounds")
	check(_edits.remove(id), "it is removed")
	check_equal(_height(), before, "the height without it")


func test_chunks_follow_edits_and_their_removal():
	var untouched := await _drawn()
	_edits.raise(X, Z, 300, 40, 200)
	_edits.clear_plants(X, Z, 30)
	var edited := await _drawn()
	for lod in [-3, 0, 2, 4]:
		var differs := func(key): return key[0] == lod and edited[key] != untouched.get(key)
		check(edited.keys().any(differs), "level of detail %d shows it" % lod)

	_world.teleport(_stage.camera, X + 60_000, 730, Z)
	await settle(_world)
	_world.teleport(_stage.camera, X, 730, Z)
	var again := await _drawn()
	check(again.keys().all(func(it): return again[it] == edited.get(it)), "new chunks are alike")
	_edits.clear()
	var restored := await _drawn()
	check(restored.keys().all(func(it): return restored[it] == untouched.get(it)), "all is back")


func test_felling_a_tree_brings_only_the_chunks_that_held_it():
	await settle(_world)
	var arrivals := []
	for layer in ["Terrain", "Plants"]:
		_world.get_node(layer).chunk_ready.connect(arrivals.append)
	var plants := _world.get_plants_near(X, Z, 20)
	_edits.remove_plant(plants.ids[0])
	await settle(_world)
	check_equal(arrivals.size(), 2, "the chunks that came: one of meshes and one of impostors")
	check_equal(_world.get_plants_near(X, Z, 20).ids, plants.ids.slice(1), "the plants left")


func test_bad_values_are_named_and_change_nothing():
	_edits.raise(X, Z, 5, 1, 0)
	var bytes := _edits.to_bytes()
	var attempts := {
		"radius is -2": _edits.raise.bind(X, Z, -2, 1, 0),
		"radius is 9000": _edits.clear_plants.bind(X, Z, 9000),
		"height is NaN": _edits.level.bind(X, Z, 2, NAN, 0),
		"surface is 10": _edits.paint.bind(X, Z, 2, 10),
		"less than the map's 34": _edits.add_plant.bind(34, X, Z),
		"area is null": _edits.cut_hole_area.bind(null),
		"resize it":
		_edits.stamp.bind(
			PortolanArea.rectangle(X, Z, Vector2.ONE), Image.create(2000, 2, false, 0), 1
		),
		"number of points is 0": _edits.lay_path.bind(X, Z, PackedVector3Array(), 2),
	}
	for message in attempts:
		check_equal(attempts[message].call(), -1, "the id")
		check_error(message)
	check(not _edits.remove_all([1, 77]), "nothing is removed")
	check_error("there is no edit 77")
	var damaged := bytes.duplicate()
	damaged[-3] ^= 1
	check_equal(_edits.apply_bytes(damaged), ERR_INVALID_DATA, "the result")
	check_error("damaged")
	check_equal(PortolanEdits.from_bytes(bytes.slice(0, 70)), null, "what half the bytes give")
	check_error("truncated")
	check_equal(_edits.to_bytes(), bytes, "the list")


func test_stamp_reads_ordinary_and_float_images():
	for format in [Image.FORMAT_RGB8, Image.FORMAT_RF]:
		var image := Image.create(4, 4, true, format)
		image.fill(Color(0.2, 1, 1))
		var before := _height()
		_edits.stamp(PortolanArea.rectangle(X, Z, Vector2(9, 9)), image, 10)
		check_near(_height() - before, 2, 1e-3, "the rise")


func test_client_follows_a_server_by_its_changes():
	var server := PortolanEdits.new()
	var first := server.raise(X, Z, 5, 3, 0)
	_edits.apply_bytes(server.to_bytes())
	server.level(X + 20, Z, 5, 650, 0)
	server.remove(first)
	check_equal(_edits.apply_bytes(server.get_changes_since(_edits.get_revision())), OK, "it")
	check_equal([_height(), _height(X + 20)], [planet().get_height(X, Z), 650.0], "the ground")
	check_equal(_edits.to_bytes(), server.to_bytes(), "the client's bytes")


func test_undone_edits_can_be_redone_from_a_copy():
	var ids := PackedInt64Array([_edits.level(X, Z, 5, 710, 0), _edits.raise(X, Z, 5, 2, 0)])
	var stroke := _edits.copy(ids)
	_edits.remove_all(ids)
	check_equal(_edits.append(stroke), _edits.get_ids(), "the new ids")
	check_equal(_height(), 712.0, "the height")
	check_equal(_edits.append(_edits).size(), 2, "what a list adds of itself")


func test_scene_and_resource_keep_edits_and_a_game_does_not_change_the_scene():
	var scene := PackedScene.new()
	var world := PortolanWorld.new()
	scene.pack(world)
	check_equal(scene.get_state().get_node_property_count(0), 0, "what an unedited world stores")
	world.edits.level(X, Z, 5, 710, 0)
	world.edits.protects_channels = false
	scene.pack(world)
	for path in ["user://edited.tscn", "user://edited.scn"]:
		ResourceSaver.save(scene, path)
		var loaded: PackedScene = load(path)
		for play in 2:
			var copy: PortolanWorld = loaded.instantiate()
			check_equal(copy.edits.to_bytes(), world.edits.to_bytes(), "the edits in " + path)
			copy.edits.clear()
			copy.free()
	ResourceSaver.save(world.edits, "user://edits.tres")
	_world.edits = load("user://edits.tres")
	check_equal([_height(), _world.edits.protects_channels], [710.0, false], "what is loaded")
	world.free()
	_world.edits = null
	check_equal([_world.edits.get_count(), _height()], [0, planet().get_height(X, Z)], "the rest")


func test_stored_bytes_that_cannot_be_read_are_stored_again():
	var bytes := _edits.to_bytes()
	bytes[-1] ^= 1
	_edits._data = bytes
	check_error("damaged")
	check_equal(_edits._data, bytes, "what would be saved")


func test_another_map_gets_a_warning_and_the_edits_are_kept():
	_edits.level(5000, 9000, 5, 77, 0)
	_world.map = PortolanMap.generate(small(3))
	check_error("made on another map")
	check_equal(_world.get_ground_height_at(5000, 9000), 77.0, "the pad on the new map")
	_edits.map_fingerprint = ""
	check_equal(_edits.map_fingerprint, _world.map.get_fingerprint(), "the map that it accepts")


func test_caller_is_told_when_a_channel_holds_an_edit_back():
	var port := planet().get_start_port()
	var held := []
	_edits.held_back.connect(held.append)
	_edits.raise(X, Z, 9, 50, 0)
	var id := _edits.level(port.berth_x, port.berth_z, 9, 5, 0)
	check_equal([held, _edits.is_held_back(id)], [[id], true], "what is held back")
	check_equal(_world.get_water_level_at(port.berth_x, port.berth_z), 0.0, "the berth's water")
	_edits.protects_channels = false
	check_equal(_world.get_water_level_at(port.berth_x, port.berth_z), -INF, "unprotected, it")


func test_waves_die_on_raised_sea_floor():
	var port := planet().get_start_port()
	var berth := _world.to_scene(port.berth_x, 0, port.berth_z)
	_stage.blow(15, 0)
	check(_stage.sea.get_displacement(berth).length() > 0.01, "there are waves at first")
	_edits.protects_channels = false
	_edits.level(port.berth_x, port.berth_z, 30, 2, 0)
	check_equal(_stage.sea.get_displacement(berth), Vector3.ZERO, "the waves on the new island")


func test_sea_follows_edits_after_the_same_map_is_set_again():
	_stage.sea.get_surface()
	_world.map = planet()
	test_waves_die_on_raised_sea_floor()


func test_handler_may_drop_a_resource_or_set_what_is_set_already():
	var kept := {}
	_edits.raise(X, Z, 1, 1, 0)
	for change in [
		func(): kept.edits.raise(X, Z, 1, 1, 0),
		func(): kept.edits.apply_bytes(_edits.to_bytes()),
		func(): kept.settings.seed = 5
	]:
		kept.merge({edits = PortolanEdits.new(), settings = PortolanSettings.new()}, true)
		for resource in kept.values():
			resource.changed.connect(func(): kept.clear())
		change.call()
		check(kept.is_empty(), "the handler has run")
	_dropped = PortolanEdits.new()
	_dropped.changed.connect(func(): _dropped = null)
	_dropped.raise(X, Z, 1, 1, 0)
	check_equal(_dropped, null, "the list that only a variable held")
	await frames(2)

	_edits.changed.connect(_edits.set_protects_channels.bind(true))
	_edits.changed.connect(_edits.clear)
	_edits.raise(X, Z, 1, 1, 0)
	check_equal(_edits.get_count(), 0, "what a handler that clears leaves")


func test_anchor_follows_the_ground():
	var anchor := PortolanAnchor.new()
	anchor.x = X
	anchor.z = Z
	_stage.add_child(anchor)
	_edits.level(X + planet().get_circumference(), Z, 5, 711, 0)
	await settle(_world)
	check_equal(anchor.position.y, 711.0, "its height")


func test_export_and_map_viewer_show_edits():
	var viewer := PortolanMapViewer.new()
	viewer.size = Vector2(200, 200)
	viewer.world = _world
	add_child(viewer)
	viewer.look_at_place(X, Z, 8)
	var picture := viewer.find_child("Picture", true, false)
	await until(picture.is_complete, "the map is drawn")
	var tile := Vector3i(X / 1024, Z / 1024, 0)
	var before = picture._tiles._textures[tile]
	_edits.level(X, Z, 1100, 1234, 0)
	await settle(_world)
	await until(picture.is_complete, "the map is drawn again")
	check(picture._tiles._textures[tile] != before, "the tile is new")
	var corner := (Stage.WOOD / 1024).round()
	check_equal(picture._images.elevation.get_pixelv(corner).r, 1234.0, "the map's corner")

	var raster := PortolanRaster.from_ground(_world, X, Z, Vector2i(9, 9), -3)
	check_equal([raster.spacing, raster.get_image().get_pixel(4, 4).r], [1.0, 1234.0], "the export")
