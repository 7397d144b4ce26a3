extends Node
## Counts what the renderer draws of the terrain, in views chosen to see the most of it.


func _ready() -> void:
	var stage := Stage.new()
	add_child(stage)
	stage.world.get_node("Sea").hide()
	stage.camera.fov = 90
	get_viewport().scaling_3d_scale = 0.25
	stage.world.map = PortolanMap.generate(Stage.seeded(0))
	var draw_calls := 0
	var triangles := 0
	for view in [[20, 0, 0], [20, 135, 0], [3000, 45, -45], [20_000, 0, -90]]:
		stage.look_from(Vector2(328.3, 158.6), view[0], view[1], view[2])
		await stage.draw_settled()
		draw_calls = maxi(draw_calls, _count(Viewport.RENDER_INFO_DRAW_CALLS_IN_FRAME))
		triangles = maxi(triangles, _count(Viewport.RENDER_INFO_PRIMITIVES_IN_FRAME))
	print("draw calls = ", draw_calls)
	print("triangles = ", triangles)
	get_tree().quit()


func _count(what: Viewport.RenderInfo) -> int:
	return get_viewport().get_render_info(Viewport.RENDER_INFO_TYPE_VISIBLE, what)
