extends ScriptLayerSuite
## Quitting in the middle of a chunk is tested from outside, by `tests/quitting`.

const RELOADED := """
extends PortolanScriptLayer
var entered: Semaphore
var stalls := true

func _generate(chunk: PortolanChunk) -> void:
	entered.post()
	while stalls and not chunk.is_cancelled():
		OS.delay_msec(20)
	chunk.data = "%s"
"""
const SAYS_ITS_THREAD := """
extends PortolanScriptLayer

func _generate(chunk: PortolanChunk) -> void:
	chunk.data = Thread.is_main_thread()
"""
const HELPER := """
static func stall(chunk: PortolanChunk, entered: Semaphore) -> void:
	entered.post()
	while not chunk.is_cancelled():
		_pause()
	_pause()

static func _pause() -> void:
	OS.delay_msec(20)
"""

var _entered := Semaphore.new()
var _left := Semaphore.new()


func _add_on_workers(title: String, distance: float, generate: Callable):
	var layer = _add(title, 100, distance)
	layer.runs_on_workers = true
	layer.generate = generate
	return layer


## Goes on until it is cancelled. It is static, since Godot would not free a suite that is running.
static func _stall(chunk: PortolanChunk, world: PortolanWorld, semaphores: Array) -> void:
	semaphores[0].post()
	while not chunk.is_cancelled():
		chunk.get_height(1, 1)
		OS.delay_msec(1)
	# By now the main thread is waiting, and would do so for ever if it had the world borrowed.
	OS.delay_msec(30)
	world.get_ground_height(Vector3.ZERO)
	semaphores[1].post()


func _stalled_layer():
	var layer = _add_on_workers("Stalled", 1, _stall.bind(_world, [_entered, _left]))
	layer.providers = {"terrain": 0}
	_world.teleport(_stage.camera, 1050, 50, 90_050)
	await _until_entered()
	return layer


func _until_entered() -> void:
	var has_entered := [false]
	var ask := func():
		has_entered[0] = has_entered[0] or _entered.try_wait()
		return has_entered[0]
	await until(ask, "the script is in the middle of a chunk")


func _describe(chunk: PortolanChunk, dots: PortolanLayer) -> void:
	var seen := [chunk.random.randi(), chunk.get_height(50, 50)]
	for provider in [dots, "plants", "towns"]:
		seen.append(chunk.get_items(provider, 90).map(func(it): return it.position))
	for provider in [dots, "terrain", "water", "plants"]:
		seen.append(chunk.get_chunks(provider, 90).map(func(it): return it.value.get_class()))
	chunk.data = [seen, Thread.is_main_thread()]


func test_workers_make_the_chunks_that_the_main_thread_would() -> void:
	_world.settings.thread_count = 4
	_world.map = planet()
	var add_dot := func(chunk): chunk.add_item(Vector3(chunk.random.randf() * 99, 0, 1), null)
	var dots = _add_on_workers("Dots", 0, add_dot)
	var layer = _add("Reader", 100, 400)
	layer.providers = {dots: 90, "terrain": 90, "water": 90, "plants": 90, "towns": 90}
	layer.generate = _describe.bind(dots)
	var port := _world.map.get_start_port()
	await _go(port.x, port.z)
	var on_main := _data_by_coord(layer)
	check(on_main.values().all(func(it): return it[1]), "by default it runs on the main thread")

	layer.runs_on_workers = true
	layer.regenerate()
	layer.chunk_ready.connect(func(_chunk): check(Thread.is_main_thread(), "it is built there"))
	await settle(_world)
	var on_workers := _data_by_coord(layer)
	check(on_main.size() > 50, "there are chunks")
	for coord in on_main:
		check_equal(on_workers[coord], [on_main[coord][0], false], "chunk %s" % coord)


