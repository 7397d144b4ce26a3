@tool
@icon("../icons/town.svg")
class_name PortolanTownLayer
extends PortolanLayer
## Streams [PortolanTown]s around the viewers of the [PortolanWorld] above it.
##
## A [PortolanTownRenderer] under it draws them.


func _get_kind() -> StringName:
	return &"towns"
