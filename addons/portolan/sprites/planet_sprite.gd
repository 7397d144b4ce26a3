@tool
@icon("../icons/planet_2d.svg")
class_name PortolanPlanetSprite
extends Node2D
## A round 2D picture of a planet, which can turn.
##
## It is drawn in the background whenever its settings or its source change.

## It shows what its settings ask for.
signal finished

const _SETUP: GDScript = preload("../planet/setup.gd")
## Frames that go to the GPU in one frame of the game.
const _UPLOADS: int = 4

## What it looks like; null means the defaults. It needs more than one frame in order to turn.
@export var settings: PortolanSpriteSettings:
	set(value):
		if value != settings:
			_SETUP.follow(settings, value, _outdate)
			settings = value
			_outdate()

## The time for one turn. At 0 it stands still, as it does in the editor.
@export_range(-120.0, 120.0, 0.1, "or_greater", "suffix:s") var period: float = 12.0

## How far it has turned, from 0 to 1.
@export_range(0.0, 1.0, 0.001) var turn: float = 0.0:
	set(value):
		turn = fposmod(value, 1.0) if is_finite(value) else turn
		queue_redraw()

## A [PortolanMap] or a [PortolanGlobe] to draw in place of noise.
var source: RefCounted:
	set(value):
		if value != source:
			source = value
			_outdate()

var _task: PortolanTask
# Whether it has changed since the last task began.
var _is_outdated: bool = true
var _images: Array[Image] = []
var _textures: Array[ImageTexture] = []


func _process(delta: float) -> void:
	if absf(period) > 0.0 and _images.size() > 1 and not Engine.is_editor_hint():
		turn += delta / period
	if _task != null and _is_outdated:
		_task.cancel()
	if _task != null and _task.is_done():
		var made: Variant = _task.get_result()
		_task = null
		if made == null:
			_outdate()
		else:
			_images = made
			_textures.clear()
			_upload()
			finished.emit()
	elif _task == null and _is_outdated:
		_is_outdated = false
		_task = (settings if settings != null else PortolanSpriteSettings.new()).start(source)
	elif _textures.size() < _images.size():
		_upload()


func _draw() -> void:
	if not _textures.is_empty():
		var frame: ImageTexture = _textures[mini(
			floori(turn * _images.size()), _textures.size() - 1
		)]
		draw_texture(frame, -frame.get_size() / 2.0)


## The frames of one turn; none before the first [signal finished].
func get_frames() -> Array[Image]:
	return _images.duplicate()


## All frames as one image, in rows of [param columns], for a [Sprite2D] or another program. On
## failure it logs the cause and returns null.
func get_sheet(columns: int) -> Image:
	if _images.is_empty() or columns < 1 or columns > _images.size():
		var problem: String = "columns is %d, but must be from 1 to the %d frames that are finished"
		push_error("PortolanPlanetSprite.get_sheet: " + problem % [columns, _images.size()])
		return null
	var side: int = _images[0].get_width()
	var rows: int = ceili(float(_images.size()) / columns)
	var sheet: Image = Image.create_empty(columns * side, rows * side, false, Image.FORMAT_RGBA8)
	for index: int in _images.size():
		@warning_ignore("integer_division")
		var corner: Vector2i = Vector2i(index % columns, index / columns) * side
		sheet.blit_rect(_images[index], Rect2i(0, 0, side, side), corner)
	return sheet


func _upload() -> void:
	for image: Image in _images.slice(_textures.size(), _textures.size() + _UPLOADS):
		_textures.append(ImageTexture.create_from_image(image))
	queue_redraw()


func _outdate() -> void:
	_is_outdated = true
