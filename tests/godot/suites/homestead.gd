extends Suite
## Plays the example `homestead` with keys and clicks. Places are metres from its start.

const EXAMPLE := preload("res://examples/homestead/homestead.tscn")
const PLOT := Vector2(20, 0)
const POND := Vector2(6, -26)
const HILL := Vector2(22, 40)

var _game: Node3D
var _world: PortolanWorld
var _walker: CharacterBody3D
var _folder := DirAccess.create_temp("homestead")
var _save := _folder.get_current_dir().path_join("homestead.save")


func test_the_walker_goes_where_the_mouse_has_turned_it() -> void:
	await _begin()
	var drag := InputEventMouseMotion.new()
	drag.button_mask = MOUSE_BUTTON_MASK_RIGHT
	drag.screen_relative.x = (_walker.camera.rotation.y + PI / 2) / _walker.RADIANS_PER_PIXEL
	get_viewport().push_input(drag, true)
	var from := _walker.position
	_send_key(KEY_W, true)
	await frames(60)
	_send_key(KEY_W, false)
	check_near(_walker.position.x - from.x, _walker.SPEED, 0.3, "the way east in a second")
	check(_walker.is_on_floor(), "it keeps to the ground")


func test_a_felled_tree_topples_and_can_be_walked_through() -> void:
	await _begin()
	var start: Vector2 = _game.start
	var plants := _world.get_plants_near(start.x, start.y, 15)
	var tree := Vector2(plants.positions[0].x, plants.positions[0].z)
	await _stand_at(tree + Vector2(3, 0))
	check(await _walk_toward(tree, 50) < 3, "the trunk stops the walker")

	await _stand_at(tree + Vector2(3, 0))
	await _click(tree, 1.5)
	check(plants.ids[0] not in _world.get_plants_near(start.x, start.y, 15).ids, "it is gone")
	var falling: Node3D = _game.get_node("Tools/Fell").get_child(0)
	check(falling.position.distance_to(_ground(tree)) < 0.1, "its copy stands in its place")
	check(await _walk_toward(tree, 60) > 4.5, "the walker passes where it stood")
	await frames(100)
	check(falling.basis.y.normalized().x < -0.95, "it lies away from the walker")
	await frames(260)
	check(not is_instance_valid(falling), "the copy is freed")

	await _press(KEY_Z)
	check_equal(_world.get_plants_near(start.x, start.y, 15).ids, plants.ids, "the wood, undone")


func test_a_planted_tree_can_be_felled() -> void:
	await _begin()
	await _press(KEY_2)
	await _click(PLOT)
	check_equal(_count_plants(PLOT, 1), 1, "the number of trees planted")
	await _click(PLOT + Vector2(-1.5, 0))
	check_equal(_message(), "A tree needs more room.", "the answer to a second one")
	await _press(KEY_1)
	await _click(PLOT, 1.5)
	check_equal(_count_plants(PLOT, 3), 0, "the number left")


func test_a_plot_is_level_and_its_cabin_goes_with_it() -> void:
	await _begin()
	var corners := [Vector2(4.5, 4.5), Vector2(-4.5, 4.5), Vector2(-4.5, -4.5), Vector2(4.5, -4.5)]
	var before := corners.map(func(corner): return _ground(PLOT + corner))
	await _press(KEY_3)
	await _click(PLOT)
	var cabin: Node3D = _game.get_node("Cabins").get_child(0)
	check(cabin.position.distance_to(_ground(PLOT)) < 0.3, "the cabin is where the click was")
	check(cabin.basis.z.x < -0.99, "it faces the walker")
	for corner in before:
		check_near(ray_height(_world, corner), cabin.position.y, 0.02, "a corner's collision")
	await _click(PLOT + Vector2(-6, 3))
	check_equal(_message(), "Too near a cabin.", "the answer to a second plot")

	await _press(KEY_Z)
	check_equal(_game.get_node("Cabins").get_child_count(), 0, "the number of cabins, undone")
	check_equal(corners.map(func(corner): return _ground(PLOT + corner)), before, "the ground")
	await _press(KEY_Z)
	check_equal(_message(), "There is nothing to undo.", "the answer to a second undo")


func test_a_pond_holds_water_but_not_on_a_hill() -> void:
	await _begin()
	await _press(KEY_4)
	await _stand_at(HILL + Vector2(0, -8))
	await _click(HILL)
	check("fills from the sea" in _message(), "it says why there is no pond on the hill")
	check_equal(_world.edits.get_count(), 0, "the number of edits")

	await _stand_at(POND + Vector2(0, 16))
	check_equal(_water(POND), -INF, "the water before")
	await _click(POND)
	check_equal(_water(POND), 0.0, "the pond's level")
	await _stand_at(POND)
	await frames(180)
	check_near(_walker.position.y, -_walker.WADING_DEPTH, 0.1, "the swimmer's height")
	await _walk_toward(POND + Vector2(0, 20), 240)
	check(_walker.position.y > 3, "the walker climbs out")


func test_a_path_clears_a_way_through_the_wood() -> void:
	await _begin()
	var start: Vector2 = _game.start
	var plants := _world.get_plants_near(start.x, start.y, 15)
	var tree := Vector2(plants.positions[0].x, plants.positions[0].z)
	await _press(KEY_6)
	await _click(Vector2(5, 0))
	await _press(KEY_ESCAPE)
	await _press(KEY_ENTER)
	for point in [tree + Vector2(4, 0), tree + Vector2(-4, 0)]:
		await _stand_at(point + Vector2(0, 1.5))
		await _click(point)
	check_equal(_world.edits.get_count(), 0, "the number of edits before Enter")
	await _press(KEY_ENTER)
	check_equal(_world.edits.get_count(), 1, "the number after it")
	check_equal(_count_plants(tree, 1), 0, "the number of trees on the path")
	var sides := [-0.5, 0.5].map(func(side): return _ground(tree + Vector2(0, side)).y)
	check_near(sides[0], sides[1], 0.02, "one side of the path")
	await _stand_at(tree + Vector2(4, 0))
	check(await _walk_toward(tree, 96) > 7.5, "the walker follows it")


