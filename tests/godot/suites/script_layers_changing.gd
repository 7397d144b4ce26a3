extends ScriptLayerSuite
## Layers share one graph, in which a change touches only what reads it.

var _made := []


## Logs each chunk that it makes, whose data is the number of those before.
func _logging(title: String, distance: float, providers := {}):
	var layer = _add(title, 100, distance)
	layer.providers = providers
	layer.generate = func(chunk):
		chunk.data = _made.size()
		_made.append([title, chunk.coord])
	return layer


## The names of the layers that a change makes chunks of.
func _touched_by(change: Callable) -> Array:
	_made.clear()
	change.call()
	await settle(_world)
	var titles := {}
	_made.map(func(it): titles[it[0]] = true)
	var sorted := titles.keys()
	sorted.sort()
	return sorted


func test_built_in_layers_declare_what_they_read() -> void:
	var reader = _logging("Reader", 1, {"terrain": 30, "plants": 5})
	await _go(1050, 90_050)
	check_equal(Array(_report("collision").providers), ["ground 0"], "what collision reads")
	for title in ["ground 0", "towns", "trunks", "plant meshes", "impostors 5", "plants"]:
		check_equal(Array(_report(title).providers), ["terrain 0"], "what %s reads" % title)
	check(_report("towns").paddings[0] > 150, "a town reads the ground around its port")
	check_equal(Array(_report(reader.name).providers), ["terrain 0", "plants"], "a script's")
	check_equal(Array(_report(reader.name).paddings), [30.0, 5.0], "its paddings")
	var names: Array = _world.get_layer_reports().map(func(it): return it.name)
	check_equal(names.count("terrain 0"), 1, "the layers of terrain that they all share")


func test_a_change_touches_only_its_layer_and_its_readers() -> void:
	var base = _logging("Base", 0)
	var top = _logging("Top", 150, {base: 10})
	var other = _logging("Other", 150, {"terrain": 0})
	await _go(1050, 90_050)
	var untouched: Array = other.get_chunks()
	check_equal(await _touched_by(base.regenerate), ["Base", "Top"], "regenerating a provider")
	check_equal(await _touched_by(top.regenerate), ["Top"], "regenerating a reader")
	check_equal(await _touched_by(func(): base.chunk_size = 70), ["Base", "Top"], "resizing")
	check_equal(await _touched_by(_logging.bind("New", 1, {base: 0})), ["New"], "adding")
	check_equal(await _touched_by(_world.get_node("New").free), [], "removing")
	check_equal(await _touched_by(func(): top.distance = 60), [], "coming closer")
	check_equal(top.get_chunks().size(), 9, "the chunks within the new distance and its margin")
	check_equal(other.get_chunks(), untouched, "the other layer's chunks")


func test_reader_comes_back_with_its_provider() -> void:
	var base = _logging("Base", 0)
	var top = _logging("Top", 1, {base: 0})
	await _go(1050, 90_050)
	_world.remove_child(base)
	await settle(_world)
	check_error("is no provider")
	check(top.get_chunks().is_empty(), "the reader is left out")
	check_equal(await _touched_by(_logging.bind("New", 1)), ["New"], "that is not logged twice")
	check_equal(await _touched_by(_world.add_child.bind(base)), ["Base", "Top"], "it recovers")


func test_a_change_to_an_area_reaches_its_readers_across_the_wrap() -> void:
	var base = _logging("Base", 0)
	var top = _logging("Top", 400, {base: 10})
	await _go(50, 90_050)
	var before := _data_by_coord(top)
	await _touched_by(base.regenerate_area.bind(-20, 90_050, 5))
	var last := ceili(_world.map.get_circumference() / 100) - 1
	var expected := [["Base", Vector2i(last, 900)]]
	for x in [0, last - 1, last]:
		expected += [899, 900, 901].map(func(z): return ["Top", Vector2i(x, z)])
	_made.sort()
	check_equal(_made, expected, "the chunks that are made again")
	check_equal(_data_by_coord(top).size(), before.size(), "the number of chunks")
	base.regenerate_area(NAN, 0, 1)
	check_error("the position must be finite")


func test_a_chunk_stays_until_its_successor_is_ready() -> void:
	var layer = _logging("Layer", 250)
	await _go(1050, 90_050)
	var before := _data_by_coord(layer)
	var signals := []
	layer.chunk_released.connect(func(chunk): signals.append(["released", chunk.coord]))
	layer.chunk_ready.connect(func(chunk): signals.append(["ready", chunk.coord]))
	_world.frame_budget_ms = 0
	layer.regenerate()
	var count := 0
	while not _world.is_settled():
		await frames(1)
		count += 1
		var nodes: Array = layer.get_children().filter(
			func(it): return not it.is_queued_for_deletion()
		)
		check_equal(
			[layer.get_chunks().size(), nodes.size()], [before.size(), before.size()], "all"
		)
	check(count > before.size(), "it took many frames")
	var after := _data_by_coord(layer)
	check(before.keys().all(func(it): return after[it] > before[it]), "every chunk is new")
	for index in range(0, signals.size(), 2):
		check_equal(
			signals[index], ["released", signals[index + 1][1]], "the signal before a chunk's"
		)


func test_a_change_in_every_frame_shows_and_starves_nothing() -> void:
	await _go(1050, 90_050)
	var brush = _logging("Brush", 1)
	var other = _logging("Other", 300)
	var shown := []
	brush.chunk_ready.connect(shown.append)
	var paint := func():
		brush.regenerate_area(1050, 90_050, 1)
		other.distance = 300
		return shown.size() > 20 and other.get_chunks().size() > 30
	var deadline := Engine.get_process_frames() + 1000
	while not paint.call() and Engine.get_process_frames() < deadline:
		await frames(1)
		OS.delay_msec(1)
	check(paint.call(), "both layers go on")


func test_a_layer_that_comes_back_does_not_get_its_old_chunks() -> void:
	var layer = _logging("Layer", 150)
	await _go(1050, 90_050)
	var old: Array = layer.get_chunks()
	var announced := []
	layer.chunk_ready.connect(announced.append)
	_world.remove_child(layer)
	_world.add_child(layer)
	await settle(_world)
	check(not announced.is_empty() and not announced.any(old.has), "all its chunks are new")


func test_no_successor_comes_if_a_release_changes_the_map() -> void:
	var layer = _logging("Layer", 1)
	await _go(1050, 90_050)
	var maps := []
	layer.chunk_ready.connect(func(chunk): maps.append(chunk.map))
	var other := PortolanMap.generate(small())
	layer.chunk_released.connect(func(_chunk): _world.map = other, CONNECT_ONE_SHOT)
	layer.regenerate()
	await settle(_world)
	check(not maps.is_empty() and maps.all(func(it): return it == other), "only the new map's come")


func test_a_kind_that_the_library_lacks_is_named() -> void:
	var script := GDScript.new()
	script.source_code = 'extends PortolanLayer\nfunc _get_kind(): return &"reefs"'
	script.reload()
	_world.add_child(script.new())
	check_error('the library has no kind "reefs"')


func test_noise_has_no_seam_and_refuses_bad_numbers() -> void:
	var noise := _world.map.get_noise("camps", 300, 3)
	var lap := _world.map.get_circumference()
	check_equal(noise.get_value(lap + 12.5, 77), noise.get_value(12.5, 77), "the value a lap on")
	check(noise.get_value(12.5, 77) != noise.get_value(112.5, 77), "it varies")
	check_equal(_world.map.get_noise("camps", 0, 3), null, "noise of no size")
	check_error("feature_size is 0")
	noise.get_value(NAN, 0)
	check_error("must be finite")
