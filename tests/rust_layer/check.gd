extends SceneTree
## Runs in a new project whose library is the example crate's.


class Reader:
	extends PortolanScriptLayer

	func _get_providers() -> Dictionary:
		return {"reefs": 0.0}

	func _generate(chunk: PortolanChunk) -> void:
		chunk.data = chunk.get_items("reefs", 0.0).map(func(item): return item.position)


func _initialize() -> void:
	var world: PortolanWorld = load("res://addons/portolan/world.tscn").instantiate()
	var reefs: PortolanLayer = load("res://reef_layer.gd").new()
	var reader := Reader.new()
	reader.chunk_size = 256
	reader.distance = 1200
	reader.runs_on_workers = true
	world.add_child(reefs)
	world.add_child(reader)
	root.add_child(world)
	root.add_child(Camera3D.new())
	await world.map_ready
	while not world.is_settled():
		await process_frame

	var report = world.get_layer_reports().filter(func(it): return it.name == "reefs")[0]
	_expect(report.providers == PackedStringArray(["terrain 0"]), "it reads the world's terrain")
	var read := {}
	for chunk in reader.get_chunks():
		read[Vector2(chunk.x, chunk.z)] = PackedVector3Array(chunk.data)
	var count := 0
	for chunk in reefs.get_chunks():
		_expect(read[Vector2(chunk.x, chunk.z)] == chunk.positions, "a script reads the same rocks")
		for rock in chunk.positions:
			var ground := world.map.get_height(chunk.x + rock.x, chunk.z + rock.z)
			_expect(absf(rock.y - ground) < 0.001 and ground < 0, "a rock is on the sea floor")
			count += 1
	_expect(count > 50, "there are rocks (%d)" % count)
	_expect(reefs.get_child_count() == reefs.get_chunks().size(), "each chunk is drawn")
	print("Checked to the end")
	quit()


func _expect(condition: bool, claim: String) -> void:
	if not condition:
		push_error("not so: " + claim)
