extends "tool.gd"
## Adds a tree of a species that grows in the biome.

## Metres to keep from other trunks and from the player.
const ROOM: float = 2.0


func find_problem(aim: Aim) -> String:
	if is_finite(_world.get_water_level_at(aim.x, aim.z)):
		return "Trees do not grow in water."
	if _get_trees(aim).is_empty():
		return "No tree grows in this climate."
	var is_taken: bool = not _world.get_plants_near(aim.x, aim.z, ROOM).ids.is_empty()
	if is_taken or aim.way.length() < ROOM or _cabins.is_near(aim.position, ROOM):
		return "A tree needs more room."
	return ""


func use(aim: Aim) -> void:
	var trees: Array[int] = _get_trees(aim)
	_world.edits.add_plant(trees[_world.edits.get_count() % trees.size()], aim.x, aim.z)


func _get_trees(aim: Aim) -> Array[int]:
	var map: PortolanMap = _world.map
	var species: Array[PortolanSpecies] = map.get_flora().species
	var trees: Array[int] = []
	for index: int in map.get_species_of(map.get_biome(aim.x, aim.z)):
		if species[index].trunk_radius > 0.0:
			trees.append(index)
	return trees
