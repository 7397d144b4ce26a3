@tool
extends EditorPlugin
## Godot disables a plugin whose script does not compile, so this one names none of the library's
## classes, and no script that does.

const LibraryCheck: GDScript = preload("../library/library_check.gd")
const Notice: GDScript = preload("notice.gd")

var _dock: EditorDock
var _gizmo: EditorNode3DGizmoPlugin
var _painter: Node
var _toolbar: Control


func _enter_tree() -> void:
	if not LibraryCheck.get_problem().is_empty():
		return
	_dock = EditorDock.new()
	_dock.title = "Portolan"
	_dock.name = "Portolan"
	_dock.default_slot = EditorDock.DOCK_SLOT_BOTTOM
	_dock.available_layouts = EditorDock.DOCK_LAYOUT_ALL
	var content: Control = load("res://addons/portolan/editor/dock.tscn").instantiate()
	_dock.add_child(content)
	add_dock(_dock)
	content.open()
	_gizmo = load("res://addons/portolan/editor/modifier_gizmo.gd").new()
	add_node_3d_gizmo_plugin(_gizmo)
	_add_brushes()


func _exit_tree() -> void:
	if _dock == null:
		return
	remove_dock(_dock)
	_dock.free()
	remove_node_3d_gizmo_plugin(_gizmo)
	remove_control_from_container(CONTAINER_SPATIAL_EDITOR_MENU, _toolbar)
	_toolbar.free()
	_painter.queue_free()


func _enable_plugin() -> void:
	if _dock != null:
		_dock.make_visible()
	else:
		Notice.post(LibraryCheck.get_problem())


func _handles(object: Object) -> bool:
	return _dock != null and object.is_class("PortolanWorld")


func _edit(object: Object) -> void:
	_painter.world = object


func _make_visible(is_wanted: bool) -> void:
	if is_instance_valid(_toolbar):
		_toolbar.visible = is_wanted
	if is_wanted and is_instance_valid(_dock):
		_dock.make_visible()


func _forward_3d_gui_input(camera: Camera3D, event: InputEvent) -> int:
	return AFTER_GUI_INPUT_STOP if _painter.take_input(camera, event) else AFTER_GUI_INPUT_PASS


func _forward_3d_draw_over_viewport(overlay: Control) -> void:
	_painter.draw(overlay)


func _add_brushes() -> void:
	_painter = load("res://addons/portolan/editor/brushes/painter.gd").new()
	_painter.name = "PortolanPainter"
	_painter.outdated.connect(update_overlays)
	add_child(_painter)
	_toolbar = load("res://addons/portolan/editor/brushes/toolbar.tscn").instantiate()
	_toolbar.hide()
	add_control_to_container(CONTAINER_SPATIAL_EDITOR_MENU, _toolbar)
	_toolbar.open(_painter)
