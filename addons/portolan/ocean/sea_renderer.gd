@tool
@icon("../icons/sea_3d.svg")
class_name PortolanSeaRenderer
extends Node3D
## Draws the [PortolanSea] that is its parent, out to the horizon, for each camera.

const _AUDIENCES: GDScript = preload("audiences.gd")
const _QUALITY: GDScript = preload("../water/quality.gd")
const _RING_MESH: GDScript = preload("ring_mesh.gd")
const _SEA_VIEW: GDScript = preload("sea_view.gd")
const _SETUP: GDScript = preload("../planet/setup.gd")
const _DEFAULT_MATERIAL: ShaderMaterial = preload("sea.tres")
# By quality, from low on.
const _SHADERS: Array[Shader] = [
	preload("sea_low.gdshader"), preload("sea_medium.gdshader"), preload("sea_high.gdshader")
]
# After cameras have moved.
const _PRIORITY: int = 1001

## The material to draw with; null means [code]sea.tres[/code]. The renderer uses a copy: see
## [method get_live_material].
@export var material: ShaderMaterial:
	set(value):
		material = value
		_copy_material()

## The render layers that it is on.
@export_flags_3d_render var layers: int = 1:
	set(value):
		layers = value
		_restyle()

var _sea: PortolanSea
var _world: PortolanWorld
var _drawn: ShaderMaterial
var _link: PortolanMaterialLink = PortolanMaterialLink.new()
var _meshes: Array[ArrayMesh] = []
# One for each group of cameras. Those that are not needed just now are hidden.
var _views: Array[_SEA_VIEW] = []


func _init() -> void:
	_SETUP.run_always(self, _PRIORITY)
	add_child(_link, false, Node.INTERNAL_MODE_BACK)
	add_to_group(&"portolan_flat")
	_copy_material()


func _enter_tree() -> void:
	_sea = get_parent() as PortolanSea
	_world = _SETUP.world_above(self)
	_SETUP.report(self, _get_problem())
	if _views.is_empty() and _world != null and _world.is_drawing():
		_add_view()
	if _world != null:
		_world.ground_changed.connect(_on_ground_changed)


func _exit_tree() -> void:
	if _world != null:
		_world.ground_changed.disconnect(_on_ground_changed)


func _process(_delta: float) -> void:
	if _views.is_empty():
		return
	var audiences: Array[Vector4] = []
	if _sea != null and _world != null and _sea.get_surface() != null:
		audiences = _AUDIENCES.of(_world.get_cameras())
		_QUALITY.fit_shader(_sea, _drawn, _SHADERS)
	while _views.size() < audiences.size():
		_add_view()
	for index: int in _views.size():
		_views[index].visible = index < audiences.size()
		if index < audiences.size():
			var audience: Vector4 = audiences[index]
			_views[index].update(_sea, _world, _AUDIENCES.middle_of(audience), audience.w)


func _validate_property(property: Dictionary) -> void:
	_SETUP.hide_transform(property)


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _get_problem())


func _get_problem() -> String:
	var is_placed: bool = get_parent() is PortolanSea
	return "" if is_placed else "does nothing here; make it the child of a PortolanSea"


## The copy of [member material] that is drawn with. Set parameters on it while the game runs.
func get_live_material() -> ShaderMaterial:
	return _drawn


func _on_ground_changed(area: Rect2) -> void:
	for view: _SEA_VIEW in _views if _world.map != null else []:
		view.outdate(_world.map, area)


func _copy_material() -> void:
	_drawn = (material if material != null else _DEFAULT_MATERIAL).duplicate()
	_link.materials = [_drawn]
	_restyle()


func _restyle() -> void:
	for view: _SEA_VIEW in _views:
		view.draw_with(_drawn, view == _views[0], layers)


# It has no owner, so that it is never saved with a scene.
func _add_view() -> void:
	if _meshes.is_empty():
		_meshes.resize(_RING_MESH.RING_COUNT)
		_meshes.fill(_RING_MESH.build(true))
		_meshes[0] = _RING_MESH.build(false)
	_views.append(_SEA_VIEW.new(_meshes))
	_views[-1].draw_with(_drawn, _views.size() == 1, layers)
	add_child(_views[-1], false, Node.INTERNAL_MODE_BACK)
