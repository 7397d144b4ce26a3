@tool
extends "part.gd"

var _task: PortolanTask
## Null until it has been asked for.
var _mesh: ArrayMesh


func _init() -> void:
	material = ShaderMaterial.new()
	material.shader = preload("rivers.gdshader")


func _process(_delta: float) -> void:
	if _mesh == null and _map != null and is_visible_in_tree():
		_mesh = ArrayMesh.new()
		_task = _map._start_river_arrays()
	if _task != null and _task.is_done():
		if not _task.get_result().is_empty():
			_mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, _task.get_result())
		_task = null
		queue_redraw()


func _draw() -> void:
	if _mesh == null or _mesh.get_surface_count() == 0:
		return
	(material as ShaderMaterial).set_shader_parameter(&"metres_per_pixel", _view.scale)
	for lap: Vector2 in _view.get_laps(2.0 * _view.cell_size):
		draw_mesh(_mesh, null, Transform2D(0.0, Vector2.ONE / _view.scale, 0.0, lap))


func is_complete() -> bool:
	return not visible or (_mesh != null and _task == null)


func _adopt() -> void:
	_task = null
	_mesh = null
