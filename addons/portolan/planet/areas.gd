@tool
extends RefCounted
## Rectangles of world positions, which may be on any lap.

## Metres. Far from the map's corner, 32-bit positions are no better.
const _SLACK: float = 4.0


static func holds(map: PortolanMap, area: Rect2, position: Vector2) -> bool:
	return overlap(map, area, Rect2(position, Vector2.ZERO))


static func overlap(map: PortolanMap, one: Rect2, other: Rect2) -> bool:
	var apart: Vector2 = map.get_offset(one.get_center(), other.get_center()).abs()
	var gap: Vector2 = apart - (one.size + other.size) / 2.0
	return maxf(gap.x, gap.y) <= _SLACK


## Whether it holds one of the samples that are [param spacing] metres apart.
static func has_sample(area: Rect2, spacing: float) -> bool:
	var wider: Rect2 = area.grow(_SLACK)
	return wider.has_point((wider.position / spacing).ceil() * spacing)
