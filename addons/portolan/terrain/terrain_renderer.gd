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
# This many drawings are kept for the next chunks, which saves making GPU buffers.
const _MAX_SPARES: int = 12

var _mesh: ArrayMesh
var _textures: _CHUNK_TEXTURES = _CHUNK_TEXTURES.new()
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
	_live_material.set_shader_parameter(&"portolan_heights", _textures.heights)
	_live_material.set_shader_parameter(&"portolan_normals", _textures.normals)


func _draw_chunk(chunk: RefCounted) -> Node3D:
	var drawing: _CHUNK_DRAWING = _spares.pop_back()
	if drawing == null:
		drawing = _CHUNK_DRAWING.new(_mesh)
		_stage.add_child(drawing)
	drawing.take(chunk, _textures.store(chunk), _world)
	return drawing


func _erase_chunk(drawing: Node3D) -> void:
	var own: _CHUNK_DRAWING = drawing
	_textures.release(own.slot)
	own.let_go()
	if _spares.size() < _MAX_SPARES:
		_spares.append(own)
	else:
		own.free()
