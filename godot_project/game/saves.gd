class_name Saves
extends RefCounted
## Keeps one voyage: a world file, and a JSON file that names it. The world is written first and
## each is replaced whole, so a crash leaves the earlier save as it was.

const DAMAGED: String = "The saved voyage is damaged. Restore it from a copy, or begin a new one."
const _NEWER: String = "The voyage was saved by a newer version of the game. Update the game."
const _VERSION: int = 1
const _NUMBERS: Array[String] = [
	"home", "days", "provisions", "gold", "docked", "destination", "eastward"
]
const _LISTS: Array[String] = ["cargo", "levels", "charts", "known", "traded", "restocked"]

var _folder: String
var _file: String
## The fingerprint of the map whose file is known to be sound, or is being written.
var _stored: String = ""
var _storing: PortolanTask


func _init(folder: String) -> void:
	_folder = folder
	_file = folder.path_join("voyage.json")


## Such as "day 3, at Ostia"; empty if nothing is saved.
func describe() -> String:
	return str(_parse().get("summary", "damaged")) if FileAccess.file_exists(_file) else ""


## Why the saved voyage cannot be continued, or nothing.
func find_problem() -> String:
	var saved: Dictionary = _parse()
	if saved.get("version") is float and saved.version > _VERSION:
		return _NEWER
	return "" if saved.get("world") is String and saved.world.is_valid_hex_number() else DAMAGED


func get_world_path() -> String:
	return _path_of(_parse().world)


## [param map] is the one at [method get_world_path]. Null if the voyage is damaged.
func read(map: PortolanMap) -> Voyage:
	var saved: Dictionary = _parse()
	var look_up: Callable = func(key: String) -> Variant: return saved.get(key)
	var has_numbers: bool = _are_numbers(_NUMBERS.map(look_up))
	if not has_numbers or not (_LISTS + ["track"]).map(look_up).all(_are_numbers):
		return null
	if saved.world != map.get_fingerprint() or saved.track.size() < 4 or saved.track.size() % 2:
		return null
	var voyage: Voyage = Voyage.new(map)
	for key: String in _NUMBERS:
		voyage.set(key, saved[key])
	for key: String in _LISTS:
		voyage.get(key).assign(saved[key])
	var track: PackedVector2Array = (
		PackedFloat32Array(saved.track).to_byte_array().to_vector2_array()
	)
	voyage.place = track[0]
	voyage.heading = track[1]
	voyage.route = track.slice(2)
	_stored = saved.world
	return voyage if _is_sound(voyage) else null


## Starts on the map's file in the background, so that [method write] need not wait for it.
func prepare(map: PortolanMap) -> void:
	if _stored != map.get_fingerprint():
		DirAccess.make_dir_recursive_absolute(_folder)
		_stored = map.get_fingerprint()
		_storing = map.start_saving(_path_of(_stored))


func is_prepared() -> bool:
	return _storing == null or _storing.is_done()


func write(voyage: Voyage) -> Error:
	prepare(voyage.map)
	var result: Error = _storing.get_result() if _storing != null else OK
	_storing = null
	if result != OK:
		_stored = ""
		return result
	var earlier: String = get_world_path() if find_problem().is_empty() else ""
	var file: FileAccess = FileAccess.open(_file + ".new", FileAccess.WRITE)
	if file == null or not file.store_string(JSON.stringify(_to_json(voyage), "", true, true)):
		return ERR_FILE_CANT_WRITE
	file.close()
	result = DirAccess.rename_absolute(_file + ".new", _file)
	if result == OK and earlier not in ["", _path_of(_stored)]:
		DirAccess.remove_absolute(earlier)
	return result


func _to_json(voyage: Voyage) -> Dictionary:
	var is_at_sea: bool = voyage.docked == Voyage.NO_PORT
	var where: String = "sea" if is_at_sea else voyage.ports[voyage.docked].name
	var track: PackedVector2Array = (
		PackedVector2Array([voyage.place, voyage.heading]) + voyage.route
	)
	var saved: Dictionary = {
		version = _VERSION,
		world = _stored,
		summary = "day %d, at %s" % [voyage.days + 1.0, where],
		track = track.to_byte_array().to_float32_array(),
	}
	for key: String in _NUMBERS + _LISTS:
		saved[key] = voyage.get(key)
	return saved


func _path_of(fingerprint: String) -> String:
	return _folder.path_join(fingerprint + ".portolan")


func _parse() -> Dictionary:
	var json: JSON = JSON.new()
	var text: String = FileAccess.get_file_as_string(_file) if FileAccess.file_exists(_file) else ""
	return json.data if json.parse(text) == OK and json.data is Dictionary else {}


static func _are_numbers(values: Variant) -> bool:
	var is_number: Callable = func(it: Variant) -> bool: return it is float and absf(it) < 1e8
	return values is Array and values.all(is_number)


static func _is_sound(voyage: Voyage) -> bool:
	var ports: Array = range(voyage.ports.size())
	var visited: Array = voyage.charts + voyage.known + voyage.traded + [voyage.home]
	return (
		visited.all(ports.has)
		and [voyage.docked, voyage.destination].all((ports + [Voyage.NO_PORT]).has)
		and voyage.levels.all(range(Voyage.SPEED_FACTORS.size()).has)
		and voyage.levels.size() == Voyage.Upgrade.size()
		and voyage.cargo.size() == Market.CARGOES.size()
		and voyage.restocked.size() == ports.size()
		and not voyage.charts.is_empty()
	)
