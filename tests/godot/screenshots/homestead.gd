extends RefCounted
## Builds a homestead with the example's own tools. Places are metres east and south of its start.

const Aim := preload("res://examples/homestead/aim.gd")

var _game: Node3D
var _world: PortolanWorld


static func show(parent: Node, example: Node, value: Callable) -> void:
	parent.add_child(example)
	await new(example)._build(value)


func _init(game: Node3D) -> void:
	_game = game
	_world = game.get_node("World")
	_world.frame_budget_ms = 100


func _build(value: Callable) -> void:
	var walker: CharacterBody3D = _game.get_node("Walker")
	while not walker.is_on_floor():
		await _game.get_tree().process_frame
	await _settle()
	var lookout: Vector2 = value.call("lookout")
	for tree in value.call("felled"):
		_fell(tree)
	_use("Pond", value.call("pond"), lookout)
	_use("Plot", value.call("plot"), value.call("paths")[0][0])
	for path in value.call("paths"):
		for point in path:
			_use("Path", point, lookout)
		_game.get_node("Tools/Path").finish()
	for tree in value.call("planted"):
		_use("Plant", tree, lookout)
	for heap in value.call("heaps"):
		_use("Raise", lookout, lookout)

	walker.stand_at(_game.start.x + lookout.x, _game.start.y + lookout.y)
	walker.camera.make_current()
	walker.camera.rotation_degrees = Vector3(value.call("pitch"), -value.call("heading"), 0)
	await _game.get_tree().create_timer(7).timeout
	await _settle()
	_point(value.call("tool"), value.call("cursor"))
	await _game.get_tree().create_timer(0.2).timeout


func _use(tool: String, place: Vector2, from: Vector2) -> void:
	var aim := Aim.new(_world, {position = _ground(place)}, _ground(from))
	var problem: String = _game.get_node("Tools/" + tool).find_problem(aim)
	if problem:
		push_error("%s at %s: %s" % [tool, place, problem])
	_game.get_node("Tools/" + tool).use(aim)


## Fells the trees within `circle.z` metres of a place.
func _fell(circle: Vector3) -> void:
	var middle: Vector2 = _game.start + Vector2(circle.x, circle.y)
	for offset in _world.get_plants_near(middle.x, middle.y, circle.z).positions:
		var trunk := _world.to_scene(middle.x, 1.5, middle.y) + offset
		var ray := PhysicsRayQueryParameters3D.create(trunk + Vector3.RIGHT * 2, trunk)
		var hit := _world.get_world_3d().direct_space_state.intersect_ray(ray)
		if hit:
			_game.get_node("Tools/Fell").use(Aim.new(_world, hit, ray.from))


func _point(tool: String, cursor: Vector2) -> void:
	var button: Button = _game.get_node("Hud/%Tools/" + tool)
	button.button_pressed = true
	button.pressed.emit()
	var motion := InputEventMouseMotion.new()
	motion.position = cursor
	_game.get_viewport().push_input(motion, true)


func _ground(place: Vector2) -> Vector3:
	var at: Vector2 = _game.start + place
	return _world.to_scene(at.x, _world.get_ground_height_at(at.x, at.y), at.y)


func _settle() -> void:
	await _game.get_tree().process_frame
	while not _world.is_settled():
		await _game.get_tree().process_frame
