@tool
extends "part.gd"
## Each viewer with how far it sees, the way that the camera looks, and the traveller.

const _COLOR: Color = Color(1.0, 0.85, 0.25)
const _ARROW: PackedVector2Array = [
	Vector2(10, 0), Vector2(-7, 7), Vector2(-3, 0), Vector2(-7, -7), Vector2(10, 0)
]

## A place in x and y, and a heading in z; INF for a viewer that has none.
var _marks: PackedVector3Array = []
var _distance: float = 0.0


func _process(_delta: float) -> void:
	if not is_visible_in_tree():
		return
	var marks: PackedVector3Array = []
	var world: PortolanWorld = _get_world()
	if world != null:
		_distance = world.get_view_distance()
		for at: Vector3 in world.get_viewer_positions():
			marks.append(Vector3(world.get_world_x(at), world.get_world_z(at), INF))
		var lead: Node3D = (
			_viewer.traveller if is_instance_valid(_viewer.traveller) else world.get_camera()
		)
		if lead != null and lead.is_inside_tree() and lead.global_position.is_finite():
			var at: Vector3 = lead.global_position
			var heading: float = atan2(-lead.global_basis.z.z, -lead.global_basis.z.x)
			marks.append(Vector3(world.get_world_x(at), world.get_world_z(at), heading))
	if marks != _marks:
		_marks = marks
		queue_redraw()


func _draw() -> void:
	for mark: Vector3 in _marks:
		var reach: float = minf(_distance / _view.scale, size.length())
		for pixel: Vector2 in _view.get_sightings(Vector2(mark.x, mark.y), reach + 12.0):
			if is_finite(mark.z):
				var place: Transform2D = Transform2D(mark.z, Vector2.ONE * _get_unit(), 0.0, pixel)
				draw_colored_polygon((place * _ARROW).slice(1), _COLOR)
				draw_polyline(place * _ARROW, _HALO, 1.0, true)
			else:
				draw_circle(pixel, 3.0 * _get_unit(), _COLOR, true, -1.0, true)
				draw_arc(
					pixel, _distance / _view.scale, 0.0, TAU, 128, Color(_COLOR, 0.6), 0.6, true
				)
