@tool
extends RefCounted
## Keeps one picture of each of many chunks in a texture array, so that one material draws them all.

var texture: Texture2DArray = Texture2DArray.new()

var _picture_of: Callable
var _growth: int
var _slots: Array[PortolanTerrainChunk] = []
var _free_slots: Array[int] = []


## [param picture_of] gives a chunk's [Image], or null. Room is made for [param growth] at a time.
func _init(picture_of: Callable, growth: int) -> void:
	_picture_of = picture_of
	_growth = growth


## Uploads a chunk's picture, and returns its slot: its layer in the array, or -1 if it has none.
func store(chunk: PortolanTerrainChunk) -> int:
	var picture: Image = _picture_of.call(chunk)
	if picture == null:
		return -1
	if _free_slots.is_empty():
		_grow(picture)
	var slot: int = _free_slots.pop_back()
	_slots[slot] = chunk
	texture.update_layer(picture, slot)
	return slot


func release(slot: int) -> void:
	if slot >= 0:
		_slots[slot] = null
		_free_slots.append(slot)


func _grow(filler: Image) -> void:
	var pictures: Array[Image] = []
	pictures.assign(_slots.map(_picture_of))
	for _slot: int in _growth:
		_free_slots.append(_slots.size())
		_slots.append(null)
		pictures.append(filler)
	texture.create_from_images(pictures)
