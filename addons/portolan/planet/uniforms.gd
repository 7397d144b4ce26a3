@tool
extends RefCounted
## Every uniform that is set makes the editor draw again, and it would never rest.


static func update(material: ShaderMaterial, uniform: StringName, value: Variant) -> void:
	var old: Variant = material.get_shader_parameter(uniform)
	if typeof(old) != typeof(value) or old != value:
		material.set_shader_parameter(uniform, value)
