extends "tool.gd"
## Heaps up the ground. The world lifts whatever stands on it.

const RADIUS: float = 2.0
const FALLOFF: float = 6.0
const METRES: float = 0.75


func find_problem(aim: Aim) -> String:
	return "Too near a cabin." if _cabins.is_near(aim.position, RADIUS + FALLOFF) else ""


func get_outline(_aim: Aim) -> PackedVector2Array:
	return _ring(RADIUS + FALLOFF / 2.0)


func use(aim: Aim) -> void:
	_world.edits.raise(aim.x, aim.z, RADIUS, METRES, FALLOFF)
