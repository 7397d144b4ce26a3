class_name TimeWarp
extends RefCounted
## Speeds the game up, with more physics ticks so that none is longer than a tenth of a second.

const SPEEDS: Array[int] = [1, 2, 5, 10, 25]
const _TICKS: int = 60
const _MOST_FOR_ONE_TICK: float = 6.0
const _STEPS_PER_FRAME: int = 8


static func set_speed(speed: int) -> void:
	var factor: int = ceili(speed / _MOST_FOR_ONE_TICK)
	Engine.time_scale = speed
	Engine.physics_ticks_per_second = _TICKS * factor
	Engine.max_physics_steps_per_frame = _STEPS_PER_FRAME * factor


## Goes [param steps] along [constant SPEEDS].
static func shift(steps: int) -> void:
	var index: int = SPEEDS.find(roundi(Engine.time_scale)) + steps
	set_speed(SPEEDS[clampi(index, 0, SPEEDS.size() - 1)])
