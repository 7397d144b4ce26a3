extends Node
## Keeps the homestead in a file. The seed makes the planet again, so only the changes are stored.

const Cabins: GDScript = preload("cabins.gd")
const History: GDScript = preload("history.gd")
const Walker: GDScript = preload("walker.gd")
const CHECKSUM_SIZE: int = 16

@export var path: String = "user://homestead.save"

@onready var _world: PortolanWorld = %World
@onready var _cabins: Cabins = %Cabins
@onready var _history: History = %History
@onready var _walker: Walker = %Walker


## Gives a message for the player.
func write() -> String:
	var saved: Dictionary = {
		"edits": _world.edits.to_bytes(),
		"steps": _history.counts,
		"cabins": _cabins.places,
		"x": _world.get_world_x(_walker.position),
		"z": _world.get_world_z(_walker.position),
		"view": _walker.camera.rotation,
	}
	var bytes: PackedByteArray = var_to_bytes(saved)
	var error: Error = _replace_file(_checksum(bytes) + bytes)
	return "Saved." if error == OK else "Could not save to %s: %s." % [path, error_string(error)]


## Gives a message for the player. A file that cannot be used changes nothing.
func read() -> String:
	if not FileAccess.file_exists(path):
		return "Nothing is saved yet."
	var file: PackedByteArray = FileAccess.get_file_as_bytes(path)
	var bytes: PackedByteArray = file.slice(CHECKSUM_SIZE)
	# The edits check their own bytes, but the rest needs it too.
	if file.slice(0, CHECKSUM_SIZE) != _checksum(bytes):
		return "The save is damaged, so nothing was loaded."
	var saved: Dictionary = bytes_to_var(bytes)
	if _world.edits.apply_bytes(saved.edits) != OK:
		return "This version cannot read the save, so nothing was loaded."
	_history.counts = saved.steps
	_cabins.places = saved.cabins
	_cabins.refresh()
	_walker.stand_at(saved.x, saved.z)
	_walker.camera.rotation = saved.view
	return "Loaded."


## By way of a second file, so that a failure leaves the earlier save whole.
func _replace_file(bytes: PackedByteArray) -> Error:
	var draft: String = path + ".new"
	var file: FileAccess = FileAccess.open(draft, FileAccess.WRITE)
	if file == null:
		return FileAccess.get_open_error()
	var is_stored: bool = file.store_buffer(bytes)
	file.close()
	return DirAccess.rename_absolute(draft, path) if is_stored else ERR_FILE_CANT_WRITE


static func _checksum(bytes: PackedByteArray) -> PackedByteArray:
	return bytes.hex_encode().md5_buffer()
