@tool
@icon("../icons/report.svg")
class_name PortolanLibraryCheck
extends ResourceFormatSaver
## Says why Portolan's library is not loaded, and what to do about it. It needs no set-up.
##
## It saves nothing. Godot makes one of every named saver before it loads any scene, in the editor
## and in a game, and that is the earliest that an addon's script can run.

# No script in this folder may name a class of the library, or a script that does.
const _DIAGNOSIS: String = "res://addons/portolan/library/diagnosis.gd"
const _STAND_INS: String = "res://addons/portolan/library/stand_ins.gd"
const _NOTICE: String = "res://addons/portolan/editor/notice.gd"
const _SCENE_KEEPER: String = "res://addons/portolan/editor/scene_keeper.gd"
# The problem is kept on the engine, because the editor reloads this script.
const _PROBLEM: StringName = &"_portolan_library_problem"


# A project that was never imported has no named classes, so `world.tscn` loads this script first.
static func _static_init() -> void:
	_check()


# The editor drops all scripted savers and loaders whenever it has scanned the project's classes.
func _init() -> void:
	_check()


## The cause and the fix, or an empty string if the library is loaded. A problem stays until Godot
## is restarted, because what was loaded without the library stays incomplete.
static func get_problem() -> String:
	if Engine.has_meta(_PROBLEM):
		return Engine.get_meta(_PROBLEM)
	return "" if ClassDB.class_exists(&"PortolanWorld") else load(_DIAGNOSIS).describe()


static func _check() -> void:
	var problem: String = get_problem()
	if problem.is_empty():
		return
	if Engine.is_editor_hint() and load(_DIAGNOSIS).is_untried():
		# The addon has just come into an open project, whose scan gets to extensions last.
		var files: Object = Engine.get_singleton(&"EditorInterface").get_resource_filesystem()
		if not files.filesystem_changed.is_connected(_check):
			files.filesystem_changed.connect(_check, CONNECT_ONE_SHOT)
		return
	if not Engine.has_meta(_PROBLEM):
		Engine.set_meta(_PROBLEM, problem)
		_report(problem)
	load(_STAND_INS).install()
	if Engine.is_editor_hint():
		load(_SCENE_KEEPER).install()


static func _report(problem: String) -> void:
	if Engine.is_editor_hint():
		load(_NOTICE).post_and_log(problem)
		return
	push_error(problem)
	if DisplayServer.get_name() != "headless" and not load(_DIAGNOSIS).find_library().is_empty():
		# A player sees no log. On a system with no library at all, the game may mean to do without.
		OS.alert(problem, "Portolan")
