extends SceneTree
## Bakes each shipped species' impostor, and writes its resource and the flora that lists them all.

const Files: GDScript = preload("files.gd")


func _initialize() -> void:
	await process_frame
	var flora: PortolanFlora = PortolanFlora.create_without_meshes()
	for species: PortolanSpecies in flora.species:
		var file: String = species.resource_name.to_snake_case()
		species.mesh = load("res://addons/portolan/plants/meshes/%s.res" % file)
		species.impostor = PortolanImpostorBaker.bake(species.mesh)
		Files.save(species.impostor, "plants/impostors/%s.res" % file)
		Files.save(species, "plants/species/%s.tres" % file)
	Files.save(flora, "plants/flora.tres")
	quit()
