@tool
@icon("../icons/terrain.svg")
class_name PortolanSurface
extends Resource
## A surface of your own, to paint the ground with. List it in
## [member PortolanTerrainRenderer.surfaces].

## Its colour, which tints [member albedo_texture].
@export_color_no_alpha var albedo_color: Color = Color.WHITE:
	set(value):
		albedo_color = value
		emit_changed()

## A picture that tiles. It is scaled to at most 1024 pixels each way.
@export var albedo_texture: Texture2D:
	set(value):
		_follow(albedo_texture, value)
		albedo_texture = value
		emit_changed()

## A normal map that goes with it, in Godot's usual convention.
@export var normal_texture: Texture2D:
	set(value):
		_follow(normal_texture, value)
		normal_texture = value
		emit_changed()

## 0 is a mirror, and 1 is matt.
@export_range(0.0, 1.0) var roughness: float = 0.9:
	set(value):
		roughness = minf(value, 1.0) if value > 0.0 else 0.0
		emit_changed()

## How much ground one repeat of the textures covers.
@export_range(0.1, 100.0, 0.1, "suffix:m") var size: float = 2.0:
	set(value):
		size = minf(value, 1000.0) if value > 0.1 else 0.1
		emit_changed()


# A noise texture gets its picture later.
func _follow(old: Texture2D, new: Texture2D) -> void:
	if old != null and old.changed.is_connected(emit_changed):
		old.changed.disconnect(emit_changed)
	if new != null and not new.changed.is_connected(emit_changed):
		new.changed.connect(emit_changed)