func test_the_walker_stays_on_ground_that_is_raised_and_undone() -> void:
	await _begin()
	await _stand_at(PLOT)
	var before := _walker.position.y
	await _press(KEY_5)
	for heap in 4:
		await _click(PLOT + Vector2(0.5, 0))
	check_near(_walker.position.y, before + 3, 0.1, "the walker's height")
	check(_walker.is_on_floor(), "it stands")
	for heap in 4:
		await _press(KEY_Z)
	await frames(60)
	check_near(_walker.position.y, before, 0.1, "its height, undone")


func test_a_save_loads_into_a_fresh_game() -> void:
	await _begin()
	await _press(KEY_F9)
	check_equal(_message(), "Nothing is saved yet.", "the answer with no file")
	await _press(KEY_3)
	await _click(PLOT)
	await _stand_at(POND + Vector2(0, 16))
	await _press(KEY_4)
	await _click(POND)
	await _stand_at(POND)
	check_equal(_water(POND), 0.0, "the pond's level")
	await _press(KEY_F5)
	check_equal(_message(), "Saved.", "the answer")
	var bytes := _world.edits.to_bytes()
	var cabin: Transform3D = _game.get_node("Cabins").get_child(0).transform
	cabin.origin -= _ground(PLOT)

	_game.free()
	await _begin()
	await _press(KEY_F9)
	await frames(30)
	check_equal(_world.edits.to_bytes(), bytes, "the edits")
	check(_walker.position.distance_to(_ground(POND)) < 0.8, "the walker is back in the pond")
	var loaded: Transform3D = _game.get_node("Cabins").get_child(0).transform
	loaded.origin -= _ground(PLOT)
	check(loaded.is_equal_approx(cabin), "the cabin stands as it did")

	await _press(KEY_Z)
	await frames(30)
	check_equal(_water(POND), -INF, "the water, undone")
	check_near(_walker.position.y, _ground(POND).y, 0.1, "the walker's height on the filled pond")
	check_equal(_game.get_node("Cabins").get_child_count(), 1, "the number of cabins")


func test_a_damaged_save_changes_nothing() -> void:
	await _begin()
	await _press(KEY_F5)
	await _press(KEY_5)
	await _click(PLOT)
	var edits := _world.edits.to_bytes()
	var sound := FileAccess.get_file_as_bytes(_save)
	var flipped := sound.duplicate()
	flipped[-5] ^= 1
	for bytes in [flipped, sound.slice(0, 40), PackedByteArray()]:
		FileAccess.open(_save, FileAccess.WRITE).store_buffer(bytes)
		await _press(KEY_F9)
		check("damaged" in _message(), "it says that the save is damaged")
		check_equal(_world.edits.to_bytes(), edits, "the edits")
	_game.get_node("SaveFile").path = _save.path_join("no_folder/homestead.save")
	await _press(KEY_F5)
	check("Could not save" in _message(), "it says when it cannot save")


func _begin() -> void:
	get_window().size = Vector2i(1280, 720)
	_game = EXAMPLE.instantiate()
	_world = _game.get_node("World")
	_walker = _game.get_node("Walker")
	_world.map = planet()
	_game.get_node("SaveFile").path = _save
	add_child(_game)
	await until(_walker.is_on_floor, "the walker lands")
	await settle(_world)


func _ground(place: Vector2) -> Vector3:
	var x: float = _game.start.x + place.x
	var z: float = _game.start.y + place.y
	return _world.to_scene(x, _world.get_ground_height_at(x, z), z)


func _water(place: Vector2) -> float:
	return _world.get_water_level_at(_game.start.x + place.x, _game.start.y + place.y)


func _count_plants(at: Vector2, radius: float) -> int:
	return _world.get_plants_near(_game.start.x + at.x, _game.start.y + at.y, radius).ids.size()


func _message() -> String:
	return _game.get_node("Hud/%Message").text


func _stand_at(place: Vector2) -> void:
	_walker.stand_at(_game.start.x + place.x, _game.start.y + place.y)
	await settle(_world)
	await frames(15)


## Gives the metres that it has come.
func _walk_toward(place: Vector2, frame_count: int) -> float:
	var from := _walker.position
	_walker.camera.look_at(_ground(place))
	_send_key(KEY_W, true)
	await frames(frame_count)
	_send_key(KEY_W, false)
	return from.distance_to(_walker.position)


func _click(place: Vector2, height := 0.0) -> void:
	_walker.camera.look_at(_ground(place) + Vector3.UP * height)
	await frames(2)
	for is_pressed in [true, false]:
		var click := InputEventMouseButton.new()
		click.button_index = MOUSE_BUTTON_LEFT
		click.pressed = is_pressed
		click.position = get_viewport().get_visible_rect().get_center()
		get_viewport().push_input(click, true)
	await settle(_world)
	await frames(5)


func _press(key: Key) -> void:
	_send_key(key, true)
	_send_key(key, false)
	await settle(_world)


func _send_key(key: Key, is_pressed: bool) -> void:
	var event := InputEventKey.new()
	event.keycode = key
	event.physical_keycode = key
	event.pressed = is_pressed
	Input.parse_input_event(event)
	Input.flush_buffered_events()
