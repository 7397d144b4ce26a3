extends SceneTree
## Compiles every script in the project, so that warnings set to be errors are logged.


func _initialize() -> void:
	var count: int = _load_from("res://")
	print(count, " scripts compiled")
	quit(0 if count > 0 else 1)


func _load_from(folder: String) -> int:
	var count: int = 0
	for file: String in DirAccess.get_files_at(folder):
		if file.get_extension() == "gd" and load(folder.path_join(file)) != null:
			count += 1
	for inner: String in DirAccess.get_directories_at(folder):
		count += _load_from(folder.path_join(inner))
	return count
