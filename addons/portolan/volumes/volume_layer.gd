@tool
@icon("../icons/volume.svg")
class_name PortolanVolumeLayer
extends PortolanLayer
## Streams endless rock with caves, arches and floating islands, as [PortolanVolumeChunk]s, around
## the viewers of the [PortolanWorld] above it.
##
## A [PortolanVolumeRenderer] under it draws them. The world may have a planet too, or none.

const _SETUP: GDScript = preload("../planet/setup.gd")

## The rock; null means the defaults. It follows them as they change.
@export var settings: PortolanVolumeSettings:
	set(value):
		_SETUP.follow(settings, value, _portolan_declare)
		settings = value
		_portolan_declare()

## How far from a viewer it is drawn, up to 512 voxels and the viewer's own distance.
@export_range(0.0, 4096.0, 1.0, "or_greater", "suffix:m") var distance: float = 700.0:
	set(value):
		distance = value
		_portolan_declare()

## How far from a viewer it has collision, up to 64 voxels and the viewer's own distance.
@export_range(0.0, 256.0, 1.0, "or_greater", "suffix:m") var collision_distance: float = 48.0:
	set(value):
		collision_distance = value
		_portolan_declare()


## Above 0 if a scene position is in rock. Near the surface it is about the voxels to that.
func get_density(at: Vector3) -> float:
	var world: PortolanWorld = get_world()
	if world == null:
		push_error("%s has no place to ask about; put it under a PortolanWorld" % name)
		return 0.0
	var rock: PortolanVolumeSettings = settings if settings else PortolanVolumeSettings.new()
	return rock.get_density(world.get_world_x(at), at.y, world.get_world_z(at), world.map)


func _get_kind() -> StringName:
	return &"volume"


func _portolan_declare() -> void:
	_portolan_declare_volume(settings, distance, collision_distance)
