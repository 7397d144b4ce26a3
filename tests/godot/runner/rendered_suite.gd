class_name RenderedSuite
extends Suite
## A suite that reads back what the real shaders draw, from a stage in a viewport of its own.

var _stage := Stage.new()
var _viewport := SubViewport.new()


## Shows the stage without the world's parts that are `left_out`.
func _show_stage(size: Vector2i, left_out := []) -> void:
	RenderingServer.render_loop_enabled = false
	_viewport.size = size
	_viewport.own_world_3d = true
	_viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	for part in left_out:
		_stage.world.get_node(part).free()
	_viewport.add_child(_stage)
	add_child(_viewport)


func _picture() -> Image:
	await _stage.draw_settled()
	return _viewport.get_texture().get_image()
