extends SceneTree
## Plays the scene that new_user.gd saved, and goes to see the nodes that it placed.


func _initialize() -> void:
	var places := ConfigFile.new()
	places.load("res://places.cfg")
	var game: Node = load("res://game.tscn").instantiate()
	root.add_child(game)
	var world: PortolanWorld = game.get_node("World")
	await world.map_ready
	if world.map.get_fingerprint() != places.get_value("", "fingerprint"):
		push_error("the game has another planet than the editor")
	var place: Vector2 = places.get_value("", "place")
	world.teleport(game.get_node("Camera3D"), place.x, 100, place.y)
	var wanted := world.to_scene(place.x, places.get_value("", "y"), place.y)
	for title in ["Anchor", "Plain"]:
		var at: Vector3 = game.get_node(title).global_position
		if at.distance_to(wanted) > 0.1 or at.length() > 3000:
			push_error("%s is at %s, and not at %s" % [title, at, wanted])
	game.queue_free()
	await game.tree_exited
	await _see_the_shaped_ground()
	print("Played to the end")
	quit()


func _see_the_shaped_ground() -> void:
	var heights: Dictionary = FileAccess.open("res://shaped.heights", FileAccess.READ).get_var()
	var game: Node = load("res://shaped.tscn").instantiate()
	root.add_child.call_deferred(game)
	await game.ready
	var world: PortolanWorld = game.get_node("World")
	await world.map_ready
	for at in heights:
		if world.get_ground_height(at) != heights[at]:
			push_error("the ground at %s is not as it was in the editor" % at)
