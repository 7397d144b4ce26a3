@tool
extends Logger
## Notices script errors on the main thread. GDScript has no other way to tell that a call had one.

var _is_watching: bool = false
var _first: String


func begin() -> void:
	_is_watching = true
	_first = ""


## The first error since [method begin], or nothing.
func end() -> String:
	_is_watching = false
	return _first


func _log_error(
	_function: String,
	file: String,
	line: int,
	code: String,
	rationale: String,
	_editor_notify: bool,
	error_type: int,
	_backtraces: Array[ScriptBacktrace]
) -> void:
	var is_ours: bool = OS.get_thread_caller_id() == OS.get_main_thread_id() and _is_watching
	if is_ours and error_type == ERROR_TYPE_SCRIPT and _first.is_empty():
		_first = "%s%s (%s:%d)" % [code, rationale, file, line]
