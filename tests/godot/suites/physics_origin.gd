extends Suite
## What moves a node goes on as if the origin had not shifted. Positions are compared in the world.

const FROM := Vector3(10, 50, 20)
const TO := Vector3(70, 50, -40)

var _stage: Stage
var _world: PortolanWorld
## What shifts have added to every scene position.
var _shifted := Vector3.ZERO


func _open() -> void:
	_stage = Stage.new()
	_world = _stage.world
	_world.draws_headless = false
	_world.map = planet()
	_world.origin_shifted.connect(func(offset): _shifted += offset)
	add_child(_stage)
	await frames(2)


func _add(node: Node3D, parent: Node = _stage) -> Node3D:
	node.position = FROM
	parent.add_child(node, true)
	return node


func _unshifted(node: Node3D) -> Vector3:
	return node.global_position - _shifted


## Shifts the origin twice meanwhile, and gives how far any node strays from the line FROM to TO.
func _stray_within(count: int, nodes: Array) -> float:
	var worst := 0.0
	for frame in count:
		if frame in [20, 75]:
			_stage.camera.position += Vector3(3000, 0, -2500)
		await frames(1)
		for node in nodes:
			var at := _unshifted(node)
			worst = maxf(
				worst, at.distance_to(Geometry3D.get_closest_point_to_segment(at, FROM, TO))
			)
	check(_shifted.length() > 7000, "the origin has shifted twice")
	return worst


func _animation_of(path: String, type: int) -> Animation:
	var animation := Animation.new()
	animation.length = 2
	for axis in ["x", "z"] if type == Animation.TYPE_BEZIER else [""]:
		var track := animation.add_track(type)
		animation.track_set_path(track, path + (":" + axis if axis else ""))
		for key in [[0, FROM], [2, TO]]:
			if axis:
				animation.bezier_track_insert_key(track, key[0], key[1][axis])
			else:
				animation.track_insert_key(track, key[0], key[1])
	return animation


func _play(animation: Animation, parent: Node) -> AnimationPlayer:
	var player := AnimationPlayer.new()
	player.add_animation_library("", AnimationLibrary.new())
	player.get_animation_library("").add_animation("go", animation)
	parent.add_child(player)
	player.play("go")
	return player


func test_tweens_keep_their_course():
	await _open()
	var nodes := range(4).map(func(_index): return _add(Marker3D.new()))
	nodes.append(_add(AnimatableBody3D.new()))
	create_tween().tween_property(nodes[0], "position", TO, 2)
	create_tween().tween_property(nodes[1], "global_position", TO - FROM, 2).as_relative()
	var by_axis := create_tween().set_parallel()
	by_axis.tween_property(nodes[2], "position:x", TO.x, 2)
	by_axis.tween_property(nodes[2], "position:z", TO.z, 2)
	for node in nodes.slice(3):
		var loop := create_tween().set_loops(3).set_process_mode(Tween.TWEEN_PROCESS_PHYSICS)
		loop.tween_property(node, "position", TO, 0.6).from(FROM)
	check_near(await _stray_within(130, nodes), 0, 0.05, "how far they stray")
	for node in nodes:
		check_near(_unshifted(node).distance_to(TO), 0, 0.05, "the way from its target")
	await frames(3)
	check_equal(get_tree().get_processed_tweens().size(), 0, "the tweens that are left")
	check(nodes[4].sync_to_physics, "a platform still syncs to physics")


func test_what_follows_a_tween_sees_the_true_position_and_may_set_it():
	await _open()
	var arrow := _add(Marker3D.new())
	var seen := []
	var flight := create_tween()
	flight.tween_property(arrow, "position", TO, 1.5)
	flight.tween_callback(func(): seen.append(_unshifted(arrow)))
	flight.finished.connect(func(): arrow.position = FROM + _shifted)
	await _stray_within(100, [])
	check_near(seen[0].distance_to(TO), 0, 0.05, "the error that a callback sees")
	check_near(_unshifted(arrow).distance_to(FROM), 0, 0.05, "the error of what a handler has set")


func test_a_tween_that_follows_another_node_is_left_alone():
	await _open()
	var target := _add(Marker3D.new())
	var missile := _add(Marker3D.new())
	var pet := _add(Marker3D.new())
	var home := func(share): missile.position = TO.lerp(target.position, share)
	create_tween().tween_method(home, 0.0, 1.0, 1.5)
	var call_pet := func(): pet.position = _stage.camera.position
	create_tween().set_loops().tween_callback(call_pet).set_delay(0.01)
	await _stray_within(100, [])
	check_near(missile.position.distance_to(target.position), 0, 0.05, "the missile's miss")
	_world.teleport(_stage.camera, 50_020, 10, 70_030)
	await frames(3)
	check_equal(pet.position, _stage.camera.position, "the pet's position")


func test_a_later_tween_and_a_script_use_the_new_coordinates():
	await _open()
	var node := _add(Marker3D.new())
	var bystander := _add(Marker3D.new())
	create_tween().set_loops().tween_interval(1)
	create_tween().tween_property(node, "position", FROM.lerp(TO, 0.5), 0.5)
	var go_on := func(): create_tween().tween_property(node, "position", TO + _shifted, 1)
	get_tree().create_timer(0.8).timeout.connect(go_on)
	check_near(await _stray_within(130, [node]), 0, 0.05, "how far it strays")
	check_near(_unshifted(node).distance_to(TO), 0, 0.05, "the way from its target")
	_world.origin_shifted.connect(func(offset): bystander.position -= offset)
	var before := bystander.position
	_stage.camera.position.x += 3000
	await frames(4)
	check_equal(bystander.position, before, "the position of a node that a script put back")


