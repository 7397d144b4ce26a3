@tool
extends EditorPlugin

const Dock: GDScript = preload("dock.gd")
const ModifierGizmo: GDScript = preload("modifier_gizmo.gd")
const Painter: GDScript = preload("brushes/painter.gd")
const Toolbar: GDScript = preload("brushes/toolbar.gd")

var _dock: EditorDock
var _gizmo: ModifierGizmo
var _painter: Painter
var _toolbar: Toolbar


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
	_gizmo = ModifierGizmo.new()
	add_node_3d_gizmo_plugin(_gizmo)
	_add_brushes()


func _exit_tree() -> void:
	remove_dock(_dock)
	_dock.free()
	remove_node_3d_gizmo_plugin(_gizmo)
	remove_control_from_container(CONTAINER_SPATIAL_EDITOR_MENU, _toolbar)
	_toolbar.free()
	_painter.queue_free()


func _enable_plugin() -> void:
	_dock.make_visible()


func _handles(object: Object) -> bool:
	return object is PortolanWorld


func _edit(object: Object) -> void:
	_painter.world = object as PortolanWorld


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
	_painter = Painter.new()
	_painter.name = "PortolanPainter"
	_painter.outdated.connect(update_overlays)
	add_child(_painter)
	_toolbar = load("res://addons/portolan/editor/brushes/toolbar.tscn").instantiate()
	_toolbar.hide()
	add_control_to_container(CONTAINER_SPATIAL_EDITOR_MENU, _toolbar)
	_toolbar.open(_painter)
