@tool
extends EditorNode3DGizmoPlugin
## Outlines a [PortolanModifier] and its falloff on the ground, with handles for both.

const Outline: GDScript = preload("modifier_outline.gd")
const _COLOR: Color = Color(1.0, 0.75, 0.2)

# As it was when the drag began, since the ground moves under the handle.
var _dragged: Outline
var _drag_plane: Plane


func _init() -> void:
	create_material("inner", _COLOR, false, true)
	create_material("outer", Color(_COLOR.lightened(0.5), 0.6), false, true)
	create_handle_material("handles")


func _get_gizmo_name() -> String:
	return "PortolanModifier"


func _has_gizmo(node: Node3D) -> bool:
	return node is PortolanModifier


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var modifier: PortolanModifier = gizmo.get_node_3d()
	var outline: Outline = Outline.new(modifier)
	if outline.handles.is_empty() or is_zero_approx(modifier.global_basis.determinant()):
		return
	var to_own: Transform3D = modifier.global_transform.affine_inverse()
	_add_lines(gizmo, to_own * outline.get_segments(outline.inner), "inner")
	_add_lines(gizmo, to_own * outline.get_segments(outline.outer), "outer")
	var points: PackedVector3Array = []
	for handle: Outline.Handle in outline.handles:
		points.append(to_own * outline.drape(handle.point))
	gizmo.add_handles(points, get_material("handles", gizmo), [])


func _get_handle_name(gizmo: EditorNode3DGizmo, id: int, _secondary: bool) -> String:
	return _property_of(gizmo, id).capitalize()


func _get_handle_value(gizmo: EditorNode3DGizmo, id: int, _secondary: bool) -> Variant:
	return gizmo.get_node_3d().get(_property_of(gizmo, id))


func _begin_handle_action(gizmo: EditorNode3DGizmo, id: int, _secondary: bool) -> void:
	_dragged = Outline.new(gizmo.get_node_3d())
	_drag_plane = Plane(Vector3.UP, _dragged.drape(_dragged.handles[id].point))


func _set_handle(
	gizmo: EditorNode3DGizmo, id: int, _secondary: bool, camera: Camera3D, pixel: Vector2
) -> void:
	var hit: Variant = _drag_plane.intersects_ray(
		camera.project_ray_origin(pixel), camera.project_ray_normal(pixel)
	)
	if hit != null:
		var offset: Vector3 = hit - _dragged.origin
		var handle: Outline.Handle = _dragged.handles[id]
		gizmo.get_node_3d().set(handle.property, handle.value_at.call(Vector2(offset.x, offset.z)))


func _commit_handle(
	gizmo: EditorNode3DGizmo, id: int, _secondary: bool, before: Variant, is_cancelled: bool
) -> void:
	var modifier: Node3D = gizmo.get_node_3d()
	var property: StringName = _property_of(gizmo, id)
	_dragged = null
	if is_cancelled:
		modifier.set(property, before)
	elif modifier.get(property) != before:
		var history: EditorUndoRedoManager = EditorInterface.get_editor_undo_redo()
		history.create_action(
			"Change Modifier " + property.capitalize(), UndoRedo.MERGE_DISABLE, modifier
		)
		history.add_do_property(modifier, property, modifier.get(property))
		history.add_undo_property(modifier, property, before)
		history.commit_action()


func _add_lines(gizmo: EditorNode3DGizmo, ends: PackedVector3Array, material: String) -> void:
	if not ends.is_empty():
		gizmo.add_lines(ends, get_material(material, gizmo))
		gizmo.add_collision_segments(ends)


func _property_of(gizmo: EditorNode3DGizmo, id: int) -> StringName:
	var outline: Outline = _dragged if _dragged != null else Outline.new(gizmo.get_node_3d())
	return outline.handles[id].property