func test_animations_keep_their_course_and_are_restored_with_the_world():
	await _open()
	var nodes := []
	var animations := []
	for type in [Animation.TYPE_POSITION_3D, Animation.TYPE_VALUE, Animation.TYPE_BEZIER]:
		nodes.append(_add(AnimatableBody3D.new() if type else Marker3D.new()))
		var property := "" if type == Animation.TYPE_POSITION_3D else ":position"
		if type == Animation.TYPE_BEZIER:
			nodes[-1].sync_to_physics = false
		animations.append(_animation_of(nodes[-1].name + property, type))
		_play(animations[-1], _stage).callback_mode_process = 0
	nodes.append(_add(Marker3D.new()))
	_play(_animation_of(".:position", Animation.TYPE_VALUE), nodes[-1])
	check_near(await _stray_within(130, nodes), 0, 0.05, "how far they stray")
	for node in nodes:
		check_near(_unshifted(node).distance_to(TO), 0, 0.05, "the way from its last key")
	_world.free()
	check_equal(animations[0].track_get_key_value(0, 1), TO, "a key once the world has gone")


func test_instances_that_share_an_animation_all_keep_their_course():
	await _open()
	var shared := _animation_of("Marker3D:position", Animation.TYPE_VALUE)
	var nodes := []
	for size in [1.0, 1.0001]:
		var model := Node3D.new()
		model.scene_file_path = "res://model.glb"
		model.scale *= size
		_stage.add_child(model)
		nodes.append(_add(Marker3D.new(), model))
		_play(shared, model)
	check_near(await _stray_within(130, nodes), 0, 0.05, "how far they stray")


func test_a_blend_of_animations_stays_where_it_is():
	await _open()
	var node := _add(Marker3D.new())
	var tree := AnimationTree.new()
	tree.add_animation_library("", AnimationLibrary.new())
	tree.tree_root = AnimationNodeBlendSpace1D.new()
	for title in ["go", "idle", "RESET"]:
		var clip := _animation_of("Marker3D:position", Animation.TYPE_VALUE)
		tree.get_animation_library("").add_animation(
			title, Animation.new() if title == "idle" else clip
		)
		if title != "RESET":
			var point := AnimationNodeAnimation.new()
			point.animation = title
			tree.tree_root.add_blend_point(point, 1 if title == "go" else -1)
	_stage.add_child(tree)
	check_near(await _stray_within(100, [node]), 0, 0.05, "how far it strays")


func test_an_agent_reaches_its_target_across_a_shift():
	await _open()
	var region := NavigationRegion3D.new()
	region.navigation_mesh = NavigationMesh.new()
	var corners := [
		Vector3(-99, 50, -99), Vector3(99, 50, -99), Vector3(99, 50, 99), Vector3(-99, 50, 99)
	]
	region.navigation_mesh.vertices = PackedVector3Array(corners)
	region.navigation_mesh.add_polygon([0, 1, 2, 3])
	_stage.add_child(region)
	var walker := _add(Marker3D.new())
	var agent := NavigationAgent3D.new()
	var idle := NavigationAgent3D.new()
	walker.add_child(agent)
	walker.add_child(idle)
	var map := agent.get_navigation_map()
	var has_map := func():
		var is_synced := NavigationServer3D.map_get_iteration_id(map) > 0
		return is_synced and NavigationServer3D.map_get_closest_point(map, TO) == TO
	await until(has_map, "it has a map")
	agent.target_position = TO
	var walk := func():
		if not agent.is_navigation_finished():
			walker.position = walker.position.move_toward(agent.get_next_path_position(), 0.5)
	get_tree().physics_frame.connect(walk)
	await _stray_within(100, [walker])
	await until(agent.is_target_reached, "it arrives")
	get_tree().physics_frame.disconnect(walk)
	check_equal(agent.target_position - _shifted, TO, "its target")
	check_near(_unshifted(walker).distance_to(TO), 0, 1.1, "the way from its target")
	check_equal(idle.target_position, Vector3.ZERO, "the target of an agent that has none")


func test_shift_distance_is_obeyed():
	await _open()
	for case in [[500, 450, false], [500, 550, true], [9000, 8000, false], [0, 60_000, false]]:
		_world.origin_shift_distance = case[0]
		_shifted = Vector3.ZERO
		_stage.camera.position.z = case[1]
		await frames(3)
		check_equal(_shifted != Vector3.ZERO, case[2], "a shift at %s" % [case])
	_world.origin_shift_distance = -1
	check_error("give 0 for no shifts")


func test_ground_comes_round_to_a_viewer_that_the_origin_does_not_follow():
	await _open()
	_world.origin_shift_distance = 0
	for x in [100_000, 200_000, 262_100, 400_000]:
		_stage.camera.position.x = x
		await frames(2)
		await settle(_world)
		for side in [-200, 200]:
			var at: Vector3 = _stage.camera.position + Vector3.RIGHT * side
			var height := ray_height(_world, at, 6000)
			check_near(height, _world.get_ground_height(at), 0.2, "the ground at %s" % at)
	check_equal(_shifted, Vector3.ZERO, "the shifts")


func test_a_parents_transform_is_reported_once():
	await _open()
	_stage.name = "Level"
	_stage.rotation.y = 0.3
	await frames(5)
	check_error('The planet ignores the transform of "Level"')
