@tool
extends Resource
## The brush that is in hand, and how it is set.

enum Kind { NONE = -1, RAISE, LOWER, LEVEL, SMOOTH, PAINT, PLANT, CLEAR }

const MIN_RADIUS: float = 1.0
const MAX_RADIUS: float = 500.0
const MIN_STRENGTH: float = 0.05

var kind: Kind = Kind.NONE:
	set(value):
		kind = value
		emit_changed()

## Metres, with the falloff.
var radius: float = 10.0:
	set(value):
		radius = clampf(value, MIN_RADIUS, MAX_RADIUS)
		emit_changed()

var strength: float = 0.5:
	set(value):
		strength = clampf(value, MIN_STRENGTH, 1.0)
		emit_changed()

var surface: int = PortolanEdits.SURFACE_DIRT
## An index into the flora's species.
var species: int = 0


func get_title() -> String:
	return str(Kind.find_key(kind)).capitalize()


## The radius within which it has its full effect.
func get_core() -> float:
	match kind:
		Kind.RAISE, Kind.LOWER:
			return radius * 0.2
		Kind.LEVEL, Kind.SMOOTH, Kind.PAINT:
			return radius * 0.6
	return radius
