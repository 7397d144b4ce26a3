@tool
extends RefCounted
## Arrows spread evenly over a globe, for its wind or for the motion of its plates.

const _COUNT: int = 900
## Radians, for the strongest.
const _LENGTH: float = 0.1
const _STRONG_WIND: float = 7.0
const _OUTLINE: PackedVector2Array = [
	Vector2(-0.5, 0.0),
	Vector2(0.15, 0.06),
	Vector2(0.15, 0.17),
	Vector2(0.5, 0.0),
	Vector2(0.15, -0.17),
	Vector2(0.15, -0.06)
]


static func fill(arrows: MultiMesh, globe: PortolanGlobe, field: String, relief: float) -> void:
	var is_wind: bool = field == "wind"
	var is_drift: bool = field in ["plate", "pressure", "shear"]
	if arrows.mesh == null:
		arrows.mesh = _make_mesh()
	arrows.instance_count = _COUNT if is_wind or is_drift else 0
	for index: int in arrows.instance_count:
		var north: float = 1.0 - (2.0 * index + 1.0) / _COUNT
		var around: Vector2 = (
			Vector2.from_angle(index * PI * (3.0 - sqrt(5.0))) * sqrt(1.0 - north * north)
		)
		var up: Vector3 = Vector3(around.x, north, around.y)
		var tile: int = globe.get_tile_at(up)
		var way: Vector3 = globe.get_wind(tile) / _STRONG_WIND if is_wind else globe.get_drift(tile)
		way = way.slide(up.normalized()).limit_length(1.0) * _LENGTH
		var radius: float = globe.get_surface_point(tile, relief).length() + 0.002 + 0.3 * relief
		arrows.set_instance_transform(
			index, Transform3D(way, up.cross(way), up * _LENGTH, up * radius)
		)


static func _make_mesh() -> ArrayMesh:
	var tool: SurfaceTool = SurfaceTool.new()
	tool.begin(Mesh.PRIMITIVE_TRIANGLES)
	for corner: int in Geometry2D.triangulate_polygon(_OUTLINE):
		tool.add_vertex(Vector3(_OUTLINE[corner].x, _OUTLINE[corner].y, 0.0))
	return tool.commit()
