extends Suite
## Gives every public method and property 0, negative, huge, NaN and null. Each must work or log an
## error of Portolan's own: no panic, no script error and no complaint from inside the engine.

const ODD := {
	TYPE_BOOL: [false, true],
	TYPE_INT: [0, -1, 1 << 62, -9223372036854775807 - 1, 1 << 31],
	TYPE_FLOAT: [0.0, -1.0, 1e300, -3e38, NAN, INF],
	TYPE_STRING: ["", "nonsense"],
	TYPE_VECTOR2: [Vector2.ZERO, -Vector2.ONE, Vector2.ONE * 3e38, Vector2(NAN, INF)],
	TYPE_VECTOR3: [Vector3.ZERO, -Vector3.ONE, Vector3.ONE * 3e38, Vector3(NAN, NAN, INF)],
	TYPE_VECTOR2I: [Vector2i.ZERO, -Vector2i.ONE, Vector2i.MAX, Vector2i.MIN],
	TYPE_OBJECT: [null],
}
## They would write files wherever the odd paths lead.
const SKIPPED := ["save", "save_png", "save_to_file", "start_saving"]


class Probe:
	extends PortolanScriptLayer
	var visit: Callable

	func _get_providers() -> Dictionary:
		return {TERRAIN: 0.0, PLANTS: 0.0, TOWNS: 0.0, WATER: 0.0}

	func _generate(chunk: PortolanChunk) -> void:
		if visit.is_valid():
			var once := visit
			visit = Callable()
			once.call(chunk)


func _members(object: Object, kind: String) -> Array:
	var members := []
	if object.get_class().begins_with("Portolan"):
		var native: Array = ClassDB.call("class_get_%s_list" % kind, object.get_class(), true)
		members = native.filter(func(it): return not it.name.begins_with("_portolan"))
	if object.get_script() != null:
		var scripted: Array = object.get_script().call("get_script_%s_list" % kind)
		members += scripted.filter(func(it): return it.name[0] not in "_@")
	return members.filter(func(it): return it.name not in SKIPPED)


func _usual(argument: Dictionary, map: PortolanMap):
	var objects := {
		"PortolanMap": map,
		"PortolanPort": map.get_start_port(),
		"PortolanWaves": PortolanWaves.new(),
		"PortolanEdits": PortolanEdits.new(),
		"PortolanArea": PortolanArea.rectangle(1, 1, Vector2.ONE),
		"Image": Image.create_empty(2, 2, false, Image.FORMAT_RF),
	}
	if argument.type == TYPE_OBJECT:
		return objects.get(argument.class_name)
	var values := {
		TYPE_STRING: "elevation",
		TYPE_INT: 1,
		TYPE_FLOAT: 1.0,
		TYPE_VECTOR2I: Vector2i(2, 2),
	}
	return values.get(argument.type, type_convert(null, argument.type))


func _excuse(subject: String) -> Array[String]:
	var messages := errors.take_all()
	for message in messages:
		print("expected error: ", message.get_slice("\n", 0))
		var is_own := (
			"Portolan" in message or message.begins_with('layer "') or "floats nothing" in message
		)
		check(is_own and "panic" not in message, "%s logs: %s" % [subject, message])
	check_count += 1
	return messages


func _call_everything(object: Object, map: PortolanMap) -> void:
	var setters := _members(object, "property").map(func(it): return "set_" + it.name)
	for method in _members(object, "method").filter(func(it): return it.name not in setters):
		var usual: Array = method.args.map(_usual.bind(map))
		for index in usual.size():
			for value in ODD.get(method.args[index].type, []):
				var arguments := usual.duplicate()
				arguments[index] = value
				object.callv(method.name, arguments)
				_excuse("%s.%s%s" % [object, method.name, arguments])


## `use` runs with each odd value in place. An error has to name the property if `must_name`.
func _set_everything(object: Object, use: Callable, must_name := false) -> void:
	for property in _members(object, "property"):
		var is_settable: bool = (
			property.usage & PROPERTY_USAGE_STORAGE and property.usage & PROPERTY_USAGE_EDITOR
		)
		var before = object.get(property.name)
		for value in ODD.get(property.type, []) if is_settable else []:
			object.set(property.name, value)
			await use.call()
			var subject := "%s.%s = %s" % [object, property.name, value]
			for message in _excuse(subject):
				var is_named: bool = (
					property.name.trim_suffix("_path") in message or "ports fit" in message
				)
				check(is_named or not must_name, "%s is named in: %s" % [subject, message])
			object.set(property.name, before)


