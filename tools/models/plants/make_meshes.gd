extends SceneTree
## Grows the mesh of each species in species.cfg.

const Atlas: GDScript = preload("leaf_atlas.gd")
const Files: GDScript = preload("../files.gd")


func _initialize() -> void:
	var material: StandardMaterial3D = Atlas.new().to_material(200)
	material.cull_mode = BaseMaterial3D.CULL_DISABLED
	Files.save(material, "plants/meshes/foliage.res")

	var table: ConfigFile = ConfigFile.new()
	table.load("res://plants/species.cfg")
	for species: String in table.get_sections():
		var grower: GDScript = load("res://plants/%s.gd" % table.get_value(species, "grower"))
		var plant: RefCounted = grower.new(species)
		for key: String in table.get_section_keys(species):
			var value: Variant = table.get_value(species, key)
			if key in plant:
				plant.set(key, Atlas.Tile[value] if key.ends_with("_tile") else value)
			elif key != "grower":
				push_error("%s has %s, which its grower lacks" % [species, key])
		plant.grow()
		Files.save(plant.commit(material), "plants/meshes/%s.res" % species.to_snake_case())
	quit()