func test_reports_leave_out_the_time_that_a_chunk_waits_for_a_thread() -> void:
	_world.settings.thread_count = 1
	_world.map = planet()
	_add_on_workers("Queued", 200, func(_chunk): OS.delay_msec(10))
	var started := Time.get_ticks_msec()
	await _go(1050, 90_050)
	var report := _report("Queued")
	var sum := report.mean_ms * report.get_count(PortolanLayerReport.READY)
	check(report.mean_ms >= 10, "it has the time of the script")
	check(sum <= Time.get_ticks_msec() - started + 1, "one thread's times do not overlap")


func test_an_error_on_a_worker_fails_only_its_chunk() -> void:
	_world.settings.thread_count = 4
	_world.map = planet()
	var nothing = null
	var generate := func(chunk):
		OS.delay_msec(5)
		if chunk.coord == Vector2i(11, 900):
			nothing.explode()
		elif chunk.coord == Vector2i(9, 900):
			chunk.get_height(0, 0)
	var layer = _add_on_workers("Brittle", 80, generate)
	await _go(1050, 90_050)
	check_error("explode")
	check_error('chunk (11, 900) of layer "Brittle" failed: its script had an error')
	check_error('chunk (9, 900) of layer "Brittle" failed: it read a layer that is not one of')
	check_equal(layer.get_chunks().size(), 7, "the other chunks")


func _recurse(chunk: PortolanChunk) -> void:
	_recurse(chunk)


func test_endless_recursion_on_a_worker_is_an_error_and_no_crash() -> void:
	_add_on_workers("Endless", 1, _recurse)
	await _go(1050, 90_050)
	var messages := errors.take_all()
	# Godot prints these itself, since its stack is too full to call the test's logger.
	for line in 2:
		print("expected error: SCRIPT ERROR: Stack overflow")
	messages.map(func(it): print("expected error: ", it.get_slice("\n", 0)))
	check(messages.any(func(it): return "Endless" in it and "Stack overflow" in it), "it is named")


func test_a_slow_script_holds_up_neither_frames_nor_the_ground() -> void:
	var layer = await _stalled_layer()
	var viewer: PortolanViewer = _stage.camera.get_child(0)
	var far := PortolanViewer.new()
	_stage.add_child(far)
	far.position = viewer.global_position + Vector3(1500, 0, 0)
	await until(far.is_ground_ready, "another viewer gets its ground")
	check(not _left.try_wait() and layer.get_chunks().is_empty(), "the script is still at work")


func test_a_slow_script_does_not_hold_up_those_on_the_main_thread() -> void:
	var stalled = await _stalled_layer()
	stalled.distance = 6000
	var quick = _add("Quick", 1000, 5000)
	await until(func(): return quick.get_chunks().size() > 90, "the other layer is made")


func test_loading_a_new_script_interrupts_nothing() -> void:
	await _stalled_layer()
	var path := "user://unrelated.gd"
	FileAccess.open(path, FileAccess.WRITE).store_string("extends Node")
	check(load(path) is GDScript and not _left.try_wait(), "the script is still at work")
	DirAccess.remove_absolute(path)


func test_a_new_script_does_not_inherit_the_old_ones_threads() -> void:
	var layer = await _stalled_layer()
	var script := GDScript.new()
	script.source_code = SAYS_ITS_THREAD
	script.reload()
	layer.set_script(script)
	await settle(_world)
	var chunks: Array = layer.get_chunks()
	check(
		chunks.size() > 9 and chunks.all(func(it): return it.data and it.size.y == 512), "defaults"
	)


func test_a_chunk_that_is_no_longer_wanted_is_cancelled() -> void:
	var layer = await _stalled_layer()
	layer.distance = 0
	await settle(_world)
	_left.wait()
	await frames(5)
	check(layer.get_chunks().is_empty(), "what it made is thrown away")


