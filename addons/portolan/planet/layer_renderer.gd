@tool
@icon("../icons/picture.svg")
@abstract class_name PortolanLayerRenderer
extends Node
## The base of nodes that draw the chunks of the [PortolanLayer] that is their parent.

const _SETUP: GDScript = preload("setup.gd")
# Just after the world's own.
const _PRIORITY: int = 1001
# The group of drawings that never cast shadows.
const _SHADOWLESS: StringName = &"_portolan_shadowless"

## Whether what it draws casts shadows.
@export var casts_shadows: bool = true:
	set(value):
		casts_shadows = value
		_restyle()

## The render layers that it draws on.
@export_flags_3d_render var layers: int = 1:
	set(value):
		layers = value
		_restyle()

# Null while the renderer is not under a world's layer, or has nothing to do there.
var _world: PortolanWorld
var _layer: PortolanLayer
var _link: PortolanMaterialLink = PortolanMaterialLink.new()
# The drawings' parent, which shows and hides with the world.
var _stage: Node3D = Node3D.new()
var _drawings: Dictionary[RefCounted, Node3D] = {}
# Each drawing's world x and z. Asking the chunks would double the time of an origin shift.
var _corners: Dictionary[Node3D, PackedFloat64Array] = {}


func _init() -> void:
	_SETUP.run_always(self, _PRIORITY)
	_stage.physics_interpolation_mode = Node.PHYSICS_INTERPOLATION_MODE_OFF
	add_child(_stage, false, Node.INTERNAL_MODE_BACK)
	add_to_group(&"portolan_fixed")
	add_child(_link, false, Node.INTERNAL_MODE_BACK)


func _enter_tree() -> void:
	_layer = get_parent() as PortolanLayer
	_world = _layer.get_world() if _get_problem().is_empty() else null
	if _world != null and not _world.is_drawing() and not _has_collision():
		_world = null
	if _world == null:
		_SETUP.report(self, _get_problem())
		return
	_prepare()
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


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


func _get_problem() -> String:
	var layer: PortolanLayer = get_parent() as PortolanLayer
	if is_instance_of(layer, _get_layer_class()) and layer.get_world() != null:
		return ""
	return "draws nothing; put it under a world's %s" % _get_layer_class().get_global_name()


## The kind of layer that it draws.
@abstract func _get_layer_class() -> Script

## Runs before any chunk is drawn, each time that it comes under a layer.
@abstract func _prepare() -> void

## Gives a child of [member _stage] that draws the chunk from its corner.
@abstract func _draw_chunk(chunk: RefCounted) -> Node3D


## Whether it has work to do where nothing is drawn.
func _has_collision() -> bool:
	return false


func _erase_chunk(drawing: Node3D) -> void:
	drawing.free()


func _style(geometry: GeometryInstance3D) -> void:
	geometry.layers = layers
	geometry.cast_shadow = (
		GeometryInstance3D.SHADOW_CASTING_SETTING_ON
		if casts_shadows and not geometry.is_in_group(_SHADOWLESS)
		else GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	)


func _style_all_of(drawing: Node) -> void:
	if drawing is GeometryInstance3D:
		_style(drawing)
	drawing.get_children().map(_style_all_of)


func _restyle() -> void:
	_drawings.values().map(_style_all_of)


func _redraw() -> void:
	if _world != null and is_inside_tree():
		_drawings.keys().map(_remove)
		_layer.get_chunks().map(_add)


func _add(chunk: RefCounted) -> void:
	# An earlier handler of the same signal may have removed the renderer, or changed the map.
	if not is_inside_tree() or chunk in _drawings or not _layer._is_current(chunk):
		return
	var drawing: Node3D = _draw_chunk(chunk)
	_drawings[chunk] = drawing
	_corners[drawing] = PackedFloat64Array([chunk.x, chunk.z])
	_style_all_of(drawing)
	_place(drawing)


func _remove(chunk: RefCounted) -> void:
	if chunk in _drawings:
		_corners.erase(_drawings[chunk])
		_erase_chunk(_drawings[chunk])
		_drawings.erase(chunk)


func _place(drawing: Node3D) -> void:
	var corner: PackedFloat64Array = _corners[drawing]
	drawing.position = _world.to_scene(corner[0], 0.0, corner[1])


func _follow_visibility() -> void:
	_stage.visible = _world.is_visible_in_tree()


func _follow_origin(_offset: Vector3) -> void:
	for drawing: Node3D in _corners:
		_place(drawing)
