extends Suite
## These run under both physics engines.


func _body(body: PhysicsBody3D, parent: Node, at: Vector3, size := 1.0) -> PhysicsBody3D:
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = Vector3(size, 1, size)
	body.add_child(shape)
	body.position = at
	parent.add_child(body)
	return body


## Moves the origin by about 4 km without taking the ground away from the scene's zero.
func _shift(stage: Stage) -> Vector3:
	var anchor := PortolanViewer.new()
	stage.add_child(anchor)
	var leader := PortolanViewer.new()
	stage.camera.add_child(leader)
	stage.camera.position += Vector3(3000, 0, -2500)
	var offset: Vector3 = await stage.world.origin_shifted
	return offset


func test_collision_is_the_ground_that_get_height_describes():
	var stage := await stage_with(planet())
	var random := RandomNumberGenerator.new()
	random.seed = 1
	# In mountains, and astride the wrap.
	for cell in [Vector2(326.5, 162.1), Vector2(0.01, 130)]:
		stage.look_from(cell, 10, 0, 0)
		await settle(stage.world)
		await ticks(2)
		for ray in 200:
			var at := stage.camera.position
			at += Vector3(random.randf_range(-200, 200), 0, random.randf_range(-200, 200))
			var expected := stage.world.get_ground_height(at)
			check_near(ray_height(stage.world, at), expected, 0.1, "the ray's hit")
		var beyond := stage.camera.position + Vector3(900, 0, 0)
		check(is_nan(ray_height(stage.world, beyond)), "there is no collision far away")


func test_viewer_signals_its_ground_after_each_teleport():
	var stage := await stage_with(planet())
	var viewer := PortolanViewer.new()
	viewer.view_distance = 0
	stage.add_child(viewer)
	for port in planet().get_ports().slice(0, 3):
		stage.world.teleport(viewer, port.x, 0, port.z)
		check(not viewer.is_ground_ready(), "its ground is not ready at once")
		check_equal(stage.world.get_world_x(viewer.position), port.x, "its world x")
		await viewer.ground_ready
		await queryable()
		var expected := planet().get_height(port.x, port.z)
		check_near(ray_height(stage.world, viewer.position), expected, 0.05, "the ground")
	await settle(stage.world)
	check_equal(stage.world.get_node("Terrain").get_chunks().size(), 0, "the chunks drawn")


func test_collision_layer_can_be_changed():
	var stage := await stage_with(planet())
	var ray := PhysicsRayQueryParameters3D.create(Vector3.UP, Vector3.DOWN * 4000, 4)
	var space := stage.get_world_3d().direct_space_state
	check(space.intersect_ray(ray).is_empty(), "layer 3 is empty")
	stage.world.collision_layer = 4
	await frames(2)
	check(not space.intersect_ray(ray).is_empty(), "the ground is on layer 3")


func test_shift_carries_every_kind_of_node_once():
	var stage := await stage_with(planet())
	var nodes := {}
	for kind in ["plain", "child", "top_level", "under_world", "under_node", "in_folder", "fixed"]:
		nodes[kind] = Marker3D.new()
		nodes[kind].position = Vector3(nodes.size(), 5, 7)
	var folder := Node3D.new()
	var holder := Node.new()
	[nodes.plain, nodes.fixed, folder].map(stage.add_child)
	[nodes.child, nodes.top_level, holder].map(nodes.plain.add_child)
	stage.world.add_child(nodes.under_world)
	holder.add_child(nodes.under_node)
	folder.add_child(nodes.in_folder)
	nodes.top_level.top_level = true
	nodes.fixed.add_to_group("portolan_fixed")
	var before := nodes.values().map(func(node): return node.global_position)
	var world_x := stage.world.get_world_x(nodes.plain.position)

	var offset := await _shift(stage)

	check_equal(offset, Vector3(-3008, 0, 2496), "the offset")
	for kind in nodes:
		var moved: Vector3 = nodes[kind].global_position - before.pop_front()
		check_equal(moved, Vector3.ZERO if kind == "fixed" else offset, kind + "'s move")
	check_equal(folder.position, Vector3.ZERO, "the folder's position")
	check_equal(stage.world.get_world_x(nodes.plain.position), world_x, "the world x")


func test_flying_body_crosses_shifts_and_the_wrap_without_a_jolt():
	var stage := await stage_with(planet())
	var body: RigidBody3D = _body(RigidBody3D.new(), stage, Vector3.ZERO)
	body.gravity_scale = 0
	body.linear_damp_mode = RigidBody3D.DAMP_MODE_REPLACE
	body.add_child(PortolanViewer.new())
	stage.world.teleport(body, 3000, 3000, 100_000)
	body.linear_velocity = Vector3(-300, 0, 0)
	await frames(3)
	var shifts := []
	stage.world.origin_shifted.connect(shifts.append)

	var last_x := stage.world.get_world_x(body.position)
	for tick in 1000:
		await frames(1)
		var x := stage.world.get_world_x(body.position)
		check_near(fposmod(last_x - x, planet().get_circumference()), 5, 0.01, "a tick's travel")
		last_x = x
	check(shifts.size() == 2 and last_x > 500_000, "it crossed two shifts and the wrap")


func test_resting_bodies_stay_at_rest_through_a_shift():
	var stage := await stage_with(planet())
	var ground := Vector3(0, stage.world.get_ground_height(Vector3.ZERO), 0)
	var deck := _body(AnimatableBody3D.new(), stage, Vector3(20, 300, 0), 10)
	var walker := _body(CharacterBody3D.new(), stage, Vector3(40, 300, 0), 10)
	var crates := []
	stage.world.physics_material = PhysicsMaterial.new()
	stage.world.physics_material.rough = true
	for at in [ground, deck.position, walker.position]:
		var crate: RigidBody3D = _body(RigidBody3D.new(), stage, at + Vector3.UP * 1.2)
		crate.can_sleep = false
		crate.lock_rotation = true
		crates.append(crate)
	await ticks(240)
	var bodies := crates + [deck, walker]
	var before := bodies.map(func(body): return body.position)

	var offset := await _shift(stage)

	for tick in 30:
		await ticks(1)
		for crate in crates:
			check_near(crate.linear_velocity.length(), 0, 0.1, "a crate's speed")
	for body in bodies:
		var drift: float = body.position.distance_to(before.pop_front() + offset)
		check_near(drift, 0, 0.03, body.get_class() + "'s drift")


func test_trunks_are_solid_within_a_viewers_trunk_distance():
	var stage := await stage_with(planet())
	var viewer := PortolanViewer.new()
	viewer.view_distance = 0
	stage.add_child(viewer)
	var cell: Vector2i = preload("plants.gd").cell_in(1)
	var plants := planet().get_chunk_plants(cell)
	var corner := Vector2(cell) * 1024
	stage.world.teleport(viewer, corner.x + 512, 0, corner.y + 512)
	for distance in [0, 60, 0]:
		viewer.trunk_distance = distance
		await settle(stage.world)
		await get_tree().physics_frame
		await get_tree().physics_frame
		for index in plants.positions.size():
			var at := plants.positions[index]
			if Vector2(at.x - 512, at.z - 512).length() < 60:
				var top := stage.world.to_scene(corner.x + at.x, at.y + 50, corner.y + at.z)
				# From far above, Jolt's rays are too coarse to meet a thin trunk.
				var above := ray_height(stage.world, top, top.y) - at.y
				check(above > 3 if distance > 0 else above < 0.2, "a ray ends %s m up" % above)
