extends SceneTree
## Starts the demo with one of this folder's players, whose name is the first argument. They run in
## the demo's project, so they are typed. An exported game gets its player as an autoload instead.


func _initialize() -> void:
	var folder: String = get_script().resource_path.get_base_dir()
	root.add_child(load("res://demo.tscn").instantiate())
	root.add_child(load(folder.path_join(OS.get_cmdline_user_args()[0] + ".gd")).new())
