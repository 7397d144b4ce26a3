## Describes what a scene or a resource stores, with a section for each node and inner resource.

static func of_scene(root: Node) -> Dictionary:
	var sections := {}
	for node in [root] + root.find_children("*"):
		sections.merge(of_object(node, str(root.get_path_to(node)), root))
	return sections


static func of_object(object: Object, title: String, root: Node = null) -> Dictionary:
	var sections := {title: {"class": class_of(object)}}
	for property in stored_properties(object):
		var value = object.get(property)
		# A uniform that the material leaves to its shader.
		if value == null and object is ShaderMaterial:
			continue
		sections[title][property] = text_of(value, root)
		var parts: Array = value if value is Array else [value]
		for index in parts.size():
			if parts[index] is Resource and parts[index].is_built_in():
				var suffix := "[%d]" % index if value is Array else ""
				sections.merge(of_object(parts[index], "%s:%s%s" % [title, property, suffix]))
	return sections


## Those that Portolan or a script declares, and a material's parameters. The rest are Godot's care.
static func stored_properties(object: Object) -> Array:
	var native := object.get_class()
	while native.begins_with("Portolan"):
		native = ClassDB.get_parent_class(native)
	var godots := ClassDB.class_get_property_list(native).map(func(it): return it.name)
	var names := ["resource_name"] if object is Resource and object.resource_name else []
	for property in object.get_property_list():
		var is_ours: bool = property.name not in godots + ["script"] or property.name == "shader"
		if property.usage & PROPERTY_USAGE_STORAGE and is_ours:
			names.append(property.name)
	return names


static func class_of(object: Object) -> String:
	var script: Script = object.get_script()
	if script == null:
		return object.get_class()
	return script.resource_path if script.get_global_name().is_empty() else script.get_global_name()


static func text_of(value, root: Node = null) -> String:
	if value is Array:
		return "[%s]" % ", ".join(value.map(text_of))
	if value is Node:
		return str(root.get_path_to(value))
	if value is Resource:
		return class_of(value) if value.is_built_in() else value.resource_path
	return var_to_str(value).replace("\n", " ").replace('"', "'")
