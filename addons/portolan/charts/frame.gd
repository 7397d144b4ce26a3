@tool
extends RefCounted
## A chart's graduated border, and its cartouche with the title and the scale bar.

const Pen: GDScript = preload("pen.gd")
const _TITLE_SIZE: int = 28
const _BAND: float = 7.0
## Degrees between numbers.
const _STEPS: Array[float] = [0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0]


static func measure_cartouche(font: Font, settings: PortolanChartSettings) -> Vector2:
	var width: float = maxf(Pen.measure(font, settings.title, _TITLE_SIZE) + 70.0, 280.0)
	return Vector2(minf(width, maxf(0.5 * settings.size.x, 0.0)), 128.0).min(Vector2.ONE * 4096.0)


static func draw_border(
	pen: Pen, map: PortolanMap, settings: PortolanChartSettings, layout: PortolanChartLayout
) -> void:
	var sheet: Rect2 = Rect2(Vector2.ZERO, settings.size)
	var inner: Rect2 = sheet.grow(-PortolanChartLayout.BORDER + 2.0)
	for side: Side in [SIDE_LEFT, SIDE_TOP, SIDE_RIGHT, SIDE_BOTTOM]:
		var depth: float = sheet.size[side % 2] - inner.position.x
		var margin: Rect2 = sheet.grow_side((side + 2) % 4, -depth)
		pen.fill(_corners(margin), Pen.PAPER)
	var metres: Vector2 = Vector2(map.get_size()) * map.get_cell_size()
	var per_degree: Vector2 = metres / Vector2(360.0, 180.0) / layout.metres_per_pixel
	var middle: Vector2 = Vector2(fposmod(settings.center.x, metres.x), settings.center.y)
	var zero: Vector2 = (
		sheet.get_center() + (Vector2(0.0, metres.y / 2.0) - middle) / layout.metres_per_pixel
	)
	for axis: int in 2:
		_graduate(pen, inner, axis, zero[axis], per_degree[axis])
	for rule: Vector2 in [Vector2(0.0, 0.6), Vector2(_BAND, 0.6), Vector2(25.0, 1.6)]:
		var corners: PackedVector2Array = _corners(inner.grow(rule.x))
		pen.line(corners + corners.slice(0, 1), Pen.INK, rule.y)


static func draw_cartouche(pen: Pen, title: String, layout: PortolanChartLayout) -> void:
	var box: Rect2 = layout.cartouche
	pen.shape(_notched(box, 15.0), Pen.GOLD.lightened(0.15), 0.9)
	pen.shape(_notched(box.grow(-5.0), 15.0), Pen.RED.lightened(0.15))
	pen.shape(_notched(box.grow(-8.0), 15.0), Pen.PAPER)
	for corner: Vector2 in _corners(box.grow(-2.0)):
		pen.disc(corner, 6.0, Pen.GREEN.lightened(0.2))
		pen.disc(corner, 2.5, Pen.GOLD)
	var fit: float = (box.size.x - 50.0) / maxf(Pen.measure(pen.font, title, _TITLE_SIZE), 1.0)
	var middle: float = box.get_center().x
	pen.write(
		title,
		Vector2(middle, box.position.y + 38.0),
		clampi(floori(_TITLE_SIZE * fit), 4, _TITLE_SIZE)
	)

	var length: float = layout.scale_bar_metres / layout.metres_per_pixel
	var start: Vector2 = Vector2(middle - length / 2.0, box.position.y + 80.0)
	var is_long: bool = layout.scale_bar_metres >= 5000.0
	for part: int in 10:
		var piece: Rect2 = Rect2(start.x + part * length / 10.0, start.y, length / 10.0, 6.0)
		pen.box(piece, Pen.INK if part % 2 == 0 else Pen.PAPER)
	for share: float in [0.0, 0.5, 1.0]:
		var number: float = share * layout.scale_bar_metres / (1000.0 if is_long else 1.0)
		pen.write(_number(number), start + Vector2(share * length, -10.0), 14)
	pen.write("Kilometres" if is_long else "Metres", Vector2(middle, start.y + 20.0), 15)


## Along both edges that run with [param axis]. Degree 0 is at the pixel [param zero].
static func _graduate(pen: Pen, inner: Rect2, axis: int, zero: float, per_degree: float) -> void:
	var fits: int = _STEPS.find_custom(
		func(degrees: float) -> bool: return degrees * per_degree > 90.0
	)
	var step: float = _STEPS[fits] / 5.0
	var tick: float = maxf(step * per_degree, 2.0)
	for index: int in range(
		floori((inner.position[axis] - zero) / tick), ceili((inner.end[axis] - zero) / tick)
	):
		var from: float = zero + index * tick
		for edge: float in [inner.position[1 - axis] - _BAND, inner.end[1 - axis]]:
			var piece: Rect2 = Rect2(_along(axis, from, edge), _along(axis, tick, _BAND))
			var cut: Rect2 = piece.intersection(inner.grow(_BAND))
			pen.box(
				cut, Pen.RED.lightened(0.2) if index % 2 == 0 else Pen.GOLD.lightened(0.5), 0.25
			)
			var degrees: float = fposmod(index * step, 360.0) if axis == 0 else absf(index * step)
			if index % 5 == 0 and from > inner.position[axis] and (axis == 0 or degrees <= 90.0):
				var across: float = (
					edge - 9.0 if edge < inner.position[1 - axis] else edge + _BAND + 9.0
				)
				pen.write(_number(degrees), _along(axis, from, across), 12)


static func _along(axis: int, along: float, across: float) -> Vector2:
	return Vector2(along, across) if axis == 0 else Vector2(across, along)


static func _number(value: float) -> String:
	return String.num(value, 2).trim_suffix(".0")


static func _corners(rect: Rect2) -> PackedVector2Array:
	return [
		rect.position,
		Vector2(rect.end.x, rect.position.y),
		rect.end,
		Vector2(rect.position.x, rect.end.y)
	]


## With a quarter of a circle cut from each corner.
static func _notched(rect: Rect2, radius: float) -> PackedVector2Array:
	var points: PackedVector2Array = []
	for corner: int in 4:
		for step: int in 7:
			var way: Vector2 = Vector2.from_angle(TAU / 4.0 * (corner + 1.0 - step / 6.0))
			points.append(_corners(rect)[corner] + way * radius)
	return points
