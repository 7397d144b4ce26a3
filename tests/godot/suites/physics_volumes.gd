extends Suite

var _example: Node = load("res://examples/volumes/volumes.tscn").instantiate()
var _world: PortolanWorld = _example.get_node("World")
var _layer: PortolanVolumeLayer = _example.get_node("World/Volume")
var _flier: CharacterBody3D = _example.get_node("Flier")


func _ready() -> void:
	_layer.distance = 150
	add_child(_example)


func _go(x: float, y: float, z: float) -> void:
	_world.teleport(_flier, x, y, z)
	check(
		not _flier.get_node("Viewer").is_ground_ready(), "there is no ground just after a teleport"
	)
	await settle(_world)
	await until(_flier.get_node("Viewer").is_ground_ready, "the ground comes")
	await get_tree().physics_frame


func _check_collision_is_the_drawn_rock() -> void:
	var checked := 0
	for chunk in _layer.get_chunks():
		var arrays: Array = chunk.get_mesh_arrays()
		var corner := _world.to_scene(chunk.x, 0, chunk.z)
		for first in range(0, arrays[Mesh.ARRAY_INDEX].size(), 33):
			var points := [0, 1, 2].map(
				func(it):
					return corner + arrays[Mesh.ARRAY_VERTEX][arrays[Mesh.ARRAY_INDEX][first + it]]
			)
			var middle: Vector3 = (points[0] + points[1] + points[2]) / 3
			var outward: Vector3 = (points[2] - points[0]).cross(points[1] - points[0])
			if middle.distance_to(_flier.position) < 45 and outward.length() > 3:
				var step := outward.normalized() * 0.2
				var ray := PhysicsRayQueryParameters3D.create(
					middle + step, middle - step, 1, [_flier]
				)
				var hit := _world.get_world_3d().direct_space_state.intersect_ray(ray)
				check(
					hit and hit.collider == _world and hit.position.distance_to(middle) < 0.02,
					"a ray meets it"
				)
				check_near(_layer.get_density(middle), 0, 0.8, "the density there")
				checked += 1
	check(checked > 10, "there was rock in reach (%d)" % checked)


func test_endless_rock_needs_no_map_and_is_precise_far_away() -> void:
	for place in [Vector3(0, -50, 0), Vector3(-7e7, -50, 3e7)]:
		await _go(place.x, place.y, place.z)
		check(_flier.position.length() < 2100, "the origin is near")
		_check_collision_is_the_drawn_rock()
	check_equal(_world.map, null, "the map")


func test_rock_wraps_around_a_planet() -> void:
	_world.map = PortolanMap.generate(small())
	_layer.settings.ground_height = 5000
	await _go(5, 5005, 9000)
	check(_layer.get_chunks().any(func(it): return it.x > 60_000), "it goes on past the wrap")
	_check_collision_is_the_drawn_rock()


func test_the_flier_stops_at_the_rock() -> void:
	await _go(0, 60, 0)
	var key := InputEventKey.new()
	key.physical_keycode = KEY_Q
	key.pressed = true
	Input.parse_input_event(key)
	var densest := [-INF]
	var has_landed := func():
		densest[0] = maxf(densest[0], _layer.get_density(_flier.position))
		return _flier.get_slide_collision_count() > 0
	await until(has_landed, "it meets the ground")
	for frame in 60:
		await frames(1)
		has_landed.call()
	key = key.duplicate()
	key.pressed = false
	Input.parse_input_event(key)
	check(densest[0] < 0 and densest[0] > -2, "it comes close, and stays in the air")


func test_chunks_come_nearest_first_and_follow_the_settings() -> void:
	var distances := []
	var live := {}
	var on_ready := func(chunk):
		live[chunk] = true
		var box := AABB(_world.to_scene(chunk.x, chunk.y, chunk.z), Vector3.ONE * chunk.size)
		distances.append(_flier.position.clamp(box.position, box.end).distance_to(_flier.position))
	_layer.chunk_ready.connect(on_ready)
	_layer.chunk_released.connect(func(chunk): live.erase(chunk))
	_world.settings = PortolanSettings.new()
	_world.settings.thread_count = 1
	await settle(_world)
	var sorted := distances.duplicate()
	sorted.sort()
	check(distances.size() > 8 and sorted == distances, "they come nearest first")

	_layer.settings.voxel_size = 2
	await settle(_world)
	check(live and live.keys().all(func(it): return it.size == 64), "all are made again")
	_layer.settings.voxel_size = NAN
	await settle(_world)
	await frames(3)
	check_error("voxel_size is NaN")
	check(live.is_empty(), "bad settings leave none")


func test_old_rock_stays_until_the_new_is_ready_but_goes_at_once_with_its_layer() -> void:
	await _go(0, -50, 0)
	var old: Array = _layer.get_chunks()
	_layer.settings.caves += 0.01
	while not _world.is_settled():
		check(_layer.get_chunks().size() > 0.8 * old.size(), "the rock is still there")
		await frames(1)
	check(not _layer.get_chunks().any(old.has), "every chunk is new")

	var is_solid := func():
		var places := range(-20, 20, 2).map(func(x): return _flier.position + Vector3(x, 0, 0))
		return places.any(func(at): return not is_nan(ray_height(_world, at)))
	await frames(2)
	check(is_solid.call(), "it has collision")
	_layer.free()
	flush_physics()
	check(not is_solid.call(), "no collision is left behind")


func test_scripts_can_mesh_densities_of_their_own() -> void:
	var floor_densities := PackedFloat32Array()
	for index in 7 * 7 * 7:
		floor_densities.append(2.25 - (floori(index / 7.0) % 7 - 1))
	var arrays := PortolanVolumeChunk.march(floor_densities, 4)
	check_equal(arrays[Mesh.ARRAY_VERTEX].size(), 25, "the vertices")
	check(Array(arrays[Mesh.ARRAY_VERTEX]).all(func(it): return it.y == 2.25), "they lie level")
	check_equal(arrays[Mesh.ARRAY_NORMAL][0], Vector3.UP, "a normal")
	check_equal(PortolanVolumeChunk.march(floor_densities, 5), [], "the wrong side's mesh")
	check_error("the number of densities is 343")
