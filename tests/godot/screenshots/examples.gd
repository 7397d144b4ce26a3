extends RefCounted
## The views of the example scenes. Each takes the keys of its section in views.cfg.

const Homestead := preload("res://screenshots/homestead.gd")


static func show(parent: Node, value: Callable) -> Node:
	var title: String = value.call("example")
	var example: Node = load("res://examples/%s/%s.tscn" % [title, title]).instantiate()
	var arrangers := {
		globe = _globe, homestead = Homestead.show, sprites = _sprites, volumes = _volumes
	}
	await arrangers[title].call(parent, example, value)
	return example


static func _globe(parent: Node, example: Node, value: Callable) -> void:
	var view: PortolanGlobeView = example.get_node("Globe")
	view.settings.seed = value.call("seed", 0)
	view.settings.tile_count = value.call("tiles", view.settings.tile_count)
	parent.add_child(example)
	example.get_node("Menu/Tiling").button_pressed = value.call("tiling", 0) == 1
	example.get_node("Camera").make_current()
	example.get_node("Camera").position.z = value.call("distance", 3.9)
	view.rotation_degrees = value.call("turn", Vector3.ZERO)
	await view.globe_ready
	example.get_node("%Views").current_tab = value.call("tab", 0)
	example.get_node("%Views").tab_clicked.emit(value.call("tab", 0))
	for key in ["from", "to"]:
		var at: Vector2 = value.call(key, Vector2.INF)
		if at.is_finite():
			example.choose(view.pick(Vector3(at.x, at.y, 3), Vector3.FORWARD))


static func _sprites(parent: Node, example: Node, _value: Callable) -> void:
	var sprites := example.find_children("*", "PortolanPlanetSprite")
	for sprite in sprites:
		sprite.settings.frame_count = 1
	parent.add_child(example)
	while sprites.any(func(sprite): return sprite.get_frames().is_empty()):
		await parent.get_tree().process_frame


static func _volumes(parent: Node, example: Node, value: Callable) -> void:
	parent.add_child(example)
	var world: PortolanWorld = example.get_node("World")
	var camera: Camera3D = example.get_node("Flier/Camera")
	var at: Vector3 = value.call("at")
	world.frame_budget_ms = 100
	world.teleport(example.get_node("Flier"), at.x, at.y, at.z)
	camera.make_current()
	camera.rotation_degrees = Vector3(value.call("pitch"), -value.call("heading"), 0)
	while not world.is_settled():
		await parent.get_tree().process_frame
