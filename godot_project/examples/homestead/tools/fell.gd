extends "tool.gd"
## Removes the tree whose trunk is aimed at, and topples a copy of it.

const FallingTree: GDScript = preload("../falling_tree.gd")
const FALLING_TREE: PackedScene = preload("../falling_tree.tscn")
## Metres from its bark to the middle of the thickest trunk.
const TRUNK_REACH: float = 3.0


func find_problem(aim: Aim) -> String:
	return "" if aim.kind == "plant" else "Point at a trunk to fell the tree."


func use(aim: Aim) -> void:
	var plants: PortolanPlants = _world.get_plants_near(aim.x, aim.z, TRUNK_REACH)
	var index: int = plants.ids.find(aim.id)
	# A felled trunk stays solid for a few frames, so a quick second click can still hit it.
	if index < 0:
		return
	_world.edits.remove_plant(aim.id)

	var tree: FallingTree = FALLING_TREE.instantiate()
	tree.mesh = _world.map.get_flora().species[plants.species[index]].mesh
	tree.position = _world.to_scene(aim.x, 0.0, aim.z) + plants.positions[index]
	tree.rotation.y = plants.headings[index]
	tree.scale = Vector3.ONE * plants.sizes[index]
	add_child(tree)
	tree.fall(aim.way)
