@tool
extends RefCounted
## The mouse and the keys, in the first 3D viewport.


## Presses or releases the left button over a scene position.
static func click(at: Vector3, is_down: bool) -> void:
	var event := InputEventMouseButton.new()
	event.position = _camera().unproject_position(at)
	event.button_index = MOUSE_BUTTON_LEFT
	event.button_mask = MOUSE_BUTTON_MASK_LEFT if is_down else 0
	event.pressed = is_down
	_send(event)


static func drag(from: Vector3, to: Vector3) -> void:
	click(from, true)
	if to != from:
		var event := InputEventMouseMotion.new()
		event.position = _camera().unproject_position(to)
		event.button_mask = MOUSE_BUTTON_MASK_LEFT
		_send(event)
	click(to, false)


static func press(key: Key) -> void:
	var event := InputEventKey.new()
	event.keycode = key
	event.pressed = true
	_send(event)


static func _send(event: InputEvent) -> void:
	# The control that takes a 3D viewport's input lies over the viewport's container.
	var container := _camera().get_viewport().get_parent()
	container.get_parent().get_child(container.get_index() + 1).gui_input.emit(event)


static func _camera() -> Camera3D:
	return EditorInterface.get_editor_viewport_3d(0).get_camera_3d()