func test_a_layer_can_be_taken_away_in_the_middle_of_a_chunk() -> void:
	var deeds := {
		"queue_free": func(layer): layer.queue_free(),
		"remove_child": func(layer): _world.remove_child(layer),
		"set_script": func(layer): layer.set_script(null),
		"script": func(layer): layer.script = null,
	}
	for deed in deeds:
		var layer = await _stalled_layer()
		deeds[deed].call(layer)
		if deed == "queue_free":
			await until(func(): return not _world.has_node("Stalled"), "it is freed")
		check(_left.try_wait(), "%s has waited for the script" % deed)
		if is_instance_valid(layer):
			layer.free()
		await settle(_world)


func test_godot_refuses_free_in_the_middle_of_a_chunk_and_nothing_is_lost() -> void:
	var layer = await _stalled_layer()
	(func(): layer.free()).call()
	check_error("locked")
	check_error("locked")
	check(is_instance_valid(layer) and not _left.try_wait(), "the layer goes on")


func test_the_map_or_the_world_can_go_in_the_middle_of_a_chunk() -> void:
	await _stalled_layer()
	_world.map = planet()
	await _world.map_ready
	check(_left.try_wait(), "the former map's script has ended before map_ready")
	await _until_entered()
	_stage.free()
	check(_left.try_wait(), "freeing the world has waited for the script")


func test_a_script_that_waits_for_the_rendering_server_cannot_hang_its_layer() -> void:
	var mesh := RenderingServer.mesh_create()
	var ask_the_server := func(chunk):
		_stall(chunk, _world, [_entered, _left])
		RenderingServer.mesh_get_surface_count(mesh)
	var layer = await _stalled_layer()
	layer.generate = ask_the_server
	layer.regenerate()
	await _until_entered()
	_world.remove_child(layer)
	check(_left.try_wait() and _left.try_wait(), "both scripts have ended")
	layer.free()
	RenderingServer.free_rid(mesh)


func test_reloading_its_script_in_the_middle_of_a_chunk_gives_the_new_chunks() -> void:
	var script := GDScript.new()
	script.source_code = RELOADED % "first"
	script.reload()
	var layer = script.new()
	layer.entered = _entered
	layer.runs_on_workers = true
	_add("Reloaded", 100, 1, layer)
	_world.teleport(_stage.camera, 1050, 50, 90_050)
	for version in ["second", "third"]:
		layer.stalls = true
		layer.regenerate()
		await _until_entered()
		script.source_code = RELOADED % version
		check_equal(script.reload(true), OK, "reloading")
		layer.stalls = false
		await settle(_world)
		check_equal(_data_by_coord(layer).values(), [version], "the chunks")
		while _entered.try_wait():
			pass

	script.source_code = RELOADED % "last"
	script.reload(true)
	await settle(_world)
	check_equal(_data_by_coord(layer).values(), ["last"], "the chunks of a layer that was at rest")


## A game that the editor runs does so when a script is saved.
func test_any_script_can_be_read_again_from_its_file_in_the_middle_of_a_chunk() -> void:
	var path := "user://reloaded_helper.gd"
	FileAccess.open(path, FileAccess.WRITE).store_string(HELPER)
	var helper: GDScript = load(path)
	var layer = _add_on_workers("Helped", 1, Callable(helper, "stall").bind(_entered))
	_world.teleport(_stage.camera, 1050, 50, 90_050)
	await _until_entered()
	var finishes := "static func stall(chunk, _entered):\n\tchunk.data = 'new'"
	FileAccess.open(path, FileAccess.WRITE).store_string(finishes)
	ResourceLoader.load(path, "", ResourceLoader.CACHE_MODE_IGNORE)
	await settle(_world)
	check_equal(_data_by_coord(layer).values(), ["new"], "the chunk that was interrupted")
	DirAccess.remove_absolute(path)


func test_a_worker_may_ask_for_its_own_layer_to_be_made_again() -> void:
	var layer = _add_on_workers("Restless", 1, func(_chunk): pass)
	_entered.post()
	layer.generate = func(chunk):
		chunk.data = "first" if _entered.try_wait() else "second"
		if chunk.data == "first":
			layer.regenerate()
	await _go(1050, 90_050)
	await until(func(): return _data_by_coord(layer).values() == ["second"], "it is made again")
