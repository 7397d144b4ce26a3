@tool
@icon("../icons/plant.svg")
class_name PortolanPlantLayer
extends PortolanLayer
## Streams [PortolanPlantChunk]s around the viewers of the [PortolanWorld] above it.
##
## A [PortolanPlantRenderer] under it draws them.


func _get_kind() -> StringName:
	return &"plants"
