extends Node
## Watches a scene that has only worlds and a camera, as an autoload. It prints what they became.


func _ready() -> void:
	get_viewport().disable_3d = true
	await get_tree().process_frame
	for world: PortolanWorld in get_tree().root.find_children("*", "PortolanWorld", true, false):
		while not world.is_settled():
			if not world.is_generating() and world.map == null:
				return get_tree().quit(1)
			await get_tree().process_frame
		var species := world.map.get_flora().species
		var has_looks := species.all(func(it): return it.mesh != null and it.impostor != null)
		var drawn := world.find_children("*", "MultiMeshInstance3D", true, false).size()
		if world.is_drawing() and world.has_node("Terrain") and not (has_looks and drawn > 100):
			push_error("%s lacks its looks, or is not drawn: %d batches" % [world.name, drawn])
		print("Fingerprint: ", world.name, " ", world.map.get_fingerprint())
	if OS.has_feature("template") and DirAccess.dir_exists_absolute("res://addons/portolan/editor"):
		push_error("the editor's code is in the exported game")
	get_tree().quit()
