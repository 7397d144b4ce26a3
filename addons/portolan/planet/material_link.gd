class_name PortolanMaterialLink
extends Node
## Keeps materials informed of the planet's curvature and origin. Put it under a [PortolanWorld].
##
## A material's shader includes [code]planet.gdshaderinc[/code]. It also gets any map field that it
## asks for with a sampler called [code]portolan_field_[/code] and the field's name.

const _FIELD_PREFIX: String = "portolan_field_"
## Just after the world's own.
const _PRIORITY: int = 1001

## The materials to inform.
@export var materials: Array[ShaderMaterial] = []

var _world: PortolanWorld
var _map: PortolanMap
var _informed: Array[ShaderMaterial] = []
## The origin and the curvature that were sent last.
var _view: PackedFloat64Array


## The world that [param node] is under, or null.
static func find_world(node: Node) -> PortolanWorld:
	while node != null and node is not PortolanWorld:
		node = node.get_parent()
	return node as PortolanWorld


func _enter_tree() -> void:
	process_priority = _PRIORITY
	process_mode = Node.PROCESS_MODE_ALWAYS
	_world = find_world(self)
	# A renderer reports that itself.
	if _world == null and get_parent() is not PortolanLayerRenderer:
		push_error("%s does nothing here; put it under a PortolanWorld" % get_path())


func _process(_delta: float) -> void:
	var map: PortolanMap = _world.map if _world != null else null
	if map == null:
		return
	var view: PackedFloat64Array = [
		_world.get_world_x(Vector3.ZERO), _world.get_world_z(Vector3.ZERO), _world.get_sink()
	]
	var needs_map: bool = map != _map or materials != _informed
	if not needs_map and view == _view:
		return
	_informed = materials.duplicate()
	_map = map
	_view = view
	for material: ShaderMaterial in materials:
		if material != null and material.shader != null:
			_send_view(material, view[0], view[1], view[2])
			if needs_map:
				_send_map(material)


func _send_view(material: ShaderMaterial, x: float, z: float, sink: float) -> void:
	var cell: float = _map.get_cell_size()
	material.set_shader_parameter(&"portolan_origin", Vector2(x, z))
	material.set_shader_parameter(
		&"portolan_origin_in_cell", Vector2(fposmod(x, cell), fposmod(z, cell))
	)
	material.set_shader_parameter(&"portolan_sink", sink)


func _send_map(material: ShaderMaterial) -> void:
	material.set_shader_parameter(&"portolan_map_size", Vector2(_map.get_size()))
	material.set_shader_parameter(&"portolan_cell_size", _map.get_cell_size())
	for uniform: Dictionary in material.shader.get_shader_uniform_list():
		var uniform_name: String = uniform.name
		if uniform_name.begins_with(_FIELD_PREFIX):
			var image: Image = _map.get_field_image(uniform_name.trim_prefix(_FIELD_PREFIX))
			if image != null:
				# Not every GPU can filter 32-bit floats.
				image.convert(Image.FORMAT_RH)
				material.set_shader_parameter(uniform_name, ImageTexture.create_from_image(image))
