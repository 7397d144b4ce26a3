## Describes what a world file and a running scene give their user.

const Values := preload("values.gd")
const SAMPLED_PORTS := 3


static func of_map(map: PortolanMap) -> Dictionary:
	var sections := Values.of_object(map.get_settings(), "settings")
	sections["map"] = {"fingerprint": map.get_fingerprint(), "ports": str(map.get_ports().size())}
	var ports := map.get_ports()
	for index in ports.size():
		var port := ports[index]
		var facts := [port.name, port.population, port.x, port.z, port.berth_x, port.berth_z]
		sections["map"]["port %d" % index] = Values.text_of(facts)
		if index < SAMPLED_PORTS:
			sections["around port %d" % index] = _around(map, port)
	return sections


## Runs the scene of user_scene.gd under `suite` until it has settled.
static func of_running(scene: Node, suite: Suite) -> Dictionary:
	var world: PortolanWorld = scene.get_node("World")
	world.draws_headless = true
	suite.add_child(scene)
	await suite.settle(world)
	var anchor: Vector3 = scene.get_node("Anchor").global_position
	var place := Vector3(world.get_world_x(anchor), anchor.y, world.get_world_z(anchor))
	var sections := {
		"world": {"fingerprint": world.map.get_fingerprint(), "anchor": str(place.snappedf(0.1))},
		"layers": {},
	}
	for layer in world.get_children():
		if layer is PortolanLayer and not layer.get_chunks().is_empty():
			sections["layers"][String(layer.name)] = "has chunks"
	var cairns := world.get_node("Cairns")
	sections["cairns"] = {"built": str(cairns.get_child_count())}
	for chunk: PortolanChunk in cairns.get_chunks():
		var items := chunk.get_own_items().map(func(item): return [item.position, item.value])
		sections["cairns"][str(chunk.coord)] = Values.text_of(items)
	sections["world"]["has markers"] = str(world.get_node("Towns/Markers").count > 0)
	return sections


static func _around(map: PortolanMap, port: PortolanPort) -> Dictionary:
	var town := map.get_town(port)
	var buildings := PackedFloat32Array()
	for building in town.get_building_count():
		var at := town.get_building_transform(building).origin
		buildings.append_array([at.x, at.y, at.z, town.get_building_kind(building)])
	var plants := map.get_chunk_plants(port.cell)
	return {
		"heights": _digest(map.get_chunk_heights(port.cell, 0)),
		"plant positions": _digest(plants.positions),
		"plant species": _digest(plants.species),
		"buildings": _digest(buildings),
		"lanes": _digest(town.get_lanes()),
		"words": port.language.translate("Fair winds"),
	}


static func _digest(packed) -> String:
	var hex: String = packed.to_byte_array().hex_encode()
	return "%d values, %s" % [packed.size(), hex.sha256_text().left(16)]
