## Describes the public classes, those of the library and those of scripts alike.
##
## Each member has a list of forms. The first says what it is now, and is the one to record. The
## others are narrower members whose users it serves too.

const Record := preload("record.gd")
const Values := preload("values.gd")
const INTERNAL := Suite.INTERNAL_CLASSES
## The classes that users extend.
const OPEN := ["PortolanScriptLayer", "PortolanLayerRenderer"]
## Their subclasses override or need these. Any other member with an underscore is private.
const FOR_SUBCLASSES := [
	"_get_providers",
	"_generate",
	"_build",
	"_get_layer_class",
	"_prepare",
	"_draw_chunk",
	"_stage",
	"_get_default_material",
]


static func describe() -> Dictionary:
	var classes := {}
	for title in ClassDB.get_class_list():
		if title.begins_with("Portolan") and title not in INTERNAL:
			classes[title] = of_class(title, null)
	for entry in ProjectSettings.get_global_class_list():
		if entry.path.begins_with("res://addons/portolan/"):
			var script: Script = load(entry.path)
			classes[String(entry["class"])] = of_class(script.get_instance_base_type(), script)
	return classes


## With what it inherits from other Portolan classes, so that a member may move to a base class.
static func of_class(native: String, script: Script) -> Dictionary:
	var members := {}
	var sample: Object
	if script != null:
		var path := script.resource_path
		members["script"] = ["%s %s" % [path, ResourceUID.path_to_uid(path)]]
		sample = null if script.is_abstract() else script.new()
	elif ClassDB.can_instantiate(native):
		sample = ClassDB.instantiate(native)
	if sample != null:
		members["new"] = ["()"]

	var lineage := []
	while script != null:
		lineage.append(String(script.get_global_name()))
		_add_script(members, script, sample)
		script = script.get_base_script()
	while not native.is_empty():
		lineage.append(native)
		if native.begins_with("Portolan"):
			_add_native(members, native, sample)
		native = ClassDB.get_parent_class(native)
	members["extends"] = lineage.slice(1)
	var is_open := lineage.any(func(title): return title in OPEN)
	for key: String in members.keys():
		var member := key.get_slice(" ", 1)
		var is_needed := (
			is_open and member in FOR_SUBCLASSES or Record.must_be_overridden(members[key])
		)
		if member.left(1) in ["_", "@"] and not is_needed:
			members.erase(key)
	if sample is Node:
		sample.free()
	return members


static func _add_native(members: Dictionary, native: String, sample: Object) -> void:
	for method in ClassDB.class_get_method_list(native, true):
		_add(members, "func", method.name, _method_forms(method))
	for event in ClassDB.class_get_signal_list(native, true):
		_add(members, "signal", event.name, [_signal_form(event)])
	for property in ClassDB.class_get_property_list(native, true):
		var is_settable := not ClassDB.class_get_property_setter(native, property.name).is_empty()
		var default = sample.get(property.name) if sample != null else null
		_add_property(members, property, is_settable, default)
	for constant in ClassDB.class_get_integer_constant_list(native, true):
		var value := str(ClassDB.class_get_integer_constant(native, constant))
		_add(members, "const", constant, [value])
		var group := ClassDB.class_get_integer_constant_enum(native, constant, true)
		if not group.is_empty():
			_add(members, "const", "%s.%s" % [group, constant], [value])


static func _add_script(members: Dictionary, script: Script, sample: Object) -> void:
	for method in script.get_script_method_list():
		_add(members, "func", method.name, _method_forms(method))
	for event in script.get_script_signal_list():
		_add(members, "signal", event.name, [_signal_form(event)])
	for property in script.get_script_property_list():
		var default = script.get_property_default_value(property.name)
		_add_property(members, property, true, sample.get(property.name) if sample else default)
	var constants := script.get_script_constant_map()
	for constant in constants:
		var value = constants[constant]
		if value is Dictionary:
			for key in value:
				_add(members, "const", "%s.%s" % [constant, key], [Values.text_of(value[key])])
		else:
			_add(members, "const", constant, [Values.text_of(value)])


static func _add_property(
	members: Dictionary, property: Dictionary, is_settable: bool, default
) -> void:
	var headings := PROPERTY_USAGE_CATEGORY | PROPERTY_USAGE_GROUP | PROPERTY_USAGE_SUBGROUP
	if property.usage & headings:
		return
	var type := _type_of(property)
	var forms := [type + ", read-only"]
	if is_settable:
		forms.push_front(type)
	if property.usage & PROPERTY_USAGE_STORAGE:
		# Scenes leave defaults out, so another default would change what users have saved.
		forms.push_front("%s, stored = %s" % [type, Values.text_of(default)])
	_add(members, "var", property.name, forms)

	# Scenes store the number of an inspector's choice.
	if property.type == TYPE_INT and property.hint == PROPERTY_HINT_ENUM:
		var number := -1
		for choice in property.hint_string.split(","):
			number = int(choice.get_slice(":", 1)) if ":" in choice else number + 1
			var title := "%s.%s" % [property.name, choice.get_slice(":", 0)]
			_add(members, "choice", title, [str(number)])


## Subclasses come first, so an override is not replaced by what it overrides.
static func _add(members: Dictionary, kind: String, member: String, forms: Array) -> void:
	members.get_or_add("%s %s" % [kind, member], forms)


static func _method_forms(method: Dictionary) -> Array:
	var total: int = method.args.size()
	var required: int = total - method.default_args.size()
	var prefix := "static " if method.flags & METHOD_FLAG_STATIC else ""
	var own := prefix + _signature(method, total, required)
	# Godot does not tell what an abstract method returns.
	var abstract := "abstract " + own.get_slice(" -> ", 0)
	if method.flags & METHOD_FLAG_VIRTUAL_REQUIRED:
		return [abstract]
	if method.name in FOR_SUBCLASSES:
		# An override no longer compiles if it lacks an argument, even an optional one.
		return [own, abstract]
	var forms := []
	for count in range(total, required - 1, -1):
		for needed in range(required, count + 1):
			forms.append(prefix + _signature(method, count, needed))
	return forms


## With the first `count` arguments, of which those after `required` show their defaults.
static func _signature(method: Dictionary, count: int, required: int) -> String:
	var arguments: Array = method.args.slice(0, count).map(_type_of)
	for index in range(required, count):
		arguments[index] += " = " + Values.text_of(method.default_args[index - method.args.size()])
	return "(%s) -> %s" % [", ".join(arguments), _type_of(method["return"], "void")]


static func _signal_form(event: Dictionary) -> String:
	return "(%s)" % ", ".join(event.args.map(_type_of))


static func _type_of(info: Dictionary, nothing := "Variant") -> String:
	if info.type == TYPE_NIL:
		return "Variant" if info.usage & PROPERTY_USAGE_NIL_IS_VARIANT else nothing
	if not info["class_name"].is_empty():
		return info["class_name"]
	if info.type not in [TYPE_ARRAY, TYPE_DICTIONARY] or info.hint_string.is_empty():
		return type_string(info.type)
	var elements := Array(info.hint_string.split(";")).map(_element_type)
	return "%s[%s]" % [type_string(info.type), ", ".join(elements)]


## From a hint such as "Node", "4:" or "24/17:Mesh".
static func _element_type(hint: String) -> String:
	if ":" not in hint:
		return hint
	return type_string(int(hint)) if hint.ends_with(":") else hint.get_slice(":", 1)
