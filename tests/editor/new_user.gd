@tool
extends "hands.gd"
## Leaves res://game.tscn and res://places.cfg for play.gd.

const Shaping := preload("shaping.gd")
## These are content anywhere in a scene that has a world.
const _NEED_NOTHING := [
	"PortolanAnchor",
	"PortolanModifier",
	"PortolanGlobeView",
	"PortolanPlanetSprite",
	"PortolanChart",
	"PortolanMapViewer",
	"PortolanHorizonMask",
	"PortolanImpostorBaker"
]
const _INTERNAL := [
	"PortolanErrorWatch", "PortolanExportHook", "PortolanReloadWatch", "PortolanTicker"
]


func _enter_tree() -> void:
	_go_through_everything.call_deferred()


func _go_through_everything() -> void:
	await pause(1)
	var files := EditorInterface.get_resource_filesystem()
	await until(func(): return not files.is_scanning(), "the project is scanned")
	await pause(1)
	await _add_a_world()
	await _change_settings()
	await _cancel()
	await _go_and_place_nodes()
	await _bake_the_world()
	await _save_and_reopen()
	await _come_to_rest()
	await _replace_the_library()
	await _bake()
	await _export_and_import()
	var shaping := Shaping.new(self)
	await shaping.go_through_everything()
	await _open_a_second_scene()
	await _misplace_nodes()
	await _read_the_help()
	await _disable_the_plugin()
	print("Edited to the end")
	get_tree().quit()


func _add_a_world() -> void:
	EditorInterface.set_plugin_enabled("portolan", true)
	await pause(0.5)
	press("AddWorld")
	await pause(0.1)
	await catch_up("a new world is generated")
	for layer in ["Terrain", "Plants", "Towns"]:
		expect(world().get_node(layer).get_chunks().size() > 0, layer + " streams")
	expect(dock().get_node("%Viewer").get_shown_map() == world().map, "the dock shows the map")
	expect(camera().far > 25000, "the editor's camera sees the whole view")


func _change_settings() -> void:
	press("NewSeed")
	expect(world().settings.seed != 0, "the button gives a new seed")
	await catch_up("the map follows the seed")
	undo()
	expect(world().settings.seed == 0, "undo brings the seed back")
	await catch_up("the map follows the undo")
	choose("Presets", 3)
	expect(world().settings.temperature_offset < 0, "the ice age is cold")
	undo()
	expect(world().settings.temperature_offset == 0, "a preset is one step of undo")

	world().settings.map_size = Vector2i(3, 3)
	var status: Label = dock().get_node("%Status")
	await until(func(): return "map_size.x is 3" in status.text, "the dock names a bad setting")
	world().settings.map_size = Vector2i(256, 128)
	world().settings.seed = 7
	await catch_up("the map follows the inspector")


func _cancel() -> void:
	var before := world().map
	world().settings.erosion = 1.5
	await until(dock().get_node("%Cancel").is_visible_in_tree, "progress shows")
	press("Cancel")
	await pause(2)
	expect(world().map == before and not world().is_generating(), "cancel keeps the map")
	press("Generate")
	await catch_up("it can be started again")


func _go_and_place_nodes() -> void:
	# The furthest port east or west is the hardest case for precision and for the wrap.
	var ports := world().map.get_ports()
	var away := func(port): return absf(world().to_scene(port.x, 0, port.z).x)
	ports.sort_custom(func(a, b): return away.call(a) > away.call(b))
	var place := Vector2(ports[0].x, ports[0].z)
	click_map(place, MOUSE_BUTTON_LEFT)
	await pause(0.5)
	await catch_up("the preview follows a click")
	var way := world().map.get_offset(place_of(camera().global_position), place)
	expect(way.length() < 1000, "the camera is at the place that was clicked")
	var towns: Array = world().get_node("Towns").get_chunks()
	expect(towns.any(func(town): return town.port == ports[0]), "its town is streamed")
	expect(scene().get_node("Camera3D").position == Vector3(0, 12, 0), "no node has moved")

	click_map(place, MOUSE_BUTTON_RIGHT)
	dock().get_node("PlaceMenu").hide()
	dock().get_node("PlaceMenu").id_pressed.emit(0)
	var anchor: Node3D = scene().get_node("Anchor")
	expect(place_of(anchor.position).distance_to(place) < 1, "the anchor is where it was put")
	click_map(place + Vector2(200, 0), MOUSE_BUTTON_RIGHT)
	dock().get_node("PlaceMenu").hide()
	dock().get_node("PlaceMenu").id_pressed.emit(1)
	expect(absf(anchor.x - place.x - 200) < 1, "the menu moves it")
	undo()
	anchor.position.z += 40
	anchor.position.y += 5
	expect(absf(anchor.z - place.y - 40) < 1, "dragging it changes its world position")
	expect(absf(anchor.height - 5) < 0.01, "and its height")
	add(Marker3D.new(), scene(), "Plain").position = anchor.position

	var places := ConfigFile.new()
	places.set_value("", "place", place_of(anchor.position))
	places.set_value("", "y", anchor.position.y)
	places.set_value("", "fingerprint", world().map.get_fingerprint())
	places.save("res://places.cfg")


