@tool
extends EditorPlugin

const Dock: GDScript = preload("dock.gd")

var _dock: EditorDock


func _enter_tree() -> void:
	_dock = EditorDock.new()
	_dock.title = "Portolan"
	_dock.name = "Portolan"
	_dock.default_slot = EditorDock.DOCK_SLOT_BOTTOM
	_dock.available_layouts = EditorDock.DOCK_LAYOUT_ALL
	var content: Dock = load("res://addons/portolan/editor/dock.tscn").instantiate()
	_dock.add_child(content)
	add_dock(_dock)
	content.open()


func _exit_tree() -> void:
	remove_dock(_dock)
	_dock.free()


func _enable_plugin() -> void:
	_dock.make_visible()


func _handles(object: Object) -> bool:
	return object is PortolanWorld


func _make_visible(is_wanted: bool) -> void:
	if is_wanted and is_instance_valid(_dock):
		_dock.make_visible()
