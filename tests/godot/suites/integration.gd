extends Suite
## What ordinary game scripts do around a world.


func _drawings(stage: Stage) -> Array:
	return stage.world.get_node("Terrain").find_children("*", "MultiMeshInstance3D", true, false)


func _give_callbacks(node: Node, base: String) -> void:
	var script := GDScript.new()
	script.source_code = "extends %s\n" % base
	for callback in ["_enter_tree()", "_exit_tree()", "_process(_d)", "_physics_process(_d)"]:
		script.source_code += "func %s: pass\n" % callback
	script.reload()
	node.set_script(script)


func test_scripts_on_the_nodes_do_not_switch_them_off():
	var stage := Stage.new()
	var viewer := PortolanViewer.new()
	_give_callbacks(stage.world, "PortolanWorld")
	_give_callbacks(stage.world.get_node("Terrain"), "PortolanTerrainLayer")
	_give_callbacks(viewer, "PortolanViewer")
	stage.world.settings = small()
	viewer.position.x = 5000
	stage.add_child(viewer)
	add_child(stage)
	await settle(stage.world)
	check(viewer.is_ground_ready() and viewer.position.x < 100, "the viewer leads the origin")
	check(_drawings(stage).size() > 100, "terrain is drawn")


func test_world_loads_while_the_tree_is_paused():
	get_tree().paused = true
	var stage := await stage_with(planet())
	get_tree().paused = false
	check(_drawings(stage).size() > 100, "terrain is drawn")


func test_plain_rig_is_teleported_whole():
	var stage := await stage_with(planet())
	var rig := Node3D.new()
	stage.add_child(rig)
	stage.camera.reparent(rig)
	stage.world.teleport(rig, 20_000, 50, 30_000)
	check_equal(stage.camera.position, Vector3.ZERO, "the camera's place on the rig")
	check_equal(stage.world.get_world_x(stage.camera.global_position), 20_000.0, "its world x")
	stage.world.teleport(stage, 0, 0, 0)
	check_error("holds the world itself")


func test_fixed_nodes_do_not_upset_the_origin():
	var stage := await stage_with(planet())
	stage.world.add_to_group("portolan_fixed")
	var start := stage.world.get_world_z(Vector3.ZERO)
	for walked in [3000, 6000]:
		stage.camera.position.z += 3000
		await frames(5)
		check_equal(stage.world.get_world_z(stage.camera.position), start + walked, "the world z")
		stage.camera.add_to_group("portolan_fixed")


func test_layer_removed_by_its_own_handler_leaves_nothing_behind():
	var stage := Stage.new()
	var layer: PortolanLayer = stage.world.get_node("Terrain")
	layer.chunk_ready.connect(func(_chunk): stage.world.remove_child(layer), CONNECT_ONE_SHOT)
	stage.world.map = planet()
	add_child(stage)
	await until(func(): return not layer.is_inside_tree(), "the handler runs")
	await frames(5)
	stage.world.add_child(layer)
	await settle(stage.world)
	var in_use := _drawings(stage).filter(func(drawing): return drawing.chunk != null)
	check_equal(in_use.size(), layer.get_chunks().size(), "the drawings")


func test_hiding_the_world_hides_its_terrain():
	var stage := await stage_with(planet())
	var is_seen := func(drawing): return drawing.is_visible_in_tree()
	stage.world.hide()
	check(not _drawings(stage).any(is_seen), "none is seen")
	stage.world.show()
	check(_drawings(stage).any(is_seen), "some are seen again")


func test_material_added_later_learns_of_the_planet():
	var stage := await stage_with(planet())
	var link := PortolanMaterialLink.new()
	stage.world.add_child(link)
	await frames(2)
	var material := ShaderMaterial.new()
	material.shader = preload("res://rendered/probe.gdshader")
	link.materials.append(material)
	await frames(2)
	check_near(material.get_shader_parameter("portolan_sink"), PI / 524_288, 1e-12, "the curvature")
	check_equal(material.get_shader_parameter("portolan_field_biome").get_width(), 512, "the field")
