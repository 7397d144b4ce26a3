extends Node
## Keeps a cabin on each plot. A cabin belongs to the edit that levelled its plot, and goes with it.

const CABIN: PackedScene = preload("cabin.tscn")
## Metres from a cabin's middle to its corners.
const RADIUS: float = 4.5

## For each edit's id, the cabin's x, z and heading.
var places: Dictionary = {}

@onready var _world: PortolanWorld = %World


func build(edit_id: int, x: float, z: float, heading: float) -> void:
	places[edit_id] = {"x": x, "z": z, "heading": heading}
	refresh()


func refresh() -> void:
	for cabin: Node in get_children():
		cabin.free()
	for edit_id: int in places.keys():
		if _world.edits.has(edit_id):
			_add_cabin(places[edit_id])
		else:
			places.erase(edit_id)


func is_near(position: Vector3, distance: float) -> bool:
	for cabin: Node3D in get_children():
		if (cabin.position - position).slide(Vector3.UP).length() < RADIUS + distance:
			return true
	return false


func _add_cabin(place: Dictionary) -> void:
	var cabin: PortolanAnchor = CABIN.instantiate()
	cabin.x = place.x
	cabin.z = place.z
	cabin.rotation.y = place.heading
	add_child(cabin)
