@tool
extends RefCounted
## Keeps all chunks' heights and normals in two texture arrays, so that one material draws them all.

## Enough for one viewer at the default distance.
const _FIRST_CAPACITY: int = 352

var heights: Texture2DArray = Texture2DArray.new()
var normals: Texture2DArray = Texture2DArray.new()

var _slots: Array[PortolanTerrainChunk] = []
var _free_slots: Array[int] = []


## Uploads a chunk, and returns its slot: its layer in both arrays.
func store(chunk: PortolanTerrainChunk) -> int:
	if _free_slots.is_empty():
		_grow(chunk)
	var slot: int = _free_slots.pop_back()
	_slots[slot] = chunk
	heights.update_layer(chunk.get_height_image(), slot)
	normals.update_layer(chunk.get_normal_image(), slot)
	return slot


func release(slot: int) -> void:
	_slots[slot] = null
	_free_slots.append(slot)


func _grow(filler: PortolanTerrainChunk) -> void:
	var height_images: Array[Image] = []
	var normal_images: Array[Image] = []
	for chunk: PortolanTerrainChunk in _slots:
		height_images.append(chunk.get_height_image())
		normal_images.append(chunk.get_normal_image())
	var filler_heights: Image = filler.get_height_image()
	var filler_normals: Image = filler.get_normal_image()
	for _slot: int in _FIRST_CAPACITY:
		_free_slots.append(_slots.size())
		_slots.append(null)
		height_images.append(filler_heights)
		normal_images.append(filler_normals)
	heights.create_from_images(height_images)
	normals.create_from_images(normal_images)
