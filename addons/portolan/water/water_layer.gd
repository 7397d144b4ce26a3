@tool
@icon("../icons/water.svg")
class_name PortolanWaterLayer
extends PortolanLayer
## Streams [PortolanWaterChunk]s around the viewers of the [PortolanWorld] above it.
##
## A [PortolanWaterRenderer] under it draws them. The beds are in the terrain either way.


func _get_kind() -> StringName:
	return &"water"
