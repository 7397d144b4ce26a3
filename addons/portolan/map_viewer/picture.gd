@tool
extends "part.gd"
## Draws the field over the shaded ground.

const Areas: GDScript = preload("../planet/areas.gd")
const Tiles: GDScript = preload("tiles.gd")

## Null until there is a map.
var style: Styles

var _tiles: Tiles
## The world whose edits it shows.
var _edited: PortolanWorld
var _are_corners_outdated: bool = false
var _images: Dictionary[String, Image] = {}
var _textures: Dictionary[String, ImageTexture] = {}
var _ground: ImageTexture
var _weather_task: PortolanTask
## The month that the task is for, or else that of the image "weather".
var _weather_month: float = NAN


func _init() -> void:
	material = ShaderMaterial.new()
	material.shader = preload("picture.gdshader")


func _process(_delta: float) -> void:
	if _map == null or not is_visible_in_tree():
		return
	_follow_weather()
	_follow_edits()
	if _has_real_ground() and _tiles.fill(_view, _get_world()):
		queue_redraw()


func _draw() -> void:
	if _map == null:
		return
	_send(&"corner", _view.center - _view.size * _view.scale / 2.0)
	_send(&"metres_per_pixel", _view.scale)
	var whole: Rect2 = Rect2(Vector2.ZERO, _view.extent / _view.scale)
	var sheet: Vector2 = Vector2(_map.get_size()) * _view.cell_size
	var cells: Rect2 = Rect2(Vector2.ONE * _view.cell_size / 2.0 / sheet, _view.extent / sheet)
	for lap: Vector2 in _view.get_laps():
		_draw_piece(_ground, Rect2(lap, whole.size), cells)
	if _has_real_ground():
		_tiles.visit(_view, _draw_piece)


## The field's value at the corner nearest to a place; NAN while a month is being worked out.
func get_value(place: Vector2) -> float:
	var image: Image = _images.get("weather" if style.is_monthly else style.get_source())
	if image == null:
		return NAN
	var sheet: Vector2 = Vector2(_map.get_size()) * _view.cell_size
	var pixel: Vector2i = (
		(place + Vector2.ONE * _view.cell_size / 2.0) / sheet * Vector2(image.get_size())
	)
	pixel = Vector2i(pixel.x % image.get_width(), clampi(pixel.y, 0, image.get_height() - 1))
	return image.get_pixelv(pixel)[_get_channel()]


## Whether all that it should show has been worked out.
func is_complete() -> bool:
	if _map == null or (_has_real_ground() and not _tiles.is_filled(_view)):
		return false
	return _weather_task == null and (not style.is_monthly or _weather_month == _get_season())


func _adopt() -> void:
	_images.clear()
	_textures.clear()
	_weather_task = null
	_weather_month = NAN
	_tiles = Tiles.new(_map) if _map != null else null


func _refresh() -> void:
	style = Styles.new(_map, _viewer.field, _viewer.month)
	_ground = _texture_of("elevation" if _has_real_ground() else style.name)
	var has_plates: bool = (
		"pressure" in _map.get_draft_names() and _shows(PortolanMapViewer.Overlay.PLATES)
	)
	var is_natural: bool = style.name == "natural"
	var uniforms: Dictionary[StringName, Variant] = {
		&"map_size": Vector2(_map.get_size()),
		&"cell_size": _map.get_cell_size(),
		&"ground_gain": Styles.GROUNDS.get(style.name, 1.0),
		&"shading": _viewer.hill_shading,
		&"values":
		_textures.get("weather") if style.is_monthly else _texture_of(style.get_source()),
		&"channel": Vector4(Projection.IDENTITY[_get_channel()]),
		&"palette": style.make_palette(),
		&"stops": style.stops,
		&"stop_count": style.stops.size(),
		&"is_ground": style.name == "elevation" or not _has_real_ground(),
		&"is_natural": is_natural,
		&"is_of_land": style.name in Styles.OF_LAND,
		&"shows_cells": _shows(PortolanMapViewer.Overlay.CELLS),
		&"shows_lakes": _shows(PortolanMapViewer.Overlay.RIVERS) and _has_real_ground(),
		&"shows_plates": has_plates,
		&"elevation": _texture_of("elevation"),
		&"lakes": _texture_of("lake"),
		&"ice": _texture_of("ice") if is_natural else null,
		&"snow_line": _texture_of("snow_line") if is_natural else null,
		&"plates": _texture_of("plate") if has_plates else null,
		&"pressure": _texture_of("pressure") if has_plates else null,
	}
	for uniform: StringName in uniforms:
		_send(uniform, uniforms[uniform])


func _follow_edits() -> void:
	var world: PortolanWorld = _get_world()
	if world != null and world != _edited:
		if is_instance_valid(_edited):
			_edited.ground_changed.disconnect(_on_ground_changed)
		_edited = world
		world.ground_changed.connect(_on_ground_changed)
		_on_ground_changed(Rect2(Vector2.ZERO, _view.extent))
	if _are_corners_outdated:
		_are_corners_outdated = false
		_textures.erase("elevation")
		_refresh()
		queue_redraw()


func _on_ground_changed(area: Rect2) -> void:
	if _map != null:
		_tiles.outdate(area)
		if Areas.has_sample(area, _map.get_cell_size()):
			_are_corners_outdated = true


func _follow_weather() -> void:
	if _weather_task != null and _weather_task.is_done():
		_images["weather"] = _weather_task.get_result()
		_textures["weather"] = ImageTexture.create_from_image(_images["weather"])
		_weather_task = null
		_refresh()
	if _weather_task == null and style.is_monthly and _weather_month != _get_season():
		_weather_month = _get_season()
		_weather_task = _map._start_weather_image(_weather_month)


## Cut to the control, since far past it the corners would lose their precision.
func _draw_piece(heights: Texture2D, pixels: Rect2, uv: Rect2) -> void:
	var poles: Vector2 = (Vector2(0.0, _view.extent.y) - Vector2.ONE * _view.center.y) / _view.scale
	var sight: Rect2 = Rect2(0.0, size.y / 2.0 + poles.x, size.x, poles.y - poles.x)
	var cut: Rect2 = pixels.intersection(sight).intersection(Rect2(Vector2.ZERO, size))
	if not cut.has_area():
		return
	var points: PackedVector2Array = []
	var uvs: PackedVector2Array = []
	for corner: Vector2 in [Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN]:
		points.append(cut.position + cut.size * corner)
		uvs.append(uv.position + (points[-1] - pixels.position) / pixels.size * uv.size)
	draw_primitive(points, [Color.WHITE], uvs, heights)


func _has_real_ground() -> bool:
	return style.name not in Styles.GROUNDS


func _shows(wanted: int) -> bool:
	return _viewer.overlays & wanted != 0


func _get_channel() -> int:
	return Styles.MONTHLY.find(style.name) if style.is_monthly else 0


func _texture_of(source: String) -> ImageTexture:
	if source not in _textures:
		_images[source] = _image_of(source)
		_textures[source] = ImageTexture.create_from_image(_images[source])
	return _textures[source]


func _image_of(source: String) -> Image:
	if source == "elevation" and _get_world() != null:
		var size_in_corners: Vector2i = _map.get_size()
		return (
			PortolanRaster
			. from_ground(_get_world(), 0.0, 0.0, size_in_corners, Tiles.CORNER_LOD)
			. get_image()
		)
	var is_draft: bool = source in _map.get_draft_names()
	return _map.get_draft_image(source) if is_draft else _map.get_field_image(source)


func _send(uniform: StringName, value: Variant) -> void:
	(material as ShaderMaterial).set_shader_parameter(uniform, value)
