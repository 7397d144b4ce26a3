class_name Ship
extends RigidBody3D
## A caravel that the wind drives. Its [PortolanBuoyancy] floats it and gives it a keel.

## Metres a second that no wind drives it past, and that its oars give it.
const TOP_SPEED: float = 8.0
const ROWING_SPEED: float = 2.0
## Its sails draw from this far off the wind.
const CLOSEST_DEGREES: float = 32.0
## Radians a second of turning under full rudder: at rest, and more for each metre a second.
const _TURN_AT_REST: float = 0.07
const _TURN_WITH_SPEED: float = 0.022
## Radians a second squared, and metres a second squared, from the most wind that the sails hold.
const _HEELING: float = 0.3
const _LEEWAY: float = 0.25

## From -1, to port, to 1.
var rudder: float = 0.0
## From 0, furled, to 1.
var sail: float = 1.0
## From -1, astern, to 1.
var oars: float = 0.0
## While it is, neither sails nor oars move it.
var is_anchored: bool = false
## Multiplies what both sails and oars give.
var speed_factor: float = 1.0

@onready var _buoyancy: PortolanBuoyancy = $Buoyancy
@onready var _viewer: PortolanViewer = $Viewer


func _physics_process(_delta: float) -> void:
	var afloat: float = minf(_buoyancy.get_submerged_share() / _buoyancy.density, 1.0)
	if freeze or is_anchored or afloat == 0.0:
		return
	var wind: Vector3 = get_wind()
	var ahead: Vector3 = get_heading()
	var starboard: Vector3 = ahead.cross(Vector3.UP)
	var sailing: float = TOP_SPEED * tanh(wind.length() * get_draw() / TOP_SPEED) * sail
	var rowing: float = oars * maxf(ROWING_SPEED - signf(oars) * sailing, 0.0)
	var pressure: float = tanh(wind.dot(starboard) / 12.0) * sail * global_basis.y.y
	var push: Vector3 = (
		ahead * (sailing + rowing) * speed_factor * _buoyancy.drag.z
		+ starboard * pressure * _LEEWAY
	)
	apply_central_force(push * mass * afloat)

	var turn: float = -rudder * (_TURN_AT_REST + _TURN_WITH_SPEED * absf(get_speed()))
	var yaw: Vector3 = global_basis.y * turn * _buoyancy.angular_drag.y * inertia.y
	apply_torque((yaw + ahead * pressure * _HEELING * inertia.z) * afloat)


## Puts it at a port's berth: see [method launch].
func moor(world: PortolanWorld, port: PortolanPort, heading: Vector2) -> void:
	await launch(world, port.berth_x, port.berth_z, heading)


## Puts it on the sea, heading along [param heading], and holds it until the ground is solid.
func launch(world: PortolanWorld, x: float, z: float, heading: Vector2) -> void:
	freeze = true
	linear_velocity = Vector3.ZERO
	angular_velocity = Vector3.ZERO
	global_rotation = Vector3(0.0, atan2(-heading.x, -heading.y), 0.0)
	world.teleport(self, x, 0.0, z)
	await _viewer.ground_ready
	freeze = false


## Level, and of length 1.
func get_heading() -> Vector3:
	return (-global_basis.z * Vector3(1.0, 0.0, 1.0)).normalized()


## Metres a second ahead.
func get_speed() -> float:
	return linear_velocity.dot(get_heading())


func get_wind() -> Vector3:
	var sea: PortolanSea = PortolanSea.find(self)
	return sea.get_wind() if sea != null else Vector3.ZERO


## How well the sails draw on this heading, from 0 to 1. They do best with the wind abeam.
func get_draw() -> float:
	var off_wind: float = rad_to_deg(get_heading().angle_to(-get_wind()))
	return smoothstep(CLOSEST_DEGREES, 75.0, off_wind) - 0.2 * smoothstep(110.0, 180.0, off_wind)


## Whether it touches land, ice or a pier.
func is_aground() -> bool:
	return get_contact_count() > 0
