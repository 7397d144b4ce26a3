extends Suite
## A dedicated server. These run under both physics engines.


func _plain_world() -> PortolanWorld:
	var stage := Stage.new()
	stage.world.draws_headless = false
	add_child(stage)
	return stage.world


## Adds a scene with a network of its own, as if it were another program.
func _run(scene: Node) -> Node:
	var program := SubViewport.new()
	program.own_world_3d = true
	add_child(program)
	get_tree().set_multiplayer(SceneMultiplayer.new(), program.get_path())
	program.tree_exiting.connect(get_tree().set_multiplayer.bind(null, program.get_path()))
	program.add_child(scene)
	return scene


func _serve() -> Node:
	var server: Node = load("res://examples/server/server.tscn").instantiate()
	server.port = 0
	return _run(server)


func _join(server: Node, map: PortolanMap) -> Node:
	var client: Node = load("res://examples/server/client.tscn").instantiate()
	client.port = server.port
	client.get_node("World").map = map
	return _run(client)


func test_headless_world_has_collision_and_builds_nothing_visual():
	var world := _plain_world()
	await settle(world)
	check_equal(world.map.get_fingerprint(), planet().get_fingerprint(), "the fingerprint")
	check(world.map.get_flora().species[0].mesh == null, "no plant's mesh is loaded")
	check_near(
		ray_height(world, Vector3.ZERO), world.get_ground_height(Vector3.ZERO), 0.05, "ground"
	)

	var viewer := PortolanViewer.new()
	viewer.view_distance = 0
	world.get_parent().add_child(viewer)
	var port := world.map.get_start_port()
	world.teleport(viewer, port.x, 0, port.z)
	await settle(world)
	await frames(100)
	var town := world.map.get_town(port)
	var house := town.get_building_transform(town.get_buildings_near(Vector3.ZERO, 80)[0]).origin
	var at := world.to_scene(town.x + house.x, house.y, town.z + house.z)
	var ray := PhysicsRayQueryParameters3D.create(at + Vector3.UP * 60, at + Vector3.DOWN)
	var hit := world.get_world_3d().direct_space_state.intersect_ray(ray)
	check(hit.has("collider") and hit.collider != world, "buildings are solid")

	check_equal(world.find_children("*", "GeometryInstance3D", true, false), [], "what is drawn")
	check(not world.get_node("Sky/Light").visible, "there is no light")
	for report in world.get_layer_reports():
		if report.name.begins_with("plants") or report.name.begins_with("water"):
			check_equal(report.get_count(report.READY), 0, "the chunks of " + report.name)


func test_headless_layer_streams_for_a_listener():
	var world := _plain_world()
	world.map = planet()
	var layer: PortolanLayer = world.get_node("Terrain")
	await settle(world)
	check_equal(layer.get_chunks().size(), 0, "the chunks for nobody")
	layer.chunk_ready.connect(func(_chunk): pass)
	await settle(world)
	check(layer.get_chunks().size() > 100, "a listener gets chunks")


func test_example_gives_exact_ground_on_both_sides_and_refuses_another_planet():
	var server := _serve()
	var clients := [_join(server, planet()), _join(server, planet())]
	var stranger := _join(server, planet(1))
	await until(func(): return clients.all(func(it): return it.ball.visible), "both players join")
	await until(
		func(): return "another planet" in stranger.status.text, "the third is told why not"
	)
	check_equal(server.regions.size(), 2, "the players")

	await frames(400)
	var places := []
	for region in server.regions.values():
		var at: Vector3 = region.ball.position
		places.append(Vector2(region.world.get_world_x(at), region.world.get_world_z(at)))
		check(at.length() < 3000, "a player is near its own origin")
		var ground: float = region.world.get_ground_height(at)
		region.ball.collision_layer = 0
		check_near(ray_height(region.world, at, at.y), ground, 0.02, "the ground")
		check(at.y > ground + 0.5 and at.y < maxf(ground, 0) + 2, "it rests on land or water")
	check(planet().get_offset(places[0], places[1]).length() > 200_000, "they are a world apart")
	for client in clients:
		var at: Vector3 = client.ball.position
		var seen := Vector2(client.world.get_world_x(at), client.world.get_world_z(at))
		check(places.any(func(it): return it.distance_to(seen) < 20), "a client sees its ball")


func test_example_lets_in_a_player_whose_first_frames_are_slow():
	var server := _serve()
	var past_godots_limit := int(SceneMultiplayer.new().auth_timeout * 1000) + 200
	server.multiplayer.peer_authenticating.connect(func(_id): OS.delay_msec(past_godots_limit))
	var client := _join(server, planet())
	await until(func(): return client.ball.visible, "the player joins")
