extends RefCounted
## What the player points at.

## The scene position.
var position: Vector3
## The same place as a world position, which is what edits take.
var x: float
var z: float
## The ground's height there.
var height: float
## The way from the player, on the level.
var way: Vector3
## That way, as a node's [code]rotation.y[/code].
var heading: float
## "ground", "plant" and so on, or empty for a body that is not the world's.
var kind: String
var id: int


## [param hit] is the result of a ray that began at [param eye].
func _init(world: PortolanWorld, hit: Dictionary, eye: Vector3) -> void:
	position = hit.position
	x = world.get_world_x(position)
	z = world.get_world_z(position)
	height = world.get_ground_height_at(x, z)
	way = (position - eye).slide(Vector3.UP)
	heading = atan2(-way.x, -way.z)
	var found: Dictionary = world.identify(hit)
	kind = found.get("kind", "")
	id = found.get("id", 0)
