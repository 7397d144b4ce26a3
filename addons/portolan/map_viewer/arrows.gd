@tool
extends "part.gd"
## Arrows on a grid, for the wind or for the motion of the plates.

const _ARROW: String = """<path d="M4 18l62-4V6l26 12-26 12v-8z" fill="#fff" stroke="#081019"
stroke-opacity=".5" stroke-width="4" stroke-linejoin="round" paint-order="stroke"/>"""
## The most pixels between arrows. They keep their places while the view pans.
const _SPACING: float = 60.0
## Metres a second for an arrow that fills its square.
const _STRONG_WIND: float = 10.0

@export var color: Color = Color.WHITE

var _arrow: Texture2D = _make_texture(_ARROW, Vector2i(96, 36))
## East and south.
var _drift: Array[Image] = []


func _draw() -> void:
	var is_wind: bool = overlay == PortolanMapViewer.Overlay.WIND
	if _map == null or (not is_wind and _drift.is_empty()):
		return
	var lap_pixels: float = _view.extent.x / _view.scale
	var step: float = lap_pixels / nearest_po2(ceili(lap_pixels / (_SPACING * _get_unit())))
	var first: Vector2 = (_view.get_laps()[0] + Vector2.ONE * step / 2.0).posmod(step)
	var season: float = _get_season()
	for row: int in range(-1, ceili(size.y / step) + 1):
		for column: int in range(-1, ceili(size.x / step) + 1):
			var pixel: Vector2 = first + Vector2(column, row) * step
			var place: Vector2 = _view.to_place(pixel)
			if _view.is_on_map(place):
				var way: Vector2 = _wind_at(place, season) if is_wind else _drift_at(place)
				_draw_arrow(pixel, way.limit_length(1.0) * step * 0.9)


func _adopt() -> void:
	_drift.clear()
	if _map != null and "drift_east" in _map.get_draft_names():
		_drift.assign(["drift_east", "drift_south"].map(_map.get_draft_image))


func _wind_at(place: Vector2, season: float) -> Vector2:
	return _map.get_wind(place.x, place.y, season) / _STRONG_WIND


func _drift_at(place: Vector2) -> Vector2:
	var pixel: Vector2i = place / _view.extent * Vector2(_drift[0].get_size() - Vector2i.ONE)
	return Vector2(_drift[0].get_pixelv(pixel).r, _drift[1].get_pixelv(pixel).r)


func _draw_arrow(middle: Vector2, way: Vector2) -> void:
	var box: Vector2 = Vector2(way.length(), minf(0.5 * way.length(), 11.0 * _get_unit()))
	draw_set_transform(middle, way.angle())
	draw_texture_rect(_arrow, Rect2(-box / 2.0, box), false, color)
