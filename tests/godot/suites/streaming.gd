extends Suite


func _chunks(stage: Stage) -> Array:
	return stage.world.get_node("Terrain").get_chunks()


## All that is drawn: each visible chunk's heights and patches.
func _drawn(stage: Stage) -> Dictionary:
	var drawn := {}
	for chunk in _chunks(stage):
		if not chunk.get_patches().is_empty():
			drawn[[chunk.lod, chunk.cell]] = [hash(chunk.get_heights()), chunk.get_patches()]
	return drawn


func _memory() -> float:
	return preload("res://bench/lifetime.gd").megabytes("RssAnon")


func test_voyage_around_the_world_ends_as_it_began():
	var stage := await stage_with(planet())
	var world := stage.world
	var buoy := Marker3D.new()
	buoy.position = Vector3(100, 2, -50)
	stage.add_child(buoy)
	var at_start := _drawn(stage)
	var ground_at_start := ray_height(world, buoy.position)
	var objects := []
	var memory := []
	var furthest := 0.0

	# The lap is followed by a quarter more, in which the same places can be compared.
	for step in 2560:
		stage.camera.position.x += 256
		await frames(1)
		furthest = maxf(furthest, stage.camera.position.length())
		if step % 16 == 15:
			await settle(world)
			objects.append(Performance.get_monitor(Performance.OBJECT_COUNT))
			memory.append(_memory())
		if step == 2047:
			check(at_start.size() > 100 and _drawn(stage) == at_start, "the same terrain is drawn")
			var bearing := buoy.position - stage.camera.position
			check_equal(bearing, Vector3(100, 2, -50), "the buoy's bearing")
			var ground := ray_height(world, buoy.position)
			check_near(ground, ground_at_start, 0.001, "the ground's collision")

	check(furthest < 2600, "the camera stays near zero")
	for stop in range(8, 32):
		check_near(objects[128 + stop], objects[stop], 30, "the object count at stop %d" % stop)
	check(
		memory.slice(128).max() < memory.slice(0, 128).max() + 6, "memory is level: %s" % [memory]
	)


func test_terrain_of_the_whole_view_is_within_the_drawing_budget():
	var stage := await stage_with(planet())
	var draw_calls := 0
	var triangles := 0
	var terrain := stage.world.get_node("Terrain")
	for node in terrain.find_children("*", "MultiMeshInstance3D", true, false):
		if node.visible:
			var per_patch: int = node.multimesh.mesh.surface_get_array_index_len(0) / 3
			draw_calls += 1
			triangles += node.multimesh.visible_instance_count * per_patch
	check_equal(draw_calls, _drawn(stage).size(), "the draw calls")
	check(
		draw_calls <= 400 and triangles <= 1e6, "%d calls, %d triangles" % [draw_calls, triangles]
	)


func test_chunks_hold_the_maps_heights():
	var stage := await stage_with(planet())
	for chunk in _chunks(stage):
		var heights: PackedFloat32Array = chunk.get_heights()
		var spacing: int = 8 << chunk.lod
		var expected := planet().get_height(chunk.x + 3 * spacing, chunk.z + 7 * spacing)
		check_equal(heights[7 * 129 + 3], expected, "a sample")
		check_equal(chunk.get_height_image().get_pixel(3, 7).r, expected, "a pixel")


func test_each_ready_chunk_is_released_once():
	var stage := Stage.new()
	var layer: PortolanLayer = stage.world.get_node("Terrain")
	var live := {}
	layer.chunk_ready.connect(
		func(chunk):
			check(chunk not in live, "a chunk comes once")
			live[chunk] = true
	)
	layer.chunk_released.connect(func(chunk): check(live.erase(chunk), "it had come"))
	stage.world.map = planet()
	add_child(stage)
	for jump in 60:
		stage.world.teleport(stage.camera, jump * 37_000.0, 50, jump * 5000.0 - 20_000)
		await frames(1 + jump % 5)
	stage.world.map = planet(1)
	await settle(stage.world)
	check_equal(live.size(), layer.get_chunks().size(), "the live chunks")
	stage.free()
	check_equal(live.size(), 0, "the chunks left")


