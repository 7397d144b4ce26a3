class_name ErrorLog
extends Logger
## Collects what Godot logs as an error or a warning, from any thread.

var _messages: Array[String] = []
var _mutex := Mutex.new()


func _log_error(_function, _file, _line, code, rationale, _notify, _type, _backtraces) -> void:
	_mutex.lock()
	_messages.append(code + rationale)
	_mutex.unlock()


## Removes the first message that contains `part`. False if there is none.
func take(part: String) -> bool:
	_mutex.lock()
	var index := _messages.find_custom(func(message): return part in message)
	if index >= 0:
		_messages.remove_at(index)
	_mutex.unlock()
	return index >= 0


func take_all() -> Array[String]:
	_mutex.lock()
	var all := _messages
	_messages = []
	_mutex.unlock()
	return all