func _bake_the_world() -> void:
	var generated := world().map
	press("BakeWorld")
	dock().get_node("%WorldFiles").hide()
	dock().get_node("%WorldFiles").file_selected.emit("res://baked.portolan")
	await catch_up("the baked world is loaded")
	expect(world().map.get_fingerprint() == generated.get_fingerprint(), "it is the same planet")
	press("NewSeed")
	expect(world().map_path.is_empty(), "a new seed unbakes it")
	undo()
	expect(world().map_path == "res://baked.portolan", "and undo bakes it again")
	# The game must get the file's planet all the same.
	world().settings.rainfall = 0.5
	await pause(1)


func _save_and_reopen() -> void:
	scene().set_editable_instance(world(), true)
	var fingerprint := world().map.get_fingerprint()
	EditorInterface.save_scene_as("res://game.tscn", false)
	var saved := FileAccess.get_file_as_string("res://game.tscn")
	expect(saved.length() > 0 and saved.length() < 10_000, "the scene is under 10 KB")
	for trace in ["light_", "wind_", "process_"]:
		expect(trace not in saved, "the preview leaves no %s in it" % trace)
	EditorInterface.close_scene()
	await pause(0.5)
	EditorInterface.open_scene_from_path("res://game.tscn")
	await catch_up("the reopened scene is generated")
	expect(world().map.get_fingerprint() == fingerprint, "it is the same planet")


func _come_to_rest() -> void:
	await pause(2)
	RenderingServer.force_draw(false)
	await pause(0.5)
	expect(not RenderingServer.has_changed(), "a settled preview lets the editor stop drawing")


## As a new build or an update does. Reloading would empty every map and chunk, so it is off.
func _replace_the_library() -> void:
	const EXTENSION := "res://addons/portolan/portolan.gdextension"
	var before := world().map
	# On Windows, the editor has loaded a hidden copy, which this does not list.
	for file in DirAccess.get_files_at("res://addons/portolan/bin"):
		var path := "res://addons/portolan/bin".path_join(file)
		DirAccess.copy_absolute(path, path + ".new")
		DirAccess.rename_absolute(path + ".new", path)
	get_tree().root.propagate_notification(NOTIFICATION_APPLICATION_FOCUS_IN)
	print("expected error: reload")
	GDExtensionManager.reload_extension(EXTENSION)
	await pause(1)
	expect(world().map == before and not before.get_ports().is_empty(), "the map outlives a reload")
	await until(world().is_settled, "the preview goes on")


## Baking needs a display, so this runs only when the test is started with one.
func _bake() -> void:
	if DisplayServer.get_name() == "headless":
		return
	var species := PortolanSpecies.new()
	species.resource_name = "Box tree"
	species.mesh = BoxMesh.new()
	world().settings.flora = PortolanFlora.new()
	world().settings.flora.species = [species]
	press("Bake")
	expect(species.impostor.resource_path == "res://box_tree_impostor.res", "it has a file")
	expect(species.impostor.mean_color.a > 0.2, "and pictures")
	world().settings.flora = null
	await catch_up("an impostor is baked")


