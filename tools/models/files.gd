extends RefCounted
## Writes resources into the addon.


static func save(resource: Resource, file: String) -> void:
	var path: String = "res://addons/portolan/" + file
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	resource.take_over_path(path)
	var result: Error = ResourceSaver.save(resource, path, ResourceSaver.FLAG_COMPRESS)
	if result != OK:
		push_error("Cannot save %s: %s" % [path, error_string(result)])
