extends RefCounted
## A vertex of a plant.

var at: Vector3
var normal: Vector3
var color: Color


func _init(own_at: Vector3, own_normal: Vector3, own_color: Color) -> void:
	at = own_at
	normal = own_normal.normalized()
	color = Color(own_color.clamp(), 1.0)