func test_settings_work_or_are_named():
	var settings := small()
	settings.map_size = Vector2i(16, 8)
	var picture := ProjectSettings.globalize_path("user://flat.r16")
	FileAccess.open(picture, FileAccess.WRITE).store_buffer(
		PackedInt32Array([0, 0]).to_byte_array()
	)
	settings.heightmap_path = picture
	settings.flora = PortolanFlora.new()
	settings.flora.species = [PortolanSpecies.new()]
	settings.port_count = 0
	var generate := func(): PortolanMap.generate(settings)
	await _set_everything(settings, generate, true)
	await _set_everything(settings.flora.species[0], generate, true)
	DirAccess.remove_absolute(picture)

	var globe := PortolanGlobeSettings.new()
	globe.tile_count = 100
	await _set_everything(globe, func(): PortolanGlobe.generate(globe), true)
	var sprite := PortolanSpriteSettings.new()
	await _set_everything(sprite, func(): sprite.render(null), true)
	var waves := PortolanWaves.new()
	await _set_everything(waves, func(): waves.get_displacement(1, 2, 3), true)
	var map := PortolanMap.generate(small())
	var chart := PortolanChartSettings.new()
	chart.size = Vector2i(256, 256)
	var sizes := PackedVector2Array(map.get_ports().map(func(_port): return Vector2(40, 12)))
	var lay_out := func():
		var task := PortolanChartLayout.start(map, chart, sizes, Vector2(80, 30))
		return task and task.get_result()
	await _set_everything(chart, lay_out, true)


func test_methods_of_data_work_or_complain():
	var map := PortolanMap.generate(small())
	var globe := PortolanGlobeSettings.new()
	globe.tile_count = 100
	var waves := PortolanWaves.new()
	var sizes := PackedVector2Array(map.get_ports().map(func(_port): return Vector2(40, 12)))
	for object in [
		map,
		map.get_town(map.get_start_port()),
		map.get_languages()[0],
		waves,
		PortolanSeaSurface.create(map, waves),
		PortolanGlobe.generate(globe),
		PortolanSpriteSettings.new(),
		PortolanRaster.from_field(map, "elevation"),
		(
			PortolanChartLayout
			. start(map, PortolanChartSettings.new(), sizes, Vector2.ONE)
			. get_result()
		),
	]:
		_call_everything(object, map)


func test_nodes_and_chunks_work_or_complain():
	var stage := await stage_with(PortolanMap.generate(small()))
	var world := stage.world
	var map := world.map
	var probe := Probe.new()
	probe.visit = _call_everything.bind(map)
	var body := RigidBody3D.new()
	var buoyancy := PortolanBuoyancy.new()
	buoyancy.size = Vector3.ONE
	[buoyancy, PortolanWake.new(), PortolanViewer.new()].map(body.add_child)
	var volume: Node = load("res://addons/portolan/volumes/volume.tscn").instantiate()
	volume.distance = 64
	volume.settings = PortolanVolumeSettings.new()
	[probe, volume].map(world.add_child)
	var extras := [PortolanAnchor.new(), PortolanHorizonMask.new(), PortolanMapViewer.new()]
	(extras + [body]).map(stage.add_child)
	await settle(world)
	_excuse("a script's chunk")
	for layer in ["Terrain", "Plants", "Towns"]:
		_call_everything(world.get_node(layer).get_chunks()[0], map)
	_call_everything(world.get_layer_reports()[0], map)
	var parts := world.find_children("*", "", true, true)
	for node in [world, volume, volume.settings, probe] + parts + extras + body.get_children():
		_call_everything(node, map)
		await _set_everything(node, frames.bind(2))


func test_edits_and_modifiers_work_or_complain():
	var stage := await stage_with(PortolanMap.generate(small()))
	var world := stage.world
	for object in [PortolanEdits.new(), world.edits, PortolanArea.disc(1, 1, 1)]:
		_call_everything(object, world.map)
	var surface := PortolanSurface.new()
	world.get_node("Terrain/Renderer").surfaces = [surface, null] as Array[PortolanSurface]
	await _set_everything(surface, frames.bind(1), true)

	var modifier := PortolanModifier.new()
	modifier.paints_surface = true
	stage.add_child(modifier)
	_call_everything(modifier, world.map)
	for shape in PortolanModifier.Shape.values():
		modifier.shape = shape
		modifier.operation = shape + 1
		await _set_everything(modifier, frames.bind(1), true)
	var road := Path3D.new()
	road.curve = Curve3D.new()
	[Vector3.ZERO, Vector3(20, 0, 0)].map(road.curve.add_point)
	modifier.add_child(road)
	await _set_everything(modifier, frames.bind(1), true)
	await settle(world)
