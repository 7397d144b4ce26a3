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
# The end of a drawing's own visibility range, while the renderer's applies too.
const _OWN_RANGE: StringName = &"_portolan_own_range"
const _MAX_RANGE: float = 1e8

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

## How what it draws takes part in global illumination. It is not static by default, since it is
## streamed, and shaped for each camera.
@export var gi_mode: GeometryInstance3D.GIMode = GeometryInstance3D.GI_MODE_DYNAMIC:
	set(value):
		gi_mode = clampi(value, 0, GeometryInstance3D.GI_MODE_DYNAMIC) as GeometryInstance3D.GIMode
		_restyle()

## Chunks that lie wholly within this distance of a camera are hidden from it.
@export_range(0.0, 25000.0, 1.0, "or_greater", "suffix:m") var visibility_range_begin: float = 0.0:
	set(value):
		visibility_range_begin = minf(value, _MAX_RANGE) if value > 0.0 else 0.0
		_restyle()

## Chunks that lie wholly beyond this distance from a camera are hidden from it. 0 hides none.
@export_range(0.0, 25000.0, 1.0, "or_greater", "suffix:m") var visibility_range_end: float = 0.0:
	set(value):
		visibility_range_end = minf(value, _MAX_RANGE) if value > 0.0 else 0.0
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
	# Their shaders put the drawings on the curve.
	_stage.add_to_group(&"portolan_flat")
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
	geometry.gi_mode = gi_mode
	geometry.cast_shadow = (
		GeometryInstance3D.SHADOW_CASTING_SETTING_ON
		if casts_shadows and not geometry.is_in_group(_SHADOWLESS)
		else GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	)


func _style_all_of(drawing: Node) -> void:
	if drawing is GeometryInstance3D:
		_unlimit(drawing)
		_style(drawing)
		if _has_range():
			_limit(drawing)
	drawing.get_children().map(_style_all_of)


func _has_range() -> bool:
	return visibility_range_begin + visibility_range_end > 0.0


func _limit(geometry: GeometryInstance3D) -> void:
	var own: float = geometry.visibility_range_end
	geometry.set_meta(_OWN_RANGE, own)
	# Godot measures to the middle of the box.
	var radius: float = _box_of(geometry).size.length() / 2.0
	geometry.visibility_range_begin = maxf(visibility_range_begin - radius, 0.0)
	if visibility_range_end > 0.0:
		geometry.visibility_range_end = minf(visibility_range_end + radius, own if own else INF)


static func _box_of(geometry: GeometryInstance3D) -> AABB:
	var copies: MultiMesh = geometry.multimesh if geometry is MultiMeshInstance3D else null
	return copies.custom_aabb if copies != null and copies.custom_aabb else geometry.get_aabb()


func _unlimit(geometry: GeometryInstance3D) -> void:
	if geometry.has_meta(_OWN_RANGE):
		geometry.visibility_range_begin = 0.0
		geometry.visibility_range_end = geometry.get_meta(_OWN_RANGE)
		geometry.remove_meta(_OWN_RANGE)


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
	_drawings[chunk] = _new_drawing(chunk)


func _remove(chunk: RefCounted) -> void:
	if chunk in _drawings:
		_dismiss(_drawings[chunk])
		_drawings.erase(chunk)


func _new_drawing(chunk: RefCounted) -> Node3D:
	var drawing: Node3D = _draw_chunk(chunk)
	_corners[drawing] = PackedFloat64Array([chunk.x, chunk.z])
	_style_all_of(drawing)
	_place(drawing)
	return drawing


func _dismiss(drawing: Node3D) -> void:
	_corners.erase(drawing)
	_erase_chunk(drawing)


func _place(drawing: Node3D) -> void:
	var corner: PackedFloat64Array = _corners[drawing]
	drawing.position = _world.to_scene(corner[0], 0.0, corner[1])


func _follow_visibility() -> void:
	_stage.visible = _world.is_visible_in_tree()


func _follow_origin(_offset: Vector3) -> void:
	for drawing: Node3D in _corners:
		_place(drawing)
