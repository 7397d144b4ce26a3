extends "../canvas.gd"
## The one texture of all plants. It is nearly grey: vertices give the colour.

enum Tile {
	BARK,
	BIRCH,
	RIBS,
	PAD,
	LEAVES,
	LACE,
	ROSETTES,
	TWIGS,
	BOUGH,
	TUFTS,
	FROND,
	GRASS,
	PLUMES,
	COTTON,
	HEATH
}

const _COLUMNS: int = 4
const _SIDE: int = 256
const _MIDDLE: Vector2 = Vector2(128, 128)
const _FOOT: Vector2 = Vector2(128, 254)
const _TWIG: Color = Color(0.5, 0.36, 0.42)


func _init() -> void:
	super(Vector2i.ONE * _SIDE * _COLUMNS)
	var painters: Array[Callable] = [
		_bark,
		_birch,
		_ribs,
		_pad,
		_clump.bind(15, 46, 15.0, 1),
		_clump.bind(15, 52, 10.0, 1),
		_clump.bind(14, 9, 16.0, 6),
		_clump.bind(12, 16, 11.0, 1),
		_bough,
		_tufts,
		_frond,
		_grass.bind(Vector2.ZERO, Color.WHITE),
		_grass.bind(Vector2(3.0, 46.0), Color.WHITE),
		_grass.bind(Vector2(13.0, 20.0), Color.WHITE, Color(0.62, 0.62, 0.34)),
		_grass.bind(Vector2(8.0, 60.0), Color(0.95, 0.66, 0.92), Color(0.5, 0.6, 0.36)),
	]
	for tile: int in painters.size():
		painters[tile].call()
		finish_panel(Rect2i(_place(tile) * _SIDE, Vector2i.ONE * _SIDE))


## Where a point of a tile, from 0 to 1, is in the texture.
static func uv(tile: Tile, point: Vector2) -> Vector2:
	var margin: float = 0.06 if tile <= Tile.RIBS else 0.005
	return (Vector2(_place(tile)) + Vector2.ONE * margin + point * (1.0 - 2.0 * margin)) / _COLUMNS


static func _place(tile: int) -> Vector2i:
	return Vector2i(tile % _COLUMNS, floori(float(tile) / _COLUMNS))


func _anywhere() -> Vector2:
	return Vector2(random.randf(), random.randf()) * _SIDE


func _around(radius: float) -> Vector2:
	return Vector2.from_angle(random.randf() * TAU) * radius * sqrt(random.randf())


## Brighter leaves are also yellower.
func _green(light: float) -> Color:
	var value: float = clampf(light + random.randf_range(-0.09, 0.09), 0.0, 1.0)
	return Color(value * lerpf(0.78, 1.0, value), value, value * lerpf(1.1, 0.86, value))


func _bark() -> void:
	box(Rect2(0, 0, _SIDE, _SIDE), grey(0.78))
	for furrow: int in 900:
		var at: Vector2 = _anywhere() - Vector2(0, 15)
		var shade: Color = grey(random.randf_range(0.5, 1.0))
		leaf(at, at + Vector2(random.randf_range(-4, 4), 34), 4.0, Color(shade, 0.7))


func _birch() -> void:
	box(Rect2(0, 0, _SIDE, _SIDE), grey(0.95))
	for scar: int in 70:
		var at: Vector2 = _anywhere()
		var length: float = random.randf_range(15.0, 70.0)
		leaf(at, at + Vector2(length, 1), length / 18.0, grey(random.randf_range(0.15, 0.6)))


func _ribs() -> void:
	box(Rect2(0, 0, _SIDE, _SIDE), grey(0.85))
	for x: int in range(0, _SIDE, 18):
		box(Rect2(x, 0, 6, _SIDE), grey(0.6))
		box(Rect2(x + 11, 0, 2, _SIDE), grey(1.0))


func _pad() -> void:
	oval(_MIDDLE, Vector2(100, 124), grey(0.72))
	oval(_MIDDLE - Vector2(4, 6), Vector2(88, 110), grey(0.86))
	for spine: int in 34:
		var spiral: Vector2 = Vector2.from_angle(spine * 2.4) * sqrt(spine / 34.0)
		oval(_MIDDLE + spiral * Vector2(84, 106), Vector2(4, 4), Color(1.0, 0.95, 1.0))


