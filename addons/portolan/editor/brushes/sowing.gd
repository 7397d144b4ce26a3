@tool
extends RefCounted
## Chooses where one stroke puts its plants: the first under the pointer, and the rest scattered.

const Brush: GDScript = preload("brush.gd")
## The least gap between two plants, in radii of their species, at no strength and at full.
const _SPARSE_GAP: float = 5.0
const _DENSE_GAP: float = 1.2
const _LEAST_GAP_METRES: float = 1.0
const _MAX_TRIES: int = 12

# By squares as wide as the gap. Each holds one plant at most.
var _sown: Dictionary[Vector2i, Vector2] = {}
var _gap: float = 0.0


## Scene positions on dry ground.
func choose_spots(world: PortolanWorld, brush: Brush, centre: Vector3) -> PackedVector3Array:
	var species: Array[PortolanSpecies] = world.map.get_flora().species
	if brush.species < 0 or brush.species >= species.size():
		return []
	var offsets: PackedVector2Array = []
	if _gap == 0.0:
		var radii: float = lerpf(_SPARSE_GAP, _DENSE_GAP, brush.strength)
		_gap = maxf(species[brush.species].radius * radii, _LEAST_GAP_METRES)
		offsets.append(Vector2.ZERO)
	else:
		for attempt: int in mini(ceili(pow(brush.radius / _gap, 2.0)), _MAX_TRIES):
			offsets.append(Vector2.from_angle(randf() * TAU) * sqrt(randf()) * brush.radius)
	var spots: PackedVector3Array = []
	for offset: Vector2 in offsets:
		var spot: Vector3 = centre + Vector3(offset.x, 0.0, offset.y)
		var water: float = world.get_water_level_at(
			world.get_world_x(spot), world.get_world_z(spot)
		)
		if water == -INF and _claim(Vector2(spot.x, spot.z)):
			spots.append(spot)
	return spots


func _claim(point: Vector2) -> bool:
	var square: Vector2i = Vector2i((point / _gap).floor())
	for x: int in range(-1, 2):
		for y: int in range(-1, 2):
			if _sown.get(square + Vector2i(x, y), Vector2.INF).distance_to(point) < _gap:
				return false
	return _sown.get_or_add(square, point) == point
