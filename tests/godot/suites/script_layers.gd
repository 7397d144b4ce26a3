extends ScriptLayerSuite

const EXAMPLES := "res://examples/layers/%s.gd"


func test_chunks_are_the_same_from_any_direction_and_across_the_wrap() -> void:
	var dots = _add("Dots", 300, 0)
	dots.generate = func(chunk):
		chunk.add_item(Vector3(chunk.size.x / 2, 0, 10), chunk.random.randi())
	var near = _add("Near", 500, 600)
	near.providers = {dots: 200}
	near.generate = func(chunk):
		chunk.data = chunk.get_items(dots, 200).map(func(it): return [it.position, it.value])
	await _go(100, 90_000)
	var first := _data_by_coord(near)
	check(first[Vector2i(0, 180)].any(func(it): return it[0].x < 0), "it reads past the wrap")
	check(dots.get_chunks().is_empty(), "a mere provider is not delivered")
	check(_report("Dots").get_count(PortolanLayerReport.READY) > 20, "but shows in the reports")
	var values := {}
	first[Vector2i(0, 180)].map(func(it): values[it[1]] = true)
	check_equal(values.size(), first[Vector2i(0, 180)].size(), "each chunk's own random value")

	for place in [Vector2(9000, 90_000), Vector2(-1500, 90_500), Vector2(100, 90_000)]:
		await _go(place.x, place.y)
	var second := _data_by_coord(near)
	for coord in first:
		check_equal(second.get(coord), first[coord], "chunk %s" % coord)


func test_chunks_and_nodes_live_as_long_as_they_are_needed() -> void:
	var made := []
	var base = _add("Base", 400, 0)
	base.generate = func(chunk): made.append(weakref(chunk))
	var top = _add("Top", 400, 500)
	top.providers = {base: 100}
	await _go(5000, 90_000)
	var first := made.duplicate()
	check(first.size() > 9 and first.all(func(it): return it.get_ref()), "providers are kept")
	for place in [Vector2(7100, 90_000), Vector2(9300, 90_000)]:
		await _go(place.x, place.y)
	await frames(20)
	check(not first.any(func(it): return it.get_ref()), "and freed once they are far")
	var corners: Array = top.get_chunks().map(func(it): return _world.to_scene(it.x, 0, it.z))
	var nodes: Array = top.get_children().map(func(it): return it.global_position)
	corners.sort()
	nodes.sort()
	check_equal(nodes, corners, "the built nodes")
	_world.map = PortolanMap.generate(small())
	await settle(_world)
	check(top.get_chunks().all(func(it): return it.map == _world.map), "a new map has new chunks")


func test_built_in_layers_can_be_read() -> void:
	var port := _world.map.get_start_port()
	var layer = _add("Reader", 1024, 1)
	layer.providers = {
		PortolanScriptLayer.TERRAIN: 50, _world.get_node("Plants"): 0, "towns": 0, "water": 9000
	}
	layer.generate = func(chunk):
		for at in [Vector2(-50, 1074), Vector2(1024, 0), Vector2(333.25, 71.5)]:
			var truth: float = chunk.map.get_height(chunk.x + at.x, chunk.z + at.y)
			check_equal(chunk.get_height(at.x, at.y), truth, "the height")
		var plants: Array = chunk.get_items("plants", 0).map(func(it): return it.position)
		check(plants == Array(chunk.map.get_chunk_plants(chunk.coord).positions), "the plants")
		check_equal(chunk.get_chunks("terrain", 50).size(), 9, "the terrain chunks")
		check(chunk.get_chunks("water", 9000)[0].value is PortolanWaterChunk, "there is water")
		chunk.data = chunk.get_items("towns", 0)
	await _go(port.x, port.z)
	var town: PortolanItem = _data_by_coord(layer)[port.cell][0]
	check_equal(town.value.port, port, "the town")
	check_equal(town.position, Vector3(fmod(port.x, 1024), 0, fmod(port.z, 1024)), "its position")


func test_a_script_error_fails_only_its_chunk() -> void:
	var layer = _add("Brittle", 100, 80)
	var nothing = null
	layer.generate = func(chunk):
		if chunk.coord == Vector2i(11, 900):
			nothing.explode()
	await _go(1050, 90_050)
	check_error("explode")
	check_error('chunk (11, 900) of layer "Brittle" failed: its script had an error')
	check_equal(layer.get_chunks().size(), 8, "the other chunks")
	check_equal(_report("Brittle").get_count(PortolanLayerReport.FAILED), 1, "the failed ones")


