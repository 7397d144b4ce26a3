extends Suite
## Does all that can be done to worlds, at every moment. It runs under both physics engines, and
## PORTOLAN_SOAK_SEED chooses another run.

const STEPS := 1000
const SIGNALS := [
	["", "generation_progressed"],
	["", "map_ready"],
	["", "origin_shifted"],
	["", "ground_changed"],
	["Terrain", "chunk_ready"],
	["Terrain", "chunk_released"],
	["Plants", "chunk_ready"],
	["Towns", "chunk_ready"],
	["Echoes", "chunk_ready"],
	["Marks", "chunk_released"],
	["../Body/Viewer", "ground_ready"],
]
const PARTS := ["Terrain", "Terrain/Renderer", "InlandWater", "Plants", "Towns", "Sea", "Sky"]

var _random := RandomNumberGenerator.new()
var _maps_at_hand := []
var _stages := [null, null]
var _done := {}
var _is_over := false


class Marks:
	extends PortolanScriptLayer
	var source: PortolanLayer

	func _get_providers() -> Dictionary:
		return {GROUND: 0.0, source: 10.0} if source else {TERRAIN: 0.0}

	func _generate(chunk: PortolanChunk) -> void:
		chunk.add_item(Vector3(1, chunk.get_height(1, 1), 1), 0)
		chunk.data = chunk.get_items(source, 10.0) if source else null
		if source == null:
			chunk.edits.raise(9, 9, 5, 1, 2)


func test_a_thousand_steps_leave_nothing_behind():
	_random.seed = OS.get_environment("PORTOLAN_SOAK_SEED").to_int()
	_maps_at_hand = [PortolanMap.generate(small(1)), planet()]
	var actions := get_method_list().map(func(it): return it.name)
	actions = actions.filter(func(it): return it.begins_with("_do_"))
	for step in STEPS:
		var which := _random.randi() % 2
		if not is_instance_valid(_stages[which]):
			_stages[which] = _new_stage(which)
		var action: String = _pick(actions)
		if _random.randf() < 0.35:
			_act_in_a_handler(action, which)
		else:
			_act(action, which, "directly")
		await frames(_random.randi() % 3)
		OS.delay_msec(_pick([0, 0, 0, 2, 10, 40]))
	_is_over = true
	get_tree().paused = false
	check_equal(_done.size(), 2 * actions.size(), "the kinds of step that were taken")
	await _check_recovery()
	get_children().map(func(it): it.free())
	_maps_at_hand.clear()
	await _check_threads_are_gone()
	for expected in ["is ignored until it is within", "made on another map"]:
		while errors.take(expected):
			print("expected error: ", expected)


func test_world_can_be_freed_outright_by_a_viewers_handler():
	var stage := _new_stage(0)
	stage.world.map = planet()
	await stage.get_node("Body/Viewer").ground_ready
	stage.world.free()
	await frames(3)
	await _check_threads_are_gone()


func test_map_can_be_taken_away_in_the_middle_of_a_teleport():
	var stage := _new_stage(0)
	stage.world.map = planet()
	await stage.get_node("Body/Viewer").ground_ready
	stage.world.origin_shifted.connect(func(_offset): stage.world.map = null)
	_do_teleport(stage)
	check(stage.world.map == null, "the handler ran")


func test_scene_can_change_while_generating_and_while_streaming():
	for moment in ["generation_progressed", "map_ready"]:
		var stage := Stage.new()
		stage.world.settings = small()
		get_tree().current_scene = null
		get_tree().change_scene_to_node(stage)
		await Signal(stage.world, moment)
		check(
			_count_threads() > 0 or moment == "map_ready" or not OS.has_feature("linux"), "it works"
		)
		get_tree().change_scene_to_node(Node.new())
		await frames(3)
		check(not is_instance_valid(stage), "the old scene is gone")
		await _check_threads_are_gone()
		get_tree().unload_current_scene()


func _check_recovery() -> void:
	await frames(2)
	for stage in _stages.filter(is_instance_valid):
		stage.world.map = _maps_at_hand[0]
		stage.camera.position = Vector3.UP
		await settle(stage.world)
		check(stage.world.map == _maps_at_hand[0], "a world still works")
		var echoes: Array = stage.world.get_node("Echoes").get_chunks()
		check(not echoes.is_empty() and echoes.all(func(it): return it.data), "so do its scripts")


func _new_stage(which: int) -> Stage:
	var stage := Stage.new()
	stage.world.settings = small(which)
	for title in ["Marks", "Echoes"]:
		var layer := Marks.new()
		layer.name = title
		layer.source = stage.world.get_node_or_null("Marks")
		layer.runs_on_workers = which == 1
		layer.distance = 800
		stage.world.add_child(layer)
	var body := RigidBody3D.new()
	body.name = "Body"
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	body.add_child(shape)
	stage.add_child(body)
	_do_add_viewer(stage)
	var space := SubViewport.new()
	space.own_world_3d = which == 1
	space.add_child(stage)
	add_child(space)
	return stage


func _act(action: String, which: int, how: String) -> void:
	var stage = _stages[which]
	if not _is_over and is_instance_valid(stage) and stage.is_inside_tree():
		_done[action + how] = true
		call(action, stage)


