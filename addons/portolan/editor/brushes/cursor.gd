@tool
extends RefCounted
## Draws the brush over a 3D viewport: its rings on the ground, and a line of text.

const Brush: GDScript = preload("brush.gd")
const COLOR: Color = Color.WHITE
const WARNING_COLOR: Color = Color(1.0, 0.7, 0.25)
const _HALO: Color = Color(0.0, 0.0, 0.0, 0.45)
const _BACKING: Color = Color(0.0, 0.0, 0.0, 0.7)
const _PIECES: int = 64


static func draw_rings(
	overlay: Control,
	world: PortolanWorld,
	camera: Camera3D,
	brush: Brush,
	at: Vector3,
	color: Color
) -> void:
	var unit: float = EditorInterface.get_editor_scale()
	# At half resolution the camera has fewer pixels than the overlay.
	var zoom: Vector2 = overlay.size / camera.get_viewport().get_visible_rect().size
	var widths: Dictionary[float, float] = {brush.get_core(): unit}
	widths[brush.radius] = 2.0 * unit
	for radius: float in widths:
		var ends: PackedVector2Array = Transform2D().scaled(zoom) * _ring(world, camera, at, radius)
		if not ends.is_empty():
			overlay.draw_multiline(ends, _HALO, widths[radius] + 2.0 * unit, true)
			overlay.draw_multiline(ends, color, widths[radius], true)
	var centre: Vector3 = _drawn_ground(world, camera, at)
	if not camera.is_position_behind(centre):
		overlay.draw_circle(camera.unproject_position(centre) * zoom, 2.0 * unit, color)


static func draw_caption(overlay: Control, text: String, color: Color) -> void:
	var font: Font = overlay.get_theme_font(&"font", &"Label")
	var font_size: int = overlay.get_theme_font_size(&"font_size", &"Label")
	var margin: float = font_size / 2.0
	var room: float = overlay.size.x - 4.0 * margin
	var size: Vector2 = font.get_multiline_string_size(
		text, HORIZONTAL_ALIGNMENT_LEFT, room, font_size
	)
	var corner: Vector2 = Vector2(
		(overlay.size.x - size.x) / 2.0, overlay.size.y - size.y - 2.0 * margin
	)
	overlay.draw_rect(Rect2(corner, size).grow(margin), _BACKING)
	var baseline: Vector2 = corner + Vector2.DOWN * font.get_ascent(font_size)
	overlay.draw_multiline_string(
		font, baseline, text, HORIZONTAL_ALIGNMENT_LEFT, room, font_size, -1, color
	)


static func _ring(
	world: PortolanWorld, camera: Camera3D, at: Vector3, radius: float
) -> PackedVector2Array:
	var points: PackedVector3Array = []
	for piece: int in _PIECES:
		var offset: Vector3 = Vector3.RIGHT.rotated(Vector3.UP, TAU * piece / _PIECES) * radius
		points.append(_drawn_ground(world, camera, at + offset))
	var ends: PackedVector2Array = []
	for piece: int in _PIECES:
		if not (
			camera.is_position_behind(points[piece - 1]) or camera.is_position_behind(points[piece])
		):
			ends.append(camera.unproject_position(points[piece - 1]))
			ends.append(camera.unproject_position(points[piece]))
	return ends


## Where the camera sees the ground that is above or below a scene position.
static func _drawn_ground(world: PortolanWorld, camera: Camera3D, at: Vector3) -> Vector3:
	return world.to_drawn(Vector3(at.x, world.get_ground_height(at), at.z), camera)
