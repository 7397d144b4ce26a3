extends PortolanScriptLayer
## A user's layer that only others read: places on the ground.

@export var count := 1


func _get_providers() -> Dictionary:
	return {TERRAIN: 0.0}


func _generate(chunk: PortolanChunk) -> void:
	for site in count:
		var at := Vector2(chunk.random.randf(), chunk.random.randf()) * chunk.size * 0.99
		chunk.add_item(Vector3(at.x, chunk.get_height(at.x, at.y), at.y), site)
