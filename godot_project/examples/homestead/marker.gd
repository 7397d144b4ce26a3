extends MeshInstance3D
## Draws a line on the ground, to show where a tool will act.

const USABLE: Color = Color(1.0, 0.86, 0.5, 0.9)
const UNUSABLE: Color = Color(1.0, 0.35, 0.28, 0.6)
## Metres between the places where the line meets the ground.
const STEP: float = 3.0
## Half of the line's width, for each metre from the camera.
const THICKNESS: float = 0.002

var _ribbon: ImmediateMesh = mesh

@onready var _world: PortolanWorld = %World


## [param outline] is in metres east and south of the scene position [param at].
func show_outline(at: Vector3, outline: PackedVector2Array, is_usable: bool) -> void:
	position = Vector3(at.x, 0.0, at.z)
	var points: PackedVector3Array = _drape(outline)
	visible = points.size() >= 2
	if not visible:
		return
	var eye: Vector3 = get_viewport().get_camera_3d().global_position - position
	_ribbon.clear_surfaces()
	_ribbon.surface_begin(Mesh.PRIMITIVE_TRIANGLE_STRIP)
	_ribbon.surface_set_color(USABLE if is_usable else UNUSABLE)
	for index: int in points.size():
		var along: Vector3 = points[mini(index + 1, points.size() - 1)] - points[maxi(index - 1, 0)]
		var sight: Vector3 = points[index] - eye
		var side: Vector3 = along.cross(sight).normalized() * sight.length() * THICKNESS
		_ribbon.surface_add_vertex(points[index] - side)
		_ribbon.surface_add_vertex(points[index] + side)
	_ribbon.surface_end()


func _drape(outline: PackedVector2Array) -> PackedVector3Array:
	var points: PackedVector3Array = []
	for index: int in outline.size():
		var from: Vector2 = outline[maxi(index - 1, 0)]
		var steps: int = maxi(ceili(from.distance_to(outline[index]) / STEP), 1)
		for step: int in steps:
			var flat: Vector2 = from.lerp(outline[index], (step + 1.0) / steps)
			var point: Vector3 = Vector3(flat.x, 0.0, flat.y)
			point.y = maxf(_world.get_ground_height(position + point), 0.0)
			points.append(point)
	return points
