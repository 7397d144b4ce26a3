@tool
extends RefCounted
## Bakes the impostors of a world's own species.

const SceneChanges: GDScript = preload("scene_changes.gd")


## Gives what to tell the user. Each goes into a file of its own, which keeps scenes small.
static func bake(world: PortolanWorld) -> String:
	var flora: PortolanFlora = world.settings.flora if world.settings != null else null
	var changes: Array[Array] = []
	for species: PortolanSpecies in flora.species.filter(_is_own) if flora != null else []:
		var impostor: PortolanImpostor = PortolanImpostorBaker.bake(species.mesh)
		var path: String = _free_path(species)
		if (
			impostor == null
			or ResourceSaver.save(impostor, path, ResourceSaver.FLAG_COMPRESS) != OK
		):
			return "%s could not be baked into %s; see the Output." % [species.resource_name, path]
		impostor.take_over_path(path)
		changes.append([species, &"impostor", impostor])
	if changes.is_empty():
		return "Nothing to bake: the settings' flora has no species of your own with a mesh."
	SceneChanges.change("Bake Impostors", world, changes)
	return "Baked the impostors of %d species." % changes.size()


static func _is_own(species: PortolanSpecies) -> bool:
	var has_mesh: bool = species != null and species.mesh != null
	return has_mesh and not species.resource_path.begins_with("res://addons/portolan/")


## Beside the species. Only the file that it was baked into before is written over.
static func _free_path(species: PortolanSpecies) -> String:
	var folder: String = species.resource_path.get_slice("::", 0).get_base_dir()
	var title: String = species.resource_name.to_snake_case().validate_filename()
	var stem: String = (folder if folder else "res://").path_join(title if title else "species")
	var own: String = species.impostor.resource_path if species.impostor != null else ""
	var path: String = stem + "_impostor.res"
	var number: int = 1
	while path != own and FileAccess.file_exists(path):
		number += 1
		path = "%s_impostor_%d.res" % [stem, number]
	return path
