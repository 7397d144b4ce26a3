extends MeshInstance3D
## A felled tree, which topples, bounces and sinks out of sight.

const LYING: float = deg_to_rad(86.0)
const BOUNCE: float = deg_to_rad(4.0)

var _upright: Basis
var _hinge: Vector3


func fall(way: Vector3) -> void:
	_upright = basis
	_hinge = Vector3.UP.cross(way).normalized()
	var tween: Tween = create_tween().set_process_mode(Tween.TWEEN_PROCESS_PHYSICS)
	tween.set_trans(Tween.TRANS_CUBIC).set_ease(Tween.EASE_IN)
	tween.tween_method(_lean, 0.0, LYING, 2.0)
	tween.tween_method(_lean, LYING, LYING - BOUNCE, 0.25).set_ease(Tween.EASE_OUT)
	tween.tween_method(_lean, LYING - BOUNCE, LYING, 0.25)
	tween.tween_property(self, "position:y", position.y - get_aabb().size.x, 3.0).set_delay(1.0)
	tween.tween_callback(queue_free)


func _lean(angle: float) -> void:
	basis = _upright.rotated(_hinge, angle)
