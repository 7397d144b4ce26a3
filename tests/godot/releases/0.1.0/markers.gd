extends PortolanLayerRenderer
## A user's renderer: a marker for each town.

var count := -1


func _get_layer_class() -> Script:
	return PortolanTownLayer


func _prepare() -> void:
	count = 0


func _draw_chunk(_chunk: RefCounted) -> Node3D:
	var marker := Marker3D.new()
	_stage.add_child(marker)
	count += 1
	return marker
