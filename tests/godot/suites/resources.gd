extends Suite
## Every resource of the library says when it changes, so that nothing has to poll it.

var _count := 0


func _watch(changed: Signal) -> void:
	_count = 0
	changed.connect(func(): _count += 1)


func _another(resource: Resource, property: Dictionary):
	var value = resource.get(property.name)
	match property.type:
		TYPE_OBJECT:
			return ClassDB.instantiate(property.hint_string.replace("Mesh", "BoxMesh"))
		TYPE_ARRAY, TYPE_DICTIONARY:
			return value.duplicate()
		TYPE_PACKED_BYTE_ARRAY:
			var edits := PortolanEdits.new()
			edits.raise(0, 0, 1, 1, 0)
			return edits.to_bytes()
		TYPE_BOOL:
			return not value
		TYPE_STRING, TYPE_INT, TYPE_FLOAT:
			return value + type_convert(1, property.type)
	return value * 2 if value * 2 != value else _one(property.type)


func _one(type: int):
	return Color.WHITE if type == TYPE_COLOR else type_convert(Vector3.ONE, type)


func test_every_property_of_every_resource_emits_changed() -> void:
	var classes := Array(ClassDB.get_inheriters_from_class("Resource"))
	classes = classes.filter(func(it): return it.begins_with("Portolan"))
	check(classes.size() >= 9, "the resources are found")
	for title in classes:
		for property in ClassDB.class_get_property_list(title, true):
			if property.type == TYPE_NIL:
				continue
			var resource: Resource = ClassDB.instantiate(title)
			var value = _another(resource, property)
			_watch(resource.changed)
			resource.set(property.name, value)
			check_equal(_count, 1, "the signals of %s.%s" % [title, property.name])
			if property.type not in [TYPE_ARRAY, TYPE_DICTIONARY]:
				resource.set(property.name, value)
				check_equal(_count, 1, "those after setting %s again" % property.name)


func test_changes_within_settings_reach_them_until_the_part_is_taken_out() -> void:
	var settings := PortolanMap.generate(small()).get_settings()
	settings.globe = PortolanGlobeSettings.new()
	var species: PortolanSpecies = settings.flora.species[0]
	_watch(settings.changed)
	species.radius += 1
	settings.globe.seed += 1
	check_equal(_count, 2, "the signals")
	settings.flora.species = []
	species.radius += 1
	check_equal(_count, 3, "those after the species has left")


func test_a_handler_may_read_and_change_the_resource() -> void:
	var settings := PortolanSettings.new()
	var follow_seed := func(): settings.port_count = settings.seed
	settings.changed.connect(follow_seed)
	settings.seed = 9
	check_equal(settings.port_count, 9, "the count")
	settings.changed.disconnect(follow_seed)


func test_world_tells_when_what_it_generates_from_has_changed() -> void:
	var world := PortolanWorld.new()
	var settings := PortolanSettings.new()
	_watch(world.settings_changed)
	world.settings = settings
	world.map_path = "res://some.portolan"
	world.has_planet = false
	settings.seed = 5
	await frames(2)
	check_equal(_count, 4, "the signals")
	world.settings = null
	settings.seed = 6
	await frames(2)
	check_equal(_count, 5, "those after the settings have been taken away")
	world.free()
