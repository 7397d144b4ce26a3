@tool
extends RefCounted
## Squares of the real terrain, in as much detail as a view can show. A key is a column, a row and
## a level of detail.

const Areas: GDScript = preload("../planet/areas.gd")
const View: GDScript = preload("view.gd")
const _STEPS: int = 128
## Samples past each edge, for the slopes there.
const _RIM: int = 2
const _SIDE: int = _STEPS + 1 + 2 * _RIM
## At this level the map's corners are all there is.
const CORNER_LOD: int = 7
## Microseconds of each frame. At least one tile is made.
const _BUDGET: int = 1500
## It keeps this many times as many as the view needs.
const _SPARE: int = 4

var _map: PortolanMap
## From the least recently needed on.
var _textures: Dictionary[Vector3i, ImageTexture] = {}
## Those that edits have changed. They are shown until they are made again.
var _outdated: Dictionary[Vector3i, bool] = {}
var _wanted: Array[Vector3i] = []
var _wanted_for: Array = []


func _init(map: PortolanMap) -> void:
	_map = map


func outdate(area: Rect2) -> void:
	for key: Vector3i in _textures:
		var own: Rect2 = Rect2(Vector2(key.x, key.y) * _metres(key.z), Vector2.ONE * _metres(key.z))
		if Areas.overlap(_map, area, own.grow(_RIM * own.size.x / _STEPS)):
			_outdated[key] = true
			_wanted_for = []


## Makes some that are missing, with the edits of [param world] if there is one. False if none was.
func fill(view: View, world: PortolanWorld) -> bool:
	var deadline: int = Time.get_ticks_usec() + _BUDGET
	if is_filled(view):
		return false
	while not _wanted.is_empty() and Time.get_ticks_usec() < deadline:
		var key: Vector3i = _wanted.pop_back()
		var spacing: float = _metres(key.z) / _STEPS
		# Half a step more keeps rounding from choosing the sample before.
		var first: Vector2 = Vector2(key.x, key.y) * _STEPS - Vector2.ONE * (_RIM - 0.5)
		var window: Array = [first.x * spacing, first.y * spacing, Vector2i.ONE * _SIDE, key.z]
		var heights: PortolanRaster = (
			PortolanRaster.from_ground.callv([world] + window)
			if world != null
			else PortolanRaster.from_terrain.callv([_map] + window)
		)
		_outdated.erase(key)
		_textures[key] = ImageTexture.create_from_image(heights.get_image())
	return true


func is_filled(view: View) -> bool:
	if _wanted_for != [view.center, view.scale, view.size]:
		_wanted_for = [view.center, view.scale, view.size]
		_plan(view)
	return _wanted.is_empty()


## Calls [param draw] with each one's texture, pixels and UVs. Coarser ones come first, to stand in
## for those that are not made yet.
func visit(view: View, draw: Callable) -> void:
	var uv: Rect2 = Rect2(Vector2.ONE * (_RIM + 0.5) / _SIDE, Vector2.ONE * _STEPS / _SIDE)
	var finest: int = _lod_for(view)
	var coarsest: int = finest if is_filled(view) else finest + 2
	for lod: int in range(mini(coarsest, CORNER_LOD - 1), finest - 1, -1):
		var side: float = _metres(lod) / view.scale
		for lap: Vector2 in view.get_laps():
			for key: Vector3i in _in_sight(view, lap, lod):
				var corner: Vector2 = lap + Vector2(key.x, key.y) * side
				if key in _textures:
					draw.call(_textures[key], Rect2(corner, Vector2.ONE * side), uv)


func _plan(view: View) -> void:
	var lod: int = _lod_for(view)
	var needed: Dictionary[Vector3i, float] = {}
	for lap: Vector2 in view.get_laps() if lod < CORNER_LOD else PackedVector2Array():
		for key: Vector3i in _in_sight(view, lap, lod):
			var middle: Vector2 = (
				lap + Vector2(key.x + 0.5, key.y + 0.5) * _metres(lod) / view.scale
			)
			needed[key] = middle.distance_to(view.size / 2.0)
	_wanted.clear()
	for key: Vector3i in needed:
		var texture: ImageTexture = _textures.get(key)
		if _textures.erase(key):
			_textures[key] = texture
		if texture == null or key in _outdated:
			_wanted.append(key)
	_wanted.sort_custom(func(a: Vector3i, b: Vector3i) -> bool: return needed[a] > needed[b])
	var excess: int = _textures.size() - _SPARE * maxi(needed.size(), 32)
	for key: Vector3i in _textures.keys().slice(0, maxi(excess, 0)):
		_textures.erase(key)
		_outdated.erase(key)


func _in_sight(view: View, lap: Vector2, lod: int) -> Array[Vector3i]:
	var side: float = _metres(lod)
	var first: Vector2i = (-lap * view.scale / side).floor().max(Vector2.ZERO)
	var end: Vector2i = (((view.size - lap) * view.scale).min(view.extent) / side).ceil()
	var keys: Array[Vector3i] = []
	for row: int in range(first.y, end.y):
		for column: int in range(first.x, end.x):
			keys.append(Vector3i(column, row, lod))
	return keys


## A sample is from one to two pixels wide.
func _lod_for(view: View) -> int:
	return clampi(ceili(log(view.scale * _STEPS / view.cell_size) / log(2.0)), 0, CORNER_LOD)


func _metres(lod: int) -> float:
	return _map.get_cell_size() * (1 << lod)
