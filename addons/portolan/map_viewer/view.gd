@tool
extends RefCounted
## The part of a map that a [PortolanMapViewer] shows. A place is a world x and z.

signal moved

## At the closest, a sample of terrain is this many pixels wide.
const _PIXELS_PER_SAMPLE: float = 6.0

var center: Vector2 = Vector2.ZERO
## Metres for each pixel.
var scale: float = 1.0
var size: Vector2 = Vector2.ONE
## The map's metres, once around and from pole to pole.
var extent: Vector2 = Vector2.ONE
var cell_size: float = 1.0

## Until the user zooms, one lap fills its width.
var _is_zoomed: bool = false


func set_map(map: PortolanMap) -> void:
	if map == null:
		return
	var old: Vector2 = extent
	cell_size = map.get_cell_size()
	extent = Vector2(map.get_size() - Vector2i.DOWN) * cell_size
	if extent != old:
		_is_zoomed = false
		center = extent / 2.0
		resize(size)


func resize(pixels: Vector2) -> void:
	size = pixels.max(Vector2.ONE)
	scale = clamp_scale(scale if _is_zoomed else extent.x / size.x)
	move_to(center, scale)


func move_to(place: Vector2, metres_per_pixel: float) -> void:
	_is_zoomed = _is_zoomed or metres_per_pixel != scale
	scale = clamp_scale(metres_per_pixel)
	var half: float = minf(size.y * scale, extent.y) / 2.0
	center = Vector2(fposmod(place.x, extent.x), clampf(place.y, half, extent.y - half))
	moved.emit()


## Zooms so that what is under [param pixel] stays there.
func zoom_about(pixel: Vector2, metres_per_pixel: float) -> void:
	var change: float = scale - clamp_scale(metres_per_pixel)
	move_to(center + (pixel - size / 2.0) * change, metres_per_pixel)


func clamp_scale(metres_per_pixel: float) -> float:
	var closest: float = cell_size / 128.0 / _PIXELS_PER_SAMPLE
	var furthest: float = maxf(extent.x / size.x, extent.y / size.y)
	return maxf(minf(metres_per_pixel, furthest), closest)


## On the lap that is nearest to the middle.
func to_pixel(place: Vector2) -> Vector2:
	var away: Vector2 = place - center
	away.x = wrapf(away.x, -extent.x / 2.0, extent.x / 2.0)
	return size / 2.0 + away / scale


func to_place(pixel: Vector2) -> Vector2:
	var place: Vector2 = center + (pixel - size / 2.0) * scale
	return Vector2(fposmod(place.x, extent.x), place.y)


func is_on_map(place: Vector2) -> bool:
	return place.y >= 0.0 and place.y <= extent.y


## For each lap on which something within [param reach] metres of the map can be seen, the pixel of
## the map's north-west corner.
func get_laps(reach: float = 0.0) -> PackedVector2Array:
	var half: float = size.x * scale / 2.0 + reach
	var laps: PackedVector2Array = []
	for lap: int in range(
		floori((center.x - half) / extent.x), ceili((center.x + half) / extent.x)
	):
		laps.append(size / 2.0 + (Vector2(lap * extent.x, 0.0) - center) / scale)
	return laps


## Each pixel at which a place is in sight, or within [param margin] pixels of it.
func get_sightings(place: Vector2, margin: float) -> PackedVector2Array:
	var sight: Rect2 = Rect2(Vector2.ZERO, size).grow(margin)
	var lap: float = extent.x / scale
	var pixel: Vector2 = to_pixel(place)
	pixel.x = fposmod(pixel.x + margin, lap) - margin
	var sightings: PackedVector2Array = []
	while sight.has_point(pixel):
		sightings.append(pixel)
		pixel.x += lap
	return sightings
