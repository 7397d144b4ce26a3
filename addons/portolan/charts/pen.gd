@tool
extends RefCounted
## Draws on a canvas item of its own. That lasts, and unlike a node's it needs no frame to pass.

const INK: Color = Color(0.2, 0.13, 0.08)
const RED: Color = Color(0.66, 0.2, 0.13)
const GREEN: Color = Color(0.24, 0.42, 0.29)
const GOLD: Color = Color(0.85, 0.66, 0.28)
const PAPER: Color = Color(0.94, 0.88, 0.74)

var font: Font

var _item: RID = RenderingServer.canvas_item_create()


static func measure(in_font: Font, text: String, font_size: int) -> float:
	return in_font.get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1.0, font_size).x


func _init(lettering: Font) -> void:
	font = lettering


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		RenderingServer.free_rid(_item)


func show_on(parent: CanvasItem) -> void:
	RenderingServer.canvas_item_set_parent(_item, parent.get_canvas_item())


func line(points: PackedVector2Array, color: Color = INK, width: float = 0.4) -> void:
	RenderingServer.canvas_item_add_polyline(
		_item, points, [_thin(color, width)], _stroke(width), true
	)


## A stroke for each two of [param ends].
func strokes(ends: PackedVector2Array, color: Color = INK, width: float = 0.3) -> void:
	if not ends.is_empty():
		RenderingServer.canvas_item_add_multiline(
			_item, ends, [_thin(color, width)], _stroke(width), true
		)


func fill(points: PackedVector2Array, color: Color) -> void:
	RenderingServer.canvas_item_add_polygon(_item, points, [color])


## Filled, and outlined in ink.
func shape(points: PackedVector2Array, color: Color, width: float = 0.4) -> void:
	fill(points, color)
	line(points + points.slice(0, 1), INK, width)


func box(rect: Rect2, color: Color, width: float = 0.4) -> void:
	if rect.has_area():
		var corners: PackedVector2Array = [Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN]
		shape(Transform2D(0.0, rect.size, 0.0, rect.position) * corners, color, width)


func disc(center: Vector2, radius: float, color: Color, width: float = 0.4) -> void:
	var points: PackedVector2Array = []
	var count: int = 8 + floori(radius)
	for index: int in count:
		points.append(center + Vector2.from_angle(TAU * index / count) * radius)
	shape(points, color, width)


## With a rim of bare paper, so that no line runs into the letters.
func write(text: String, center: Vector2, font_size: int, color: Color = INK) -> void:
	var at: Vector2 = center + Vector2(-measure(font, text, font_size) / 2.0, 0.3 * font_size)
	var left: HorizontalAlignment = HORIZONTAL_ALIGNMENT_LEFT
	font.draw_string_outline(_item, at, text, left, -1.0, font_size, 7, Color(PAPER, 0.55))
	font.draw_string_outline(_item, at, text, left, -1.0, font_size, 1, Color(color, 0.4))
	font.draw_string(_item, at, text, left, -1.0, font_size, color)


## Godot smooths a line badly when it is very fine, so such a one is paler instead.
static func _thin(color: Color, width: float) -> Color:
	return Color(color, color.a * minf(width * 2.4, 1.0))


static func _stroke(width: float) -> float:
	return maxf(width, 0.55)
