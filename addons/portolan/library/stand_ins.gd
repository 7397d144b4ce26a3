@tool
extends ResourceFormatLoader
## Without the library, each of the addon's scripts fails to compile, with many errors that bury
## their cause. This loads an empty script in place of each.

const _ADDON: String = "res://addons/portolan/"
## These need no library.
const _COMPILED: Array[String] = [
	"library/*", "editor/notice.gd", "editor/plugin.gd", "editor/scene_keeper.gd"
]
const _INSTALLED: StringName = &"_portolan_stand_ins"


static func install() -> void:
	if not is_instance_id_valid(Engine.get_meta(_INSTALLED, 0)):
		var loader: ResourceFormatLoader = new()
		Engine.set_meta(_INSTALLED, loader.get_instance_id())
		ResourceLoader.add_resource_format_loader(loader, true)


func _recognize_path(path: String, _type: StringName) -> bool:
	return (
		path.begins_with(_ADDON)
		and path.get_extension() in ["gd", "gdc"]
		and not _COMPILED.any(func(it: String) -> bool: return path.match(_ADDON + it))
	)


func _load(path: String, _original: String, _uses_threads: bool, _cache_mode: int) -> Variant:
	var script: GDScript = GDScript.new()
	script.source_code = "# %s is not loaded, because Portolan's library is not.\n" % path
	if Engine.is_editor_hint():
		_take_path_from(script)
	return script


## After each scan, the editor compiles every script that has a path from its file again. Without a
## path, the stand-in also cannot be saved over that file. Godot sets the path after `_load`.
func _take_path_from(script: GDScript) -> void:
	var take: Callable = script.set_path.bind("")
	take.call_deferred()
	# Scenes that reopen at start-up come before any deferred call.
	var tree: SceneTree = Engine.get_main_loop() as SceneTree
	if tree != null and Thread.is_main_thread():
		tree.node_added.connect(take.unbind(1), CONNECT_ONE_SHOT)
