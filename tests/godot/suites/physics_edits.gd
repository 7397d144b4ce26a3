extends Suite
## The collision of edited ground. These run under both physics engines.

const X := Stage.WOOD.x
const Z := Stage.WOOD.y

var _stage := Stage.new()
var _world := _stage.world
var _edits := _world.edits


func _ready() -> void:
	_world.map = planet()
	var viewer := PortolanViewer.new()
	viewer.view_distance = 0
	viewer.trunk_distance = 60
	_stage.camera.add_child(viewer)
	add_child(_stage)
	_world.teleport(_stage.camera, X, 730, Z)


func _solid() -> void:
	await settle(_world)
	await ticks(2)


func _at(east: float, height: float, south: float) -> Vector3:
	return _world.to_scene(X + east, height, Z + south)


func _hit(from: Vector3, to: Vector3) -> Dictionary:
	var ray := PhysicsRayQueryParameters3D.create(from, to)
	return _world.get_world_3d().direct_space_state.intersect_ray(ray)


func _add(body: PhysicsBody3D, shape: Shape3D, at: Vector3) -> PhysicsBody3D:
	body.add_child(CollisionShape3D.new())
	body.get_child(0).shape = shape
	body.position = at
	_stage.add_child(body)
	return body


func test_collision_has_the_detail_that_queries_have():
	await _solid()
	_edits.clear_plants(X, Z, 200)
	_edits.level(X, Z, 3, 706, 1)
	_edits.raise(X + 30, Z + 55, 4, -3, 9)
	_edits.lay_path(X, Z, [Vector3(-60, 0, 70), Vector3(0, 0, 9), Vector3(70, 0, -40)], 2, 5)
	await _solid()
	var random := RandomNumberGenerator.new()
	random.seed = 1
	for ray in 600:
		var reach := 6 if ray % 3 == 0 else 80
		var at := _at(random.randf_range(-reach, reach), 0, random.randf_range(-reach, reach))
		check_near(ray_height(_world, at), _world.get_ground_height(at), 0.03, "the ray's hit")


func test_hole_lets_bodies_through_until_it_is_removed():
	_edits.clear_plants(X, Z, 50)
	_edits.level(X, Z, 20, 705, 0)
	var hole := _edits.cut_hole(X, Z, 3)
	await _solid()
	for east in [0.3, 2.7, -2.6]:
		check(is_nan(ray_height(_world, _at(east, 0, 0.2))), "a ray goes through")
	check_near(ray_height(_world, _at(4.6, 0, 0.2)), 705, 0.01, "the ground beside it")
	var falls := _add(RigidBody3D.new(), SphereShape3D.new(), _at(0, 707, 0))
	var stays := _add(RigidBody3D.new(), BoxShape3D.new(), _at(4.7, 706, 0))
	await ticks(90)
	check(falls.position.y < 700, "a ball falls in")
	check_near(stays.position.y, 705.5, 0.05, "the height of a box on the rim")
	_edits.remove(hole)
	await _solid()
	check_near(ray_height(_world, _at(0.3, 0, 0.2)), 705, 0.01, "the ground that is back")


func test_bodies_stay_on_top_of_rising_ground_and_fall_with_sinking_ground():
	_edits.clear_plants(X, Z, 50)
	_edits.level(X, Z, 20, 705, 0)
	await _solid()
	var lower := _add(RigidBody3D.new(), BoxShape3D.new(), _at(3, 705.5, 0))
	var upper := _add(RigidBody3D.new(), BoxShape3D.new(), _at(3, 706.5, 0))
	var walker := _add(CharacterBody3D.new(), CapsuleShape3D.new(), _at(-3, 706.01, 0))
	var flier := _add(CharacterBody3D.new(), CapsuleShape3D.new(), _at(-6, 760, 0))
	var caver := _add(CharacterBody3D.new(), CapsuleShape3D.new(), _at(-9, 690, 0))
	await ticks(120)
	check(lower.sleeping, "the boxes are asleep")
	var ground := 705.0
	for metres in [0.3, 25.0, 0.05, 2.0]:
		_edits.raise(X, Z, 15, metres, 2)
		ground += metres
		await _solid()
		await ticks(20)
		check_near(lower.position.y, ground + 0.5, 0.08, "the lower box's height")
		check_near(upper.position.y, ground + 1.5, 0.08, "the upper box's height")
		check_near(walker.position.y, ground + 1, 0.08, "the walker's height")
	check_equal([flier.position.y, caver.position.y], [760.0, 690.0], "the others' heights")
	await ticks(120)
	_edits.raise(X, Z, 15, -1, 2)
	await _solid()
	await ticks(90)
	check_near(lower.position.y, ground - 0.5, 0.08, "the box's height on lowered ground")


