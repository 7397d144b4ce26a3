@tool
@icon("../icons/terrain.svg")
class_name PortolanTerrainLayer
extends PortolanLayer
## Streams [PortolanTerrainChunk]s around the viewers of the [PortolanWorld] above it.
##
## A [PortolanTerrainRenderer] under it draws them. Collision comes from the world itself, with or
## without this layer.


func _get_kind() -> StringName:
	return &"terrain"
