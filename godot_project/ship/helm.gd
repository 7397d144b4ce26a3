extends Node
## Lets the keyboard or a gamepad work a ship. Any order weighs anchor, and ends the autopilot.

## Of the whole way, for each second of real time.
const RUDDER_RATE: float = 3.0
const SAIL_RATE: float = 0.7

@export var ship: Ship

@onready var _autopilot: Autopilot = ship.get_node("Autopilot")


func _process(delta: float) -> void:
	var seconds: float = delta / Engine.time_scale
	var rudder: float = Input.get_axis(&"steer_port", &"steer_starboard")
	var sail: float = Input.get_axis(&"furl_sail", &"set_sail")
	var oars: float = Input.get_axis(&"row_astern", &"row_ahead")
	if not Vector3(rudder, sail, oars).is_zero_approx():
		ship.is_anchored = false
		_autopilot.let_go()
	if _autopilot.is_steering():
		return
	ship.rudder = move_toward(ship.rudder, rudder, RUDDER_RATE * seconds)
	ship.sail = clampf(ship.sail + sail * SAIL_RATE * seconds, 0.0, 1.0)
	ship.oars = oars
