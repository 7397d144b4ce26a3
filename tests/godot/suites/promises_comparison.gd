extends Suite
## The comparison behind promises.gd names each kind of break, and allows additions.

const Classes := preload("../promises/classes.gd")
const Files := preload("../promises/files.gd")
const Record := preload("../promises/record.gd")
const SOURCE := """extends Node
signal sunk(depth: float)
enum Rig { SQUARE, LATEEN }
const MASTS := 3
@export var speed := 2.0
@export_enum("Oak", "Teak") var wood := 0
var crew: Array[String]
var _log := ""
static func count() -> int: return 0
func sail(_to: Vector2, _knots := 4) -> bool: return true
"""
const PLANET := "planet/planet.gdshaderinc"


## The breaks for users of `SOURCE` if `old` is replaced in it.
func _breaks_after(old: String, new: String) -> String:
	check(old in SOURCE, "the source has " + old)
	var record := Record.of(_describe(SOURCE))
	return "\n".join(Record.find_breaks(record, _describe(SOURCE.replace(old, new))))


func _describe(source: String) -> Dictionary:
	var script := GDScript.new()
	script.source_code = source
	script.reload()
	var members := Classes.of_class(script.get_instance_base_type(), script)
	members.erase("script")
	return {"Ship": members}


func test_changes_to_a_script_are_named():
	for change in [
		["extends Node", "extends RefCounted", "extends"],
		["signal sunk", "signal lost", "signal sunk is gone"],
		["depth: float", "depth: float, cause: int", "signal sunk"],
		["SQUARE, LATEEN", "LATEEN, SQUARE", "const Rig.SQUARE"],
		["MASTS := 3", "MASTS := 4", "const MASTS"],
		["speed := 2.0", "speed := 3.0", "var speed"],
		["@export var speed", "var speed", "var speed"],
		['"Oak", "Teak"', '"Teak", "Oak"', "choice wood.Oak"],
		["Array[String]", "Array[int]", "var crew"],
		["static func", "func", "func count"],
		["func sail", "func row", "func sail is gone"],
		["_to: Vector2", "_to: Vector3", "func sail"],
		["_to: Vector2", "_to: Vector2, _by: int", "func sail"],
		[", _knots := 4", "", "func sail"],
		["_knots := 4", "_knots: int", "func sail"],
		["_knots := 4", "_knots := 5", "func sail"],
		["bool: return true", "int: return 1", "func sail"],
		["extends Node", "@abstract extends Node", "new is gone"],
		["extends Node", "@abstract extends Node\n@abstract func _rig()", "func _rig is new"],
	]:
		var breaks := _breaks_after(change[0], change[1])
		check("Ship: " + change[2] in breaks, "%s is named in: %s" % [change, breaks])


func test_additions_to_a_script_are_allowed():
	for change in [
		["extends Node", "extends Node3D"],
		["LATEEN", "LATEEN, JUNK"],
		["var crew", "@export var crew"],
		["var _log", "func moor(): pass\nvar flag"],
		["_knots := 4", "_knots := 4, _reefed := false"],
		["_to: Vector2", "_to := Vector2.ZERO"],
	]:
		check_equal(_breaks_after(change[0], change[1]), "", "what %s breaks" % [change])


func test_doctored_record_of_the_addon_is_caught():
	var now := Classes.describe().merged(Files.describe())
	check_equal(Record.find_breaks(Record.of(now), now), [], "what a true record finds")
	for doctored in [
		["PortolanMap", "func get_depth", "(float, float) -> float"],
		["PortolanMap", "func get_height", "(float) -> float"],
		["PortolanMap", "new", "()"],
		["PortolanPort", "var name", "String"],
		["PortolanSettings", "var seed", "int, stored = 1"],
		["PortolanTown", "const PIER", "4"],
		["PortolanSea", "script", "res://addons/portolan/sea.gd uid://b"],
		["PortolanScriptLayer", "func _build", "() -> Node3D"],
		["files", "res://addons/portolan/old.tscn", "no uid"],
		["files", "res://addons/portolan/" + PLANET, "uid://b"],
		[PLANET, "func portolan_drop", "(vec3) -> float"],
		[PLANET, "uniform portolan_origin", "vec3"],
	]:
		var breaks := Record.find_breaks({doctored[0]: {doctored[1]: doctored[2]}}, now)
		var start := "%s: %s " % doctored.slice(0, 2)
		check(breaks.size() == 1 and breaks[0].begins_with(start), "%s is named" % [doctored])
	check_equal(Record.find_breaks({"PortolanOld": {}}, now), ["PortolanOld is gone"], "a class")


func test_member_may_be_inherited():
	var record := {"PortolanTerrainRenderer": {"var layers": "int, stored = 1"}}
	record["PortolanTerrainLayer"] = {"func has_chunk": "(RefCounted) -> bool"}
	check_equal(Record.find_breaks(record, Classes.describe()), [], "the breaks")