## Sprays of leaves on twigs from the middle, dark ones under light ones.
func _clump(sprays: int, leaves: int, length: float, leaflets: int) -> void:
	var places: PackedVector2Array = []
	for spray: int in sprays:
		var way: Vector2 = Vector2.from_angle(spray * 2.4)
		places.append(_MIDDLE + way * sqrt((spray + 0.5) / sprays) * (98.0 - length))
		line(_MIDDLE, places[-1], 2.0, _TWIG)
	for index: int in leaves:
		for place: Vector2 in places:
			var depth: float = float(index) / leaves
			var offset: Vector2 = _around(lerpf(31.0, 19.0, depth))
			var color: Color = _green(lerpf(0.62, 0.96, depth) - offset.y / 300.0)
			var turn: float = offset.angle() + random.randf_range(-0.9, 0.9)
			for leaflet: int in leaflets:
				var way: Vector2 = Vector2.from_angle(turn + TAU * leaflet / leaflets) * length
				leaf(place + offset, place + offset + way, length * 0.48, color)


func _bough() -> void:
	line(_FOOT, Vector2(128, 20), 4.0, _TWIG)
	for layer: int in 2:
		for shoot: int in 30:
			var along: float = (shoot + random.randf()) / 30.0
			var from: Vector2 = _FOOT.lerp(Vector2(128, 28), along)
			var reach: float = 150.0 * minf(0.55 + 1.5 * along, 1.12 - along) - 30.0 * layer
			var turn: float = random.randf_range(0.7, 1.05) * (1 if shoot % 2 else -1)
			_shoot(from, from + Vector2.UP.rotated(turn) * maxf(reach, 16.0), 0.66 + 0.16 * layer)
	_shoot(_MIDDLE, Vector2(128, 10), 0.86)


func _shoot(from: Vector2, to: Vector2, light: float) -> void:
	var count: int = int(from.distance_to(to) / 2.0)
	for needle: int in count:
		var along: float = float(needle) / count
		var at: Vector2 = from.lerp(to, along)
		var way: Vector2 = (to - from).normalized().rotated(0.7 if needle % 2 else -0.7)
		leaf(at, at + way * lerpf(17.0, 9.0, along), 4.5, _green(light + 0.16 * along))


func _tufts() -> void:
	for tuft: int in 64:
		var depth: float = tuft / 64.0
		var at: Vector2 = _MIDDLE + _around(lerpf(104.0, 80.0, depth))
		line(at.lerp(_MIDDLE, 0.5), at, 1.5, _TWIG)
		for needle: int in 22:
			var way: Vector2 = Vector2.from_angle(random.randf() * TAU) * random.randf_range(13, 22)
			leaf(at, at + way, 3.2, _green(lerpf(0.62, 0.96, depth)))


func _frond() -> void:
	for leaflet: int in 72:
		var along: float = leaflet / 72.0
		var from: Vector2 = Vector2(128, lerpf(232.0, 14.0, along))
		var reach: float = 124.0 * pow(sin(lerpf(0.5, 3.0, along)), 0.6)
		var tip: Vector2 = from + Vector2(reach * (1 if leaflet % 2 else -1), -12.0)
		leaf(from, tip, 5.5, _green(0.84))
	leaf(_FOOT + Vector2(0, 90), Vector2(128, 2), 8.0, Color(1.0, 1.0, 0.8))


## Three tussocks. A third of the blades end in a head that is [param head] pixels large.
func _grass(head: Vector2, head_color: Color, tint: Color = grey(0.9)) -> void:
	for blade: int in 120:
		var root: Vector2 = Vector2(68 + 60 * (blade % 3) + random.randf_range(-14, 14), 275)
		var lean: float = random.randf_range(-1.0, 1.0)
		var height: float = random.randf_range(110.0, 268.0 - head.y) * (1.0 - 0.3 * lean * lean)
		var tip: Vector2 = root + Vector2(lean * 44.0, -height)
		leaf(root, tip, 4.5, _green(lerpf(0.72, 1.0, blade / 120.0)) * tint, lean * 12.0)
		if head.x > 0.0 and random.randf() < 0.35:
			var way: Vector2 = Vector2(lean * 0.3, -1.0).normalized() * head.y
			leaf(tip - way * 0.5, tip + way * 0.5, head.x, head_color, lean * 4.0)
