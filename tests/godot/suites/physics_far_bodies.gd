extends Suite
## Bodies have ground and buildings however far they are from a viewer, and do not pass through.

var _stage: Stage
var _world: PortolanWorld
var _balls := []
## Of any ball, as a game's script would see it.
var _least_clearance := INF


class Walker:
	extends CharacterBody3D

	var way := Vector3.ZERO

	func _physics_process(delta: float) -> void:
		velocity = Vector3(way.x, velocity.y, way.z) + get_gravity() * delta
		move_and_slide()


func _physics_process(_delta: float) -> void:
	for ball in _balls:
		_least_clearance = minf(_least_clearance, _clearance(ball))


func _open() -> void:
	_stage = Stage.new()
	_world = _stage.world
	_world.draws_headless = false
	_world.map = planet()
	add_child(_stage)
	await frames(1)
	_world.teleport(_stage.camera, Stage.WOOD.x, 900, Stage.WOOD.y)
	await settle(_world)


func _add(body: PhysicsBody3D, at: Vector3, radius := 0.5) -> PhysicsBody3D:
	var shape := CollisionShape3D.new()
	shape.shape = SphereShape3D.new()
	shape.shape.radius = radius
	body.add_child(shape)
	body.position = at
	_stage.add_child(body)
	flush_physics()
	return body


func _over(x: float, z: float, height: float) -> Vector3:
	return Vector3(x, _world.get_ground_height(Vector3(x, 0, z)) + height, z)


func _clearance(body: Node3D) -> float:
	return body.position.y - _world.get_ground_height(body.position)


func _let_land(count: int) -> void:
	await ticks(2)
	await settle(_world)
	await ticks(count)


func _shoot(from: Vector3, velocity: Vector3) -> RigidBody3D:
	var ball := RigidBody3D.new()
	ball.linear_velocity = velocity
	return _add(ball, from, 0.04)


func test_scattered_bodies_all_land():
	await _open()
	var random := RandomNumberGenerator.new()
	random.seed = 16
	var bodies := []
	for index in 200:
		var body: PhysicsBody3D = Walker.new() if index % 2 else RigidBody3D.new()
		_add(body, _over(random.randf_range(-9e3, 9e3), random.randf_range(-9e3, 9e3), 2))
		bodies.append(body)
	await _let_land(90)
	var astray := bodies.filter(func(it): return _clearance(it) < 0.3 or _clearance(it) > 1.6)
	check_equal(astray.map(_clearance), [], "the heights of those that have not landed")
	check(not bodies.any(func(it): return it.axis_lock_linear_y), "none is held any longer")
	var far: Vector3 = bodies[0].position
	bodies.map(func(it): it.free())
	await _let_land(2)
	await frames(2)
	check(is_nan(ray_height(_world, far)), "their ground goes with them")


func test_a_far_runner_never_loses_the_ground():
	await _open()
	var runner: Walker = _add(Walker.new(), _over(3000, 0, 1))
	await _let_land(20)
	runner.way = Vector3(40, 0, 25)
	var lowest := INF
	for tick in 900:
		await ticks(1)
		lowest = minf(lowest, _clearance(runner))
	check(runner.position.x > 3200, "it gets along (to %s)" % runner.position)
	check(lowest > 0.2, "it stays above the ground (%.2f m)" % lowest)


func test_a_character_keeps_its_footing_through_shifts():
	await _open()
	_world.edits.level(Stage.WOOD.x, Stage.WOOD.y, 30, 700, 5)
	var middle := _world.to_scene(Stage.WOOD.x, 701, Stage.WOOD.y)
	var walker: Walker = _add(Walker.new(), middle)
	_add(StaticBody3D.new(), middle + Vector3(9, 9, 0), 5)
	var climber: Walker = _add(Walker.new(), middle + Vector3(9, 14.6, 0))
	await _let_land(60)
	for tick in 30:
		if tick % 5 == 0:
			_stage.camera.position.x += 2500 if tick % 10 else -2500
		await ticks(1)
		check(walker.is_on_floor() and climber.is_on_floor(), "both stand in tick %d" % tick)
	check_near(_world.get_world_x(walker.position), Stage.WOOD.x, 0.01, "its world x")


