@abstract class_name PortolanLayerRenderer
extends Node
## The base of nodes that draw the chunks of the [PortolanLayer] that is their parent.

## Just after the world's own.
const _PRIORITY: int = 1001

## The material to draw with; null means the addon's own. The renderer uses a copy: see
## [method get_live_material].
@export var material: ShaderMaterial:
	set(value):
		material = value
		_copy_material()

## The render layers that it draws on.
@export_flags_3d_render var layers: int = 1:
	set(value):
		layers = value
		_restyle()

## Null while the renderer is not under a world's layer.
var _world: PortolanWorld
var _layer: PortolanLayer
var _live_material: ShaderMaterial
var _link: PortolanMaterialLink = PortolanMaterialLink.new()
## The drawings' parent, which shows and hides with the world.
var _stage: Node3D = Node3D.new()
var _drawings: Dictionary[RefCounted, GeometryInstance3D] = {}


func _init() -> void:
	process_priority = _PRIORITY
	process_mode = Node.PROCESS_MODE_ALWAYS
	add_child(_stage, false, Node.INTERNAL_MODE_BACK)
	add_to_group(&"portolan_fixed")
	add_child(_link, false, Node.INTERNAL_MODE_BACK)


func _enter_tree() -> void:
	_layer = get_parent() as PortolanLayer
	_world = _layer.get_world() if is_instance_of(_layer, _get_layer_class()) else null
	if _world == null:
		var kind: String = _get_layer_class().get_global_name()
		push_error("%s draws nothing; put it under a world's %s" % [get_path(), kind])
		return
	if _live_material == null:
		_copy_material()
	_layer.chunk_ready.connect(_add)
	_layer.chunk_released.connect(_remove)
	_world.origin_shifted.connect(_follow_origin)
	_world.visibility_changed.connect(_follow_visibility)
	_follow_visibility()
	_layer.get_chunks().map(_add)


func _exit_tree() -> void:
	if _world == null:
		return
	_layer.chunk_ready.disconnect(_add)
	_layer.chunk_released.disconnect(_remove)
	_world.origin_shifted.disconnect(_follow_origin)
	_world.visibility_changed.disconnect(_follow_visibility)
	_drawings.keys().map(_remove)


## The copy of [member material] that is drawn with. Set parameters on it while the game runs.
func get_live_material() -> ShaderMaterial:
	return _live_material


## The kind of layer that it draws.
@abstract func _get_layer_class() -> Script

@abstract func _get_default_material() -> ShaderMaterial

## Gives a child of [member _stage] that draws the chunk from its corner.
@abstract func _draw_chunk(chunk: RefCounted) -> GeometryInstance3D

@abstract func _erase_chunk(drawing: GeometryInstance3D) -> void


func _style(drawing: GeometryInstance3D) -> void:
	drawing.layers = layers
	drawing.material_override = _live_material


func _copy_material() -> void:
	_live_material = (material if material != null else _get_default_material()).duplicate()
	_link.materials = [_live_material]
	_restyle()


func _restyle() -> void:
	_drawings.values().map(_style)


func _add(chunk: RefCounted) -> void:
	# An earlier handler of the same signal may have taken the renderer out of the tree.
	if not is_inside_tree() or chunk in _drawings:
		return
	_drawings[chunk] = _draw_chunk(chunk)
	_style(_drawings[chunk])
	_place(chunk)


func _remove(chunk: RefCounted) -> void:
	if chunk in _drawings:
		_erase_chunk(_drawings[chunk])
		_drawings.erase(chunk)


func _place(chunk: RefCounted) -> void:
	_drawings[chunk].position = _world.to_scene(chunk.x, 0.0, chunk.z)


func _follow_visibility() -> void:
	_stage.visible = _world.is_visible_in_tree()


func _follow_origin(_offset: Vector3) -> void:
	_drawings.keys().map(_place)