func _export_and_import() -> void:
	press("BakeWorld")
	await catch_up("the unbaked world follows its settings")
	expect(world().map.get_settings().rainfall == 0.5, "with what has changed in them")
	var heights := world().map.get_field("elevation")
	var path := ProjectSettings.globalize_path("user://my heights.png")
	dock().get_node("%Viewer").field = "elevation"
	choose("Heightmap", 2)
	dock().get_node("Export").hide()
	dock().get_node("%ExportFiles").file_selected.emit(path)
	choose("Heightmap", 0)
	dock().get_node("%ImportFiles").hide()
	dock().get_node("%ImportFiles").file_selected.emit(path)
	dock().get_node("Import").get_ok_button().pressed.emit()
	expect(world().settings.heightmap_path == "res://my heights.png", "the file is copied in")
	await catch_up("the exported heightmap is imported")
	var again := world().map.get_field("elevation")
	var same := range(heights.size()).filter(func(at): return absf(heights[at] - again[at]) < 0.1)
	expect(same.size() == heights.size(), "it has the same heights")
	# Files' times count whole seconds.
	OS.delay_msec(1100)
	var raster := PortolanRaster.from_field(world().map, "temperature")
	raster.save(world().settings.heightmap_path)
	dock().notification(NOTIFICATION_APPLICATION_FOCUS_IN)
	await catch_up("the map follows a heightmap that another program has written")
	undo()
	expect(world().settings.heightmap_path.is_empty(), "the import can be undone")


func _open_a_second_scene() -> void:
	var first := world()
	await open_new_scene("res://second.tscn")
	press("AddWorld")
	await catch_up("a second scene gets its own world")
	expect(world().settings.seed == 0 and first.settings.seed == 7, "they share no settings")
	EditorInterface.open_scene_from_path("res://game.tscn")
	await catch_up("the first scene streams again")
	expect(world().get_node("Terrain").get_chunks().size() > 0, "with its terrain")


func _misplace_nodes() -> void:
	var tree: Tree = (
		get_tree()
		. root
		. find_children("*", "SceneTreeDock", true, false)[0]
		. find_children("*", "Tree", true, false)[0]
	)
	await pause(0.5)
	expect(_warned(tree.get_root()).is_empty(), "a scene that is set up well has no warning")
	var titles := []
	for script in ProjectSettings.get_global_class_list():
		var node = load(script.path).new() if not script.is_abstract else null
		if node is Node and script.class not in _NEED_NOTHING:
			titles.append(script.class)
			add(
				node,
				scene().get_node("Plain") if script.class != "PortolanWake" else world(),
				script.class
			)
		elif node is Node:
			node.free()
	world().position.x = 5
	world().update_configuration_warnings()
	add(PortolanLayer.new(), world(), "Kindless")
	add(Path3D.new(), add(PortolanModifier.new(), scene(), "Curveless"), "Path")
	titles.append_array(["World", "Kindless", "Curveless"])
	await pause(1)
	var warned := _warned(tree.get_root())
	for title in titles:
		expect(title in warned, title + " warns when it is wrongly set up")


func _warned(item: TreeItem) -> Array:
	var warned := []
	for button in item.get_button_count(0):
		if "configuration warning" in item.get_button_tooltip_text(0, button):
			warned.append(item.get_text(0))
	for child in item.get_children():
		warned += _warned(child)
	return warned


func _read_the_help() -> void:
	# A headless editor has no help for scripts; the in-Godot tests read their sources.
	var titles := Array(ClassDB.get_class_list())
	titles = titles.filter(func(it): return it.begins_with("Portolan") and it not in _INTERNAL)
	var editor := EditorInterface.get_script_editor()
	for title in titles:
		editor.goto_help("class_name:" + title)
		await pause(0.05)
		var page := editor.find_child(title, true, false)
		var text: String = (
			page.find_children("*", "RichTextLabel", true, false)[0].get_parsed_text()
		)
		var gap := text.find("There is currently no description")
		expect(
			title in text and gap < 0,
			"%s has help: %s" % [title, text.substr(maxi(gap - 80, 0), 80)]
		)


func _disable_the_plugin() -> void:
	world().settings.seed = 8
	await until(world().is_generating, "a last map is under way")
	EditorInterface.set_plugin_enabled("portolan", false)
	await pause(1)
	expect(dock() == null, "the dock is gone")
	expect(world().map == null and not world().is_generating(), "the world rests")
	expect(world().get_node("Terrain").get_chunks().is_empty(), "and shows nothing")
