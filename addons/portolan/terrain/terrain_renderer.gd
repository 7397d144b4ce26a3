@tool
@icon("../icons/terrain.svg")
class_name PortolanTerrainRenderer
extends PortolanSurfaceRenderer
## Draws the chunks of the [PortolanTerrainLayer] that is its parent.
##
## The shader of a [member material] of your own has to include
## [code]terrain_shape.gdshaderinc[/code].

const _CHUNK_DRAWING: GDScript = preload("chunk_drawing.gd")
const _PAGE: GDScript = preload("page.gd")
const _PATCH_MESH: GDScript = preload("patch_mesh.gd")
const _SURFACE_TEXTURES: GDScript = preload("surface_textures.gd")
# This many drawings are kept for the next chunks, which saves making GPU buffers.
const _MAX_SPARES: int = 12

## Up to 6 surfaces of your own, for [method PortolanEdits.paint] and the editor's brush. The first
## is [constant PortolanEdits.SURFACE_CUSTOM].
@export var surfaces: Array[PortolanSurface] = []:
	set(value):
		surfaces = value
		_send_surfaces()

var _mesh: ArrayMesh
var _pages: Array[_PAGE] = [_PAGE.new()]
var _page_of: Dictionary[Node, _PAGE] = {}
# Coarse ground, for where no chunk has come yet.
var _stand_ins: Dictionary[RefCounted, Node3D] = {}
var _spares: Array[_CHUNK_DRAWING] = []


func _process(_delta: float) -> void:
	var wanted: Array[RefCounted] = []
	if _world != null:
		wanted = _world._portolan_get_stand_ins()
	if not (wanted.is_empty() and _stand_ins.is_empty()):
		_keep_stand_ins(wanted)
	if _pages.size() > 1 and _pages[-1].count == 0 and _pages[-2].count == 0:
		_pages.pop_back()


func _exit_tree() -> void:
	super()
	_keep_stand_ins([])


func _get_layer_class() -> Script:
	return PortolanTerrainLayer


func _get_default_material() -> ShaderMaterial:
	return preload("terrain_material.tres")


func _prepare() -> void:
	super()
	if _mesh == null:
		_mesh = _PATCH_MESH.build()


func _copy_material() -> void:
	super()
	_send_surfaces()
	for page: _PAGE in _pages:
		page.draw_with(_live_material, page == _pages[0])
	_restyle()


func _get_material_of(geometry: GeometryInstance3D) -> ShaderMaterial:
	return _page_of[geometry if geometry in _page_of else geometry.get_parent()].material


func _limit(geometry: GeometryInstance3D) -> void:
	super(geometry)
	var drawing: _CHUNK_DRAWING = geometry as _CHUNK_DRAWING
	# The box that the range is measured to comes with the patches.
	var restyle: Callable = _style_all_of.bind(drawing)
	if drawing != null and not drawing.chunk.patches_changed.is_connected(restyle):
		drawing.chunk.patches_changed.connect(restyle)


func _restyle() -> void:
	_page_of.keys().map(_style_all_of)


func _send_surfaces() -> void:
	if surfaces.size() > _SURFACE_TEXTURES.MAX_COUNT:
		push_error(
			"PortolanTerrainRenderer: only the first 6 surfaces can be painted; remove the rest"
		)
	for surface: PortolanSurface in surfaces.filter(is_instance_valid):
		if not surface.changed.is_connected(_send_surfaces):
			surface.changed.connect(_send_surfaces, CONNECT_DEFERRED)
	if _live_material != null:
		_SURFACE_TEXTURES.send(_live_material, surfaces)


func _draw_chunk(chunk: RefCounted) -> Node3D:
	var drawing: _CHUNK_DRAWING = _spares.pop_back()
	if drawing == null:
		drawing = _CHUNK_DRAWING.new(_mesh)
		_stage.add_child(drawing)
	_page_of[drawing] = _page_with_room()
	_page_of[drawing].store(chunk, drawing)
	drawing.take(chunk, _world)
	return drawing


func _erase_chunk(drawing: Node3D) -> void:
	var own: _CHUNK_DRAWING = drawing
	_page_of[own].release(own)
	_page_of.erase(own)
	if own.chunk.patches_changed.is_connected(_style_all_of):
		own.chunk.patches_changed.disconnect(_style_all_of)
	own.let_go()
	if _spares.size() < _MAX_SPARES:
		_spares.append(own)
	else:
		own.free()


func _page_with_room() -> _PAGE:
	for page: _PAGE in _pages:
		if page.has_room():
			return page
	_pages.append(_PAGE.new())
	_pages[-1].draw_with(_live_material, false)
	return _pages[-1]


func _keep_stand_ins(wanted: Array[RefCounted]) -> void:
	for chunk: RefCounted in _stand_ins.keys():
		if chunk not in wanted:
			_dismiss(_stand_ins[chunk])
			_stand_ins.erase(chunk)
	for chunk: RefCounted in wanted:
		if chunk not in _stand_ins:
			_stand_ins[chunk] = _new_drawing(chunk)
