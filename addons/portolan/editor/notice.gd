@tool
extends AcceptDialog
## A message that stays in front of the editor until it is read.

const _WIDTH_PIXELS: int = 640


## It may be called before the editor exists.
static func post(text: String) -> void:
	_add.call_deferred(text)


static func post_and_log(text: String) -> void:
	var tree: SceneTree = Engine.get_main_loop() as SceneTree
	if tree != null and tree.root.get_child_count() > 0:
		push_error(text)
	else:
		# The Output panel does not exist yet.
		push_error.call_deferred(text)
	post(text)


static func _add(text: String) -> void:
	var editor: Control = EditorInterface.get_base_control()
	for other: Node in editor.get_children():
		if other is AcceptDialog and other.dialog_text == text:
			return
	var notice: AcceptDialog = new()
	notice.title = "Portolan"
	notice.dialog_text = text
	notice.dialog_autowrap = true
	# Godot may have a dialog of its own open, and allows only one to be exclusive.
	notice.exclusive = false
	notice.confirmed.connect(notice.queue_free)
	notice.canceled.connect(notice.queue_free)
	editor.add_child(notice)
	var width: int = roundi(_WIDTH_PIXELS * EditorInterface.get_editor_scale())
	notice.get_label().custom_minimum_size.x = width
	notice.popup_centered()
