@tool
@icon("../icons/terrain.svg")
class_name PortolanTerrainRenderer
extends PortolanSurfaceRenderer
## Draws the chunks of the [PortolanTerrainLayer] that is its parent.
##
## The shader of a [member material] of your own has to include
## [code]terrain_shape.gdshaderinc[/code].

const _CHUNK_DRAWING: GDScript = preload("chunk_drawing.gd")
const _CHUNK_TEXTURES: GDScript = preload("chunk_textures.gd")
const _PATCH_MESH: GDScript = preload("patch_mesh.gd")
const _SURFACE_TEXTURES: GDScript = preload("surface_textures.gd")
# Enough for one viewer at the default distance, and for a few edited places.
const _CHUNKS_AT_A_TIME: int = 352
const _MARKED_AT_A_TIME: int = 24
# This many drawings are kept for the next chunks, which saves making GPU buffers.
const _MAX_SPARES: int = 12

## Up to 6 surfaces of your own, for [method PortolanEdits.paint] and the editor's brush. The first
## is [constant PortolanEdits.SURFACE_CUSTOM].
@export var surfaces: Array[PortolanSurface] = []:
	set(value):
		surfaces = value
		_send_surfaces()

var _mesh: ArrayMesh
# They are filled and emptied together, so a chunk has the same slot in both.
var _heights: _CHUNK_TEXTURES = _CHUNK_TEXTURES.new(_heights_of, _CHUNKS_AT_A_TIME)
var _normals: _CHUNK_TEXTURES = _CHUNK_TEXTURES.new(_normals_of, _CHUNKS_AT_A_TIME)
var _marks: _CHUNK_TEXTURES = _CHUNK_TEXTURES.new(_marks_of, _MARKED_AT_A_TIME)
var _spares: Array[_CHUNK_DRAWING] = []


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
	_live_material.set_shader_parameter(&"portolan_heights", _heights.texture)
	_live_material.set_shader_parameter(&"portolan_normals", _normals.texture)
	_live_material.set_shader_parameter(&"portolan_marks", _marks.texture)
	_send_surfaces()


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
	drawing.slot = _heights.store(chunk)
	_normals.store(chunk)
	drawing.marks_slot = _marks.store(chunk)
	drawing.take(chunk, _world)
	return drawing


func _erase_chunk(drawing: Node3D) -> void:
	var own: _CHUNK_DRAWING = drawing
	_heights.release(own.slot)
	_normals.release(own.slot)
	_marks.release(own.marks_slot)
	own.let_go()
	if _spares.size() < _MAX_SPARES:
		_spares.append(own)
	else:
		own.free()


static func _heights_of(chunk: PortolanTerrainChunk) -> Image:
	return chunk.get_height_image()


static func _normals_of(chunk: PortolanTerrainChunk) -> Image:
	return chunk.get_normal_image()


static func _marks_of(chunk: PortolanTerrainChunk) -> Image:
	return chunk._get_marks_image()
