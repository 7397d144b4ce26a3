@tool
extends RefCounted
## A chart's towns, hills, trees and compass roses.

const Pen: GDScript = preload("pen.gd")
const _WALL: Color = Color(0.93, 0.8, 0.66)
const _HILL: Color = Color(0.84, 0.74, 0.55)
const _LEAVES: Color = Color(0.6, 0.66, 0.42)
const _BLUE: Color = Color(0.27, 0.4, 0.5)
## For hamlets, towns and cities, from back to front: each building's middle, width, the height of
## its walls and that of its roof, as shares of the icon.
const _SKYLINES: Array[Array] = [
	[Vector4(0.3, 0.34, 0.55, 0.45), Vector4(0.68, 0.55, 0.34, 0.26)],
	[
		Vector4(0.45, 0.24, 0.6, 0.4),
		Vector4(0.18, 0.34, 0.3, 0.22),
		Vector4(0.77, 0.44, 0.34, 0.24)
	],
	[
		Vector4(0.5, 0.18, 0.62, 0.38),
		Vector4(0.3, 0.26, 0.36, 0.2),
		Vector4(0.71, 0.26, 0.4, 0.2),
		Vector4(0.08, 0.16, 0.42, 0.26),
		Vector4(0.92, 0.16, 0.42, 0.26),
	],
]
const _RIDGE: PackedVector2Array = [
	Vector2(-1.0, 0.0),
	Vector2(-0.7, -0.2),
	Vector2(-0.42, -0.62),
	Vector2(-0.2, -0.92),
	Vector2(-0.04, -1.0),
	Vector2(0.14, -0.9),
	Vector2(0.38, -0.55),
	Vector2(0.66, -0.2),
	Vector2(1.0, 0.0),
]


static func draw_town(pen: Pen, icon: Rect2, is_mirrored: bool) -> void:
	for building: Vector4 in _SKYLINES[clampi(floori((icon.size.x - 12.0) / 8.0), 0, 2)]:
		var middle: float = 1.0 - building.x if is_mirrored else building.x
		var walls: Vector2 = Vector2(building.y, building.z) * icon.size
		var eaves: Vector2 = Vector2(icon.position.x + middle * icon.size.x, icon.end.y - walls.y)
		var half: Vector2 = Vector2(walls.x / 2.0, 0.0)
		pen.box(Rect2(eaves - half, walls), _WALL)
		pen.shape(
			[eaves - half, eaves + Vector2.UP * building.w * icon.size.y, eaves + half], Pen.RED
		)
		pen.strokes([eaves + Vector2.DOWN * 2.0, eaves + Vector2.DOWN * 4.5], Pen.INK, 0.7)
	pen.line([Vector2(icon.position.x - 1.0, icon.end.y), icon.end + Vector2.RIGHT], Pen.INK, 0.8)


## Lit from the west, as engravers had it.
static func draw_hill(pen: Pen, foot: Vector2, size: float) -> void:
	var lean: float = 0.22 * sin(foot.x * 12.9 + foot.y * 78.2)
	var ridge: PackedVector2Array = Transform2D(0.0, Vector2.ONE * size, lean, foot) * _RIDGE
	pen.fill(ridge, _HILL.lightened(0.25))
	pen.fill(
		ridge.slice(4) + PackedVector2Array([foot + Vector2.RIGHT * 0.15 * size]),
		_HILL.darkened(0.12)
	)
	pen.line(ridge, Color(Pen.INK, 0.85), 0.45)
	var hatching: PackedVector2Array = []
	for share: float in [0.18, 0.36, 0.54, 0.72]:
		var top: Vector2 = ridge[5].lerp(ridge[7], share)
		hatching.append_array([top, top + Vector2(-0.2, 0.36 - 0.2 * share) * size])
	pen.strokes(hatching, Color(Pen.INK, 0.6), 0.2)


static func draw_tree(pen: Pen, foot: Vector2, size: float) -> void:
	var ends: PackedVector2Array = [
		foot, foot + Vector2.UP * size / 2.0, foot, foot + Vector2.RIGHT * size / 2.0
	]
	pen.strokes(ends, Color(Pen.INK, 0.7))
	pen.disc(foot + Vector2.UP * 0.66 * size, 0.33 * size, _LEAVES, 0.2)


static func draw_rose(pen: Pen, center: Vector2, radius: float) -> void:
	pen.disc(center, 0.8 * radius, Pen.GOLD.lightened(0.3), 0.6)
	pen.disc(center, 0.73 * radius, Pen.PAPER)
	# Each round of points lies over the lesser ones: their count, length, width and colour.
	var rounds: Array[Array] = [
		[16, 0.66, 0.06, Pen.GOLD], [8, 0.72, 0.09, Pen.GREEN], [4, 0.86, 0.12, _BLUE]
	]
	for points: Array in rounds.slice(0 if radius > 50.0 else 1):
		for index: int in points[0]:
			var way: Vector2 = Vector2.from_angle(TAU * (index + 0.5) / points[0]) * radius
			_draw_point(pen, center, way * points[1], points[2] * radius, points[3])
	for index: int in 4:
		_draw_point(
			pen, center, Vector2.from_angle(TAU * index / 4.0) * radius, 0.14 * radius, Pen.RED
		)
	pen.disc(center, 0.09 * radius, Pen.GOLD)
	_draw_lily(pen, center + Vector2.UP * 0.94 * radius, 0.26 * radius)


static func _draw_point(
	pen: Pen, center: Vector2, way: Vector2, width: float, color: Color
) -> void:
	for side: float in [-1.0, 1.0]:
		var shoulder: Vector2 = center + (way + way.orthogonal() * side).normalized() * width * 1.4
		pen.shape([center, shoulder, center + way], color if side > 0.0 else Pen.PAPER, 0.3)


## It marks the north.
static func _draw_lily(pen: Pen, foot: Vector2, size: float) -> void:
	var petal: PackedVector2Array = [
		Vector2(0.0, -0.1),
		Vector2(0.14, -0.52),
		Vector2(0.36, -0.62),
		Vector2(0.52, -0.46),
		Vector2(0.44, -0.26),
		Vector2(0.3, -0.38),
		Vector2(0.14, -0.1)
	]
	for side: float in [-1.0, 1.0]:
		pen.shape(Transform2D(0.0, Vector2(side, 1.0) * size, 0.0, foot) * petal, Pen.GOLD, 0.3)
	var spear: PackedVector2Array = [
		Vector2.ZERO, Vector2(0.17, -0.6), Vector2.UP, Vector2(-0.17, -0.6)
	]
	pen.shape(Transform2D(0.0, Vector2.ONE * size, 0.0, foot) * spear, Pen.GOLD, 0.3)
