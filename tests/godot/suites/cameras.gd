extends Suite
## Any camera gets a world: in any viewport, beside any others, and just after a teleport.

var _stage: Stage
var _world: PortolanWorld


func _open() -> void:
	_stage = await stage_with(planet())
	_world = _stage.world


func _add_camera(has_own_world := false) -> Camera3D:
	var viewport := SubViewport.new()
	viewport.own_world_3d = has_own_world
	viewport.add_child(Camera3D.new())
	_stage.add_child(viewport)
	return viewport.get_child(0)


func _ground_drawings() -> Array:
	var all := _world.get_node("Terrain").find_children("*", "MultiMeshInstance3D", true, false)
	return all.filter(func(it): return it.chunk != null)


## The levels of the patches that are drawn over a scene position.
func _levels_at(at: Vector3) -> Array:
	var levels := []
	for drawing in _ground_drawings():
		for patch in drawing.chunk.get_patches():
			var corner := Vector2(
				drawing.position.x + patch.x + patch.w, drawing.position.z + patch.y
			)
			if Rect2(corner, Vector2.ONE * 128 * 2 ** patch.z).has_point(Vector2(at.x, at.z)):
				levels.append(int(patch.z))
	return levels


func _far_port() -> Vector2:
	var places := planet().get_ports().map(func(port): return Vector2(port.x, port.z))
	return places.filter(func(at): return _world.to_scene(at.x, 0, at.y).length() > 80_000)[0]


func test_the_only_camera_may_be_in_a_subviewport():
	_stage = Stage.new()
	_world = _stage.world
	_stage.camera.free()
	var stranger := _add_camera(true)
	var camera := _add_camera()
	_world.map = planet()
	add_child(_stage)
	await settle(_world)
	check_equal(_world.get_cameras(), [camera], "the cameras")
	check_equal(_levels_at(Vector3.ONE), [0], "the ground's levels under it")
	check(camera.far > 25_000 and stranger.far == 4000, "only its far plane is raised")
	_add_camera().add_to_group("portolan_ignored")
	check_equal(_world.get_cameras(), [camera], "the cameras beside one that is ignored")
	camera.get_parent().render_target_update_mode = SubViewport.UPDATE_DISABLED
	check_equal(_world.get_camera(), null, "the camera once its viewport is disabled")


func test_nine_far_cameras_each_get_their_ground_and_their_sea():
	await _open()
	for index in 8:
		_add_camera().position = Vector3(
			index * 55_000 - 190_001, 10, (index % 2) * 60_000 - 30_001
		)
	await frames(2)
	await settle(_world)
	await frames(2)
	var rings := _stage.sea.find_children("*", "MeshInstance3D", true, false)
	for camera in _world.get_cameras():
		check_equal(_levels_at(camera.position + Vector3.ONE * 9), [0], "the ground's levels")
		var is_seen := func(ring):
			var middle: Vector3 = ring.global_transform * ring.custom_aabb.get_center()
			return middle.distance_to(camera.position) < ring.visibility_range_end
		var seen := rings.filter(is_seen)
		check_equal(seen.size(), 13, "the rings that it sees")
		var anchor: Vector2 = seen[0].material_override.get_shader_parameter("portolan_wave_anchor")
		check_equal(anchor, Vector2(camera.position.x, camera.position.z), "the waves' anchor")
	var drawings := _ground_drawings()
	check(drawings.size() > 2048, "there are more chunks than a texture array may have layers")
	check(drawings.all(func(it): return it.slot < 512), "no array is that long")
	var places := {}
	for drawing in drawings:
		places[[drawing.material_override.get_shader_parameter("portolan_heights"), drawing.slot]] = 1
	check_equal(places.size(), drawings.size(), "the layers in use")
	_world.get_node("Terrain/Renderer").get_live_material().set_shader_parameter("sand", Color.RED)
	RenderingServer.frame_pre_draw.emit()
	var is_red := func(it): return it.material_override.get_shader_parameter("sand") == Color.RED
	check(drawings.all(is_red), "a change to the live material reaches them all")
	_world.set_camera(_stage.camera)
	check_equal(_world.get_cameras(), [_stage.camera], "the cameras once one is chosen")


