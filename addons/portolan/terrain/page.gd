@tool
extends RefCounted
## The textures of a few hundred chunks, and the material that draws those. A GPU limits the layers
## of a texture array, so more viewers get more pages.

const ChunkDrawing: GDScript = preload("chunk_drawing.gd")
const ChunkTextures: GDScript = preload("chunk_textures.gd")
const Twin: GDScript = preload("../planet/twin.gd")
## Enough for one viewer at the default distance, and for a few edited places.
const _CHUNKS: int = 384
const _MARKED_AT_A_TIME: int = 24
const _UNIFORMS: Array[String] = ["portolan_heights", "portolan_normals", "portolan_marks"]

var material: ShaderMaterial
var count: int = 0

var _twin: Twin
# They are filled and emptied together, so a chunk has the same slot in both.
var _heights: ChunkTextures = ChunkTextures.new(_heights_of, _CHUNKS)
var _normals: ChunkTextures = ChunkTextures.new(_normals_of, _CHUNKS)
var _marks: ChunkTextures = ChunkTextures.new(_marks_of, _MARKED_AT_A_TIME)


## Only one page can have [param live] itself. The others get copies that follow it.
func draw_with(live: ShaderMaterial, is_first: bool) -> void:
	_twin = null if is_first else Twin.new(live, _is_own)
	material = live if is_first else _twin.copy
	var textures: Array[ChunkTextures] = [_heights, _normals, _marks]
	for index: int in textures.size():
		material.set_shader_parameter(_UNIFORMS[index], textures[index].texture)


func has_room() -> bool:
	return count < _CHUNKS


func store(chunk: PortolanTerrainChunk, drawing: ChunkDrawing) -> void:
	count += 1
	drawing.slot = _heights.store(chunk)
	_normals.store(chunk)
	drawing.marks_slot = _marks.store(chunk)


func release(drawing: ChunkDrawing) -> void:
	count -= 1
	_heights.release(drawing.slot)
	_normals.release(drawing.slot)
	_marks.release(drawing.marks_slot)


static func _is_own(property: String) -> bool:
	return property.get_file() in _UNIFORMS


static func _heights_of(chunk: PortolanTerrainChunk) -> Image:
	return chunk.get_height_image()


static func _normals_of(chunk: PortolanTerrainChunk) -> Image:
	return chunk.get_normal_image()


static func _marks_of(chunk: PortolanTerrainChunk) -> Image:
	return chunk._get_marks_image()