func test_following_can_be_turned_off_and_spares_bodies_that_cannot_land():
	await _open()
	var ghost := _add(RigidBody3D.new(), _over(-3000, 0, 1))
	ghost.collision_mask = 2
	await _let_land(60)
	check(is_nan(ray_height(_world, ghost.position)), "a ghost gets no ground")
	check(_clearance(ghost) < -2, "and is not held")
	_world.collision_follows_bodies = false
	var crate := _add(RigidBody3D.new(), _over(3000, 0, 1))
	await _let_land(60)
	check(_clearance(crate) < -2, "a far body falls once following is off")


func test_far_bodies_meet_houses_and_rest_on_piers():
	await _open()
	var port := planet().get_start_port()
	var town := planet().get_town(port)
	_world.teleport(_stage.camera, port.x + 1500, 900, port.z)
	var middle := _world.to_scene(port.x, 0, port.z)
	var kinds := range(town.get_building_count()).map(town.get_building_kind)
	var pier := middle + town.get_building_transform(kinds.rfind(PortolanTown.PIER)).origin
	var index := kinds.find(PortolanTown.HOUSE)
	var house := town.get_building_transform(index).translated(middle)
	var crate := _add(RigidBody3D.new(), pier + Vector3.UP * 0.6)
	crate.lock_rotation = true
	var flier := _add(CharacterBody3D.new(), house * Vector3(0, 2, 9))
	await _let_land(120)
	check_near(crate.position.y, pier.y + 0.5, 0.15, "the height of the crate on the pier")
	var bump := flier.move_and_collide(house.basis * Vector3(0, 0, -9))
	var met := _world.identify({"collider": bump.get_collider()}) if bump else {}
	check_equal([met.get("kind"), met.get("id")], ["building", index], "what stops the flier")

	var solid := func(): return _world.find_children("*", "StaticBody3D", true, false)
	var count: int = solid.call().size()
	check(count > 0 and count < 2 * kinds.size(), "only near buildings are solid (%d)" % count)
	crate.free()
	flier.free()
	await until(func(): return solid.call().is_empty(), "their collision goes with the bodies")


func test_small_fast_bodies_do_not_pass_through_the_ground():
	await _open()
	for index in 40:
		var velocity := Vector3(index % 5 * 20 - 40, -30 - 7 * index, index % 3 * 25)
		_balls.append(_shoot(_over(index * 3 - 60, index % 7 * 5, 12), velocity))
	await ticks(90)
	check_near(_least_clearance, 0, 0.1, "the lowest that any has been above the ground")


func test_bodies_may_go_underground_through_a_hole_or_by_script():
	await _open()
	_world.edits.cut_hole(Stage.WOOD.x, Stage.WOOD.y, 8)
	var middle := _world.to_scene(Stage.WOOD.x, 0, Stage.WOOD.y)
	await _let_land(1)
	var shot := _shoot(_over(middle.x, middle.z, 10), Vector3(30, -120, 0))
	var put := _shoot(_over(middle.x + 50, middle.z, 3), Vector3.ZERO)
	var ghost := _shoot(_over(middle.x - 50, middle.z, 3), Vector3.DOWN * 60)
	ghost.get_child(0).disabled = true
	await ticks(5)
	put.position.y -= 40
	await ticks(40)
	check(_clearance(shot) < -30, "one has gone through the hole")
	check(_clearance(put) < -30, "one stays where a script has put it")
	check(_clearance(ghost) < -30, "one without a shape sinks")


func test_a_far_ragdoll_lands():
	await _open()
	var skeleton := Skeleton3D.new()
	var simulator := PhysicalBoneSimulator3D.new()
	var bone := PhysicalBone3D.new()
	skeleton.add_bone("hip")
	skeleton.position = _over(4000, 0, 2)
	bone.set("bone_name", "hip")
	bone.add_child(CollisionShape3D.new())
	bone.get_child(0).shape = BoxShape3D.new()
	simulator.add_child(bone)
	skeleton.add_child(simulator)
	_stage.add_child(skeleton)
	simulator.physical_bones_start_simulation()
	await _let_land(120)
	var above := bone.global_position.y - _world.get_ground_height(bone.global_position)
	check_near(above, 0.7, 0.5, "its height above the ground")