func _act_in_a_handler(action: String, which: int) -> void:
	var source: Array = _pick(SIGNALS)
	var emitter: Node = _stages[which].world.get_node_or_null("./" + source[0])
	if emitter != null:
		# Godot forbids moving nodes in the middle of a removal, which some signals come of.
		var act := func(_a = null, _b = null):
			if not has_meta("is_moving"):
				_act(action, which, "in a handler")
		emitter.connect(source[1], act, CONNECT_ONE_SHOT)


func _pick(options: Array):
	return options[_random.randi() % options.size()]


func _move_out_and_in(node: Node) -> void:
	var parent := node.get_parent()
	set_meta("is_moving", true)
	parent.remove_child(node)
	parent.add_child(node)
	remove_meta("is_moving")


## A handler of the teleport before may have taken the map away.
func _teleport(world: PortolanWorld, node: Node3D, x: float, y: float, z: float) -> void:
	if world.map != null and world.is_inside_tree():
		world.teleport(node, x, y, z)


## The system may list a thread for a moment after it has been joined.
func _check_threads_are_gone() -> void:
	await until(func(): return _count_threads() == 0, "no thread is left")


func _count_threads() -> int:
	var count := 0
	for id in DirAccess.get_directories_at("/proc/self/task") if OS.has_feature("linux") else []:
		var file := FileAccess.open("/proc/self/task/%s/comm" % id, FileAccess.READ)
		count += int(file != null and file.get_line().begins_with("portolan"))
	return count


func _do_free(stage: Stage) -> void:
	if _random.randf() < 0.5:
		stage.get_parent().queue_free()
		_stages[_stages.find(stage)] = null


func _do_re_add_world(stage: Stage) -> void:
	_move_out_and_in(stage.world)


func _do_re_add_part(stage: Stage) -> void:
	_move_out_and_in(stage.world.get_node(_pick(PARTS)))


func _do_change_script_layer(stage: Stage) -> void:
	var layer: PortolanScriptLayer = stage.world.get_node(_pick(["Marks", "Echoes"]))
	var at := stage.camera.position
	match _random.randi() % 5:
		0:
			layer.regenerate()
		1:
			layer.regenerate_area(stage.world.get_world_x(at), stage.world.get_world_z(at), 300)
		2:
			layer.chunk_size = _pick([300, 512])
		3:
			layer.runs_on_workers = not layer.runs_on_workers
		4:
			_move_out_and_in(layer)


func _do_edit(stage: Stage) -> void:
	var edits := stage.world.edits
	var at: Vector3 = stage.get_node("Body").position
	var x := stage.world.get_world_x(at) + _random.randf_range(-30, 30)
	var z := stage.world.get_world_z(at) + _random.randf_range(-30, 30)
	match _random.randi() % 6:
		0:
			stage.world.edits = _pick([null, PortolanEdits.from_bytes(edits.to_bytes())])
		1:
			edits.remove_all(edits.get_ids().slice(0, 2))
		2:
			edits.smooth(x, z, 15, 5)
		3:
			edits.lay_path(x, z, [Vector3.ZERO, Vector3(80, 0, 30)], 3)
		4:
			edits.cut_hole(x, z, 4)
		5:
			edits.raise(x, z, 40, _random.randf_range(-9, 9), 9)


func _do_regenerate(stage: Stage) -> void:
	stage.world.regenerate()


func _do_cancel(stage: Stage) -> void:
	stage.world.cancel()


func _do_set_map(stage: Stage) -> void:
	stage.world.map = _pick(_maps_at_hand + _maps_at_hand + [null])


func _do_change_settings(stage: Stage) -> void:
	stage.world.settings.seed = _random.randi() % 4
	stage.world.settings.thread_count = _random.randi() % 4
	stage.world.curvature = _random.randf() * 2
	stage.world.collision_layer = _random.randi() % 4
	stage.world.month = _random.randf() * 12


func _do_pause(_stage: Stage) -> void:
	var pauses := _random.randf() < 0.3
	# Godot Physics logs an error for each moving body if a physics tick ends a pause, world or not.
	if pauses or not Engine.is_in_physics_frame():
		get_tree().paused = pauses


func _do_free_viewer(stage: Stage) -> void:
	if stage.has_node("Body/Viewer"):
		stage.get_node("Body/Viewer").queue_free()


func _do_add_viewer(stage: Stage) -> void:
	if not stage.has_node("Body/Viewer"):
		var viewer := PortolanViewer.new()
		viewer.name = "Viewer"
		viewer.trunk_distance = 40
		stage.get_node("Body").add_child(viewer)


func _do_teleport(stage: Stage) -> void:
	if stage.world.map != null:
		var port: PortolanPort = _pick(stage.world.map.get_ports())
		for node in [stage.get_node("Body"), stage.camera]:
			_teleport(stage.world, node, port.x, 60, port.z)


func _do_go_past_a_pole(stage: Stage) -> void:
	_teleport(stage.world, stage.get_node("Body"), 0, 10, _pick([-5e3, -3e6, 9e6]))


func _do_lose_viewer(stage: Stage) -> void:
	var viewer := PortolanViewer.new()
	stage.add_child(viewer)
	viewer.position.x = _pick([NAN, INF, 1e30])
	get_tree().create_timer(0.05).timeout.connect(viewer.queue_free)
