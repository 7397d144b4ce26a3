extends Suite
## Every setting that a renderer shows in the inspector reaches all that it draws.

const RENDERERS := ["Terrain", "InlandWater", "Plants", "Towns"]


func _in_town() -> Stage:
	var stage := await stage_with(planet())
	var port := planet().get_start_port()
	stage.world.teleport(stage.camera, port.x, 30, port.z)
	await settle(stage.world)
	await until(func(): return _scene_count(stage) > 5, "buildings are scenes")
	return stage


func _scene_count(stage: Stage) -> int:
	return stage.world.get_node("Towns").find_children("*", "MeshInstance3D", true, false).size()


func _drawn_by(renderer: Node) -> Array:
	var all := renderer.find_children("*", "GeometryInstance3D", true, false)
	return all.filter(func(it): return it.is_visible_in_tree())


func test_layers_and_shadows_reach_old_and_new_drawings():
	var stage := await _in_town()
	var renderers := RENDERERS.map(func(title): return stage.world.get_node(title + "/Renderer"))
	for renderer in renderers:
		renderer.layers = 6
		renderer.casts_shadows = false
	stage.camera.position.x += 70
	await settle(stage.world)
	await frames(60)
	for renderer in renderers:
		var drawn := _drawn_by(renderer)
		var looks := drawn.map(func(it): return Vector2i(it.layers, it.cast_shadow))
		check(
			drawn and looks.count(Vector2i(6, 0)) == drawn.size(), "%s obeys" % renderer.get_path()
		)
	renderers[3].layers = 1
	renderers[3].casts_shadows = true
	var casting := _drawn_by(renderers[3]).filter(
		func(it): return it.cast_shadow and it.layers == 1
	)
	check(casting.size() >= _scene_count(stage) - 9, "buildings get their shadows back")


func test_visibility_ranges_hide_far_chunks_and_spare_near_ones():
	var stage := await _in_town()
	var renderer: Node = stage.world.get_node("Terrain/Renderer")
	renderer.visibility_range_end = 2500
	stage.camera.position.x += 1500
	await settle(stage.world)
	var hidden := 0
	for drawing in _drawn_by(renderer):
		var middle: Vector3 = drawing.global_transform * drawing.multimesh.custom_aabb.get_center()
		var is_seen: bool = middle.distance_to(stage.camera.position) < drawing.visibility_range_end
		var area := AABB(drawing.position, Vector3(drawing.chunk.size.x, 30, drawing.chunk.size.y))
		check(is_seen or not area.grow(1700).has_point(stage.camera.position), "a near one is seen")
		hidden += int(not is_seen)
	check(hidden > _drawn_by(renderer).size() / 2.0, "most are hidden (%d)" % hidden)

	var plants: Node = stage.world.get_node("Plants/Renderer")
	var ends := func(): return _drawn_by(plants).map(func(it): return it.visibility_range_end)
	var own: Array = ends.call()
	plants.visibility_range_end = 50
	check(0.0 in own and 0.0 not in ends.call(), "every batch of plants gets a range")
	plants.visibility_range_end = 0
	check_equal(ends.call(), own, "their own ranges afterward")


func test_streamed_meshes_are_not_baked_into_global_illumination():
	var stage := await _in_town()
	var modes := _drawn_by(stage.world).map(func(it): return it.gi_mode)
	check(modes and GeometryInstance3D.GI_MODE_STATIC not in modes, "none is static")


func test_the_sea_shows_no_transform_since_it_has_none():
	var stage := await stage_with(planet())
	for node in [stage.sea, stage.sea.get_child(0)]:
		var shown: Array = node.get_property_list().filter(
			func(it): return it.usage & PROPERTY_USAGE_EDITOR
		)
		var names := shown.map(func(it): return it.name)
		check("visible" in names and "position" not in names, "%s hides it" % node.name)
