class_name Compass
extends Control
## Shows a ship's heading, the wind, and the arc into which the ship cannot sail. Up is ahead.

const INK: Color = Color(1.0, 0.97, 0.9)
const FACE: Color = Color(0.03, 0.08, 0.14, 0.45)
const NO_GO: Color = Color(0.85, 0.3, 0.2, 0.8)
const WIND: Color = Color(0.55, 0.85, 1.0)
const MARK: Color = Color(0.95, 0.75, 0.35)
## In radii.
const HULL: PackedVector2Array = [
	Vector2(0, -0.36),
	Vector2(0.12, -0.1),
	Vector2(0.09, 0.3),
	Vector2(-0.09, 0.3),
	Vector2(-0.12, -0.1)
]
const ARROW: PackedVector2Array = [
	Vector2(-0.44, 0), Vector2(-0.72, 0.13), Vector2(-0.65, 0), Vector2(-0.72, -0.13)
]
const _POINTS: Array[String] = [
	"east", "south-east", "south", "south-west", "west", "north-west", "north", "north-east"
]

var ship: Ship
## The way to mark on its rim, eastward and southward; or zero.
var mark: Vector2 = Vector2.ZERO


static func name_direction(way: Vector2) -> String:
	return _POINTS[posmod(roundi(way.angle() / TAU * _POINTS.size()), _POINTS.size())]


func _draw() -> void:
	if ship == null:
		return
	var radius: float = size.x / 2.0
	var middle: Vector2 = size / 2.0
	var turn: float = ship.global_rotation.y
	var downwind: float = Vector2(ship.get_wind().x, ship.get_wind().z).angle() + turn
	var closest: float = deg_to_rad(Ship.CLOSEST_DEGREES)
	draw_circle(middle, radius, FACE, true, -1.0, true)
	draw_arc(middle, radius, 0.0, TAU, 48, INK, 1.0, true)
	draw_arc(middle, radius, downwind + PI - closest, downwind + PI + closest, 12, NO_GO, 4.0, true)
	draw_colored_polygon(Transform2D(0.0, Vector2.ONE * radius, 0.0, middle) * HULL, INK)
	draw_colored_polygon(Transform2D(downwind, Vector2.ONE * radius, 0.0, middle) * ARROW, WIND)
	if mark != Vector2.ZERO:
		draw_circle(middle + mark.normalized().rotated(turn) * radius, 6.0, MARK, true, -1.0, true)
	for point: int in 4:
		var at: Vector2 = middle + Vector2.UP.rotated(turn + point * PI / 2.0) * radius * 0.82
		var font: Font = get_theme_default_font()
		draw_string(
			font, at + Vector2(-10, 5), "NESW"[point], HORIZONTAL_ALIGNMENT_CENTER, 20, 13, INK
		)