func test_there_is_ground_everywhere_in_each_frame_after_a_teleport():
	await _open()
	for place in [Stage.WOOD, Vector2(100, 90_000), Vector2(131_000, 300)]:
		_world.teleport(_stage.camera, place.x, 900, place.y)
		for frame in 6:
			await frames(1)
			for way in [Vector3(3, 0, 3), Vector3(-9001, 0, 1001), Vector3(701, 0, -20_001)]:
				var levels := _levels_at(_stage.camera.position + way)
				check_equal(levels.size(), 1, "the patches at %s in frame %d" % [way, frame])
	_world.teleport(_stage.camera, Stage.WOOD.x, 900, Stage.WOOD.y)
	await frames(1)
	for coarse in _world._portolan_get_stand_ins():
		var height := planet().get_height(coarse.x + 5 * 1024, coarse.z + 7 * 1024)
		check_near(coarse.get_heights()[7 * 129 + 5], height, 0.01, "a coarse height")
	await settle(_world)
	await frames(1)
	check(_ground_drawings().all(func(it): return it.chunk.lod <= 4), "the coarse ground goes")


func test_a_prepared_destination_is_whole_on_arrival():
	await _open()
	var far := _far_port()
	var plants: PortolanLayer = _world.get_node("Plants")
	var destination := _world.prepare_destination(far.x, far.y)
	check(not destination.is_ready(), "it is not ready at once")
	destination = null
	await _world.prepare_destination(far.x, far.y).ready
	check_equal(_stage.camera.position, Vector3.ZERO, "the camera's position meanwhile")
	var arrivals := []
	for layer in [plants, _world.get_node("Terrain")]:
		layer.chunk_ready.connect(arrivals.append)
	_world.teleport(_stage.camera, far.x, 900, far.y)
	await frames(1)
	var at := _stage.camera.position
	check_equal(_levels_at(at), [0], "the ground's levels")
	check_near(ray_height(_world, at), _world.get_ground_height(at), 0.1, "its collision")
	await settle(_world)
	check_equal(arrivals.size(), 0, "the chunks that were still to come")
	check_equal(_world.get_viewer_positions().size(), 1, "the viewers that are left")


func test_a_destination_stays_for_as_long_as_it_is_kept():
	await _open()
	var far := _far_port()
	var kept := _world.prepare_destination(far.x, far.y)
	await until(kept.is_ready, "it is ready")
	await frames(5)
	var there := _world.to_scene(kept.x, 0, kept.z)
	check_equal(_levels_at(there), [0], "the levels there")
	kept = null
	await settle(_world)
	check_equal(_levels_at(there), [], "the levels once it is let go")


func test_picking_finds_what_is_drawn_at_a_pixel():
	await _open()
	var camera := _stage.camera
	_world.teleport(camera, Stage.WOOD.x, 3000, Stage.WOOD.y)
	await settle(_world)
	var tower := StaticBody3D.new()
	tower.add_child(CollisionShape3D.new())
	tower.get_child(0).shape = SphereShape3D.new()
	tower.get_child(0).shape.radius = 4
	tower.position = camera.position + Vector3(300, -100, -6000)
	_stage.add_child(tower)
	await ticks(2)
	var drawn := _world.to_drawn(tower.position, camera)
	check_near(tower.position.y - drawn.y, 188.4, 0.5, "its drop")
	check_equal(
		_world.pick(camera, camera.unproject_position(drawn)).get("collider"), tower, "the hit"
	)
	var flat := camera.unproject_position(tower.position)
	check(_world.pick(camera, flat).get("collider") != tower, "it is not where it would be if flat")
	check_equal(_world.pick(camera, Vector2.ZERO), {}, "the hit in the sky")

	var kinds := {}
	for heading in 12:
		for pitch in [-89, -50, -22]:
			camera.rotation_degrees = Vector3(pitch, heading * 30, 0)
			var pixel := camera.get_viewport().get_visible_rect().size * 0.5
			var hit := _world.pick(camera, pixel)
			kinds[hit.kind] = true
			var floor_height := _world.get_ground_height(hit.position)
			check_near(hit.position.y, maxf(floor_height, 0), 0.2, "the height of the " + hit.kind)
			var seen := camera.unproject_position(_world.to_drawn(hit.position, camera))
			check_near(seen.distance_to(pixel), 0, 0.1, "the pixels that it is off by")
	check(kinds.has_all(["ground", "sea"]), "both land and sea are hit")
