@tool
extends RefCounted
## A copy of a resource that takes over each change to the original before a frame is drawn.

var copy: Resource

var _original: Resource
var _is_own: Callable
var _shader: Shader
var _properties: Array[StringName] = []


## [param is_own] says of a property's name whether the copy has a value of its own.
func _init(original: Resource, is_own: Callable) -> void:
	_original = original
	_is_own = is_own
	copy = original.duplicate()
	RenderingServer.frame_pre_draw.connect(follow)


func follow() -> void:
	# A material's properties depend on its shader.
	var shader: Shader = _original.shader if _original is ShaderMaterial else null
	if _properties.is_empty() or shader != _shader:
		_shader = shader
		_list_properties()
	for property: StringName in _properties:
		var value: Variant = _original.get(property)
		var old: Variant = copy.get(property)
		if typeof(value) != typeof(old) or value != old:
			copy.set(property, value)


func _list_properties() -> void:
	_properties.clear()
	for property: Dictionary in _original.get_property_list():
		var title: String = property.name
		var is_value: bool = (
			property.usage & PROPERTY_USAGE_STORAGE or title.begins_with("shader_parameter/")
		)
		if is_value and not _is_own.call(title):
			_properties.append(title)
