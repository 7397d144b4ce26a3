extends PortolanScriptLayer
## A user's layer that reads another: a cairn on the highest site near each chunk.

@export var sites: PortolanScriptLayer


func _get_providers() -> Dictionary:
	return {sites: 100.0, PLANTS: 0.0}


func _generate(chunk: PortolanChunk) -> void:
	var highest := Vector3(0, -INF, 0)
	for site in chunk.get_items(sites, 100.0):
		if site.position.y > highest.y:
			highest = site.position
	var middle := chunk.size / 2
	chunk.add_item(Vector3(middle.x, highest.y, middle.y), chunk.get_items(PLANTS, 0.0).size())


func _build(chunk: PortolanChunk) -> Node3D:
	var cairn := Marker3D.new()
	cairn.position = chunk.get_own_items()[0].position
	return cairn
