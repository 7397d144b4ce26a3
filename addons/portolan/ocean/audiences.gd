@tool
extends RefCounted
## Sorts cameras into groups that are near enough to each other to share one drawing of the sea.

## Metres. Within it, what is made for one camera's place is good for another's.
const _NEAR: float = 100.0
const _MAX_DISTANCE: float = 1e7


## Balls that do not overlap, each around one group. The middle of each is at a camera, the first's
## at the first, and [code]w[/code] is the radius. If there is only one, that is 0.
static func of(cameras: Array[Camera3D]) -> Array[Vector4]:
	var balls: Array[Vector4] = []
	for camera: Camera3D in cameras:
		var eye: Vector3 = camera.global_position
		if eye.length() < _MAX_DISTANCE:
			balls.append(Vector4(eye.x, eye.y, eye.z, 0.0))
	while _merge_two(balls):
		pass
	var grown: Array[Vector4] = []
	for ball: Vector4 in balls:
		var room: float = INF
		for other: Vector4 in balls:
			room = room if other == ball else minf(room, _gap(ball, other))
		grown.append(Vector4(ball.x, ball.y, ball.z, ball.w + 0.49 * room if room < INF else 0.0))
	return grown


static func middle_of(ball: Vector4) -> Vector3:
	return Vector3(ball.x, ball.y, ball.z)


static func _merge_two(balls: Array[Vector4]) -> bool:
	for second: int in balls.size():
		for first: int in second:
			var gap: float = _gap(balls[first], balls[second])
			if gap < _NEAR:
				balls[first].w += maxf(gap + 2.0 * balls[second].w, 0.0)
				balls.remove_at(second)
				return true
	return false


static func _gap(one: Vector4, other: Vector4) -> float:
	return middle_of(one).distance_to(middle_of(other)) - one.w - other.w
