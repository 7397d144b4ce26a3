@tool
extends ResourceFormatSaver
## Without the library, Godot opens a scene, but drops the settings of Portolan's nodes on saving.
## A saver cannot refuse, so this one writes to another name and leaves the file as it is.

const Notice: GDScript = preload("notice.gd")

const _INSTALLED: StringName = &"_portolan_scene_keeper"
const _COPY_MARK: String = ".without_portolan."
const _KEPT_EXTENSIONS: Array[String] = ["tscn", "scn", "tres", "res"]
const _TEXT_EXTENSIONS: Array[String] = ["tscn", "tres", "gd"]
const _NEWS: String = (
	'"%s" was left as it is, because saving it without Portolan\'s library would lose its Portolan'
	+ ' settings. Your changes are in "%s", which lacks those settings.'
)


static func install() -> void:
	if not is_instance_id_valid(Engine.get_meta(_INSTALLED, 0)):
		var keeper: ResourceFormatSaver = new()
		Engine.set_meta(_INSTALLED, keeper.get_instance_id())
		ResourceSaver.add_resource_format_saver(keeper, true)


func _recognize(_resource: Resource) -> bool:
	return true


func _recognize_path(_resource: Resource, path: String) -> bool:
	var local: String = ProjectSettings.localize_path(path)
	return (
		local.begins_with("res://")
		and not local.begins_with("res://.godot/")
		and local.get_extension() in _KEPT_EXTENSIONS
		and _COPY_MARK not in local
		and _uses_portolan(local, {})
	)


func _save(resource: Resource, path: String, flags: int) -> Error:
	var copy: String = path.get_basename() + _COPY_MARK + path.get_extension()
	var error: Error = ResourceSaver.save(resource, copy, flags & ~ResourceSaver.FLAG_CHANGE_PATH)
	var news: String = _NEWS % [path, copy]
	if error != OK:
		news += " That copy could not be written: %s." % error_string(error)
	Notice.post(news)
	# After any other answer, Godot's own saver would write over the file.
	return OK


static func _uses_portolan(path: String, seen: Dictionary[String, bool]) -> bool:
	if path in seen or not FileAccess.file_exists(path):
		return false
	seen[path] = true
	if _names_a_class(path):
		return true
	for dependency: String in ResourceLoader.get_dependencies(path):
		# It is a path, or "UID::type::path", where the path may be out of date.
		var first: String = dependency.get_slice("::", 0)
		var is_known: bool = ResourceUID.has_id(ResourceUID.text_to_id(first))
		var inner: String = ResourceUID.uid_to_path(first) if is_known else first
		if inner.begins_with("uid://"):
			inner = dependency.get_slice("::", 2)
		if _uses_portolan(inner, seen):
			return true
	return false


static func _names_a_class(path: String) -> bool:
	if path.get_extension() in _TEXT_EXTENSIONS:
		return "Portolan" in FileAccess.get_file_as_string(path)
	if path.get_extension() not in _KEPT_EXTENSIONS:
		return false
	# A binary file may be compressed, so it cannot be searched.
	var resource: Resource = load(path)
	if resource is not PackedScene:
		return resource == null or resource is MissingResource
	var state: SceneState = resource.get_state()
	return range(state.get_node_count()).any(
		func(node: int) -> bool: return state.get_node_type(node).begins_with("Portolan")
	)
