@tool
extends EditorPlugin
## What the new user can do in the editor, and check.

const PATIENCE_SECONDS := 120


func expect(condition: bool, claim: String) -> void:
	if not condition:
		push_error("not so: " + claim)


func pause(seconds: float) -> void:
	await get_tree().create_timer(seconds).timeout


func until(condition: Callable, claim: String) -> void:
	var slowness := maxi(OS.get_environment("PORTOLAN_TEST_SLOWNESS").to_int(), 1)
	var deadline := Time.get_ticks_msec() + PATIENCE_SECONDS * slowness * 1000
	while not condition.call() and Time.get_ticks_msec() < deadline:
		await get_tree().process_frame
	expect(condition.call(), claim)
	print("ok   " if condition.call() else "FAIL ", claim)


func scene() -> Node:
	return EditorInterface.get_edited_scene_root()


func world() -> PortolanWorld:
	return scene().get_node("World")


func dock() -> Control:
	var docks := get_tree().root.find_children("Portolan", "EditorDock", true, false)
	return docks[0].get_node("Dock") if docks else null


func press(button: String) -> void:
	var found: Button = dock().find_child(button)
	expect(found.is_visible_in_tree(), button + " can be seen")
	found.pressed.emit()


func choose(menu: String, index: int) -> void:
	var popup: PopupMenu = dock().find_child(menu).get_popup()
	popup.index_pressed.emit(index)
	popup.id_pressed.emit(popup.get_item_id(index))


func click_map(place: Vector2, button: MouseButton) -> void:
	var viewer = dock().get_node("%Viewer")
	viewer.look_at_place(place.x, place.y, 20)
	for is_down in [true, false]:
		var event := InputEventMouseButton.new()
		event.position = viewer.global_position + viewer.to_pixel(place)
		event.button_index = button
		event.pressed = is_down
		viewer.get_viewport().push_input(event, true)


func select(node: Node) -> void:
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(node)
	EditorInterface.edit_node(node)
	await pause(0.3)


func open_new_scene(path: String) -> void:
	var root := Node3D.new()
	root.name = path.get_file().get_basename().capitalize()
	var packed := PackedScene.new()
	packed.pack(root)
	root.free()
	ResourceSaver.save(packed, path)
	EditorInterface.open_scene_from_path(path)
	await pause(0.5)


func is_unsaved() -> bool:
	var tabs := get_tree().root.find_children("*", "EditorSceneTabs", true, false)[0]
	var bar: TabBar = tabs.find_children("*", "TabBar", true, false)[0]
	return bar.get_tab_title(bar.current_tab).ends_with("(*)")


func redo() -> void:
	undo(true)


func undo(is_reversed := false) -> void:
	var event := InputEventKey.new()
	event.keycode = KEY_Z
	event.shift_pressed = is_reversed
	event.command_or_control_autoremap = true
	event.pressed = true
	get_tree().root.push_input(event)


## Waits until the world shows its file, or else its settings as they are now.
func catch_up(claim: String) -> void:
	var path := world().map_path
	var map := PortolanMap.load_from_file(path) if path else PortolanMap.generate(world().settings)
	var wanted := map.get_fingerprint()
	var is_shown := func():
		return world().map and world().map.get_fingerprint() == wanted and world().is_settled()
	await until(is_shown, claim)


func add(node: Node, parent: Node, title: String) -> Node:
	node.name = title
	parent.add_child(node)
	node.owner = scene()
	return node


func camera() -> Camera3D:
	return EditorInterface.get_editor_viewport_3d(0).get_camera_3d()


func place_of(at: Vector3) -> Vector2:
	return Vector2(world().get_world_x(at), world().get_world_z(at))
