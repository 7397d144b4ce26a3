extends Node
## Counts what the renderer draws, in views chosen to see the most: of a rainforest coast with all
## that is on it, and of the terrain alone.

var _stage := Stage.new()


func _ready() -> void:
	add_child(_stage)
	_stage.camera.fov = 90
	get_viewport().scaling_3d_scale = 0.25
	_stage.world.map = PortolanMap.generate(Stage.seeded(0))
	await _report("forest ", Stage.RAINFOREST_COAST, [[20, 90, 0], [20, 45, 0], [600, 90, -25]])
	for part in ["Sea", "Plants", "Towns"]:
		_stage.world.get_node(part).free()
	var views := [[20, 0, 0], [20, 135, 0], [3000, 45, -45], [20_000, 0, -90]]
	await _report("", Vector2(328.3, 158.6), views)
	get_tree().quit()


## Each view is a height, a heading and a pitch.
func _report(place: String, cell: Vector2, views: Array) -> void:
	var worst := Vector4i.ZERO
	for view in views:
		_stage.look_from(cell, view[0], view[1], view[2])
		await _stage.draw_settled()
		var seen := _counts(Viewport.RENDER_INFO_TYPE_VISIBLE)
		var shadows := _counts(Viewport.RENDER_INFO_TYPE_SHADOW)
		worst = worst.max(Vector4i(seen.x, seen.y, shadows.x, shadows.y))
	for index in 4:
		var figure: String = ["draw calls", "triangles", "shadow calls", "shadow triangles"][index]
		print(place, figure, " = ", worst[index])


func _counts(type: Viewport.RenderInfoType) -> Vector2i:
	return Vector2i(
		get_viewport().get_render_info(type, Viewport.RENDER_INFO_DRAW_CALLS_IN_FRAME),
		get_viewport().get_render_info(type, Viewport.RENDER_INFO_PRIMITIVES_IN_FRAME)
	)
