extends Node
## What the tools have in common. Each one turns a click into a few edits.

const Aim: GDScript = preload("../aim.gd")
const Cabins: GDScript = preload("../cabins.gd")
const RING_CORNERS: int = 32

## How to use it.
@export var hint: String

@onready var _world: PortolanWorld = %World
@onready var _cabins: Cabins = %Cabins


## Why it cannot be used there, or nothing.
func find_problem(_aim: Aim) -> String:
	return ""


## The line that shows where it will act, in metres east and south of the aim.
func get_outline(_aim: Aim) -> PackedVector2Array:
	return _ring(1.2)


func use(_aim: Aim) -> void:
	pass


## For a tool that takes several clicks: does the work.
func finish() -> void:
	pass


## For a tool that takes several clicks: forgets them. False if there were none.
func cancel() -> bool:
	return false


static func _ring(radius: float) -> PackedVector2Array:
	var ring: PackedVector2Array = []
	for corner: int in RING_CORNERS + 1:
		ring.append(Vector2.from_angle(TAU * corner / RING_CORNERS) * radius)
	return ring
