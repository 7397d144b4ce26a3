extends Node3D
## Trims the model's sails to the wind of the [Ship] that is its parent.

## Seconds that the crew takes, roughly.
const _LAG: float = 1.2
const _MOST_BRACE: float = 0.85

@export var cloth: ShaderMaterial

## Radians from dead astern that the wind comes, positive from starboard.
var _wind_angle: float = 0.0
var _fill: float = 0.0
var _hoist: float = 1.0

@onready var _ship: Ship = get_parent()
@onready var _mizzen: Node3D = $Mizzen


func _ready() -> void:
	for part: MeshInstance3D in find_children("Sail*") + [$Pennant]:
		part.material_override = cloth


func _physics_process(delta: float) -> void:
	trim(1.0 - exp(-delta / _LAG))


## Goes [param share] of the way to the right trim.
func trim(share: float) -> void:
	var wind: Vector3 = _ship.get_wind()
	var angle: float = _ship.get_heading().signed_angle_to(wind, Vector3.UP)
	_wind_angle = lerpf(_wind_angle, angle, share)
	_fill = lerpf(_fill, minf(_ship.get_draw() * wind.length() / 4.0, 1.0), share)
	_hoist = lerpf(_hoist, _ship.sail, share)
	for mast: Node3D in [$Fore, $Main]:
		mast.rotation.y = clampf(_wind_angle / 2.0, -_MOST_BRACE, _MOST_BRACE)
	# The lateen lies along the keel, and swings out and bellies to leeward.
	_mizzen.rotation.y = -PI / 2.0 - 0.5 * sin(_wind_angle) - 0.3 * tanh(4.0 * _wind_angle)
	_mizzen.scale.z = -1.0 if _wind_angle > 0.0 else 1.0
	($Pennant as Node3D).rotation.y = angle + PI / 2.0
	cloth.set_shader_parameter(&"fill", _fill)
	cloth.set_shader_parameter(&"hoist", _hoist)