func test_budget_spreads_chunks_over_frames():
	var stage := Stage.new()
	stage.world.map = planet()
	stage.world.frame_budget_ms = 0
	var frames_seen := []
	var layer: PortolanLayer = stage.world.get_node("Terrain")
	layer.chunk_ready.connect(
		func(_chunk):
			check(Engine.get_process_frames() not in frames_seen, "one chunk comes a frame")
			frames_seen.append(Engine.get_process_frames())
	)
	add_child(stage)
	await settle(stage.world)


func test_viewers_share_chunks_and_replace_the_camera():
	var stage := await stage_with(planet())
	var for_camera := _chunks(stage).size()
	var viewers := [PortolanViewer.new(), PortolanViewer.new()]
	for viewer in viewers:
		viewer.view_distance = 3000
		stage.add_child(viewer)
	await settle(stage.world)
	var together := _chunks(stage).size()
	check(together < for_camera / 2.0, "the camera no longer counts")

	viewers[1].position.z = -60_000
	await settle(stage.world)
	check(_chunks(stage).size() > together * 1.5, "apart, each has its own")
	check(viewers[1].is_ground_ready(), "the far one has ground")
	viewers[1].free()
	await settle(stage.world)
	check_equal(_chunks(stage).size(), together, "the chunks once it is gone")


func test_more_chunks_than_the_first_texture_slots():
	var stage := await stage_with(planet())
	for index in 3:
		var viewer := PortolanViewer.new()
		viewer.position.x = index * 70_000
		stage.add_child(viewer)
	await settle(stage.world)
	var slots := {}
	for drawing in stage.world.get_node("Terrain/Renderer")._drawings.values():
		var heights: TextureLayered = drawing.material_override.get_shader_parameter(
			"portolan_heights"
		)
		check(drawing.slot < heights.get_layers(), "its slot is a layer of its texture")
		slots[[heights, drawing.slot]] = true
	check(slots.size() == _chunks(stage).size() and slots.size() > 600, "each chunk has a slot")


func test_lost_viewer_is_reported_once_and_recovers():
	var stage := await stage_with(planet())
	var viewer := PortolanViewer.new()
	viewer.view_distance = NAN
	check_error("view_distance cannot be NaN")
	viewer.position.x = 1e12
	stage.add_child(viewer)
	await frames(5)
	check_error("is ignored until it is within")
	viewer.position = Vector3.ZERO
	await until(viewer.is_ground_ready, "it gets ground again")


func test_lakes_and_rivers_are_drawn_where_the_map_has_them():
	var stage := await stage_with(planet())
	var lakes := Array(planet().get_field("lake"))
	var corner := lakes.find(lakes.max())
	stage.look_from(Vector2(corner % 512, corner / 512), 50, 0, 0)
	await settle(stage.world)

	var levels_under_camera := []
	for drawing in stage.world.get_node("InlandWater").find_children("*", "", true, false):
		if drawing is MeshInstance3D:
			var above: Vector3 = stage.camera.position - drawing.position + Vector3(3, 500, 5)
			var hit: Dictionary = drawing.mesh.generate_triangle_mesh().intersect_ray(
				above, Vector3.DOWN
			)
			if hit:
				levels_under_camera.append(hit.position.y)
	check_equal(levels_under_camera.size(), 1, "the surfaces under the camera")
	check_near(levels_under_camera[0], lakes.max(), 0.01, "the lake's level")


func test_misplaced_layer_says_where_it_belongs():
	add_child(PortolanTerrainLayer.new())
	check_error("put it under a PortolanWorld")
	add_child(PortolanWaterRenderer.new())
	check_error("put it under a world's PortolanWaterLayer")