func test_bad_reads_fail_the_chunk_and_name_the_fix() -> void:
	var layer = _add("Greedy", 100, 1)
	layer.providers = {"terrain": 10}
	var mistakes := {
		"declare a padding of at least 30": func(chunk): chunk.get_chunks("terrain", 30),
		"add it in _get_providers": func(chunk): chunk.get_items("plants", 0),
		"is no provider": func(chunk): chunk.get_items(null, 0),
		"not finite": func(chunk): chunk.get_height(NAN, 0),
		"x and z must be from 0": func(chunk): chunk.add_item(Vector3(100, 0, 0), 1),
		"on purpose": func(chunk): chunk.fail("on purpose"),
	}
	for message in mistakes:
		layer.generate = mistakes[message]
		layer.regenerate()
		await _go(1050, 90_050)
		check_error(message)
		check(layer.get_chunks().is_empty(), "the chunk fails")
	layer.generate = func(_chunk): pass
	layer.regenerate()
	await settle(_world)
	layer.get_chunks()[0].get_height(0, 0)
	check_error("works only during _generate")


func test_a_wrongly_declared_layer_leaves_the_others_working() -> void:
	var sound = _add("Sound", 100, 1)
	var odd = _add("Odd", 100, 1)
	for case in [
		["chunk_size is 0", 0, 1, {}],
		["distance is NaN", 100, NAN, {}],
		["must be from 0 to 6400 m", 100, 1e9, {}],
		["a padding is -1", 100, 1, {sound: -1}],
		["must be a number of metres", 100, 1, {sound: "far"}],
		["in a cycle: Odd -> Odd", 100, 1, {odd: 0}],
		['"soup" is no provider', 100, 1, {"soup": 0}],
		["lessen its distance", 1000, 50_000, {"plants": 0}],
	]:
		odd.chunk_size = case[1]
		odd.distance = case[2]
		odd.providers = case[3]
		await _go(1050, 90_050)
		check_error(case[0])
		check(odd.get_chunks().is_empty() and sound.get_chunks().size() == 1, "only it is out")


func test_a_script_may_take_its_layer_or_its_world_away() -> void:
	var layer = _add("Restless", 100, 300)
	var deeds := [
		layer.regenerate,
		func(): _world.map = PortolanMap.generate(small()),
		func(): _stage.remove_child(_world),
	]
	layer.generate = func(_chunk):
		if not deeds.is_empty():
			deeds.pop_front().call()
	await until(deeds.is_empty, "each is done from within _generate")
	_stage.add_child(_world)
	await settle(_world)
	check(layer.get_chunks().size() > 30, "it recovers")
	layer.generate = func(_chunk): _world.queue_free()
	layer.regenerate()
	await until(func(): return not is_instance_valid(_world), "the world is freed")


func test_example_lighthouses_keep_their_distance_across_chunk_borders() -> void:
	var lighthouses = load(EXAMPLES % "lighthouses").new()
	lighthouses.headlands = _add("Headlands", 1024, 0, load(EXAMPLES % "headlands").new())
	_add("Lighthouses", 2048, 16_000, lighthouses)
	_world.frame_budget_ms = 50
	await settle(_world)
	var towers: Array = lighthouses.find_children("Lighthouse*", "Node3D", true, false)
	check(towers.size() >= 4, "there are lighthouses (%d)" % towers.size())
	for tower in towers:
		var at: Vector3 = tower.global_position
		check_near(at.y, _world.get_ground_height(at), 0.01, "its foot")
		for other in towers:
			var away: Vector3 = (other.global_position - at) * Vector3(1, 0, 1)
			check(other == tower or away.length() >= 2500, "they are apart")


func test_example_scene_runs() -> void:
	_stage.free()
	var example: Node = load("res://examples/layers/layers.tscn").instantiate()
	example.get_node("World").map = planet()
	add_child(example)
	await settle(example.get_node("World"))
	check(example.find_children("Lighthouse", "", true, false).size() > 0, "it has a lighthouse")
	check(example.find_children("*", "NavigationRegion3D", true, false).size() > 9, "and regions")


func test_example_navigation_leads_across_chunks() -> void:
	_add("Navigation", 128, 300, load(EXAMPLES % "navigation").new())
	var place := (Stage.RAINFOREST_COAST + Vector2(1.5, 0)) * 1024
	await _go(place.x, place.y)
	var ends := [-200, 200].map(func(east): return _world.to_scene(place.x + east, 0, place.y))
	ends = ends.map(func(at): return at + Vector3.UP * _world.get_ground_height(at))
	var space := _world.get_world_3d().navigation_map
	var arrives := func():
		if NavigationServer3D.map_get_iteration_id(space) == 0:
			return false
		var path := NavigationServer3D.map_get_path(space, ends[0], ends[1], true)
		return (
			path.size() > 1
			and path[0].distance_to(ends[0]) < 2
			and path[-1].distance_to(ends[1]) < 2
		)
	await until(arrives, "a path leads through four chunks")