func test_ground_is_never_missing_while_a_brush_works():
	_edits.clear_plants(X, Z, 80)
	await _solid()
	for dab in 60:
		_edits.raise(X + dab - 30, Z, 10, 0.1, 10)
		await ticks(1)
		for east in [-30.3, 0.3, 30.3]:
			check(not is_nan(ray_height(_world, _at(east, 0, 0.4))), "there is ground")


func test_wide_brush_that_is_held_keeps_no_ground_from_coming():
	_edits.clear_plants(X, Z, 20)
	await _solid()
	var other := PortolanViewer.new()
	other.view_distance = 0
	other.position = _at(1400, 700, 0)
	_stage.add_child(other)
	var start := _world.get_ground_height(_at(0.3, 0, 0.4))
	var brush := _edits.level.bind(X, Z, 120, start + 50, 40, 0.01)
	var has_come := func():
		# At a game's pace: tests would otherwise dab thousands of times a second.
		OS.delay_msec(16)
		brush.call()
		return other.is_ground_ready() and ray_height(_world, _at(0.3, 0, 0.4)) > start + 5
	await until(has_come, "the ground rises, and the other viewer gets its own")


func test_axe_finds_its_tree_whose_trunk_rides_on_the_ground_and_goes_with_it():
	var plants := _world.get_plants_near(X, Z, 25)
	var index := Array(plants.radii).find(Array(plants.radii).max())
	_edits.raise(X, Z, 40, 30, 0)
	await _solid()
	var trunk := _at(0, 31.5, 0) + plants.positions[index]
	var swing := _hit.bind(trunk + Vector3.RIGHT * 1.2, trunk)
	var found := _world.identify(swing.call())
	check_equal(found, {"kind": "plant", "id": plants.ids[index]}, "what the axe hit")
	_edits.remove_plant(found.id)
	await _solid()
	check_equal(swing.call(), {}, "what it hits once the tree is felled")
	check_equal(_world.identify(_hit(trunk, trunk + Vector3.DOWN * 9)).kind, "ground", "below")

	_edits.add_plant(
		plants.species[index], X + plants.positions[index].x, Z + plants.positions[index].z
	)
	await _solid()
	check(_world.identify(swing.call()).id in _world.get_plants_near(X, Z, 26).ids, "a new one")


func test_identify_knows_buildings_and_ice_and_nothing_else():
	var port := planet().get_start_port()
	var town := planet().get_town(port)
	var house := town.get_building_count() - 1
	var roof := town.get_building_transform(house).origin
	_world.teleport(_stage.camera, town.x + roof.x, 50, town.z + roof.z)
	var down := func():
		var from := _stage.camera.position + Vector3.UP * 300
		return _world.identify(_hit(from, from + Vector3.DOWN * 900))
	await queryable()
	await until(func(): return down.call().get("kind") == "building", "a building is hit")
	check_equal([down.call().id, down.call().port], [house, port], "which it is")
	_add(StaticBody3D.new(), BoxShape3D.new(), _stage.camera.position + Vector3.UP * 250)
	await ticks(2)
	check_equal([down.call(), _world.identify({})], [{}, {}], "a game's own body, and a miss")

	var elevations := planet().get_field("elevation")
	var column := range(512).filter(
		func(it): return elevations[it] < -100 and elevations[it + 1] < -100
	)
	_world.teleport(_stage.camera, column[0] * 1024 + 99, 50, 30)
	await _solid()
	check_equal(down.call().get("kind"), "ice", "what covers the pole")
