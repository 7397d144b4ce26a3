extends Suite


static func city() -> PortolanPort:
	var ports := planet().get_ports()
	ports.sort_custom(func(a, b): return a.population > b.population)
	return ports[0]


func _stage_in_city(styles: Array[PortolanTownStyle] = []) -> Stage:
	var stage := Stage.new()
	stage.world.map = planet()
	stage.world.get_node("Towns/Renderer").styles = styles
	add_child(stage)
	stage.world.teleport(stage.camera, city().x, 30, city().z)
	await settle(stage.world)
	await frames(120)
	return stage


func _style_of(root: Node) -> PortolanTownStyle:
	var scene := PackedScene.new()
	scene.pack(root)
	root.free()
	var style := PortolanTownStyle.new()
	for scenes in style.get_scenes():
		scenes.append_array([scene, null])
	return style


func _houses(stage: Stage) -> Array:
	return stage.world.get_node("Towns").find_children("Own*", "", true, false)


func test_layer_delivers_the_maps_town():
	var stage := await _stage_in_city()
	var towns: Array = stage.world.get_node("Towns").get_chunks()
	var town: PortolanTown = towns.filter(func(it): return it.port == city())[0]
	var twin := planet().get_town(city())
	check(town.get_building_count() > 250, "it is a city")
	check_equal(town.get_lanes(), twin.get_lanes(), "the lanes")
	check_equal(town.get_building_transform(99), twin.get_building_transform(99), "a building")
	check_equal(planet(1).get_town(city()), null, "another map's town")
	check_error("must come from this map")
	town.get_building_kind(1 << 40)
	check_error("the index is")
	check(town._get_buildings_of(0, 0, 0).is_empty(), "no models get no buildings")


func test_near_buildings_are_solid():
	var stage := await _stage_in_city()
	var town := planet().get_town(city())
	var corner := stage.world.to_scene(town.x, 0, town.z)
	for building in town.get_buildings_near(Vector3.ZERO, 60):
		var floor_at := corner + town.get_building_transform(building).origin
		var ray := PhysicsRayQueryParameters3D.create(
			floor_at + Vector3.UP * 50, floor_at + Vector3.DOWN
		)
		var hit := stage.get_world_3d().direct_space_state.intersect_ray(ray)
		check(hit and hit.collider is StaticBody3D, "a roof or a deck stops the ray")


func test_own_scenes_stand_on_their_plots_near_a_viewer_and_are_copies_beyond():
	var root := MeshInstance3D.new()
	root.name = "Own"
	root.mesh = BoxMesh.new()
	root.mesh.size = Vector3(40, 10, 40)
	var stage := await _stage_in_city([_style_of(root)])
	var town := planet().get_town(city())
	var corner := stage.world.to_scene(town.x, 0, town.z)
	var near := town.get_buildings_near((stage.camera.position - corner).snappedf(8), 80)
	check(near.size() > 10 and _houses(stage).size() == near.size(), "each near one is a scene")
	for building in near:
		var at := corner + town.get_building_transform(building).origin
		var footprint := PortolanTown.get_footprint(town.get_building_kind(building))
		var is_here := func(house): return house.global_position.distance_to(at) < 0.01
		var here := _houses(stage).filter(is_here)
		check_equal(here.size(), 1, "the scenes on a plot")
		check_near(40 * here[0].scale.x, minf(footprint.x, footprint.y), 0.01, "its width")

	stage.camera.position.x += 1500
	await frames(120)
	check_equal(_houses(stage), [], "the scenes once the viewer has left")
	var drawn := 0
	for batch in stage.world.get_node("Towns").find_children(
		"*", "MultiMeshInstance3D", true, false
	):
		if batch.global_position.is_equal_approx(stage.world.to_scene(town.x, 0, town.z)):
			drawn += batch.multimesh.instance_count
	var piers := town._get_buildings_of(PortolanTown.PIER, 0, 1).size()
	check_equal(drawn, 2 * town.get_building_count() - piers, "the copies and their foundations")


func test_scene_without_a_mesh_is_reported():
	var stage := await _stage_in_city([_style_of(Control.new())])
	for kind in 6:
		check_error("needs a 3D root and a MeshInstance3D")
	stage.world.get_node("Towns/Renderer").styles = [] as Array[PortolanTownStyle]
	await frames(10)
	var bodies := stage.world.find_children("*", "StaticBody3D", true, false)
	check(not bodies.is_empty(), "the addon's own are back")


func test_ports_speak_their_regions_language():
	var map := planet()
	var names := map.get_languages().map(func(language): return language.name)
	check_equal(PackedStringArray(names), map.get_legend("language"), "the languages")
	for port in map.get_ports():
		check_equal(map.get_language(port.x, port.z), port.language, "a port's language")
		check_equal(map.get_nearest_ports(port.x + 9, port.z, 1), [port], "the nearest port")
	var words := city().language.translate("the ship, the sea").replace(",", "").split(" ")
	check(words[0] == words[2] and words[1] != words[3], "each word has its own translation")


func test_default_font_has_every_letter():
	var alphabet := PortolanLanguage.get_alphabet()
	var font := ThemeDB.fallback_font
	for letter in alphabet + alphabet.to_upper():
		check(font.has_char(letter.unicode_at(0)), "the font has " + letter)
	check(not font.has_char("語".unicode_at(0)), "the font does not claim just any letter")
