extends Suite
## Bodies wait for their ground. These run under both physics engines.

var _stage := Stage.new()


class Walker:
	extends CharacterBody3D

	func _physics_process(delta: float) -> void:
		velocity += get_gravity() * delta
		move_and_slide()


func _init() -> void:
	# Bodies would land on its pier.
	_stage.world.get_node("Towns").free()


func _place(body: PhysicsBody3D, at: Vector3) -> PhysicsBody3D:
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	body.add_child(shape)
	body.position = at
	_stage.add_child(body)
	flush_physics()
	return body


## The world cannot deliver meanwhile, however quick its workers are.
func _starve_for(ticks: int) -> void:
	var ticker := _stage.world.get_child(0, true)
	ticker.set_process(false)
	await frames(ticks)
	ticker.set_process(true)


## It would otherwise tumble down the sea's steep bed.
func _crate() -> RigidBody3D:
	var crate := RigidBody3D.new()
	crate.lock_rotation = true
	crate.linear_damp = 2
	return crate


func _check_landed(body: PhysicsBody3D) -> void:
	var above := body.position.y - _stage.world.get_ground_height(body.position)
	check(above > 0 and above < 3, "a %s is %.1f m above ground" % [body.get_class(), above])
	check(not body.axis_lock_linear_y, "it is let go")


func _above_the_berth(x: float) -> Vector3:
	var port := planet().get_start_port()
	return Vector3(x, planet().get_height(port.berth_x + x, port.berth_z) + 7, 0)


func test_bodies_placed_at_start_up_land():
	var bodies := [_place(_crate(), _above_the_berth(0)), _place(Walker.new(), _above_the_berth(5))]
	add_child(_stage)
	await frames(1)
	await _starve_for(120)
	await settle(_stage.world)
	await frames(200)
	bodies.map(_check_landed)


func test_teleported_bodies_land():
	_stage.world.map = planet()
	add_child(_stage)
	for body in [_crate(), Walker.new()]:
		body.add_child(PortolanViewer.new())
		_place(body, _above_the_berth(0))
		await settle(_stage.world)
		for port in planet().get_ports().slice(0, 2):
			_stage.world.teleport(
				body,
				port.berth_x,
				planet().get_height(port.berth_x, port.berth_z) + 7,
				port.berth_z
			)
			await _starve_for(120)
			await body.get_child(0).ground_ready
			await frames(200)
			_check_landed(body)
		body.free()


func test_a_held_body_keeps_what_a_script_does_to_it():
	_stage.world.map = planet()
	add_child(_stage)
	await settle(_stage.world)
	var rocket: RigidBody3D = _place(RigidBody3D.new(), Vector3(9000, 0, 0))
	rocket.position.y = _stage.world.get_ground_height(rocket.position) + 5
	rocket.apply_central_impulse(Vector3.UP * 20)
	var start := rocket.position.y
	var faller: RigidBody3D = _place(RigidBody3D.new(), Vector3.UP * 900)
	faller.linear_velocity.y = -60
	await _starve_for(30)
	check(rocket.position.y > start + 5, "one that is thrown upward rises")
	var port := planet().get_ports()[5]
	var height := planet().get_height(port.berth_x, port.berth_z) + 60
	_stage.world.teleport(faller, port.berth_x, height, port.berth_z)
	faller.linear_velocity = Vector3.ZERO
	await _starve_for(5)
	check(faller.axis_lock_linear_y, "a teleported one is held")
	var copy := faller.duplicate()
	copy.position.x += 5
	_stage.add_child(copy)
	await until(
		func(): return not (faller.axis_lock_linear_y or copy.axis_lock_linear_y), "both go"
	)
	check(faller.linear_velocity.y > -5, "it has the velocity that it was given")


func test_holding_leaves_own_locks_alone_and_can_be_turned_off():
	var locked := _place(RigidBody3D.new(), Vector3.UP * 9)
	var loose := _place(RigidBody3D.new(), Vector3.RIGHT * 9)
	locked.axis_lock_linear_y = true
	add_child(_stage)
	await frames(1)
	await _starve_for(30)
	check(loose.axis_lock_linear_y and loose.position.y > -0.1, "a body is held")
	_stage.world.holds_bodies = false
	await _starve_for(60)
	check(loose.position.y < -3, "it falls once holding is off")
	check(locked.axis_lock_linear_y, "the user's own lock stays")


func test_teleporting_in_every_frame_piles_nothing_up():
	_stage.world.map = planet()
	add_child(_stage)
	await settle(_stage.world)
	var terrain: PortolanLayer = _stage.world.get_node("Terrain")
	var most := 0
	var usual := terrain.get_chunks().size()
	for port in planet().get_ports() + planet().get_ports():
		_stage.world.teleport(_stage.camera, port.berth_x, 10, port.berth_z)
		await frames(1)
		most = maxi(most, terrain.get_chunks().size())
	await settle(_stage.world)
	check(most < 2 * usual, "at most %d chunks were held" % most)
	var at := _stage.camera.position
	check_near(
		ray_height(_stage.world, at, 5), _stage.world.get_ground_height(at), 0.1, "the ground"
	)
