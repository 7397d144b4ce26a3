extends "../canvas.gd"
## The one texture of all buildings: grey rows that repeat sideways, and coloured doors and windows.

enum Row { PLASTER, FRAMED, STONE, BOARDS, TILES, SHINGLES, THATCH }
enum Fitting { GREEN_SHUTTERS, BLUE_SHUTTERS, SASH, LATTICE, ARCH, DOOR, BLUE_DOOR, GATE }

## The metres that a row covers.
const ROW_METRES: Vector2 = Vector2(6.0, 3.0)
const _ROW: Vector2i = Vector2i(512, 256)
const _FITTING: int = 128
const _SIZE: Vector2i = Vector2i(512, 2048)
const _GLASS: Color = Color("232c36")
const _OAK: Color = Color("5c4430")
const _DRESSED: Color = Color("c9c0ae")


func _init() -> void:
	super(_SIZE)
	var rows: Array[Callable] = [
		_plaster,
		_framed,
		_courses.bind(Vector2(64, 32), 0.62, 3.0),
		_courses.bind(Vector2(512.0 / 24.0, 256), 0.5, 2.0),
		_tiles,
		_courses.bind(Vector2(32, 32), 0.5, 2.0),
		_thatch,
	]
	for row: int in rows.size():
		rows[row].call()
		finish_panel(Rect2i(Vector2i(0, row * _ROW.y), _ROW))
	var fittings: Array[Callable] = [
		_shuttered.bind(Color("4d7350")),
		_shuttered.bind(Color("46708f")),
		_window.bind(Rect2(24, 8, 80, 112), Color("ece8dc"), 3),
		_window.bind(Rect2(34, 24, 60, 80), _OAK, 4),
		_arched.bind(_GLASS, 30.0),
		_arched.bind(_OAK, 40.0),
		_arched.bind(Color("35668c"), 40.0),
		_arched.bind(_OAK, 56.0),
	]
	for fitting: int in fittings.size():
		fittings[fitting].call()
		finish_panel(_fitting_pixels(fitting))


## [param point] is in widths of a row, and from 0 at its bottom to 1 at its top.
static func row_uv(row: Row, point: Vector2) -> Vector2:
	return Vector2(point.x, (row + 0.99 - 0.98 * point.y) * _ROW.y / _SIZE.y)


static func fitting_uv(fitting: Fitting, point: Vector2) -> Vector2:
	var corner: Vector2 = _fitting_pixels(fitting).position
	return (corner + Vector2(point.x, 0.99 - 0.98 * point.y) * _FITTING) / Vector2(_SIZE)


static func _fitting_pixels(fitting: int) -> Rect2i:
	var corner: Vector2i = Vector2i(fitting & 3, fitting >> 2) * _FITTING
	return Rect2i(corner + Vector2i(0, Row.size() * _ROW.y), Vector2i.ONE * _FITTING)


func _stain(count: int, radii: Vector2, strength: float) -> void:
	for stain: int in count:
		var at: Vector2 = Vector2(random.randf(), random.randf()) * Vector2(_ROW)
		var color: Color = Color(grey(random.randf_range(0.55, 1.0)), strength)
		var size: Vector2 = radii * random.randf_range(0.3, 1.0)
		for repeat: int in [-1, 0, 1]:
			oval(at + Vector2(repeat * _ROW.x, 0), size, color)


func _plaster() -> void:
	box(Rect2(Vector2.ZERO, _ROW), grey(0.97))
	_stain(160, Vector2(46, 30), 0.05)
	_stain(200, Vector2(4, 36), 0.06)


func _framed() -> void:
	_plaster()
	var beam: Color = Color("54402f")
	for y: float in [8.0, 180.0, 248.0]:
		line(Vector2(0, y), Vector2(_ROW.x, y), 16.0, beam)
	for x: float in [0.0, 256.0, 512.0]:
		line(Vector2(x, 0), Vector2(x, _ROW.y), 20.0, beam)
		for side: float in [-1.0, 1.0]:
			line(Vector2(x + 72 * side, 0), Vector2(x + 72 * side, _ROW.y), 12.0, beam)
			line(Vector2(x, 40), Vector2(x + 72 * side, 180), 11.0, beam)


## Blocks in a running bond.
func _courses(block: Vector2, joint_grey: float, joint: float) -> void:
	box(Rect2(Vector2.ZERO, _ROW), grey(joint_grey))
	for course: int in roundi(_ROW.y / block.y):
		for index: int in roundi(_ROW.x / block.x):
			var corner: Vector2 = Vector2(index + 0.5 * (course % 2), course) * block
			var color: Color = grey(random.randf_range(0.76, 1.0))
			for repeat: int in [-1, 0]:
				box(Rect2(corner + Vector2(repeat * _ROW.x, 0), block - Vector2.ONE * joint), color)
	_stain(120, Vector2(14, 26), 0.1)


func _tiles() -> void:
	box(Rect2(Vector2.ZERO, _ROW), grey(0.6))
	for y: int in range(_ROW.y, -33, -32):
		for x: int in range(16, _ROW.x, 32):
			var light: float = random.randf_range(0.8, 1.0)
			oval(Vector2(x, y + 19), Vector2(13, 24), grey(0.58))
			oval(
				Vector2(x, y + 15),
				Vector2(13, 24),
				Color(light, light * random.randf_range(0.92, 1.05), light)
			)
	_stain(60, Vector2(50, 40), 0.1)


func _thatch() -> void:
	box(Rect2(Vector2.ZERO, _ROW), grey(0.85))
	_stain(900, Vector2(2, 34), 0.5)
	_stain(60, Vector2(70, 14), 0.12)


func _window(area: Rect2, frame: Color, panes: int) -> void:
	box(area, frame)
	var glass: Rect2 = area.grow(-8.0)
	box(glass, _GLASS)
	box(
		Rect2(glass.position + glass.size * Vector2(0.0, 0.25), glass.size * Vector2(1.0, 0.75)),
		Color("3b4a58")
	)
	line(Vector2(64, glass.position.y), Vector2(64, glass.end.y), 4.0, frame)
	for bar: int in range(1, panes):
		var y: float = glass.position.y + glass.size.y * bar / panes
		line(Vector2(glass.position.x, y), Vector2(glass.end.x, y), 3.0, frame)
	box(Rect2(area.position.x - 4, area.end.y - 4, area.size.x + 8, 7), frame.darkened(0.2))


func _shuttered(color: Color) -> void:
	_window(Rect2(32, 10, 64, 106), _DRESSED, 3)
	for x: float in [4.0, 96.0]:
		box(Rect2(x, 14, 28, 96), color)
		for y: int in range(20, 106, 8):
			box(Rect2(x + 4, y, 20, 3), color.darkened(0.35))


func _arched(color: Color, half_width: float) -> void:
	for half: float in [half_width + 7.0, half_width]:
		var steps: String = "M%f 128 V40 A%f %f 0 0 1 %f 40 V128 Z"
		var rise: float = 30.0 + half - half_width
		path(steps % [64 - half, half, rise, 64 + half], color if half == half_width else _DRESSED)
	for share: float in [-0.5, 0.0, 0.5]:
		var x: float = 64 + share * half_width
		line(Vector2(x, 15), Vector2(x, 128), 2.0, color.darkened(0.45))
	for y: float in [48.0, 100.0]:
		line(Vector2(64 - half_width, y), Vector2(64 + half_width, y), 3.0, color.darkened(0.5))
