extends PortolanScriptLayer
## Finds each chunk's most exposed point of land. Its item's value is the share of sea around it.

const TRIES: int = 150
const LOOKOUT: float = 220.0
const BEARINGS: int = 12


func _get_providers() -> Dictionary:
	return {TERRAIN: LOOKOUT + 1.0}


func _generate(chunk: PortolanChunk) -> void:
	var best: Vector3
	var most_sea: float = 0.0
	for _try: int in TRIES:
		var x: float = chunk.random.randf() * (chunk.size.x - 1.0)
		var z: float = chunk.random.randf() * (chunk.size.y - 1.0)
		var height: float = chunk.get_height(x, z)
		if height < 3.0 or height > 80.0:
			continue
		var sea: float = 0.0
		for bearing: int in BEARINGS:
			var way: Vector2 = Vector2.from_angle(TAU * bearing / BEARINGS) * LOOKOUT
			sea += float(chunk.get_height(x + way.x, z + way.y) < 0.0) / BEARINGS
		# The random part settles ties between chunks.
		sea += chunk.random.randf() * 0.01
		if sea > most_sea:
			most_sea = sea
			best = Vector3(x, height, z)
	if most_sea > 0.55:
		chunk.add_item(best, most_sea)
